"""Put a collapsed hierarchy's terms, priors and data in the buffer that `kernel` reads."""

from typing import TYPE_CHECKING

import numpy as np

from gadid.models.bayes.beta_space import own_estimates
from gadid.models.bayes.terms import Terms
from gadid.models.curves import hierarchy_of, proportional_loss, saturating_loss
from gadid.models.description import Model

if TYPE_CHECKING:
    from gadid.models.bayes.native import NativeDensity

# PyMC's free variables, in the order of the kernel's vector.
ORDER = (
    "sigma_log__",
    "alpha_spread_log__",
    "covariate_spread_log__",
    "beta_spread_log__",
    "_alpha_mean",
    "_covariate_slope",
    "beta_mean",
    "_beta",
)


def has_kernel(model: Model) -> bool:
    """Whether the curve's density loss is one of the two that the kernel writes out."""
    return hierarchy_of(model.curve).density_loss in (proportional_loss, saturating_loss)


def native_density(terms: Terms) -> "NativeDensity":
    # These need numba, which a fit can do without.
    from gadid.models.bayes import kernel
    from gadid.models.bayes.native import NativeDensity

    rows, model = terms.rows, terms.rows.model
    if not has_kernel(model):
        raise ValueError(f"The kernel does not have the {model.form.label} curve")
    # To the kernel, a covariate is one more of alpha's terms.
    basis = np.hstack([terms.alpha_basis, rows.covariates])
    table = np.column_stack([basis, rows.ssb_t / rows.typical_ssb_t, rows.y])
    header = {
        "stocks": len(rows.stocks),
        "rows": len(table),
        "terms": basis.shape[1],
        "random": len(terms.spread_sd),
        "beta_terms": len(terms.beta_names),
        "sigmas": len(rows.stocks) if model.variance == "stock" else 1,
        "proportional": hierarchy_of(model.curve).density_loss is proportional_loss,
        "normal_beta": model.beta_distribution == "normal",
    }
    data = kernel.Data(
        prior_sd=np.r_[
            np.full(header["sigmas"], terms.sigma_sd),
            terms.spread_sd,
            terms.beta_spread_sd,
            np.ones(header["terms"]),
            terms.beta_mean_sd,
        ],
        alpha_centre=np.append(terms.alpha_centre, 0 * terms.covariate_sd),
        alpha_mean_sd=np.append(terms.alpha_mean_sd, terms.covariate_sd),
        beta_basis=terms.beta_basis,
        own_estimates=np.column_stack(own_estimates(rows)),
        first_rows=np.append(rows.first, len(table)),
        table=table,
        products=rows.total(table[:, :, None] * table[:, None, :], axis=0),
    )
    body = np.concatenate([[header[name] for name in kernel.HEADER], *map(np.ravel, data)])
    return NativeDensity(kernel.log_density, np.append(len(body) + 1.0, body), ORDER)
