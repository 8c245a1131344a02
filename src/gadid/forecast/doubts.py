"""What in a stock's rows would mislead its forecast, which leans most on the last years."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from gadid.core.notices import Notice
from gadid.forecast.history import History
from gadid.panel.user_stocks import spans


def doubts(
    stock: str, rows: pd.DataFrame, history: History, asked: Sequence[str]
) -> Iterator[Notice]:
    """`asked` names the covariates that the user chose."""
    years, logs = history.years[history.is_observed], history.log_recruits[history.is_observed]
    repeats = int(np.argmax(np.append(logs[::-1], np.nan) != logs[-1]))
    if 1 < repeats < len(logs):
        yield Notice.warning(
            "equal_year_classes",
            f"{stock}: year classes {spans(years[-repeats:])} are equal, so they may be "
            f"assumed. To leave them out, add: --years=-{years[-repeats] - 1}",
            stock,
        )
    later = rows[rows.year_class > years[-1]]
    if len(known := later.year_class[later.recruits_thousands.notna()]):
        yield Notice.warning(
            "last_recruits_unused",
            f"{stock}: the recruits of {spans(known)} are zero or have no SSB, so those "
            "year classes are forecast as if unknown, and a failure in them is missed. Give their "
            "SSB, and a small number for a zero.",
            stock,
        )
    if len(empty := later.year_class[later.ssb_t == 0]):
        text = f"{stock}: the SSB of {spans(empty)} is zero, and is taken as unknown."
        yield Notice.warning("zero_ssb", text, stock)
    drivers = {driver.name: driver for driver in history.covariates}
    for name in (name for name in asked if name not in drivers):
        text = f"{stock}: {name} is not in the forecast, because it has no values."
        yield Notice("covariate_empty", text, stock)
    for name, driver in drivers.items():
        if (lacking := history.years[history.is_observed & np.isnan(driver.values)]).size:
            text = f"{stock}: {spans(lacking)} has no {name}, so the forecast takes it at its mean."
            yield Notice("covariate_at_mean", text, stock)
