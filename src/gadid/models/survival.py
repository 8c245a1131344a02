"""The response that every model fits, log(R·SPR/S), and its autocorrelation."""

from statistics import NormalDist

import numpy as np
import pandas as pd

SIGNIFICANCE = 0.05


def log_survival(panel: pd.DataFrame) -> pd.Series:
    """Log replacement spawners per spawner. Thousands of fish times kg is tonnes."""
    recruits, spr, ssb = (
        panel[column].to_numpy(float) for column in ("recruits_thousands", "spr0_kg", "ssb_t")
    )
    return pd.Series(np.log(recruits * np.nan_to_num(spr, nan=1) / ssb), panel.index)


def previous_year(panel: pd.DataFrame, values: pd.Series) -> pd.Series:
    """Each row's value for the year class before, missing across a gap."""
    known = pd.Series(np.asarray(values), [panel.stock, panel.year_class + 1])
    wanted = pd.MultiIndex.from_frame(panel[["stock", "year_class"]])
    return known.reindex(wanted).set_axis(panel.index)


def autocorrelation(panel: pd.DataFrame, values: pd.Series) -> pd.DataFrame:
    """Lag-1 autocorrelation by stock, tested against the ±1.96/√n band of R's `acf`."""
    centred = values - values.groupby(panel.stock).transform("mean")
    products = (centred * previous_year(panel, centred)).groupby(panel.stock).sum()
    lag1 = products / (centred**2).groupby(panel.stock).sum()
    bound = NormalDist().inv_cdf(1 - SIGNIFICANCE / 2) / np.sqrt(panel.groupby("stock").size())
    return pd.DataFrame({"lag1": lag1, "bound": bound, "significant": lag1.abs() > bound})
