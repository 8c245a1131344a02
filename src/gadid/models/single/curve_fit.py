"""One curve fitted to one stock by maximum likelihood, with profile-likelihood intervals.

An interval is the range of a quantity over all parameters whose deviance is within a cut-off of
the best. The cut-off is from the t distribution, which makes it exact for a linear model.
"""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from scipy.special import ndtri, stdtrit

from gadid.models.curves import FORMS
from gadid.models.single.no_scatter import ON_THE_CURVE_SD
from gadid.models.single.optimum import find_optimum
from gadid.models.single.series import StockSeries, whiten
from gadid.models.single.surface import Grid, Surface

Interval = tuple[float, float]
MOST_BAND_POINTS = 4000
TO_OWN_SCALE = {"b": np.exp, "c": np.exp, "phi": np.tanh}
OWN_RANGE = {"b": (0.0, np.inf), "c": (0.0, np.inf), "phi": (-1.0, 1.0)}


def obstacle(series: StockSeries, curve: str, ar1: bool) -> str | None:
    """Why the curve cannot be fitted, if it cannot."""
    if FORMS[curve].parameters and not series.ssb_varies:
        return "not fitted: SSB does not vary"
    # AICc needs two more rows than there are parameters, sigma included.
    if len(series) < Surface(series, curve, ar1).parameters + 3:
        return "not fitted: too few year classes"
    return None


