"""Put a collapsed hierarchy's terms, priors and data in the buffer that its kernel reads."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gadid.models.bayes.beta_space import own_estimates
from gadid.models.bayes.serial_states import regions_of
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
SERIAL_ORDER = (
    "sigma_log__",
    "alpha_spread_log__",
    "beta_spread_log__",
    "drift_sd_log__",
    "year_sd_log__",
    "_phi_mean",
    "_alpha_mean",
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
    return NativeDensity(kernel.log_density, _buffer(kernel.HEADER, header, data), ORDER)


def serial_density(terms: Terms, priors: Mapping[str, Any]) -> "NativeDensity":
    """The density of a model that is `hierarchy.filterable`."""
    from gadid.models.bayes import serial_kernel
    from gadid.models.bayes.native import NativeDensity

    rows = terms.rows
    table = [
        np.column_stack(
            [
                rows.index[region.rows],
                region.walk,
                np.full(len(region.rows), region.states),
                region.is_new_year,
                rows.gaps[region.rows],
                rows.ssb_t[region.rows] / rows.typical_ssb_t,
                rows.y[region.rows],
                terms.alpha_basis[region.rows],
            ]
        )
        for region in regions_of(rows)
    ]
    header = {
        "stocks": len(rows.stocks),
        "rows": len(rows.y),
        "terms": len(terms.alpha_names),
        "beta_terms": len(terms.beta_names),
        "proportional": hierarchy_of(rows.model.curve).density_loss is proportional_loss,
    }
    data = serial_kernel.Data(
        prior_sd=np.r_[
            np.full(len(rows.stocks), terms.sigma_sd),
            terms.alpha_spread_sd,
            terms.beta_spread_sd,
            [priors[name] for name in ("drift", "shared_years", "ar1")],
            np.ones(header["terms"]),
            terms.beta_mean_sd,
        ],
        alpha_centre=terms.alpha_centre,
        alpha_mean_sd=terms.alpha_mean_sd,
        beta_basis=terms.beta_basis,
        own_estimates=np.column_stack(own_estimates(rows)),
        table=np.vstack(table),
    )
    buffer = _buffer(serial_kernel.HEADER, header, data)
    return NativeDensity(serial_kernel.log_density, buffer, SERIAL_ORDER)


def _buffer(
    names: Sequence[str], header: Mapping[str, int], data: Sequence[np.ndarray]
) -> np.ndarray:
    body = np.concatenate([[header[name] for name in names], *map(np.ravel, data)])
    return np.append(len(body) + 1.0, body)
