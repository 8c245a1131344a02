"""A panel described stock by stock."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from gadid.models.survival import autocorrelation, log_survival
from gadid.panel.user_stocks import spans


def stock_table(panel: pd.DataFrame) -> pd.DataFrame:
    """Table 1 of Mantzouni et al. (2010), with the lag-1 autocorrelation of log(R/S)."""
    table = panel.groupby("stock", sort=False).agg(
        name=("name", "first"),
        spr0_kg=("spr0_kg", "first"),
        habitat_km2=("habitat_km2", "first"),
        first_year=("year_class", "min"),
        last_year=("year_class", "max"),
        n=("year_class", "size"),
        mean_temperature_c=("temperature_c", "mean"),
    )
    serial = autocorrelation(panel, log_survival(panel))
    return table.assign(lag1=serial.lag1, autocorrelated=serial.significant).reset_index()


def missing_years_table(panel: pd.DataFrame, years: Mapping[str, Sequence[int]]) -> pd.DataFrame:
    """The year classes of Table 1 that the panel lacks. `years` has the first and last."""
    records = []
    for stock, own in panel.groupby("stock"):
        first, last = years.get(str(stock), (0, -1))
        if (lacking := np.setdiff1d(range(first, last + 1), own.year_class)).size:
            records.append((stock, own["name"].iloc[0], first, last, len(lacking), spans(lacking)))
    columns = ["stock", "name", "first_year", "last_year", "lacking", "year_classes"]
    return pd.DataFrame(records, columns=columns)