class CurveFit:
    """`estimates` has a, any of b, c and phi, and each term's slope under its `slope_name`."""

    def __init__(self, series: StockSeries, curve: str, ar1: bool) -> None:
        self.series, self.curve, self.ar1 = series, curve, ar1
        self.surface = Surface(series, curve, ar1)
        self.best = find_optimum(self.surface)
        n, count = len(series), self.surface.parameters + 1
        self.loglik = -self.best.deviance.item() / 2
        self.aicc = -2 * self.loglik + 2 * count * n / (n - count - 1)
        self.sigma = float(np.sqrt(self.best.squares.item() / n))
        self.spare_rows = n - self.surface.parameters
        self.estimates = dict(zip(self.surface.names, self.best.coefficients[0], strict=True))
        self.estimates["a"] = np.exp(self.estimates.pop("log_a"))
        for name, axis in self.best.axes.items():
            self.estimates[name] = TO_OWN_SCALE[name](axis.item())

    @cached_property
    def intervals(self) -> dict[str, Interval]:
        """95%. An end that the data do not close is at the parameter's limit, such as infinity."""
        names = self.surface.names
        lower, upper = self._extremes(np.eye(len(names)), self._inside)
        found = dict(zip(names, zip(lower, upper, strict=True), strict=True))
        found["a"] = tuple(np.exp(found.pop("log_a")))
        found |= {name: self._profile_interval(name) for name in self.best.axes}
        # As the bend goes to zero SSB, the slope at the origin grows without limit.
        if "b" in self.best.axes:
            lowest, highest = found["b"]
            if lowest == 0 if self.surface.form.b_is_ssb else highest == np.inf:
                found["a"] = found["a"][0], np.inf
        return found

    def standard_error(self, name: str) -> float:
        """The SD of the normal with so wide an interval, which allows for a short series."""
        lower, upper = self.intervals[name]
        return (upper - lower) / (2 * ndtri(0.975))

    def pull(self, slope_name: str) -> np.ndarray:
        """How much each year's innovation moves a slope, as a vector of unit length."""
        phi = np.array([self.estimates.get("phi", 0.0)])
        columns = whiten(self.surface.x.T, self.series.years, phi)[0][0]
        weights = np.linalg.pinv(columns.T)[self.surface.names.index(slope_name)]
        return weights / np.linalg.norm(weights)

    @property
    def bend(self) -> float:
        """The SSB of the peak, the break or half the maximum."""
        b = self.estimates.get("b", np.nan)
        return b if self.surface.form.b_is_ssb else 1 / b if b > 0 or np.isnan(b) else np.inf

    @cached_property
    def flags(self) -> list[str]:
        """What a reader must know before using the estimates."""
        if self.sigma < ON_THE_CURVE_SD:
            return ["recruits lie on this curve, so they may have been computed from it"]
        flags, intervals = [], self.intervals
        if self.estimates.get("b", 1) <= 0:
            flags.append("b is negative, so the curve has no peak")
        elif self.series.is_beyond(self.bend):
            flags.append(f"{self.surface.form.bend} lies {self.series.beyond_in_words(self.bend)}")
        limits = {"a": (0, np.inf), **OWN_RANGE}
        if self.surface.is_linear:
            del limits["b"]
            if intervals["b"][0] <= 0 < intervals["b"][1]:
                flags.append("the data do not bound b above zero, so density may have no effect")
        if self.ar1 and (np.diff(self.series.years) % 2 == 0).all():
            flags.append("every gap between years is even, so the sign of phi is unknown")
        loose = [
            name
            for name, (low, high) in limits.items()
            if name in intervals and not (low < intervals[name][0] and intervals[name][1] < high)
        ]
        if loose:
            flags.append(f"the data do not bound {' or '.join(loose)}")
        return flags

    @property
    def status(self) -> str:
        return "; ".join(self.flags) or "ok"

    @cached_property
    def residuals(self) -> np.ndarray:
        """Of log recruits."""
        terms = [term.values for term in self.series.terms]
        return self.series.log_recruits - self._log_median(self.series.ssb, terms)

    @property
    def innovations(self) -> np.ndarray:
        """Residuals less what the year before foretells, in units of their SD."""
        return self.surface.residuals(self.best.axes)[0].ravel() / max(self.sigma, 1e-300)

    def predict(
        self, ssb: np.ndarray, covariates: Mapping[str, np.ndarray] | None = None
    ) -> dict[str, np.ndarray]:
        """Median recruits, their 95% interval, and that for a single year class.

        A covariate that is not given is at its mean. The year is taken to be far from any other.
        """
        terms = self._terms_at(covariates or {}, len(ssb))
        median = self._log_median(ssb, terms)
        points = self._inside[:: len(self._inside) // MOST_BAND_POINTS + 1]
        offsets = self.surface.offsets(ssb, self._region.values(points))
        lower, upper = self._extremes(self.surface.columns(ssb, terms), points, offsets)
        lower, upper = np.minimum(lower, median), np.maximum(upper, median)
        scatter = self._t * self.sigma * np.sqrt(len(self.series) / self.spare_rows)
        logs = {
            "median": median,
            "lower": lower,
            "upper": upper,
            "year_class_lower": median - np.hypot(median - lower, scatter),
            "year_class_upper": median + np.hypot(upper - median, scatter),
        }
        return {name: np.exp(values) for name, values in logs.items()}

    def factor(
        self, before: Mapping[str, np.ndarray], after: Mapping[str, np.ndarray]
    ) -> list[np.ndarray]:
        """What a change of covariates multiplies recruits by, and the ends of its 95% interval."""
        ssb = np.ones(len(next(iter(after.values()))))
        old, new = (
            self.surface.columns(ssb, self._terms_at(at, len(ssb))) for at in (before, after)
        )
        ends = self._extremes(new - old, self._inside)
        return [np.exp(logs) for logs in ((new - old) @ self.best.coefficients[0], *ends)]

    def _terms_at(self, covariates: Mapping[str, np.ndarray], count: int) -> list[np.ndarray]:
        return [
            term.at(covariates[term.covariate]) if term.covariate in covariates else np.zeros(count)
            for term in self.series.terms
        ]

    def _log_median(self, ssb: np.ndarray, terms: list[np.ndarray]) -> np.ndarray:
        linear = self.surface.columns(ssb, terms) @ self.best.coefficients[0]
        return linear + self.surface.offsets(ssb, self.best.axes)[0]

    @cached_property
    def _t(self) -> float:
        return stdtrit(self.spare_rows, 0.975)

    @cached_property
    def _cut_off(self) -> float:
        return -2 * self.loglik + len(self.series) * np.log1p(self._t**2 / self.spare_rows)

    @cached_property
    def _region(self) -> Grid:
        whole = self.surface.whole_range()
        axes = {name: np.union1d(axis, self.best.axes[name]) for name, axis in whole.items()}
        return self.surface.zoom(axes, lambda grid: grid.deviance <= self._cut_off)

    @cached_property
    def _inside(self) -> np.ndarray:
        return np.flatnonzero(self._region.deviance <= self._cut_off)

    def _extremes(
        self, weights: np.ndarray, points: np.ndarray, offsets: np.ndarray | float = 0.0
    ) -> tuple[np.ndarray, np.ndarray]:
        """The range of each row of weights·coefficients + offsets.

        At each point of the grid, the coefficients that are within the cut-off fill an ellipsoid.
        """
        grid, n = self._region, len(self.series)
        slack = grid.squares[points] * np.expm1((self._cut_off - grid.deviance[points]) / n)
        variances = np.vecdot(weights @ grid.covariances, weights)[points % len(grid.covariances)]
        centre = grid.coefficients[points] @ weights.T + offsets
        reach = np.sqrt(slack[:, None] * variances)
        return (centre - reach).min(axis=0), (centre + reach).max(axis=0)

    def _profile_interval(self, name: str) -> Interval:
        grid = self._region
        axis, position = grid.axes[name], list(grid.axes).index(name)
        deviance = np.moveaxis(grid.deviance.reshape(grid.shape), position, 0)
        # The root of the rise in deviance is close to straight, so it interpolates well.
        root = np.sqrt((deviance.reshape(len(axis), -1).min(axis=1) + 2 * self.loglik).clip(0))
        limit = np.sqrt(self._cut_off + 2 * self.loglik)
        inside = np.flatnonzero(root <= limit)
        ends = []
        for last, step, open_end in zip(inside[[0, -1]], (-1, 1), OWN_RANGE[name], strict=True):
            pair = [last, last + step]
            is_closed = 0 <= last + step < len(axis)
            crossing = np.interp(limit, root[pair], axis[pair]) if is_closed else None
            ends.append(open_end if crossing is None else TO_OWN_SCALE[name](crossing))
        return ends[0], ends[1]
