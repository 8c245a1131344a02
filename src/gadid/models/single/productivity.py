"""Whether one stock's productivity has changed: by drift, or in one step.

A wrong curve passes for a change when SSB has trended. So the tests allow a flexible one:
R = a·S^g·exp(−b·S), times any power of the stock's best hockey stick. That holds Ricker's curve,
the hockey stick and the constant, and is close to the others.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import orth
from scipy.optimize import minimize_scalar
from scipy.special import ndtr

from gadid.core.random_streams import red_noise
from gadid.models.single.optimum import find_optimum
from gadid.models.single.series import StockSeries, whiten
from gadid.models.single.surface import Surface

FEWEST_YEARS = 15
SHORTEST_REGIME = 5
SIMULATIONS = 499
PHIS = np.linspace(-0.6, 0.96, 14)
# The range of the log of a step's variance over the residual variance.
LOG_RATIOS = np.linspace(-12, 8, 41)


@dataclass(frozen=True)
class Drift:
    """The log of Ricker's a by year class, smoothed. Its SD takes the two variances as known."""

    log_a: np.ndarray
    log_a_sd: np.ndarray
    step_sd: float
    residual_sd: float


@dataclass(frozen=True)
class Shift:
    """The likeliest step. `factor` multiplies recruits, and is inflated by the search."""

    first_year: int
    factor: float
    p_value: float
    p_independent: float


def drift(series: StockSeries) -> Drift:
    """log(R/S)_t = log a_t − b·S_t + e_t, with log a_t a random walk, by REML.

    This is the Kalman smoother of Peterman et al. (2003), written as generalised least squares.
    """
    x, y = _ricker_line(series)
    walk = _RandomWalk(series.years, x, y)
    ratio = walk.best_ratio()
    _, coefficients, covariance, variance = walk.solve(ratio)
    signal = ratio * walk.covariance
    gain = np.linalg.solve(np.eye(len(y)) + signal, signal).T
    unexplained = np.eye(x.shape[1])[0] - gain @ x
    spread = (signal - gain @ signal).diagonal() + np.vecdot(unexplained @ covariance, unexplained)
    return Drift(
        log_a=coefficients[0] + gain @ (y - x @ coefficients),
        log_a_sd=np.sqrt(variance * spread),
        step_sd=float(np.sqrt(variance * ratio)),
        residual_sd=float(np.sqrt(variance)),
    )


def drift_p_value(series: StockSeries) -> float:
    """The restricted likelihood ratio of drift against none. Autocorrelation counts as drift."""
    walk = _RandomWalk(series.years, *_flexible_line(series))
    statistic = walk.solve(0)[0] - walk.solve(walk.best_ratio())[0]
    # A variance cannot be negative, so the test is one-sided.
    return float(ndtr(-np.sqrt(max(statistic, 0))))


def regime_shift(series: StockSeries, rng: np.random.Generator) -> Shift:
    """The step with the highest likelihood ratio, against the highest in series with no step.

    Those are simulated with the AR(1) residuals of the fit with no step, and searched in the same
    way. For `p_independent`, both the fits and the simulations have independent residuals.
    """
    x, y = _flexible_line(series)
    firsts = series.years[SHORTEST_REGIME : len(series) - SHORTEST_REGIME + 1]
    steps = (series.years >= firsts[:, None]).astype(float)

    def search(phis: np.ndarray) -> tuple[int, float, float]:
        fits = _StepFits(series.years, x, steps, phis)
        noise = red_noise(rng, (SIMULATIONS, len(y)), fits.restricted_phi(y), series.years, axis=1)
        ratios, where, sizes = fits.best_steps(np.vstack([y, noise]))
        return firsts[where[0]], sizes[0], (1 + (ratios[1:] >= ratios[0]).sum()) / len(ratios)

    first_year, size, p_value = search(PHIS)
    return Shift(int(first_year), float(np.exp(size)), p_value, search(np.zeros(1))[2])


