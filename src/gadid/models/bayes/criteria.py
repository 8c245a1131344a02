"""DIC and PSIS-LOO from the draws of a fit."""

import warnings

import numpy as np


def deviance_criterion(y: np.ndarray, fitted: np.ndarray, sigma: np.ndarray) -> tuple[float, float]:
    """DIC = mean deviance + pD, and pD. The paper's text says + 2·pD, which counts it twice."""
    mean_deviance = -2 * normal_loglik(y, fitted, sigma).sum(axis=1).mean()
    at_mean = -2 * normal_loglik(y, fitted.mean(axis=0), sigma.mean(axis=0)).sum()
    return 2 * mean_deviance - at_mean, mean_deviance - at_mean


def psis_loo(loglik: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's leave-one-out log density and Pareto k, from draws by rows."""
    log_weights, pareto_k = smoothed_weights(-loglik)
    return log_total(log_weights + loglik), pareto_k


def log_total(logs: np.ndarray) -> np.ndarray:
    """The log of the sum of exp(logs) over draws. scipy's `logsumexp` takes five times as long."""
    highest = logs.max(axis=0)
    return highest + np.log(np.exp(logs - highest).sum(axis=0))


def smoothed_weights(log_ratios: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Normalised, Pareto-smoothed log importance weights for each column, and its Pareto k."""
    from gadid.models.bayes.libraries import az

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # The fit to the tail overflows harmlessly.
        log_weights, pareto_k = az.psislw(log_ratios.T.copy())
    return log_weights.T, np.asarray(pareto_k)


def normal_loglik(y: np.ndarray, mean: np.ndarray, sigma: np.ndarray) -> np.ndarray:
    return -(((y - mean) / sigma) ** 2 + np.log(2 * np.pi * sigma**2)) / 2
