"""DIC and PSIS-LOO from the draws of a fit."""

import warnings

import numpy as np
from scipy.special import logsumexp


def deviance_criterion(y: np.ndarray, fitted: np.ndarray, sigma: np.ndarray) -> tuple[float, float]:
    """DIC = mean deviance + pD, and pD. The paper's text says + 2·pD, which counts it twice."""
    mean_deviance = -2 * normal_loglik(y, fitted, sigma).sum(axis=1).mean()
    at_mean = -2 * normal_loglik(y, fitted.mean(axis=0), sigma.mean(axis=0)).sum()
    return 2 * mean_deviance - at_mean, mean_deviance - at_mean


def psis_loo(loglik: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's leave-one-out log density and Pareto k, from draws by rows."""
    log_weights, pareto_k = smoothed_weights(-loglik)
    return logsumexp(log_weights + loglik, axis=0), pareto_k


def smoothed_weights(log_ratios: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Normalised, Pareto-smoothed log importance weights for each column, and its Pareto k."""
    with warnings.catch_warnings():
        # ArviZ announces its next release on import, and its tail fit overflows harmlessly.
        warnings.simplefilter("ignore")
        import arviz as az

        log_weights, pareto_k = az.psislw(log_ratios.T.copy())
    return log_weights.T, np.asarray(pareto_k)


def normal_loglik(y: np.ndarray, mean: np.ndarray, sigma: np.ndarray) -> np.ndarray:
    return -(((y - mean) / sigma) ** 2 + np.log(2 * np.pi * sigma**2)) / 2
