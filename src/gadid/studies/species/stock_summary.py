"""Tables that describe a panel stock by stock."""

from collections.abc import Sequence

import pandas as pd

from gadid.models.survival import autocorrelation, log_survival


def notice_table(notices: Sequence[str], found: pd.DataFrame | None = None) -> pd.DataFrame:
    """What was left out or kept frozen, and why."""
    return pd.DataFrame({"notice": [*([] if found is None else found.notice), *notices]}, dtype=str)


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


def plain_ricker(single: pd.DataFrame, temperature: str = "none") -> pd.DataFrame:
    """The Ricker rows of a single-stock table with the given temperature terms, by stock."""
    return single[(single.curve == "ricker") & (single.temperature == temperature)].set_index(
        "stock"
    )
