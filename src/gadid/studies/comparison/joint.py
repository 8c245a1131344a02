"""Two species in one hierarchy, as Mantzouni and MacKenzie (2009) propose.

    alpha = (c_0i + d_0·x) + (c_1i + d_1·x)·t + (c_2i + d_2·x)·t²
    log beta_i ~ N(k_0 + f·H_i + d_b·x, spread²)

x is +½ for the first species and −½ for the second, so each d is their difference. The spreads
across stocks and the habitat slope are shared. t is temperature less the mean over both species.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import xarray as xr

from gadid.models.bayes.collapsed import collapsed_logp
from gadid.models.bayes.sampling import sample
from gadid.models.description import TERMS, Model
from gadid.models.observations import select_rows

MODEL = Model(alpha_temperature="quadratic", habitat="linear", random_slopes=True)


def fit_joint(
    panels: Sequence[pd.DataFrame],
    priors: Mapping[str, Any],
    sampler: Mapping[str, Any],
    seed: int,
    cores: int = 1,
) -> xr.DataTree:
    """A difference has the same prior as the mean that it modifies, centred on zero."""
    rows = select_rows(pd.concat(panels), MODEL)
    x = np.where(rows.table.species == panels[0].species.iloc[0], 0.5, -0.5)
    basis = rows.alpha_basis(rows.temperature_c)
    habitat = np.column_stack([rows.habitat_basis(rows.habitat_km2), x[rows.first]])
    coords = {
        "stock": rows.stocks,
        "term": [*TERMS, *(f"{term} difference" for term in TERMS)],
        "random_term": TERMS,
        "habitat_term": [*TERMS[:2], "difference"],
    }
    with pm.Model(coords=coords, check_bounds=False) as model:
        scaled = np.tile(priors["alpha_mean"], 2) * pm.Normal("_alpha_mean", dims="term")
        mean = pm.Deterministic("alpha_mean", np.eye(6)[0] * rows.y.mean() + scaled, dims="term")
        scales = np.array(priors["log_beta_mean"])[[0, 1, 0]]
        logp = collapsed_logp(
            rows,
            np.hstack([basis, basis * x[:, None]]),
            mean,
            pm.HalfNormal("alpha_spread", np.array(priors["alpha_spread"]), dims="random_term"),
            (habitat * pm.Normal("beta_mean", 0, scales, dims="habitat_term")).sum(axis=1),
            pm.HalfNormal("beta_spread", priors["log_beta_spread"]),
            pm.Flat("_beta", dims="stock"),
            pm.HalfNormal("sigma", priors["sigma"], dims="stock"),
        )
        pm.Potential("y", logp)
    fit = sample(model, "comparison/joint", sampler, seed, cores)
    fit.attrs["centre_c"] = rows.temperature_c.mean()
    return fit
