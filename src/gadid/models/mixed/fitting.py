"""Fit the mixed model of Mantzouni et al. (2010), equation 13, by ML or REML."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.optimize import Bounds, OptimizeResult, minimize

from gadid.models.mixed.design import LAG, Conditioned, Linear, Method, MixedFit
from gadid.models.mixed.likelihood import Evaluation, evaluate
from gadid.models.mixed.optima import DensityAxis
from gadid.models.mixed.tangents import fit_by_tangents
from gadid.models.mixed.time_series import SerialModel
from gadid.models.observations import Rows

# The optima differ mostly in the spread of the density slope, so the starts range over it.
DENSITY_STARTS = (0.03, 0.3, 3.0)
# Where the likelihood is scanned afterwards, these are enough.
SCANNED_STARTS = (0.2, 2.0)
GRADIENT_TOLERANCE = 0.01
# A random effect whose removal costs less log-likelihood than this is at its boundary.
BOUNDARY_LOGLIK = 1e-4
# Most starts lead to one optimum. A search this close to one already found need not finish.
# The free vector is scaled so that its standard errors are about 1.
SAME_LOGLIK, SAME_PLACE = 0.02, 0.2
# Spreads are searched on a scale that is linear below this, so they can reach zero, and log above.
KNEE = 0.05


def fit_mixed(
    rows: Rows,
    method: Method = "ML",
    nested: MixedFit | None = None,
    extra: Mapping[str, np.ndarray] | None = None,
    is_thorough: bool = False,
) -> MixedFit:
    """The best of several starts.

    One start is the optimum of a `nested` model, so that this fit cannot be worse than that one.
    `extra` adds fixed-effect columns. `is_thorough` searches further for other optima.
    """
    if rows.model.form.straight_in is None:
        return fit_by_tangents(rows, partial(fit_linear, rows, method))
    linear = Linear.of(rows)
    linear = replace(linear, fixed=linear.fixed | dict(extra or {}))
    fit = fit_linear(rows, method, linear, nested, is_thorough)
    return _by_statsmodels(fit) if rows.model.variance == "common" else fit


def fit_linear(
    rows: Rows, method: Method, linear: Linear, nested: MixedFit | None, is_thorough: bool = False
) -> MixedFit:
    if rows.model.serial:
        return SerialModel(rows, method, linear=linear).fit(nested, is_thorough)
    problem = _Problem(rows, linear, method)
    optima: list[OptimizeResult] = []

    def stop_at_a_known_optimum(intermediate_result: OptimizeResult) -> None:
        for known in optima:
            is_level = 0 <= intermediate_result.fun - known.fun < SAME_LOGLIK
            if is_level and np.abs(intermediate_result.x - known.x).max() < SAME_PLACE:
                raise StopIteration

    def search(starts: list[np.ndarray]) -> OptimizeResult:
        for start in starts:
            optima.append(
                minimize(
                    problem.objective,
                    start,
                    jac=True,
                    method="L-BFGS-B",
                    bounds=problem.bounds,
                    callback=stop_at_a_known_optimum,
                    options={"ftol": 1e-13, "gtol": 1e-4, "maxcor": 30},
                )
            )
        return min(optima, key=lambda optimum: optimum.fun)

    best = search(problem.starts(nested, SCANNED_STARTS if is_thorough else DENSITY_STARTS))
    axis = DensityAxis(
        1 + rows.model.correlated, lambda sd: np.arcsinh(sd / KNEE), lambda x: KNEE * np.sinh(x)
    )
    if is_thorough:
        best = search(axis.starts(best, lambda theta: -problem.at(*problem.unpack(theta)).loglik))
    fit = problem.result(best.x, converged=bool(np.abs(best.jac).max() < GRADIENT_TOLERANCE))
    return replace(fit, rival_gap=axis.rival_gap(optima))


def _by_statsmodels(found: MixedFit) -> MixedFit:
    """MixedLM has no serial terms, and cannot start from a singular covariance."""
    if found.boundary or found.rows.model.serial:
        return found
    return _Problem(found.rows, found.columns, found.method).by_statsmodels(found)


class _Problem:
    """The likelihood as a function of one free vector, on columns scaled to a typical size of 1."""

    def __init__(self, rows: Rows, linear: Linear, method: Method) -> None:
        self.rows, self.linear, self.method = rows, linear, method
        self.names, self.random = list(linear.fixed), list(linear.random)
        lags = [f"{LAG}_{stock}" for stock in rows.stocks] * rows.model.lagged_survival
        self.columns = Conditioned.of(rows, linear, kept=set(lags))
        self.x, self.z, self.random_scale = self.columns.x, self.columns.z, self.columns.z_scale
        self.is_lag = np.isin(self.names, lags)
        # Each stock's lag column is zero in the others' rows, so one column can hold them all.
        lag = [self.x[:, self.is_lag].sum(axis=1)] * rows.model.lagged_survival
        table = np.column_stack([self.z, self.x[:, ~self.is_lag], linear.y, *lag])
        blocks = np.split(table, rows.first[1:])
        self.products = np.stack([block.T @ block for block in blocks])

        self.free = np.eye(len(self.random), dtype=bool)
        self.free[1, 0] = rows.model.correlated
        self.spreads = int(self.free.sum())
        by_stock = rows.model.variance == "stock"
        self.group = np.arange(len(rows.stocks)) * by_stock
        # Log variances are stretched by their expected precision, which evens out the curvature.
        self.stretch = np.sqrt(np.bincount(self.group, rows.counts) / 2)
        widest = np.full(self.spreads, 12.0)
        self.bounds = Bounds(np.r_[-widest, -14 * self.stretch], np.r_[widest, 7 * self.stretch])
        self.constant = self.columns.offset(method)

    def pack(self, factor: np.ndarray, variances: np.ndarray) -> np.ndarray:
        pooled = np.bincount(self.group, variances) / np.bincount(self.group)
        return np.r_[np.arcsinh(factor[self.free] / KNEE), np.log(pooled) * self.stretch]

    def unpack(self, theta: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        factor = np.zeros(self.free.shape)
        factor[self.free] = KNEE * np.sinh(theta[: self.spreads])
        return factor, np.exp(theta[self.spreads :] / self.stretch)[self.group]

    def at(self, factor: np.ndarray, variances: np.ndarray) -> Evaluation:
        reml, lagged = self.method == "REML", self.rows.model.lagged_survival
        return evaluate(self.products, self.rows.counts, factor, variances, reml, lagged)

    def objective(self, theta: np.ndarray) -> tuple[float, np.ndarray]:
        factor, variances = self.unpack(theta)
        point = self.at(factor, variances)
        by_factor = (2 * point.by_covariance @ factor)[self.free]
        by_spread = by_factor * KNEE * np.cosh(theta[: self.spreads])
        by_variance = np.bincount(self.group, point.by_log_variance) / self.stretch
        return -point.loglik, -np.concatenate([by_spread, by_variance])

    def starts(
        self, nested: MixedFit | None, densities: Sequence[float] = DENSITY_STARTS
    ) -> list[np.ndarray]:
        rows = self.rows
        variances = rows.mean((rows.y - rows.mean(rows.y)[rows.index]) ** 2).clip(0.01)
        slopes = [0.2] * (len(self.random) - 2)
        starts = [self.pack(np.diag([0.8, s, *slopes]), variances) for s in densities]
        if nested is not None:
            known = nested.random_covariance.reindex(index=self.random, columns=self.random)
            scaled = known.fillna(0).to_numpy() * np.outer(self.random_scale, self.random_scale)
            factor = np.linalg.cholesky(scaled + 1e-10 * np.eye(len(scaled)))
            starts.append(self.pack(factor, nested.sigma**2))
        return starts

    def result(self, theta: np.ndarray, converged: bool) -> MixedFit:
        factor, variances = self.unpack(theta)
        point = self.at(factor, variances)
        boundary = []
        for position, name in enumerate(self.random):
            without = factor.copy()
            without[position, position] = 0
            if point.loglik - self.at(without, variances).loglik < BOUNDARY_LOGLIK:
                boundary.append(name)
        fixed, fixed_covariance = point.all_fixed()
        as_named = np.argsort(np.argsort(self.is_lag, stable=True))
        estimates, covariance = self.columns.named(
            self.names, fixed[as_named], fixed_covariance[np.ix_(as_named, as_named)]
        )
        unscaled = factor / self.random_scale[:, None]
        return MixedFit(
            rows=self.rows,
            method=self.method,
            loglik=point.loglik + self.constant,
            df=len(self.names) + len(theta),
            fixed=estimates,
            fixed_covariance=covariance,
            random=pd.DataFrame(point.random / self.random_scale, self.rows.stocks, self.random),
            random_covariance=pd.DataFrame(unscaled @ unscaled.T, self.random, self.random),
            sigma=np.sqrt(variances),
            converged=converged,
            boundary=tuple(boundary),
            linear=self.linear,
        )

    def by_statsmodels(self, found: MixedFit) -> MixedFit:
        """Fit a common-variance model with MixedLM, from the best optimum found."""
        # It takes longer to import than most fits take to run.
        from statsmodels.regression.mixed_linear_model import MixedLM, MixedLMParams

        factor, variances = self.unpack(self.starts(found)[-1])
        start = MixedLMParams.from_components(
            np.linalg.solve(self.columns.to_named, found.fixed),
            cov_re=factor @ factor.T / variances[0],
        )
        free = MixedLMParams.from_components(
            np.ones(len(self.names)), cov_re=(self.free | self.free.T).astype(float)
        )
        with warnings.catch_warnings():
            # It warns of any small variance; convergence is read from the result instead.
            warnings.simplefilter("ignore")
            # Not Powell, which ignores `free`.
            result = MixedLM(self.linear.y, self.x, self.rows.index, self.z).fit(
                start, reml=self.method == "REML", free=free, method="bfgs", gtol=1e-4
            )
        factor = np.linalg.cholesky(np.asarray(result.cov_re))
        fit = self.result(
            self.pack(factor, np.full_like(variances, result.scale)), bool(result.converged)
        )
        return replace(
            fit, loglik=result.llf + self.constant, engine="statsmodels", rival_gap=found.rival_gap
        )
