"""The pooled models' forecasts from each origin, with the later SSB and without it."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.notes import NOT_CONVERGED
from gadid.forecast.baselines import BASELINES
from gadid.forecast.issued import MIN_YEAR_CLASSES
from gadid.models.description import Model
from gadid.models.mixed.time_series import SerialModel
from gadid.models.observations import select_rows
from gadid.panel.present import PRESENT_YEARS

Descriptions = Mapping[str, Mapping[str, Any]]
HEADLINE = "combination"
KEYS = ["species", "stock", "year_class"]
COLUMNS = [*KEYS, "model", "kind", "mean", "sd", "converged", "mean_at_origin", "sd_at_origin"]


def rolling_forecasts(
    panel: pd.DataFrame,
    candidates: Descriptions,
    headline: Sequence[str],
    first_origin: int,
    horizons: Sequence[int],
    ages: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """Every model's forecast from every origin, beside what was then `observed`.

    `mean` and `sd` are given the target year's SSB and temperature. `mean_at_origin` and
    `sd_at_origin` know those only up to the origin plus the recruits' age.
    That is the panel's own, or else from `ages`.
    """
    panel, tables = panel.sort_values(["stock", "year_class"], ignore_index=True), []
    age = panel.get("recruit_age", panel.stock.map(ages or {})).astype(float).fillna(0)
    for origin in range(max(first_origin, panel.year_class.min()), panel.year_class.max()):
        later = panel[(panel.year_class - origin).isin(horizons)].drop(columns="recruits_thousands")
        at_origin = _as_known(later, panel[panel.year_class <= origin + age])
        past = panel[panel.year_class <= origin]
        table = forecast_from(past, later, candidates, headline, at_origin)
        tables.append(table.assign(horizon=table.year_class - origin))
    tables = [table for table in tables if len(table)] or [
        pd.DataFrame(columns=[*COLUMNS, "horizon"])
    ]
    table = pd.concat(tables).merge(panel[KEYS].assign(observed=np.log(panel.recruits_thousands)))
    if not table.converged.all():
        table.attrs["note"] = f"{NOT_CONVERGED}: a forecast model at some origin"
    return table


def _as_known(later: pd.DataFrame, known: pd.DataFrame) -> pd.DataFrame:
    """A year that is not yet known has the last SSB and the recent mean temperature."""
    recent = known.groupby("stock").tail(PRESENT_YEARS).groupby("stock")
    guesses = {"ssb_t": recent.ssb_t.last(), "temperature_c": recent.temperature_c.mean()}
    is_known = later.index.isin(known.index)
    return later.assign(
        **{
            name: later[name].where(is_known, later.stock.map(guess))
            for name, guess in guesses.items()
        }
    )


def forecast_from(
    past: pd.DataFrame,
    later: pd.DataFrame,
    candidates: Descriptions,
    headline: Sequence[str],
    at_origin: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """Forecasts for the rows of `later`, of the stocks with a long enough past.

    If any model cannot be fitted there are none, so that all are scored on the same rows.
    `at_origin` is the same rows as they were known then, which only the candidates forecast.
    """
    past = past[past.groupby("stock").stock.transform("size") >= MIN_YEAR_CLASSES]
    views = [
        rows[rows.stock.isin(past.stock)].reset_index(drop=True)
        for rows in (later, later if at_origin is None else at_origin)
    ]
    later, both = views[0], pd.concat(views, ignore_index=True)
    if later.empty:
        return pd.DataFrame(columns=COLUMNS)
    forecasts = {}
    for name, terms in candidates.items():
        try:
            model = SerialModel(select_rows(past, Model(**terms)), shrink=True)
        except GadidError:
            return pd.DataFrame(columns=COLUMNS)
        theta, converged = model.optimise()
        mean, sd = model.forecast(theta, both)
        mean = mean + np.log(both.ssb_t / both.spr0_kg.fillna(1)).to_numpy()
        forecasts[name] = "candidate", mean.reshape(2, -1), sd.reshape(2, -1), converged
    if headline:
        _, means, sds, flags = zip(*(forecasts[name] for name in headline), strict=True)
        forecasts[HEADLINE] = "headline", *combine(np.array(means), np.array(sds)), all(flags)
    histories, targets = (dict(list(table.groupby("stock"))) for table in (past, later))
    for name, baseline in BASELINES.items():
        mean, sd = np.full((2, 2, len(later)), np.nan)
        for stock, rows in targets.items():
            mean[0, rows.index], sd[0, rows.index] = baseline(histories[stock], rows)
        forecasts[name] = "baseline", mean, sd, True
    kinds, means, sds, flags = zip(*forecasts.values(), strict=True)
    (mean, mean_at_origin), (sd, sd_at_origin) = np.hstack(means), np.hstack(sds)
    return pd.concat([later[KEYS]] * len(forecasts), ignore_index=True).assign(
        model=np.repeat(list(forecasts), len(later)),
        kind=np.repeat(kinds, len(later)),
        mean=mean,
        sd=sd,
        converged=np.repeat(flags, len(later)),
        mean_at_origin=mean_at_origin,
        sd_at_origin=sd_at_origin,
    )


def combine(means: np.ndarray, sds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean and SD of the members' forecasts mixed with equal weights."""
    return means.mean(axis=0), np.sqrt((sds**2).mean(axis=0) + means.var(axis=0))
