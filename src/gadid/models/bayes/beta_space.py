"""The space in which the sampler moves through each stock's beta.

The data measure 1/beta with Gaussian error, so in log beta the posterior has a wall on one side and
a long tail on the other. The sampler's coordinate u has 1/beta = knee·softplus(u): linear where the
data speak, logarithmic where only the prior does. It is then centred between the stock's own
estimate and the habitat curve, by their precisions, so that a small spread makes no funnel.

All this is a change of variable with its Jacobian. It alters the speed, never the posterior.
"""

from typing import Any

import numpy as np
import pytensor.tensor as pt

from gadid.models.observations import Rows


def free_log_beta(rows: Rows, free: Any, mean: Any, spread: Any) -> tuple[Any, Any]:
    """log(beta / typical SSB) by stock, and the log Jacobian that its prior must add.

    `mean` and `spread` are those of its normal prior on the log scale.
    """
    knee, own, precision = own_estimates(rows)
    expected = pt.exp(-mean) / knee
    prior_u = expected + pt.log(-pt.expm1(-expected))
    prior_scale = spread * pt.sqrt(1 + expected + expected**2)
    pooling = 1 / (1 + precision * prior_scale**2)
    scale = prior_scale * pt.sqrt(pooling)
    u = own + pooling * (prior_u - own) + scale * free
    log_softplus = pt.log(pt.softplus(u))
    return -np.log(knee) - log_softplus, pt.log(scale) - pt.softplus(-u) - log_softplus


def free_positive_beta(rows: Rows, free: Any, mean: Any, spread: Any) -> tuple[Any, Any]:
    """The same for a positive normal prior on beta itself, by way of a lognormal that is like it.

    The Jacobian is that of beta, not of its log.
    """
    level = (mean + pt.sqrt(mean**2 + 4 * spread**2)) / 2
    log_spread = spread / pt.sqrt(level**2 + spread**2)
    log_beta, log_jacobian = free_log_beta(rows, free, pt.log(level), log_spread)
    return log_beta, log_jacobian + log_beta


def own_estimates(rows: Rows) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """From each stock's own Ricker line: the knee, its estimate of u, and that one's precision."""
    ssb = rows.ssb_t / rows.typical_ssb_t
    x, y = (values - rows.mean(values)[rows.index] for values in (ssb, rows.y))
    squares = np.maximum(rows.total(x * x), rows.mean(ssb) ** 2 / 100)
    slope = -rows.total(x * y) / squares
    error = np.sqrt(rows.mean((y + slope[rows.index] * x) ** 2).clip(0.05) / squares)
    slope = np.maximum(slope, error / 2)
    if rows.model.form.is_linear_in_b:
        knee, precision = error, np.ones_like(error)
    else:
        # Another curve's beta trades off with alpha, and is uncertain by factors: stay logarithmic.
        knee, precision = 20 * slope, (slope / error) ** 2 / 8
    return knee, slope / knee + np.log(-np.expm1(-slope / knee)), precision
