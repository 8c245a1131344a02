"""A covariate's mean effect over several stocks: a random-effects meta-analysis of their slopes.

    slope_i ~ N(mean, error_i² + spread²)

The spread is that of Paule and Mandel (1982), and the interval that of Knapp and Hartung (2003), on
the t distribution. Stocks that meet the same covariate in the same good and bad years have
correlated errors, and those widen it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import chdtrc, stdtr, stdtrit

from gadid.models.single.curve_fit import CurveFit

# What stocks share can last longer than each one's own AR(1) term removes.
SHARED_LAGS = (1, 2)


@dataclass(frozen=True)
class MeanEffect:
    """`slope_sd` is the spread of the true slopes, and `p_differ` Cochran's test that it is 0."""

    slope: float
    slope_lower: float
    slope_upper: float
    p_value: float
    slope_sd: float
    p_differ: float


def mean_effect(fits: Sequence[CurveFit], slope_name: str) -> MeanEffect:
    slopes = np.array([fit.estimates[slope_name] for fit in fits])
    errors = np.array([fit.standard_error(slope_name) for fit in fits])
    return combine(slopes, errors, _error_correlations(fits, slope_name))


def combine(slopes: np.ndarray, errors: np.ndarray, correlations: np.ndarray) -> MeanEffect:
    spare_stocks = len(slopes) - 1

    def scatter(spread: float) -> float:
        weights = 1 / (errors**2 + spread**2)
        return weights @ (slopes - np.average(slopes, weights=weights)) ** 2

    spread, widest = 0.0, 2 * slopes.std(ddof=1)
    if scatter(0) > spare_stocks:
        spread = brentq(lambda sd: scatter(sd) - spare_stocks, 0, widest, xtol=1e-9 * widest)
    weights = 1 / (errors**2 + spread**2)
    mean, shares = np.average(slopes, weights=weights), errors * weights / weights.sum()
    shared_variance = max(shares @ (correlations - np.eye(len(slopes))) @ shares, 0)
    error = np.sqrt(1 / weights.sum() + shared_variance)
    reach = stdtrit(spare_stocks, 0.975) * error
    return MeanEffect(
        slope=mean,
        slope_lower=mean - reach,
        slope_upper=mean + reach,
        p_value=2 * stdtr(spare_stocks, -abs(mean) / error),
        slope_sd=spread,
        p_differ=chdtrc(spare_stocks, scatter(0)),
    )


def _error_correlations(fits: Sequence[CurveFit], slope_name: str) -> np.ndarray:
    """A slope's error is a weighted sum of its stock's innovations. So two stocks' errors
    correlate as their innovations do, times the likeness of their weights.
    """
    years = np.unique(np.concatenate([fit.series.years for fit in fits]))
    innovations, weights, is_present = np.zeros((3, len(fits), len(years)))
    for stock, fit in enumerate(fits):
        at = stock, np.searchsorted(years, fit.series.years)
        innovations[at], weights[at], is_present[at] = fit.innovations, fit.pull(slope_name), 1
    shared_years = np.maximum(is_present @ is_present.T, 1)

    def at_lag(lag: int) -> np.ndarray:
        early, late = slice(len(years) - lag), slice(lag, None)
        together = innovations[:, early] @ innovations[:, late].T / shared_years
        return together * (weights[:, early] @ weights[:, late].T)

    lagged = sum(map(at_lag, SHARED_LAGS), np.zeros(shared_years.shape))
    correlations = at_lag(0) + lagged + lagged.T
    np.fill_diagonal(correlations, 1)
    return correlations
