"""The likelihood with alpha's stock effects integrated out, as a PyTensor graph.

    r_i = y_i + density(S_i / beta_i) − Z_i·mean,    r_i ~ N(0, sigma_i²·I + Z_i·diag(spread²)·Z_iᵀ)

Integrating out removes the effects' funnels and most of the dimensions.
"""

from typing import Any

import numpy as np
import pytensor.tensor as pt

from gadid.models.curves import density_loss
from gadid.models.observations import Rows

Tensor = Any


def collapsed_loglik(rows: Rows, basis: np.ndarray, *parameters: Tensor) -> Tensor:
    """The log-likelihood, up to a constant, at alpha's mean and spread, log beta, and sigma.

    Beta is in units of the typical SSB. The first columns of `basis` are the random ones.
    """
    mean, spread, log_beta, sigma = map(pt.as_tensor, parameters)
    crowding = pt.exp(-log_beta)[rows.index] * (rows.ssb_t / rows.typical_ssb_t)
    residual = rows.y + density_loss(rows.model.curve, crowding, pt) - basis @ mean
    standardised = residual / sigma[rows.index]

    # By Woodbury's identity, each stock needs a matrix only as large as its random effects.
    random = spread.shape[0]
    loadings = pt.as_tensor(basis)[:, :random] * spread / sigma[rows.index, None]
    pull = pt.zeros((len(rows.stocks), random))[rows.index].inc(loadings * standardised[:, None])
    products = loadings[:, :, None] * loadings[:, None, :]
    inner = pt.eye(random) + pt.zeros((len(rows.stocks), random, random))[rows.index].inc(products)
    explained = (pull[:, :, None] * pt.linalg.inv(inner) * pull[:, None, :]).sum()
    # By Cholesky's factor, since PyTensor fails to compile the log of a stack of determinants.
    pivots = pt.diagonal(pt.linalg.cholesky(inner), axis1=1, axis2=2)
    log_determinant = 2 * ((rows.counts * pt.log(sigma)).sum() + pt.log(pivots).sum())
    return -(log_determinant + (standardised**2).sum() - explained) / 2
