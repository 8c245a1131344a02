"""`models.bayes.collapsed` had the likelihood and beta's prior in one function."""

from typing import Any

import numpy as np
import pytensor.tensor as pt

from gadid.models.bayes.beta_space import free_log_beta
from gadid.models.bayes.collapsed import collapsed_loglik
from gadid.models.observations import Rows


def collapsed_logp(rows: Rows, basis: np.ndarray, *parameters: Any) -> Any:
    """`collapsed_loglik` plus the lognormal prior of beta, in the sampler's space of `beta_space`.

    In place of log beta it takes that prior's mean by stock, its spread, and the free coordinates.
    """
    mean, spread, beta_mean, beta_spread, free, sigma = parameters
    log_beta, log_jacobian = free_log_beta(rows, free, beta_mean, beta_spread)
    prior = log_jacobian - ((log_beta - beta_mean) / beta_spread) ** 2 / 2 - pt.log(beta_spread)
    return prior.sum() + collapsed_loglik(rows, basis, mean, spread, log_beta, sigma)
