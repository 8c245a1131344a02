"""What the hierarchy changes, stock by stock, against single-stock Ricker fits."""

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.estimates import estimate_columns
from gadid.models.bayes.posterior import Posterior
from gadid.models.single.results import plain_ricker


def pooling_table(fit: xr.DataTree, single: pd.DataFrame) -> pd.DataFrame:
    """Equation 8 and Figures 6-8 of Mantzouni et al. (2010).

    `own_weight` is the share of alpha that rests on the stock's own data. A precision ratio is the
    single-stock s.e./mean over the hierarchical one, so above 1 the hierarchy is more precise.
    For beta both are those of 1/beta, which is what a single-stock fit estimates; the mean and SD
    of beta itself rest on a few extreme draws.
    """
    posterior = Posterior.of(fit)
    rows, draws = posterior.rows, posterior.draws
    alone = plain_ricker(single).reindex(rows.stocks).reset_index()
    information = rows.counts / draws["sigma"] ** 2
    weight = information / (information + draws["alpha_spread"][:, :1] ** -2)
    alpha = posterior.alpha(np.arange(len(rows.stocks)), rows.mean(rows.temperature_c))
    usable_beta = alone.beta_t.where(alone.status == "ok")
    squares_alone = alone.sigma**2 * (alone.n - 2)
    fitted = posterior.fitted()
    table = pd.DataFrame(
        {
            "stock": rows.stocks,
            "name": rows.names,
            "n": rows.counts,
            **estimate_columns("own_weight", weight),
            "alpha_precision_ratio": (alone.alpha_se / alone.alpha / _variation(alpha)).abs(),
            "beta_precision_ratio": alone.beta_se_t / usable_beta / _variation(1 / draws["beta_t"]),
            "beta_ratio": np.median(draws["beta_t"], axis=0) / usable_beta,
            "squares_ratio": squares_alone / rows.total((rows.y - fitted.mean(axis=0)) ** 2),
        }
    )
    with_temperature = plain_ricker(single, rows.model.alpha_temperature).reindex(rows.stocks)
    for k, term in enumerate(rows.model.alpha_terms[1:], start=1):
        pooled = draws["alpha"][..., k].mean(axis=0)
        table[f"{term}_ratio"] = with_temperature[term].to_numpy() / pooled
    return table


def _variation(draws: np.ndarray) -> np.ndarray:
    return draws.std(axis=0) / draws.mean(axis=0)