class _RandomWalk:
    """y = x·coefficients + a random walk + noise. A ratio is a step's variance over the noise's."""

    def __init__(self, years: np.ndarray, x: np.ndarray, y: np.ndarray) -> None:
        self.covariance = np.minimum.outer(years, years) - years[0]
        # In the walk's eigenvectors the covariance is diagonal at every ratio.
        eigenvalues, vectors = np.linalg.eigh(self.covariance)
        self.eigenvalues, self.x, self.y = eigenvalues.clip(0), vectors.T @ x, vectors.T @ y

    def solve(self, ratio: float) -> tuple[float, np.ndarray, np.ndarray, float]:
        """The REML deviance, the coefficients, their unscaled covariance, the noise's variance."""
        x, y, weights = self.x, self.y, 1 / (1 + ratio * self.eigenvalues)
        spare_rows = len(y) - x.shape[1]
        covariance = np.linalg.inv(x.T * weights @ x)
        coefficients = covariance @ (x.T * weights) @ y
        variance = weights @ (y - x @ coefficients) ** 2 / spare_rows
        deviance = spare_rows * np.log(variance) - np.log(weights).sum()
        return deviance - np.linalg.slogdet(covariance)[1], coefficients, covariance, variance

    def best_ratio(self) -> float:
        def deviance(log_ratio: float) -> float:
            return self.solve(np.exp(log_ratio))[0]

        best = int(np.argmin(list(map(deviance, LOG_RATIOS))))
        around = LOG_RATIOS[max(best - 1, 0)], LOG_RATIOS[min(best + 1, len(LOG_RATIOS) - 1)]
        return float(np.exp(minimize_scalar(deviance, bounds=around).x))


class _StepFits:
    """Least squares with and without each step, for each phi, for many responses at once."""

    def __init__(
        self, years: np.ndarray, x: np.ndarray, steps: np.ndarray, phis: np.ndarray
    ) -> None:
        self.phis, self.spare_rows = phis, len(years) - x.shape[1]
        whitening, self.log_determinant = whiten(np.eye(len(years)), years, phis)
        basis, triangle = np.linalg.qr(whitening.mT @ x)
        self.log_information = 2 * np.log(np.abs(triangle.diagonal(0, 1, 2))).sum(axis=1)
        self.to_residuals = whitening - whitening @ basis @ basis.mT
        self.steps = steps @ self.to_residuals
        # A step that a covariate already makes can explain nothing more.
        lengths = np.vecdot(self.steps, self.steps)
        self.lengths = np.where(lengths > 1e-9, lengths, np.inf)

    def restricted_phi(self, y: np.ndarray) -> float:
        """By REML, which is much less biased toward zero than ML."""
        squares = ((y @ self.to_residuals) ** 2).sum(axis=1)
        deviance = self.spare_rows * np.log(squares) + self.log_determinant + self.log_information
        return self.phis[deviance.argmin()]

    def best_steps(self, responses: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each response: the highest likelihood ratio, the step that gives it, and its size."""
        residuals = responses @ self.to_residuals
        squares, pulls = np.vecdot(residuals, residuals), residuals @ self.steps.mT
        gains = pulls**2 / self.lengths[:, None]
        left = np.maximum(squares - gains.max(axis=2), 1e-12 * squares)
        without, with_step = (
            responses.shape[1] * np.log(values) + self.log_determinant[:, None]
            for values in (squares, left)
        )
        phi, each = with_step.argmin(axis=0), np.arange(len(responses))
        where = gains[phi, each].argmax(axis=1)
        sizes = pulls[phi, each, where] / self.lengths[phi, where]
        return without.min(axis=0) - with_step.min(axis=0), where, sizes


def _ricker_line(series: StockSeries) -> tuple[np.ndarray, np.ndarray]:
    """The columns, of which the first is all ones, and log(R/S)."""
    return Surface(series, "ricker", ar1=False).x, series.log_recruits - np.log(series.ssb)


def _flexible_line(series: StockSeries) -> tuple[np.ndarray, np.ndarray]:
    """Orthogonal columns for the flexible curve, less any that add nothing, and log(R/S)."""
    x, y = _ricker_line(series)
    log_break = find_optimum(Surface(series, "hockey_stick", ar1=False)).axes["b"]
    log_ssb = np.log(series.ssb)
    shapes = [log_ssb - log_ssb.mean(), np.minimum(log_ssb - log_break, 0)]
    return orth(np.column_stack([x, *shapes]), rcond=1e-9), y
