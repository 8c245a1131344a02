"""The forecasts to beat, of one stock's log recruits from many origins at once.

Each is fitted afresh at every origin, by sums that run up to it.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gadid.forecast.history import Forecast, History, Targets, log_ssb_ahead
from gadid.models.single.series import whiten

MEAN, LAST_FIVE = "long-term mean", "last five"
RICKER, RICKER_AR1 = "single-stock Ricker", "single-stock Ricker, AR(1)"
RECENT_YEARS = 5
PHI_GRID = np.linspace(-0.95, 0.95, 39)
SMOOTHING_GRID = np.linspace(0.05, 1, 20)
INDEPENDENT = np.zeros(1)
SMALLEST_VARIANCE = 1e-12


def all_baselines(history: History, targets: Targets) -> dict[str, Forecast]:
    found = {name: baseline(history, targets) for name, baseline in UNMIXED.items()}
    two = [found[LAST_FIVE], found[RICKER_AR1]]
    four = [*two, found["exponential smoothing"], found["AR(1)"]]
    return found | {"last five with Ricker, AR(1)": mixed(two), "mix of four": mixed(four)}


def mixed(members: list[Forecast]) -> Forecast:
    """With equal weights."""
    means, variances = np.swapaxes(members, 0, 1)
    return Forecast(means.mean(axis=0), variances.mean(axis=0) + means.var(axis=0))


def recent_mean(history: History, targets: Targets) -> Forecast:
    """The geometric mean of the last five year classes. Its SD is the size of its own past errors.

    The stock's variance counts as two more errors, so that a short record gives a sound SD.
    """
    logs, counts = _observed(history, targets)
    means = sliding_window_view(logs, RECENT_YEARS).mean(axis=1)
    spread = np.array([logs[:count].var(ddof=1) for count in counts])
    variances = []
    for lead in targets.horizons:
        outcomes = logs[RECENT_YEARS - 1 + lead :]
        squares = np.append(0, np.cumsum((outcomes - means[: len(outcomes)]) ** 2))
        errors = (counts - RECENT_YEARS + 1 - lead).clip(0)
        variances.append((squares[errors] + 2 * spread) / (errors + 2))
    variance = np.transpose(variances).clip(SMALLEST_VARIANCE)
    return Forecast(np.broadcast_to(means[counts - RECENT_YEARS, None], variance.shape), variance)


def smoothing(history: History, targets: Targets) -> Forecast:
    """Simple exponential smoothing, at the rate whose past errors were least."""
    logs, counts = _observed(history, targets)
    levels, squares = (
        np.full((len(logs), len(SMOOTHING_GRID)), logs[0]),
        np.zeros((len(logs), len(SMOOTHING_GRID))),
    )
    for row in range(1, len(logs)):
        error = logs[row] - levels[row - 1]
        levels[row], squares[row] = (
            levels[row - 1] + SMOOTHING_GRID * error,
            squares[row - 1] + error**2,
        )
    best = counts - 1, squares[counts - 1].argmin(axis=1)
    growth = 1 + np.outer(SMOOTHING_GRID[best[1]] ** 2, targets.horizons - 1)
    variance = (squares[best] / (counts - 2)).clip(SMALLEST_VARIANCE)[:, None] * growth
    return Forecast(np.broadcast_to(levels[best][:, None], variance.shape), variance)


def regression(
    history: History, targets: Targets, phis: np.ndarray = INDEPENDENT, is_ricker: bool = False
) -> Forecast:
    """A constant or a Ricker curve by generalised least squares, at the phi of highest REML."""
    logs, counts = _observed(history, targets)
    years = history.years[history.is_observed]
    # Measured from the first year, so that no unit can spoil the arithmetic.
    log_ssb = history.log_ssb.values[history.is_observed] - history.log_ssb.values[0]
    x = np.array([np.ones(len(logs)), *[np.exp(log_ssb)] * is_ricker])
    y, terms = logs - logs[0] - log_ssb * is_ricker, len(x)

    whitened, _ = whiten(np.vstack([x, y]), years, phis)
    sums = np.einsum("pit,pjt->ptij", whitened, whitened).cumsum(axis=1)[:, counts - 1]
    x_by_x, x_by_y, y_by_y = sums[..., :terms, :terms], sums[..., :terms, -1], sums[..., -1, -1]
    covariance = np.linalg.pinv(x_by_x, hermitian=True)
    coefficients = np.matvec(covariance, x_by_y)
    scale = ((y_by_y - np.vecdot(coefficients, x_by_y)) / (counts - terms)).clip(SMALLEST_VARIANCE)
    deviance = np.log1p(-(phis[:, None] ** (2 * np.diff(years)))).cumsum(axis=1)[:, counts - 2]
    deviance += (counts - terms) * np.log(scale) + np.linalg.slogdet(
        x_by_x + SMALLEST_VARIANCE * np.eye(terms)
    )[1]
    best = deviance.argmin(axis=0), np.arange(len(counts))

    gain = phis[best[0], None] ** targets.horizons
    later_x, offset, from_ssb = np.ones((*gain.shape, terms)), logs[0], 0.0
    if is_ricker:
        later = log_ssb_ahead(history.log_ssb, targets)
        later_log_ssb = later.mean - history.log_ssb.values[0]
        later_x[..., 1], offset = np.exp(later_log_ssb), logs[0] + later_log_ssb
        from_ssb = later.variance * (1 + coefficients[best][:, 1:] * later_x[..., 1]) ** 2
    unexplained = later_x - gain[..., None] * x.T[counts - 1, None]
    mean = np.vecdot(unexplained, coefficients[best][:, None]) + gain * y[counts - 1, None]
    spread = 1 - gain**2 + np.vecdot(unexplained @ covariance[best], unexplained)
    return Forecast(mean + offset, scale[best][:, None] * spread + from_ssb)


def _observed(history: History, targets: Targets) -> tuple[np.ndarray, np.ndarray]:
    """The known log recruits, and how many of them each origin has."""
    counts = history.is_observed.cumsum()[targets.origins]
    return history.log_recruits[history.is_observed], counts


UNMIXED: dict[str, Callable[[History, Targets], Forecast]] = {
    MEAN: regression,
    LAST_FIVE: recent_mean,
    "exponential smoothing": smoothing,
    "AR(1)": partial(regression, phis=PHI_GRID),
    RICKER: partial(regression, is_ricker=True),
    RICKER_AR1: partial(regression, phis=PHI_GRID, is_ricker=True),
}
