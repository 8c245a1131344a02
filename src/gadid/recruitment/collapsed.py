"""The likelihood with alpha's stock effects integrated out, as one PyTensor operation.

    r_i = y_i + density(S_i / beta_i) − Z_i·mean,    r_i ~ N(0, sigma_i²·I + Z_i·diag(spread²)·Z_iᵀ)

Integrating out removes the effects' funnels and most of the dimensions. The gradient is written
out because the same sums, as a graph, take several times longer to compile than to sample.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
import pytensor.tensor as pt
from pytensor.graph import Apply, Op
from pytensor.link.numba.dispatch import numba_funcify

from gadid.recruitment.rows import Rows


def collapsed_loglik(rows: Rows, mean: Any, spread: Any, log_beta: Any, sigma: Any) -> Any:
    """The log-likelihood, up to a constant. Beta is in units of the typical SSB."""
    return _Collapsed(rows)(mean, spread, log_beta, sigma)[0]


class _Collapsed(Op):
    """Returns the log-likelihood, then its gradient by each input."""

    def __init__(self, rows: Rows) -> None:
        self.data = (
            np.array(rows.y),
            rows.ssb_t / rows.typical_ssb_t,
            np.ascontiguousarray(rows.alpha_basis(rows.temperature_c)),
            np.r_[rows.first, len(rows.y)],
            rows.model.curve == "ricker",
        )

    def make_node(self, *inputs: Any) -> Apply:
        tensors = [pt.as_tensor(value) for value in inputs]
        return Apply(self, tensors, [pt.dscalar(), *(value.type() for value in tensors)])

    def perform(self, node: Apply, inputs: list[np.ndarray], outputs: list[list[Any]]) -> None:
        for output, value in zip(outputs, _kernel(*inputs, *self.data), strict=True):
            output[0] = value

    def L_op(self, inputs: list[Any], outputs: list[Any], upstream: list[Any]) -> list[Any]:
        return [upstream[0] * gradient for gradient in outputs[1:]]


@numba_funcify.register(_Collapsed)
def _for_numba(op: _Collapsed, **_: Any) -> Callable[..., Any]:
    y, ssb, basis, bounds, ricker = op.data

    @numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True)
    def collapsed(mean: Any, spread: Any, log_beta: Any, sigma: Any) -> Any:
        return _kernel(mean, spread, log_beta, sigma, y, ssb, basis, bounds, ricker)

    return collapsed


@numba.njit(error_model="numpy")
def _kernel(
    mean: np.ndarray,
    spread: np.ndarray,
    log_beta: np.ndarray,
    sigma: np.ndarray,
    y: np.ndarray,
    ssb: np.ndarray,
    basis: np.ndarray,
    bounds: np.ndarray,
    ricker: bool,
) -> tuple[np.ndarray, ...]:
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
