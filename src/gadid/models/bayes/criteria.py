"""Compare Bayesian fits by DIC and by PSIS-LOO, each given the stock effects."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import logsumexp

from gadid.core.estimates import estimate_columns
from gadid.models.bayes.posterior import Posterior
from gadid.studies.species.parameters import habitat_r2

PARETO_K_LIMIT = 0.7


def bayesian_model_table(fits: Sequence[xr.DataTree]) -> pd.DataFrame:
    """Differences are from the best model on the same rows. `high_k` counts unreliable rows."""
    records, pointwise, row_sets = [], [], []
    for fit in fits:
        posterior = Posterior.of(fit)
        rows = posterior.rows
        fitted, sigma = posterior.given_previous()
        loglik = normal_loglik(rows.y, fitted, sigma)
        elpd, pareto_k = psis_loo(loglik)
        dic, p_dic = deviance_criterion(rows.y, fitted, sigma)
        record = {
            "model": fit.attrs["fit"].partition("/")[2],
            "dic": dic,
            "p_dic": p_dic,
            "elpd_loo": elpd.sum(),
            "p_loo": (logsumexp(loglik, axis=0, b=1 / len(loglik)) - elpd).sum(),
            "max_k": pareto_k.max(),
            "high_k": (pareto_k > PARETO_K_LIMIT).sum(),
            "converged": bool(fit.attrs["converged"]),
        }
        if rows.model.habitat != "none":
            record |= estimate_columns("habitat_r2", habitat_r2(posterior))
        records.append(record)
        pointwise.append(elpd)
        row_sets.append(f"{rows.model.stocks} {rows.model.lagged_survival}")
    table = pd.DataFrame(records)
    groups = table.groupby(np.array(row_sets))
    best = groups.elpd_loo.transform("idxmax")
    gaps = [own - pointwise[other] for own, other in zip(pointwise, best, strict=True)]
    table.insert(2, "delta_dic", table.dic - groups.dic.transform("min"))
    table.insert(5, "delta_elpd", [gap.sum() for gap in gaps])
    table.insert(6, "delta_elpd_se", [gap.std() * np.sqrt(len(gap)) for gap in gaps])
    return table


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
