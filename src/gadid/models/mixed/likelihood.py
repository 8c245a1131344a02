"""The likelihood of a linear mixed model with a residual variance for each stock.

    y_i = X_i·b + Z_i·u_i + e_i,    u_i ~ N(0, D),    e_i ~ N(0, s_i·I)

The rows enter only through each stock's cross-products of W = [Z X y], so an evaluation costs the
same however long the series are. The fixed effects b are profiled out.
"""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class StockSlopes:
    """A fixed slope for each stock, on one more column. Given b, it is `offset − by_fixed·b`."""

    offset: np.ndarray
    by_fixed: np.ndarray
    precision: np.ndarray


@dataclass(frozen=True)
class Evaluation:
    """The log-likelihood at given variances, its gradient, and the effects that go with it."""

    loglik: float
    by_covariance: np.ndarray  # d loglik / d D
    by_log_variance: np.ndarray  # d loglik / d log s_i
    fixed: np.ndarray
    fixed_covariance: np.ndarray
    random: np.ndarray  # best linear unbiased predictions, a row a stock
    stock_slopes: StockSlopes | None = None

    def all_fixed(self) -> tuple[np.ndarray, np.ndarray]:
        """b and then any stock slopes, and their covariance."""
        if (slopes := self.stock_slopes) is None:
            return self.fixed, self.fixed_covariance
        loadings = np.vstack([np.eye(len(self.fixed)), -slopes.by_fixed])
        none = np.zeros(len(self.fixed))
        return (
            loadings @ self.fixed + np.r_[none, slopes.offset],
            loadings @ self.fixed_covariance @ loadings.T
            + np.diag(np.r_[none, 1 / slopes.precision]),
        )


def evaluate(
    products: np.ndarray,
    counts: np.ndarray,
    factor: np.ndarray,
    variances: np.ndarray,
    reml: bool,
    stock_slopes: bool = False,
) -> Evaluation:
    """Evaluate at D = factor·factorᵀ and s = variances, with nlme's constants.

    `products` holds WᵀW for each stock, and `counts` its number of rows. With `stock_slopes`, W
    has a last column on which each stock has a fixed slope of its own. Those are profiled out
    stock by stock: as columns of X, they would make the cost cubic in the stocks.
    """
    q = len(factor)
    scaled = products / variances[:, None, None]
    loadings = factor.T @ scaled[:, :q]
    inner = np.eye(q) + loadings[:, :, :q] @ factor
    # Woodbury's identity gives WᵀV⁻¹W, where V = s·I + Z·D·Zᵀ.
    weighted = scaled - loadings.mT @ (np.linalg.inv(inner) @ loadings)
    deviance = counts @ np.log(2 * np.pi * variances) + np.linalg.slogdet(inner)[1].sum()
    z_by_z, slopes = weighted[:, :q, :q], None
    if stock_slopes:
        precision, cross = weighted[:, -1, -1], weighted[:, -1, :-1]
        regression = cross / precision[:, None]
        slopes = StockSlopes(regression[:, -1], regression[:, q:-1], precision)
        weighted = weighted[:, :-1, :-1] - cross[:, :, None] * regression[:, None, :]
        if reml:
            deviance += np.log(precision / (2 * np.pi)).sum()
            z_by_z, counts = weighted[:, :q, :q], counts - 1

    total = weighted.sum(axis=0)[q:, q:]
    information = total[:-1, :-1]
    fixed_covariance = np.linalg.inv(information)
    fixed = fixed_covariance @ total[:-1, -1]
    residual = np.zeros(weighted.shape[1])
    residual[q:-1], residual[-1] = -fixed, 1
    deviance += residual[q:] @ total @ residual[q:]
    spread = residual[:, None] * residual
    if reml:
        deviance += np.linalg.slogdet(information / (2 * np.pi))[1]
        spread[q:-1, q:-1] += fixed_covariance

    covariance = factor @ factor.T
    top = weighted[:, :q]
    by_stock = (top @ spread @ top.mT - z_by_z).reshape(len(counts), -1) / 2
    squares = weighted.reshape(len(counts), -1) @ spread.ravel()
    return Evaluation(
        loglik=-deviance / 2,
        by_covariance=by_stock.sum(axis=0).reshape(q, q),
        by_log_variance=(squares - counts) / 2 - by_stock @ covariance.ravel(),
        fixed=fixed,
        fixed_covariance=fixed_covariance,
        random=top @ residual @ covariance,
        stock_slopes=slopes,
    )
