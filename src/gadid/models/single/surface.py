"""The likelihood of one stock's curve, on a grid of the parameters that are not linear.

    log R_t = log a + log shape(S_t; b, c) + Σ slope_k·term_kt + e_t,    corr(e_t, e_s) = phi^|t−s|

Given b, c and phi the rest is generalised least squares, so a whole grid is solved at once. The
search for the optimum, the profile intervals and the posterior all work from such grids.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from gadid.models.curves import FORMS
from gadid.models.single.series import StockSeries, whiten

# Each has the values of log b, log c or atanh(phi), in that order, for those that the model has.
Axes = dict[str, np.ndarray]
# The SSB at which a curve bends is sought within this factor of the typical SSB.
BEND_RANGE = 1e4
C_RANGE = (0.1, 10.0)
LARGEST_PHI = 0.98
# A residual SD below this is rounding error, and is not allowed to raise the likelihood further.
SMALLEST_SD = 1e-6
FINE_POINTS = {1: 200, 2: 40, 3: 14}


@dataclass(frozen=True)
class Grid:
    """Least squares at every point of the axes. Arrays run over points, in C order of the axes."""

    axes: Axes
    squares: np.ndarray
    log_determinant: np.ndarray
    coefficients: np.ndarray
    covariances: np.ndarray  # of the coefficients per unit variance, by phi alone
    deviance: np.ndarray  # −2 loglik

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.axes.values()))

    def covariance(self, points: np.ndarray) -> np.ndarray:
        return self.covariances[points % len(self.covariances)]

    def values(self, points: np.ndarray) -> dict[str, np.ndarray]:
        """The coordinates of the points at these positions."""
        places = np.unravel_index(points, self.shape) if self.axes else ()
        return {name: axis[at] for (name, axis), at in zip(self.axes.items(), places, strict=True)}


class Surface:
    """A b that is linear, as Ricker's is, may be negative unless it is `held_positive`."""

    def __init__(
        self, series: StockSeries, curve: str, ar1: bool, held_positive: bool = False
    ) -> None:
        self.series, self.form, self.ar1 = series, FORMS[curve], ar1
        self.is_linear = self.form.is_linear_in_b and not held_positive
        self.names = ["log_a", *["b"] * self.is_linear, *(t.slope_name for t in series.terms)]
        x = self.columns(series.ssb, [term.values for term in series.terms])
        self.scale = np.sqrt((x**2).mean(axis=0))
        self.x = x / self.scale
        self.searched = [*(() if self.is_linear else self.form.parameters), *["phi"] * ar1]

    @property
    def parameters(self) -> int:
        """All but sigma."""
        return len(self.names) + len(self.searched)

    def columns(self, ssb: np.ndarray, terms: list[np.ndarray]) -> np.ndarray:
        return np.column_stack([np.ones(len(ssb)), *[-ssb] * self.is_linear, *terms])

    def offsets(self, ssb: np.ndarray, at: Mapping[str, np.ndarray]) -> np.ndarray:
        """The log shape at each SSB, with a row for each of the points `at`."""
        b, c = (np.exp(at[name])[:, None] if name in at else np.zeros((1, 1)) for name in "bc")
        return self.form.log_shape(ssb, b, c)

    def whole_range(self) -> Axes:
        """Coarse axes, finest where the curve bends within the data."""
        log_ssb, typical = np.log(self.series.ssb), np.log(self.series.typical_ssb)
        bends = np.union1d(
            typical + np.linspace(-1, 1, 24) * np.log(BEND_RANGE),
            np.linspace(log_ssb.min() - 1, log_ssb.max() + 1, 40),
        )
        axes = {
            "b": np.union1d(bends, log_ssb) if self.form.b_is_ssb else -bends[::-1],
            "c": np.log(np.geomspace(*C_RANGE, 15)),
            "phi": np.linspace(-1, 1, 23) * np.arctanh(LARGEST_PHI),
        }
        return {name: axes[name] for name in self.searched}

    def residuals(self, axes: Axes) -> tuple[np.ndarray, ...]:
        """By phi: whitened residuals and coefficients for each shape, the covariance of the
        coefficients, and the log determinant.
        """
        shape_axes = {name: axis for name, axis in axes.items() if name != "phi"}
        shapes = dict(
            zip(shape_axes, np.meshgrid(*shape_axes.values(), indexing="ij"), strict=True)
        )
        at = {name: values.ravel() for name, values in shapes.items()}
        responses = self.series.log_recruits - self.offsets(self.series.ssb, at)
        phi = np.tanh(axes.get("phi", np.zeros(1)))
        whitened, log_determinant = whiten(np.vstack([self.x.T, responses]), self.series.years, phi)
        x, y = whitened[:, : len(self.names)], whitened[:, len(self.names) :]
        covariances = np.linalg.inv(x @ x.mT)
        coefficients = y @ (x.mT @ covariances)
        return y - coefficients @ x, coefficients, covariances, log_determinant

    def solve(self, axes: Axes) -> Grid:
        residuals, coefficients, covariances, log_determinant = self.residuals(axes)
        squares = np.vecdot(residuals, residuals).T.ravel()
        log_determinant = np.tile(log_determinant, residuals.shape[1])
        return Grid(
            axes,
            squares,
            log_determinant,
            coefficients.swapaxes(0, 1).reshape(len(squares), -1) / self.scale,
            covariances / np.outer(self.scale, self.scale),
            self.deviance(squares, log_determinant),
        )

    def deviance(self, squares: np.ndarray, log_determinant: np.ndarray) -> np.ndarray:
        n = len(self.series)
        variance = np.maximum(squares / n, SMALLEST_SD**2)
        return n * (np.log(2 * np.pi * variance) + 1) + log_determinant

    def zoom(self, axes: Axes, matters: Callable[[Grid], np.ndarray], evenly: bool = False) -> Grid:
        """A fine grid around all the points that `matters` picks, starting from coarse `axes`.

        A thin ridge can slip between coarse points, so the box grows while they touch its sides.
        """
        grid = self.solve(axes)
        picked = grid.values(np.flatnonzero(matters(grid)))
        box = {name: _one_step_out(axis, picked[name]) for name, axis in axes.items()}
        while box:
            count = FINE_POINTS[len(axes)] * (3 if evenly else 1)
            fine = {}
            for name, (low, high) in box.items():
                coarse = axes[name][(axes[name] >= low) & (axes[name] <= high)]
                fine[name] = np.union1d(np.linspace(low, high, count), [] if evenly else coarse)
            grid = self.solve(fine)
            picked = grid.values(np.flatnonzero(matters(grid)))
            grown = {name: _grown(box[name], picked[name], axes[name]) for name in axes}
            if grown == box:
                break
            box = grown
        return grid


def _grown(box: tuple[float, float], values: np.ndarray, axis: np.ndarray) -> tuple[float, float]:
    """The box, with its width added on each side that the values touch, as far as the axis goes."""
    low, high = box
    return (
        max(2 * low - high, axis[0]) if values.min() <= low else low,
        min(2 * high - low, axis[-1]) if values.max() >= high else high,
    )


def _one_step_out(axis: np.ndarray, values: np.ndarray) -> tuple[float, float]:
    """The nearest points of the axis beyond all the values, or its ends."""
    before = np.searchsorted(axis, values.min(), side="left") - 1
    after = np.searchsorted(axis, values.max(), side="right")
    return axis[max(before, 0)], axis[min(after, len(axis) - 1)]
