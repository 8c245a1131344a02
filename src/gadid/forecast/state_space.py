"""Log recruits as a drifting level, runs of good and bad years, and effects of SSB and covariates.

    log R_t = level_t + run_t + power·log S_t + Σ slope_k·x_kt + noise_t
    level_t = level_(t−1) + drift_t,    run_t = phi·run_(t−1) + shock_t

A Kalman filter runs at every point of a grid over the shock's SD, phi, and the drift and noise
relative to the shock. The power and slopes are among its states.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from gadid.forecast.history import (
    Driver,
    Forecast,
    History,
    Targets,
    covariate_ahead,
    log_ssb_ahead,
)
from gadid.models.learned_priors import Normal, Priors

AXES = {
    "log_shock_sd": np.linspace(np.log(0.04), np.log(2.5), 13),
    "atanh_run_phi": np.linspace(-0.6, 2.1, 7),
    "log_drift_ratio": np.log([0.04, 0.1, 0.2, 0.4, 0.8]),
}
# Of the noise's variance to the shock's. Each is as likely as the others beforehand.
NOISE_RATIOS = (0, 0.5, 2)
GRID = dict(
    zip(
        [*AXES, "noise_ratio"],
        np.transpose(list(product(*AXES.values(), NOISE_RATIOS))),
        strict=True,
    )
)
PHI, SHOCK = np.tanh(GRID["atanh_run_phi"]), np.exp(2 * GRID["log_shock_sd"])
DRIFT, NOISE = SHOCK * np.exp(2 * GRID["log_drift_ratio"]), SHOCK * GRID["noise_ratio"]
# The states, in order. The covariates' slopes follow.
LEVEL, RUN, POWER = 0, 1, 2
VAGUE_VARIANCE = 100
# In weighing the grid, each year's evidence counts this much of the next one's.
MEMORY = 0.95
NEGLIGIBLE_WEIGHT = 1e-5
# The prior SD of a slope, for each SD of a covariate's first values, unless it is temperature.
COVARIATE_PRIOR_SD, SCALE_YEARS = 0.3, 8


@dataclass(frozen=True)
class State:
    """After one year. The last axis runs over the grid, and the others over the states."""

    mean: np.ndarray
    covariance: np.ndarray
    loglik: np.ndarray


def predict(history: History, priors: Priors, targets: Targets) -> Forecast:
    """The grid's forecasts as one normal, whose SD is the mean of their own.

    Their mean variance would let a few wide members set the width for all.
    """
    later = _regressors_ahead(history, targets)
    results = np.empty((2, *targets.positions.shape))
    rows = {origin: row for row, origin in enumerate(targets.origins)}
    log_prior, evidence = _log_prior(priors), np.zeros(len(PHI))
    for position, state in enumerate(filtered(history, priors)):
        evidence = evidence * (MEMORY if history.is_observed[position] else 1) + state.loglik
        if (row := rows.get(position)) is not None:
            weights = _weights(log_prior + evidence)
            regressors = Forecast(later.mean[row], later.variance[row])
            results[:, row] = _ahead(state, weights, regressors, targets.horizons)
    return Forecast(*results)


def posterior(history: History, priors: Priors) -> dict[str, Normal]:
    """Of each parameter that has a prior, from the whole series."""
    states = list(filtered(history, priors))
    weights = _weights(_log_prior(priors) + sum(state.loglik for state in states))
    given = {name: (GRID[name], 0.0) for name in AXES}
    names = {POWER: "ssb_power"}
    names |= {
        k: "temperature_slope"
        for k, x in enumerate(history.covariates, POWER + 1)
        if x.is_temperature
    }
    given |= {name: (states[-1].mean[k], states[-1].covariance[k, k]) for k, name in names.items()}
    means = {name: weights @ mean for name, (mean, _) in given.items()}
    return {
        name: Normal(means[name], np.sqrt(weights @ (variance + (mean - means[name]) ** 2)))
        for name, (mean, variance) in given.items()
    }


def filtered(history: History, priors: Priors) -> Iterator[State]:
    """Each year's states given the recruits so far, and the log density of that year's."""
    slopes = [priors.of["ssb_power"], *(_slope_prior(x, priors) for x in history.covariates)]
    count = POWER + len(slopes)
    mean, covariance = np.zeros((count, len(PHI))), np.zeros((count, count, len(PHI)))
    mean[LEVEL], covariance[LEVEL, LEVEL] = history.log_recruits[0], VAGUE_VARIANCE
    covariance[RUN, RUN] = SHOCK / (1 - PHI**2)
    for k, prior in enumerate(slopes, POWER):
        mean[k], covariance[k, k] = prior.mean, prior.sd**2

    for log_recruits, regressors in zip(history.log_recruits, _regressors(history), strict=True):
        loglik = np.zeros(len(PHI))
        if np.isfinite(log_recruits):
            with_outcome = np.tensordot(regressors, covariance, 1)
            variance, error = regressors @ with_outcome + NOISE, log_recruits - regressors @ mean
            gain = with_outcome / variance
            mean, covariance = mean + gain * error, covariance - gain[:, None] * with_outcome
            loglik = -(np.log(2 * np.pi * variance) + error**2 / variance) / 2
        yield State(mean, covariance, loglik)
        mean, covariance = mean.copy(), covariance.copy()
        mean[RUN] *= PHI
        covariance[RUN] *= PHI
        covariance[:, RUN] *= PHI
        covariance[LEVEL, LEVEL] += DRIFT
        covariance[RUN, RUN] += SHOCK


def _ahead(
    state: State, weights: np.ndarray, regressors: Forecast, horizons: np.ndarray
) -> Forecast:
    """From one origin. `regressors` are by horizon and state."""
    kept = np.flatnonzero(weights > NEGLIGIBLE_WEIGHT)
    weights, mean, covariance = (
        weights[kept] / weights[kept].sum(),
        state.mean[:, kept],
        state.covariance[..., kept],
    )
    carried = PHI[kept] ** horizons[:, None]
    loadings = np.repeat(regressors.mean[..., None], len(kept), axis=-1)
    loadings[:, RUN] = carried
    means = (loadings * mean).sum(axis=1)
    variances = np.einsum("hig,ijg,hjg->hg", loadings, covariance, loadings)
    variances += horizons[:, None] * DRIFT[kept] + NOISE[kept]
    variances += SHOCK[kept] * (1 - carried**2) / (1 - PHI[kept] ** 2)
    variances += regressors.variance @ (mean**2 + np.einsum("iig->ig", covariance))
    centre = means @ weights
    return Forecast(centre, (np.sqrt(variances + (means - centre[:, None]) ** 2) @ weights) ** 2)


def _regressors(history: History) -> np.ndarray:
    """By year and state. A covariate that is missing takes the mean of its earlier values."""
    columns = [np.ones(len(history.years))] * POWER
    for driver in (history.log_ssb, *history.covariates):
        values = pd.Series(driver.values - _first(driver))
        columns.append(values.fillna(values.expanding().mean()).fillna(0).to_numpy())
    return np.transpose(columns)


def _regressors_ahead(history: History, targets: Targets) -> Forecast:
    """By origin, horizon and state."""
    ones = np.ones(targets.positions.shape)
    means, variances = [ones] * POWER, [0 * ones] * POWER
    for driver in (history.log_ssb, *history.covariates):
        ahead = log_ssb_ahead if driver is history.log_ssb else covariate_ahead
        mean, variance = ahead(driver, targets)
        means.append(mean - _first(driver))
        variances.append(variance)
    return Forecast(*np.nan_to_num([np.stack(means, axis=-1), np.stack(variances, axis=-1)]))


def _first(driver: Driver) -> float:
    return driver.values[np.isfinite(driver.values)][0]


def _slope_prior(covariate: Driver, priors: Priors) -> Normal:
    if covariate.is_temperature:
        return priors.of["temperature_slope"]
    known = covariate.values[np.isfinite(covariate.values)]
    spread = known[: max(SCALE_YEARS, np.argmax(known != known[0]) + 1)].std()
    return Normal(0, COVARIATE_PRIOR_SD / spread if spread else 0)


def _log_prior(priors: Priors) -> np.ndarray:
    scores = [(GRID[name] - priors.of[name].mean) / priors.of[name].sd for name in AXES]
    return -np.square(scores).sum(axis=0) / 2


def _weights(logs: np.ndarray) -> np.ndarray:
    weights = np.exp(logs - logs.max())
    return weights / weights.sum()
