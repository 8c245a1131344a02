"""The pooled models' forecasts from each origin, with the later SSB and without it."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.notes import NOT_CONVERGED
from gadid.forecast import simple
from gadid.forecast.history import Forecast, Targets, history_of
from gadid.forecast.issued import MIN_YEAR_CLASSES
from gadid.models.description import Model
from gadid.models.mixed.time_series import SerialModel
from gadid.models.observations import select_rows
from gadid.panel.present import PRESENT_YEARS

Descriptions = Mapping[str, Mapping[str, Any]]
HEADLINE = "combination"
KEYS = ["species", "stock", "year_class"]
COLUMNS = [*KEYS, "model", "kind", "mean", "sd", "converged", "mean_at_origin", "sd_at_origin"]
BASELINES_SHOWN = [simple.MEAN, simple.LAST_FIVE, simple.RICKER, simple.RICKER_AR1]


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
    panel = panel.sort_values(["stock", "year_class"], ignore_index=True)
    age = panel.get("recruit_age", panel.stock.map(ages or {})).astype(float).fillna(0)
    tables, scored = [], []
    for origin in range(max(first_origin, panel.year_class.min()), panel.year_class.max()):
        later = panel[(panel.year_class - origin).isin(horizons)].drop(columns="recruits_thousands")
        at_origin = _as_known(later, panel[panel.year_class <= origin + age])
        past = panel[panel.year_class <= origin]
        table = pooled_forecasts(past, later, candidates, headline, at_origin)
        if len(table):
            tables.append(table.assign(horizon=table.year_class - origin))
        if len(table) or not candidates:
            rows = with_long_past(later, past)[KEYS]
            scored.append(rows.assign(horizon=rows.year_class - origin))
    if scored:
        tables += _baselines(panel, pd.concat(scored, ignore_index=True))
    columns = [*COLUMNS, "horizon"]
    table = pd.concat(tables).reindex(columns=columns) if tables else pd.DataFrame(columns=columns)
    table = table.iloc[np.argsort((table.year_class - table.horizon).to_numpy(), kind="stable")]
    table = table.merge(panel[KEYS].assign(observed=np.log(panel.recruits_thousands)))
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


def pooled_forecasts(
    past: pd.DataFrame,
    later: pd.DataFrame,
    candidates: Descriptions,
    headline: Sequence[str],
    at_origin: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The candidates' forecasts for the rows of `later`, and the equal mix of those in `headline`.

    If any model cannot be fitted there are none, so that all are scored on the same rows.
    `at_origin` is the same rows as they were known then.
    """
    views = [
        with_long_past(rows, past) for rows in (later, later if at_origin is None else at_origin)
    ]
    past, later, both = with_long_past(past, past), views[0], pd.concat(views, ignore_index=True)
    if later.empty or not candidates:
        return pd.DataFrame(columns=COLUMNS)
    log_spawners = np.log(both.ssb_t / both.spr0_kg.fillna(1)).to_numpy()
    forecasts, converged = {}, {}
    for name, terms in candidates.items():
        try:
            model = SerialModel(select_rows(past, Model(**terms)), shrink=True)
        except GadidError:
            return pd.DataFrame(columns=COLUMNS)
        theta, converged[name] = model.optimise()
        mean, sd = model.forecast(theta, both)
        forecasts[name] = Forecast((mean + log_spawners).reshape(2, -1), sd.reshape(2, -1) ** 2)
    if headline:
        forecasts[HEADLINE] = simple.mixed([forecasts[name] for name in headline])
        converged[HEADLINE] = all(converged[name] for name in headline)
    means, variances = np.concatenate(list(forecasts.values()), axis=-1)
    kinds = ["candidate"] * len(candidates) + ["headline"] * bool(headline)
    return pd.concat([later[KEYS]] * len(forecasts), ignore_index=True).assign(
        model=np.repeat(list(forecasts), len(later)),
        kind=np.repeat(kinds, len(later)),
        mean=means[0],
        sd=np.sqrt(variances[0]),
        converged=np.repeat(list(converged.values()), len(later)),
        mean_at_origin=means[1],
        sd_at_origin=np.sqrt(variances[1]),
    )


def with_long_past(rows: pd.DataFrame, past: pd.DataFrame) -> pd.DataFrame:
    """The rows of the stocks that have enough year classes in `past` to be forecast."""
    return rows[rows.stock.map(past.stock.value_counts()) >= MIN_YEAR_CLASSES].reset_index(
        drop=True
    )


def _baselines(panel: pd.DataFrame, wanted: pd.DataFrame) -> list[pd.DataFrame]:
    """Each one's forecasts of the `wanted` year classes and horizons, given their true SSB."""
    found = np.empty((len(BASELINES_SHOWN), len(Forecast._fields), len(wanted)))
    for stock, rows in wanted.groupby("stock"):
        history = history_of(panel[panel.stock == stock], recruit_age=0).with_all_given()
        positions, known = rows.year_class.to_numpy() - history.years[0], history.is_observed
        # An origin that falls in a gap of this stock's series goes back to its last year class.
        latest = np.maximum.accumulate(np.where(known, np.arange(len(known)), 0))
        origins = latest[positions - rows.horizon.to_numpy()]
        distinct, which = np.unique(origins, return_inverse=True)
        ahead = positions - origins
        targets = Targets(distinct, np.arange(1, ahead.max() + 1))
        every = np.array([simple.UNMIXED[name](history, targets) for name in BASELINES_SHOWN])
        found[..., rows.index] = every[..., which, ahead - 1]
    return [
        wanted.assign(model=name, kind="baseline", mean=mean, sd=np.sqrt(variance), converged=True)
        for name, (mean, variance) in zip(BASELINES_SHOWN, found, strict=True)
    ]
