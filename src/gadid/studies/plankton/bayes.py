"""The Bayesian counterpart of the plankton study's model 1."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import pytensor.tensor as pt
import xarray as xr

from gadid.models.bayes.libraries import pm
from gadid.models.bayes.sampling import sample
from gadid.studies.plankton.curve import log_survival


def fit_model_1(
    rows: pd.DataFrame,
    priors: Mapping[str, float],
    sampler: Mapping[str, Any],
    seed: int,
    cores: int = 1,
) -> xr.DataTree:
    """Every term is free of units, and a0's prior is centred on the mean of log(R/S)."""
    y, s, t, z = rows[["y", "s", "t", "z"]].to_numpy().T
    with pm.Model(check_bounds=False) as model:
        theta = {name: pm.Normal(name, 0, priors[name]) for name in ("a1", "log_b", "c")}
        # The data fix the curve's height at the typical year, so that is what is sampled. The
        # change of variable is a shift, and needs no Jacobian.
        typical = log_survival(theta | {"a0": 0}, s.mean(), 0, z.mean(), pt)
        theta["a0"] = pm.Deterministic("a0", y.mean() + pm.Flat("_height") - typical)
        pm.Potential("a0_prior", pm.logp(pm.Normal.dist(y.mean(), priors["a0"]), theta["a0"]))
        sigma = pm.HalfNormal("sigma", priors["sigma"])
        # Rounding Z off its ends keeps the gradient finite.
        pm.Normal("y", log_survival(theta, s, t, z.clip(1e-12, 1 - 1e-12), pt), sigma, observed=y)
    return sample(model, "plankton/model_1", sampler, seed, cores, backend="jax")
