"""A panel described stock by stock."""

import pandas as pd

from gadid.models.survival import autocorrelation, log_survival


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
