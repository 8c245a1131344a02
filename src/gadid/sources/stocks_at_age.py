"""The built-in stocks at age: ICES' FLStocks from WKREF1, and MGWG's folders of western cod."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError, suggest
from gadid.core.notices import Notice
from gadid.intake.at_age import flr, matrices
from gadid.intake.at_age.quantities import FOR_ADVICE
from gadid.intake.at_age.reading import left_out
from gadid.intake.at_age.tidying import tidy_stock
from gadid.intake.options import ReadOptions

# F_pa is left out, since ICES has defined it in more than one way.
OFFICIAL = {
    "Fmsy": "f_msy",
    "Flim": "f_lim",
    "Blim": "b_lim_t",
    "Bpa": "b_pa_t",
    "Btrigger": "msy_b_trigger_t",
}
# MGWG's README states these, and its files do not.
UNITS = {"numbers": "thousands", "stock_weight": "kg"}


def read_built_in(
    assessments: Mapping[str, Mapping[str, Any]], flr_file: Path, folder_files: Sequence[Path]
) -> tuple[pd.DataFrame, pd.DataFrame, list[Notice]]:
    """The stocks at age, their official reference points, and what was assumed or left out."""
    in_flr, tables, official = flr.stocks_in(flr_file), [], []
    notices: list[Notice] = []
    for stock, about in assessments.items():
        options = ReadOptions(recruit_age=about.get("recruit_age"))
        files = [file for file in folder_files if file.parent.name == about["id"]]
        if not files and about["id"] not in in_flr:
            remedy = suggest(about["id"], [*in_flr, *{file.parent.name for file in folder_files}])
            raise GadidError(f"config.yaml: advice.assessments.{stock}: no such id. {remedy}")
        try:
            if files:
                found = matrices.read_files(files, options, FOR_ADVICE, notices)
                # Where there is a plus group, the last header says so.
                found.rows["plus_group"] = float("plus_group" in found.rows)
            else:
                found = flr.read_stock(stock, in_flr[about["id"]], notices)
                values = dict(flr.benchmark_values(in_flr[about["id"]]))
                official += [(stock, point, values[name]) for name, point in OFFICIAL.items()]
            rows = found.rows.assign(stock=stock, species=about["species"])
            rows = tidy_stock(rows, UNITS | found.units, options, notices)
            tables.append(rows.assign(name=about["name"]))
        except GadidError as error:
            notices.append(left_out(stock, str(error)))
    points = pd.DataFrame(official, columns=["stock", "point", "ices"])
    return pd.concat(tables, ignore_index=True), points[np.isfinite(points.ices)], notices
