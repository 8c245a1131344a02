"""95% intervals for summaries over stocks, such as a count or a correlation."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats

from gadid.core.estimates import LOWEST_ESS, MEDIAN_ERROR, WIDTH_IN_SDS, Finding
from gadid.core.random_streams import stream

JITTERS = 50


def share(flags: Any) -> Finding:
    """With Wilson's interval, which takes the stocks as independent."""
    hits, count = int(np.sum(flags)), len(flags)
    if not count:
        return Finding(np.nan)
    return Finding(hits / count, *stats.binomtest(hits, count).proportion_ci(method="wilson"))


def count(flags: Any) -> Finding:
    _, lower, upper, _ = share(flags)
    return Finding(np.sum(flags), len(flags) * lower, len(flags) * upper)


def correlation(x: Any, y: Any) -> Finding:
    """With Fisher's interval."""
    if len(x) < 3 or not (np.ptp(x) and np.ptp(y)):
        return Finding(np.nan)
    result = stats.pearsonr(x, y)
    return Finding(result.statistic, *result.confidence_interval())


def mean(values: Any) -> Finding:
    """Of those that are not missing, with Student's interval."""
    values = np.asarray(values, float)[np.isfinite(values)]
    if len(values) < 2:
        return Finding(values[0] if len(values) else np.nan)
    reach = stats.t.ppf(0.975, len(values) - 1) * stats.sem(values)
    return Finding(values.mean(), values.mean() - reach, values.mean() + reach)


def probability(value: float) -> Finding:
    """One that is a share of posterior draws."""
    return Finding(value, mc_error=np.sqrt(value * (1 - value) / LOWEST_ESS))


def median_errors(lower: Any, upper: Any) -> np.ndarray:
    """The Monte Carlo errors of posterior medians, from their 95% intervals."""
    return MEDIAN_ERROR * np.subtract(upper, lower) / WIDTH_IN_SDS


def with_mc_error(summary: Callable[[np.ndarray], Finding], values: Any, errors: Any) -> Finding:
    """A summary of sampled values, with how it moves when they do by their Monte Carlo errors."""
    values = np.asarray(values, float)
    scores = stream(0, "Monte Carlo error").standard_normal((JITTERS, len(values)))
    moved = [summary(values + np.asarray(errors) * own).estimate for own in scores]
    return summary(values)._replace(mc_error=float(np.std(moved)))
