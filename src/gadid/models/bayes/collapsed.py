"""The likelihood with alpha's stock effects integrated out, as one PyTensor operation.

    r_i = y_i + density(S_i / beta_i) − Z_i·mean,    r_i ~ N(0, sigma_i²·I + Z_i·diag(spread²)·Z_iᵀ)

Integrating out removes the effects' funnels and most of the dimensions. The gradient is written
out because the same sums, as a graph, take several times longer to compile than to sample.
"""

import math
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
import pytensor.tensor as pt
from pytensor.graph import Apply, Op
from pytensor.link.numba.dispatch import numba_funcify

from gadid.models.bayes.beta_space import own_estimates
from gadid.models.observations import Rows


def collapsed_loglik(rows: Rows, basis: np.ndarray, *parameters: Any) -> Any:
    """The log-likelihood, up to a constant, at alpha's mean and spread, log beta, and sigma.

    Beta is in units of the typical SSB. The first columns of `basis` are the random ones.
    """
    return _Kernel(_loglik, _data(rows, basis))(*parameters)[0]


def collapsed_logp(rows: Rows, basis: np.ndarray, *parameters: Any) -> Any:
    """The same plus the lognormal prior of beta, in the sampler's space of `beta_space`.

    In place of log beta it takes that prior's mean by stock, its spread, and the free coordinates.
    """
    return _Kernel(_logp, (*own_estimates(rows), *_data(rows, basis)))(*parameters)[0]


def _data(rows: Rows, basis: np.ndarray) -> tuple[Any, ...]:
    bounds = np.r_[rows.first, len(rows.y)]
    return (
        np.array(rows.y),
        rows.ssb_t / rows.typical_ssb_t,
        np.array(basis, order="C"),
        bounds,
        rows.model.curve == "ricker",
    )


class _Kernel(Op):
    """A numba function that returns a log density, and then its gradient by each input."""

    def __init__(self, function: Any, data: tuple[Any, ...]) -> None:
        self.function, self.data = function, data

    def make_node(self, *inputs: Any) -> Apply:
        tensors = [pt.as_tensor(value) for value in inputs]
        return Apply(self, tensors, [pt.dscalar(), *(value.type() for value in tensors)])

    def perform(self, node: Apply, inputs: list[np.ndarray], outputs: list[list[Any]]) -> None:
        for output, value in zip(outputs, self.function(*inputs, self.data), strict=True):
            output[0] = value

    def L_op(self, inputs: list[Any], outputs: list[Any], upstream: list[Any]) -> list[Any]:
        return [upstream[0] * gradient for gradient in outputs[1:]]


@numba_funcify.register(_Kernel)
def _for_numba(op: _Kernel, **_: Any) -> Callable[..., Any]:
    function, data = op.function, op.data
    return numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True)(
        lambda *inputs: function(*inputs, data)
    )


