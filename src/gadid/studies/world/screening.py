"""Find the series whose recruits an assessment forced onto a curve, and leave them out."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from gadid.core.notices import Notice, to_table
from gadid.models.single.curve_fit import CurveFit
from gadid.models.single.series import StockSeries, Term
from gadid.panel.assembly import split_usable
from gadid.panel.user_stocks import spans

CURVES = ("ricker", "beverton_holt", "shepherd")
# Real recruits scatter by far more than the first about any curve. Over a few years any smooth
# curve is a line in log SSB, and the second is the rounding of three figures.
WHOLE_SERIES_SD, STRETCH_SD = 0.1, 0.005
STRETCH_YEARS = 6


def series_of(rows: pd.DataFrame, temperature_c: np.ndarray | None = None) -> StockSeries:
    """One stock's rows of the panel, with temperature as a covariate if that is given."""
    terms = () if temperature_c is None else (Term("temperature", 1, temperature_c, True),)
    years, ssb_t, recruits = (
        rows[name].to_numpy() for name in ("year_class", "ssb_t", "recruits_thousands")
    )
    return StockSeries(rows.stock.iloc[0], years, ssb_t, recruits, terms)


def screened_table(rows: pd.DataFrame) -> pd.DataFrame:
    records = [
        (stock, own["name"].iloc[0], own.species.iloc[0], reason)
        for stock, own in split_usable(rows)[0].groupby("stock")
        for reason in _signs_of_forcing(series_of(own))
    ]
    table = pd.DataFrame(records, columns=["stock", "name", "species", "reason"])
    return table.drop_duplicates("stock", ignore_index=True)


def world_panel(rows: pd.DataFrame, screened: pd.DataFrame) -> pd.DataFrame:
    return split_usable(rows[~rows.stock.isin(screened.stock)])[0]


def world_notices(rows: pd.DataFrame, screened: pd.DataFrame) -> pd.DataFrame:
    notices = [
        Notice("stock_left_out", f"{row.stock} is left out: {row.reason}.", row.stock)
        for row in screened.itertuples()
    ]
    for (stock, reason), years in split_usable(rows)[1].groupby(["stock", "reason"]).year_class:
        notices.append(
            Notice("years_left_out", f"{stock}: {spans(years)} left out: {reason}.", stock)
        )
    return to_table(notices)


def _signs_of_forcing(series: StockSeries) -> Iterator[str]:
    sigma = min(CurveFit(series, curve, ar1=False).sigma for curve in CURVES)
    if sigma < WHOLE_SERIES_SD:
        yield f"its recruits lie within {sigma:.0%} of a curve"
    x, y = (
        sliding_window_view(logs, STRETCH_YEARS)
        for logs in (np.log(series.ssb), series.log_recruits)
    )
    x, y = x - x.mean(axis=1, keepdims=True), y - y.mean(axis=1, keepdims=True)
    slopes = np.vecdot(x, y) / np.maximum(np.vecdot(x, x), np.finfo(float).tiny)
    if (starts := np.flatnonzero((y - slopes[:, None] * x).std(axis=1) < STRETCH_SD)).size:
        years = np.unique(series.years[starts[:, None] + np.arange(STRETCH_YEARS)])
        yield f"its recruits lie on a curve in {spans(years)}"
