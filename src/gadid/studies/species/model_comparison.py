"""Compare a species' Bayesian fits by DIC and by PSIS-LOO, each given the stock effects."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import erfcx

from gadid.core.estimates import LOWEST_ESS, estimate_columns
from gadid.models.bayes.criteria import deviance_criterion, log_total, normal_loglik, psis_loo
from gadid.models.bayes.posterior import Posterior

PARETO_K_LIMIT = 0.7


def bayesian_model_table(fits: Sequence[xr.DataTree]) -> pd.DataFrame:
    """Differences are from the best model on the same rows. `high_k` counts unreliable rows.

    `step_se` is the standard error, over rows, of the change in DIC from the model before.
    """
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
            "p_loo": (log_total(loglik) - np.log(len(loglik)) - elpd).sum(),
            "max_k": pareto_k.max(),
            "high_k": (pareto_k > PARETO_K_LIMIT).sum(),
            "dic_mc_error": 4 * loglik.sum(axis=1).std() / np.sqrt(LOWEST_ESS),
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
    steps = [
        2 * (own - before).std() * np.sqrt(len(own)) if len(own) == len(before) else np.nan
        for before, own in pairwise(pointwise)
    ]
    return table.assign(step_se=[np.nan, *steps])


def habitat_r2(posterior: Posterior) -> np.ndarray:
    """By draw: 1 − var(residuals) / var(beta) across stocks, on the model's scale of beta.

    A residual is a stock's beta less the mean of beta at its area. For a normal that is held
    positive, the mean is location + spread·φ(z)/Φ(z), where z = location / spread.
    """
    rows, beta = posterior.rows, posterior.beta_on_model_scale()
    expected = posterior.draws["beta_mean"] @ rows.habitat_basis(rows.habitat_km2).T
    if rows.model.beta_distribution == "normal":
        spread = posterior.draws["beta_spread"][:, None]
        # By erfcx, since φ and Φ both underflow where the location is far below zero.
        expected = expected + spread * np.sqrt(2 / np.pi) / erfcx(-expected / spread / np.sqrt(2))
    return 1 - (beta - expected).var(axis=1) / beta.var(axis=1)
