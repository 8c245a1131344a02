"""The reference model's test of temperature, on year classes that the paper never saw."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from gadid.core.errors import GadidError
from gadid.models.description import Model
from gadid.studies.species.temperature_test import TemperatureTest, flagged

# Each stock has its own curve and residual SD, which fewer year classes cannot support.
FEWEST_YEAR_CLASSES = 5
LEADING = ["n", "ratio", "warm_slope", "warm_slope_lower", "warm_slope_upper"]


def held_out_table(
    panel: pd.DataFrame, series: pd.DataFrame, terms: Mapping[str, Any], seed: int
) -> pd.DataFrame:
    """The model is fitted to those rows alone. `series` has each stock's `paper_last_year`."""
    last_seen = panel.stock.map(series.set_index("stock").paper_last_year)
    unseen = panel[panel.year_class > last_seen]
    is_short = unseen.groupby("stock").stock.transform("size") < FEWEST_YEAR_CLASSES
    try:
        record = TemperatureTest(unseen[~is_short], Model(**terms), seed).record()
    except GadidError as error:
        record = {"n": (~is_short).sum(), "converged": None, "skipped": str(error)}
    record["too_short"] = " ".join(unseen.stock[is_short].unique())
    return flagged(pd.DataFrame([dict.fromkeys(LEADING) | record]))
