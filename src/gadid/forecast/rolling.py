"""Forecast log recruits from an origin, with nothing later than it but SSB and temperature."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.notes import NOT_CONVERGED
from gadid.forecast.baselines import BASELINES
from gadid.models.description import Model
from gadid.models.mixed.time_series import SerialModel
from gadid.models.observations import select_rows

Descriptions = Mapping[str, Mapping[str, Any]]
HEADLINE = "combination"
MIN_YEAR_CLASSES = 8
KEYS = ["species", "stock", "year_class"]
COLUMNS = [*KEYS, "model", "kind", "mean", "sd", "converged"]


def rolling_forecasts(
    panel: pd.DataFrame,
    candidates: Descriptions,
    headline: Sequence[str],
    first_origin: int,
    horizons: Sequence[int],
) -> pd.DataFrame:
    """Every model's forecast from every origin, beside what was then `observed`."""
    panel, tables = panel.sort_values(["stock", "year_class"], ignore_index=True), []
    for origin in range(max(first_origin, panel.year_class.min()), panel.year_class.max()):
        later = panel[(panel.year_class - origin).isin(horizons)].drop(columns="recruits_thousands")
        table = forecast_from(panel[panel.year_class <= origin], later, candidates, headline)
        tables.append(table.assign(horizon=table.year_class - origin))
    tables = [table for table in tables if len(table)] or [
        pd.DataFrame(columns=[*COLUMNS, "horizon"])
    ]
    table = pd.concat(tables).merge(panel[KEYS].assign(observed=np.log(panel.recruits_thousands)))
    if not table.converged.all():
        table.attrs["note"] = f"{NOT_CONVERGED}: a forecast model at some origin"
    return table


def forecast_from(
    past: pd.DataFrame, later: pd.DataFrame, candidates: Descriptions, headline: Sequence[str]
) -> pd.DataFrame:
    """Forecasts for the rows of `later`, of the stocks with a long enough past.

    If any model cannot be fitted there are none, so that all are scored on the same rows.
    """
    past = past[past.groupby("stock").stock.transform("size") >= MIN_YEAR_CLASSES]
    later = later[later.stock.isin(past.stock)].reset_index(drop=True)
    if later.empty:
        return pd.DataFrame(columns=COLUMNS)
    forecasts = {}
    for name, terms in candidates.items():
        try:
            model = SerialModel(select_rows(past, Model(**terms)), shrink=True)
        except GadidError:
            return pd.DataFrame(columns=COLUMNS)
        theta, converged = model.optimise()
        mean, sd = model.forecast(theta, later)
        forecasts[name] = (
            "candidate",
            mean + np.log(later.ssb_t / later.spr0_kg.fillna(1)),
            sd,
            converged,
        )
    if headline:
        _, means, sds, flags = zip(*(forecasts[name] for name in headline), strict=True)
        forecasts[HEADLINE] = "headline", *combine(np.array(means), np.array(sds)), all(flags)
    histories, targets = (dict(list(table.groupby("stock"))) for table in (past, later))
    for name, baseline in BASELINES.items():
        mean, sd = np.zeros((2, len(later)))
        for stock, rows in targets.items():
            mean[rows.index], sd[rows.index] = baseline(histories[stock], rows)
        forecasts[name] = "baseline", mean, sd, True
    kinds, means, sds, flags = zip(*forecasts.values(), strict=True)
    return pd.concat([later[KEYS]] * len(forecasts), ignore_index=True).assign(
        model=np.repeat(list(forecasts), len(later)),
        kind=np.repeat(kinds, len(later)),
        mean=np.concatenate(means),
        sd=np.concatenate(sds),
        converged=np.repeat(flags, len(later)),
    )


def combine(means: np.ndarray, sds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean and SD of the members' forecasts mixed with equal weights."""
    return means.mean(axis=0), np.sqrt((sds**2).mean(axis=0) + means.var(axis=0))
