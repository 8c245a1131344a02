"""A mixed model of estimates whose errors are known, as in a meta-analysis with nested groups.

estimate_i = x_i·b + Σ_level effect_level(i) + own_i + error_i
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import minimize


@dataclass(frozen=True)
class NestedFit:
    """`variances` has one for each level of grouping, and last one for the own effects."""

    coefficients: np.ndarray
    covariance: np.ndarray
    variances: np.ndarray
    precision: np.ndarray
    residuals: np.ndarray
    converged: bool

    def predict(self, shares_level: np.ndarray) -> tuple[float, float]:
        """The mean and SD of a new true value about x·b. By level, it shares the marked groups."""
        with_others = self.variances[: len(shares_level)] @ shares_level
        weights = self.precision @ with_others
        return weights @ self.residuals, np.sqrt(self.variances.sum() - weights @ with_others)


def fit_nested(
    estimates: np.ndarray, errors: np.ndarray, x: np.ndarray, groups: Sequence[pd.Series]
) -> NestedFit:
    """By REML."""
    codes = [*(pd.factorize(group)[0] for group in groups), np.arange(len(estimates))]
    shapes = np.array([np.equal.outer(code, code) for code in codes], float)
    scale = np.median(errors) ** 2

    def solve(shares: np.ndarray) -> tuple[NestedFit, float]:
        factor = cho_factor(np.tensordot(scale * shares, shapes, 1) + np.diag(errors**2))
        precision = cho_solve(factor, np.eye(len(estimates)))
        covariance = np.linalg.inv(x.T @ precision @ x)
        coefficients = covariance @ x.T @ precision @ estimates
        residuals = estimates - x @ coefficients
        deviance = 2 * np.log(np.diag(factor[0])).sum() - np.linalg.slogdet(covariance)[1]
        fit = NestedFit(coefficients, covariance, scale * shares, precision, residuals, True)
        return fit, deviance + residuals @ precision @ residuals

    def deviance_and_gradient(shares: np.ndarray) -> tuple[float, np.ndarray]:
        fit, deviance = solve(shares)
        weighted_x, weighted = fit.precision @ x, fit.precision @ fit.residuals
        slope = (
            fit.precision
            - weighted_x @ fit.covariance @ weighted_x.T
            - np.outer(weighted, weighted)
        )
        return deviance, scale * np.tensordot(shapes, slope)

    bounds = [(0, None)] * len(shapes)
    best = minimize(deviance_and_gradient, np.full(len(shapes), 0.3), jac=True, bounds=bounds)
    return replace(solve(best.x)[0], converged=bool(best.success))