@numba.njit(error_model="numpy")
def _logp(
    mean: np.ndarray,
    spread: np.ndarray,
    beta_mean: np.ndarray,
    beta_spread: np.ndarray,
    free: np.ndarray,
    sigma: np.ndarray,
    data: tuple[Any, ...],
) -> tuple[np.ndarray, ...]:
    knee, own, precision = data[:3]
    tau, count = beta_spread.item(), len(free)
    log_beta, prior = np.zeros(count), 0.0
    # By stock, slopes for the chain rule: of log beta and of the log Jacobian by u, of u by the
    # prior's mean, by the log of its variance and by `free`, of that log by the mean, and pooling.
    slopes = np.zeros((count, 7))
    for i in range(count):
        expected = math.exp(-beta_mean[i]) / knee[i]
        filled, stretch = -math.expm1(-expected), 1 + expected + expected * expected
        pooling = 1 / (1 + precision[i] * tau * tau * stretch)
        scale, gap = tau * math.sqrt(stretch * pooling), expected + math.log(filled) - own[i]
        u = own[i] + pooling * gap + scale * free[i]
        softplus = max(u, 0.0) + math.log1p(math.exp(-abs(u)))
        sigmoid = math.exp(u - softplus)
        log_beta[i] = -math.log(knee[i] * softplus)
        prior += (
            math.log(scale * sigmoid / softplus / tau)
            - ((log_beta[i] - beta_mean[i]) / tau) ** 2 / 2
        )
        slopes[i, 0], slopes[i, 1] = -sigmoid / softplus, 1 - sigmoid - sigmoid / softplus
        slopes[i, 2] = -pooling * expected / filled
        slopes[i, 3] = pooling * (scale * free[i] / 2 - (1 - pooling) * gap)
        slopes[i, 4], slopes[i, 5], slopes[i, 6] = (
            scale,
            -expected * (1 + 2 * expected) / stretch,
            pooling,
        )

    logp, by_mean, by_spread, by_log_beta, by_sigma = _loglik(
        mean, spread, log_beta, sigma, data[3:]
    )
    logp[()] += prior
    by_beta_mean, by_tau, by_free = np.zeros(count), np.zeros(()), np.zeros(count)
    for i in range(count):
        score = (log_beta[i] - beta_mean[i]) / tau
        by_u = (by_log_beta[i] - score / tau) * slopes[i, 0] + slopes[i, 1]
        by_log_variance = by_u * slopes[i, 3] + slopes[i, 6] / 2
        by_beta_mean[i] = score / tau + by_u * slopes[i, 2] + by_log_variance * slopes[i, 5]
        by_tau[()] += (score * score - 1 + 2 * by_log_variance) / tau
        by_free[i] = by_u * slopes[i, 4]
    return logp, by_mean, by_spread, by_beta_mean, by_tau, by_free, by_sigma


@numba.njit(error_model="numpy")
def _loglik(
    mean: np.ndarray,
    spread: np.ndarray,
    log_beta: np.ndarray,
    sigma: np.ndarray,
    data: tuple[Any, ...],
) -> tuple[np.ndarray, ...]:
    y, ssb, basis, bounds, ricker = data
    terms, random = len(mean), len(spread)
    size = terms + 2
    loglik = np.zeros(())
    by_mean, by_spread = np.zeros(terms), np.zeros(random)
    by_log_beta, by_sigma = np.zeros(len(sigma)), np.zeros(len(sigma))
    # The columns of W: alpha's terms, d r / d log beta, and r.
    w, products = np.zeros(size), np.zeros((size, size))
    for i in range(len(sigma)):
        count, variance, per_beta = bounds[i + 1] - bounds[i], sigma[i] ** 2, np.exp(-log_beta[i])
        products.fill(0.0)
        for row in range(bounds[i], bounds[i + 1]):
            crowding = ssb[row] * per_beta
            w[-2] = -crowding if ricker else -crowding / (1 + crowding)
            w[-1] = y[row] + (crowding if ricker else np.log1p(crowding))
            for j in range(terms):
                w[j] = basis[row, j]
                w[-1] -= mean[j] * w[j]
            for j in range(size):
                for k in range(size):
                    products[j, k] += w[j] * w[k]

        # Sweeping each random term in turn makes the products sigma²·WᵀV⁻¹W.
        log_determinant = count * np.log(variance)
        for pivot in range(random):
            total = variance + spread[pivot] ** 2 * products[pivot, pivot]
            log_determinant += np.log(total / variance)
            for j in range(size):
                w[j] = products[pivot, j]
            for j in range(size):
                for k in range(size):
                    products[j, k] -= spread[pivot] ** 2 / total * w[j] * w[k]

        squares = products[-1, -1] / variance
        loglik[()] -= (log_determinant + squares) / 2
        by_log_beta[i] = -products[-2, -1] / variance
        # Scaling sigma and every spread alike scales V, which gives the slope by sigma.
        by_scale = squares - count
        for j in range(terms):
            score = products[j, -1] / variance
            by_mean[j] += score
            if j < random:
                slope = spread[j] * (score**2 - products[j, j] / variance)
                by_spread[j] += slope
                by_scale -= spread[j] * slope
        by_sigma[i] = by_scale / sigma[i]
    return loglik, by_mean, by_spread, by_log_beta, by_sigma
