"""How far error in temperature flattens a slope, from the years that have two readings of it.

If both readings are the true anomaly plus errors of their own, their covariance is the true
variance. A slope on either is then too flat by that covariance over the reading's own variance.
"""

import numpy as np
import pandas as pd

from gadid.core.estimates import estimate_columns
from gadid.core.random_streams import stream
from gadid.ocean.blending import MEASURED

FEWEST_YEARS, FEWEST_STOCKS = 10, 3
RESAMPLES = 2000
PANEL = "the panel's mix"
COLUMNS = ["temperature", "stocks", "n", "slope_kept", "slope_kept_lower", "slope_kept_upper"]


def error_table(panel: pd.DataFrame, seed: int) -> pd.DataFrame:
    """The share of a true slope within stocks that each reading keeps, resampling stocks."""
    is_measured = panel.temperature_source == MEASURED
    both = panel[is_measured].dropna(subset="proxy_temperature_c")
    both = both[both.groupby("stock").stock.transform("size") >= FEWEST_YEARS]
    if (stocks := both.stock.nunique()) < FEWEST_STOCKS:
        return pd.DataFrame(columns=COLUMNS)
    measured, proxy = (_swings(both, name) for name in ("temperature_c", "proxy_temperature_c"))
    products = pd.DataFrame({"both": measured * proxy, "measured": measured**2, "proxy": proxy**2})
    picks = stream(seed, "temperature error").integers(stocks, size=(RESAMPLES, stocks))
    shared, of_measured, of_proxy = products.groupby(both.stock).sum().to_numpy()[picks].sum(1).T

    # Each row counts in a slope by its squared anomaly.
    squares = _swings(panel, "temperature_c") ** 2
    share_measured = squares[is_measured].sum() / squares.sum()
    kept = {"measured": shared / of_measured, "proxy": shared / of_proxy}
    kept[PANEL] = share_measured * kept["measured"] + (1 - share_measured) * kept["proxy"]
    return pd.DataFrame(
        {"temperature": name, "stocks": stocks, "n": len(both)}
        | estimate_columns("slope_kept", draws)
        for name, draws in kept.items()
    )


def _swings(rows: pd.DataFrame, column: str) -> pd.Series:
    """About each stock's own trend, which a model with drift mostly passes over."""

    def detrended(values: pd.Series) -> pd.Series:
        years = rows.year_class[values.index] - rows.year_class[values.index].mean()
        return values - np.polyval(np.polyfit(years, values, 1), years)

    return rows.groupby("stock")[column].transform(detrended)
