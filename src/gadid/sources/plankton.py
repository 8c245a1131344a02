"""Readers of zooplankton abundance. Each gives a yearly `index`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError, suggest
from gadid.core.seasons import season_means
from gadid.intake.number_table import read_numbers
from gadid.intake.r_files import read_r


def cpr_index(
    cpr_file: Path, taxon: str, months: Sequence[int], regions: Sequence[str]
) -> pd.DataFrame:
    """A taxon's share of the North Sea community, averaged over a season and over regions."""
    survey = read_r(cpr_file)
    hellinger = survey["Hellinger"].to_pandas()
    if taxon not in hellinger:
        raise GadidError(f"config.yaml: plankton.taxon: unknown. {suggest(taxon, hellinger)}")
    year, fraction = np.divmod(survey["times"], 1)
    dates = pd.to_datetime({"year": year, "month": (fraction * 12).astype(int) + 1, "day": 1})
    shares = pd.Series(hellinger[taxon].to_numpy() ** 2, [dates, survey["sites"]]).unstack()
    index = season_means(shares[list(regions)], months).dropna().mean(axis=1)
    table = index.rename("index").reset_index()
    table.attrs["note"] = f"Plankton is the share of {taxon} in CPR samples, a proxy for food"
    return table


def own_index(index_file: Path) -> pd.DataFrame:
    """A user's table of `year` and `index`."""
    return read_numbers(index_file, keys=["year"], values=["index"])
