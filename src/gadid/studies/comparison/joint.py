"""Two species in one hierarchy, as Mantzouni and MacKenzie (2009) propose.

    alpha = (c_0i + d_0·x) + (c_1i + d_1·x)·t + (c_2i + d_2·x)·t²
    log beta_i ~ N(k_0 + f·H_i + d_b·x, spread²)

x is +½ for the first species and −½ for the second, so each d is their difference. The spreads
across stocks and the habitat slope are shared. t is temperature less the mean over both species.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from gadid.models.bayes.hierarchy import collapsed_model
from gadid.models.bayes.packing import native_density
from gadid.models.bayes.sampling import sample
from gadid.models.bayes.terms import Terms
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
    one = Terms.of(rows, priors)
    terms = replace(
        one,
        alpha_names=[*TERMS, *(f"{term} difference" for term in TERMS)],
        alpha_basis=np.hstack([one.alpha_basis, one.alpha_basis * x[:, None]]),
        alpha_centre=np.append(one.alpha_centre, np.zeros(len(TERMS))),
        alpha_mean_sd=np.tile(one.alpha_mean_sd, 2),
        beta_names=[*one.beta_names, "difference"],
        beta_basis=np.column_stack([one.beta_basis, x[rows.first]]),
        beta_mean_sd=np.append(one.beta_mean_sd, one.beta_mean_sd[0]),
    )
    model, kernel = collapsed_model(terms), partial(native_density, terms)
    fit = sample(model, "comparison/joint", sampler, seed, cores, kernel=kernel)
    fit.attrs["centre_c"] = rows.temperature_c.mean()
    return fit
