"""The likelihood with alpha's stock effects integrated out, as a PyTensor graph.

    r_i = y_i + density(S_i / beta_i) − Z_i·mean,    r_i ~ N(0, sigma_i²·I + Z_i·diag(spread²)·Z_iᵀ)

Integrating out removes the effects' funnels and most of the dimensions.
"""

from typing import Any

import numpy as np
import pytensor.tensor as pt
from pytensor.tensor.nlinalg import matrix_inverse

from gadid.models.bayes.beta_space import free_log_beta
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
    explained = (pull[:, :, None] * matrix_inverse(inner) * pull[:, None, :]).sum()
    log_determinant = 2 * (rows.counts * pt.log(sigma)).sum() + pt.log(pt.linalg.det(inner)).sum()
    return -(log_determinant + (standardised**2).sum() - explained) / 2


def collapsed_logp(rows: Rows, basis: np.ndarray, *parameters: Tensor) -> Tensor:
    """The same plus the lognormal prior of beta, in the sampler's space of `beta_space`.

    In place of log beta it takes that prior's mean by stock, its spread, and the free coordinates.
    """
    mean, spread, beta_mean, beta_spread, free, sigma = parameters
    log_beta, log_jacobian = free_log_beta(rows, free, beta_mean, beta_spread)
    prior = log_jacobian - ((log_beta - beta_mean) / beta_spread) ** 2 / 2 - pt.log(beta_spread)
    return prior.sum() + collapsed_loglik(rows, basis, mean, spread, log_beta, sigma)
