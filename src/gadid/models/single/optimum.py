"""The global maximum of a single stock's likelihood."""

from itertools import product

import numpy as np
from scipy.optimize import minimize, minimize_scalar

from gadid.models.single.surface import Axes, Grid, Surface

MOST_STARTS = 3
# A dip of the coarse grid is not followed if its deviance is this far above the lowest.
HOPELESS = 3.0
STEP = 1e-5


def find_optimum(surface: Surface) -> Grid:
    """A grid of one point."""
    if not surface.searched:
        return surface.solve({})
    search = _best_hockey_stick if surface.form.has_break else _best_smooth_curve
    return surface.solve({name: np.array([value]) for name, value in search(surface).items()})


def _best_smooth_curve(surface: Surface) -> dict[str, float]:
    """Polish each of the lowest dips of a grid over the whole range."""
    axes = surface.whole_range()
    grid, middle = surface.solve(axes), (1,) * len(axes)

    def deviance_and_gradient(point: np.ndarray) -> tuple[float, np.ndarray]:
        around = {name: x + np.array([-STEP, 0, STEP]) for name, x in zip(axes, point, strict=True)}
        values = surface.solve(around).deviance.reshape((3,) * len(axes))
        steps = np.eye(len(axes), dtype=int)
        rises = [values[tuple(middle + step)] - values[tuple(middle - step)] for step in steps]
        return values[middle], np.array(rises) / (2 * STEP)

    starts = np.column_stack(list(grid.values(_dips(grid.deviance.reshape(grid.shape))).values()))
    bounds = [(axis[0], axis[-1]) for axis in axes.values()]
    options = {"ftol": 1e-13, "gtol": 1e-6}
    optima = [
        minimize(deviance_and_gradient, start, jac=True, bounds=bounds, options=options)
        for start in starts
    ]
    return dict(zip(axes, min(optima, key=lambda optimum: optimum.fun).x, strict=True))


def _best_hockey_stick(surface: Surface) -> dict[str, float]:
    if not surface.ar1:
        return {"b": _exact_break(surface, {})[0][0]}

    def deviance(phi: float) -> float:
        return _exact_break(surface, {"phi": np.array([phi])})[1][0]

    phis = surface.whole_range()["phi"]
    phis = np.linspace(phis[0], phis[-1], 3 * len(phis))
    optima = [
        minimize_scalar(
            deviance,
            bounds=(phis[max(dip - 1, 0)], phis[min(dip + 1, len(phis) - 1)]),
            options={"xatol": 1e-7},
        )
        for dip in _dips(_exact_break(surface, {"phi": phis})[1])
    ]
    phi = min(optima, key=lambda optimum: optimum.fun).x
    return {"b": _exact_break(surface, {"phi": np.array([phi])})[0][0], "phi": phi}


def _exact_break(surface: Surface, phi_axis: Axes) -> tuple[np.ndarray, np.ndarray]:
    """For each phi, the best log b and its deviance.

    Between neighbouring values of SSB the residuals are linear in log b, so each such stretch has
    its minimum in closed form.
    """
    knots = np.unique(np.log(surface.series.ssb))
    residuals, _, _, log_determinant = surface.residuals({"b": knots, **phi_axis})
    start, change = residuals[:, :-1], np.diff(residuals, axis=1)
    length = np.maximum(np.vecdot(change, change), np.finfo(float).tiny)
    along = np.clip(-np.vecdot(start, change), 0, length) / length
    squares = ((start + along[..., None] * change) ** 2).sum(axis=-1)
    best = np.arange(len(squares)), squares.argmin(axis=1)
    breaks = knots[:-1] + along * np.diff(knots)
    return breaks[best], surface.deviance(squares[best], log_determinant)


def _dips(deviance: np.ndarray) -> np.ndarray:
    """The flat positions of the lowest points that have no lower neighbour."""
    padded = np.pad(deviance, 1, constant_values=np.inf)
    is_dip = deviance <= deviance.min() + HOPELESS
    for shift in product(range(3), repeat=deviance.ndim):
        window = tuple(slice(k, k + size) for k, size in zip(shift, deviance.shape, strict=True))
        is_dip &= deviance <= padded[window]
    dips = np.flatnonzero(is_dip)
    return dips[deviance.ravel()[dips].argsort(kind="stable")[:MOST_STARTS]]
