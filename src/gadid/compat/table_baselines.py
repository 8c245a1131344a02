"""The baselines as functions of tables. Each gives the mean and SD of log recruits in `later`."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from gadid.forecast import history, simple
from gadid.forecast.simple import INDEPENDENT, LAST_FIVE, MEAN, PHI_GRID

Forecast = tuple[np.ndarray, np.ndarray]


def long_term_mean(past: pd.DataFrame, later: pd.DataFrame) -> Forecast:
    return _given_later_ssb(simple.regression, past, later)


def last_five(past: pd.DataFrame, later: pd.DataFrame) -> Forecast:
    return _given_later_ssb(simple.recent_mean, past, later)


def ricker(past: pd.DataFrame, later: pd.DataFrame, phis: np.ndarray | None = None) -> Forecast:
    method = partial(simple.regression, phis=INDEPENDENT if phis is None else phis, is_ricker=True)
    return _given_later_ssb(method, past, later)


def _given_later_ssb(
    method: Callable[[history.History, history.Targets], history.Forecast],
    past: pd.DataFrame,
    later: pd.DataFrame,
) -> Forecast:
    """`past` is in year order, and `later` follows it."""
    years = np.arange(past.year_class.iloc[0], later.year_class.max() + 1)
    at, later_at = (rows.year_class.to_numpy() - years[0] for rows in (past, later))
    log_ssb, log_recruits = np.full((2, len(years)), np.nan)
    log_ssb[at], log_recruits[at] = np.log(past[["ssb_t", "recruits_thousands"]].to_numpy(float).T)
    log_ssb[later_at] = np.log(later.get("ssb_t", np.nan))
    known = history.History(years, log_recruits, history.Driver("", log_ssb, history.ALL_GIVEN))
    mean, variance = method(known, history.Targets(at[-1:], later_at - at[-1]))
    return mean[0], np.sqrt(variance[0])


BASELINES: dict[str, Callable[[pd.DataFrame, pd.DataFrame], Forecast]] = {
    MEAN: long_term_mean,
    LAST_FIVE: last_five,
    "single-stock Ricker": ricker,
    "single-stock Ricker, AR(1)": partial(ricker, phis=PHI_GRID),
}
