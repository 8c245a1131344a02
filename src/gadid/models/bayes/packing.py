"""Put a collapsed hierarchy's terms, priors and data in the buffer that its kernel reads."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gadid.models.bayes.beta_space import own_estimates
from gadid.models.bayes.serial_states import (
    WALK,
    filters_years,
    loadings,
    regions_of,
    rough_year_effects,
    samples_years,
)
from gadid.models.bayes.terms import Terms, beta_columns
from gadid.models.curves import hierarchy_of, proportional_loss, saturating_loss
from gadid.models.description import Model

if TYPE_CHECKING:
    from gadid.models.bayes.native import NativeDensity

# PyMC's free variables, in the order of the kernels' vectors. A model has only some.
ORDER = (
    *("sigma_log__", "alpha_spread_log__", "beta_spread_log__", "beta_slope_spread_log__"),
    *("drift_sd_log__", "year_sd_log__", "_phi_mean", "_alpha_mean", "_beta_mean"),
    *("_beta_score", "_year", "_beta"),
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
    order = terms.random_first
    table = np.column_stack([terms.alpha_basis[:, order], rows.ssb_t / rows.typical_ssb_t, rows.y])
    header = _header(terms) | {
        "terms": len(order),
        "means": len(terms.alpha_mean_sd),
        "normal_beta": model.beta_distribution == "normal",
    }
    data = kernel.Data(
        prior_sd=np.r_[
            np.full(header["sigmas"], terms.sigma_sd),
            terms.spread_sd,
            terms.beta_spread_sd,
            np.ones(header["means"]),
            terms.beta_mean_sd,
        ],
        alpha_centre=terms.alpha_centre[order],
        alpha_mean_sd=terms.alpha_map[order],
        beta_centre=(terms.beta_basis * terms.beta_centre).sum(axis=1),
        beta_basis=terms.beta_basis @ terms.beta_map,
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

    rows, model, regions = terms.rows, terms.rows.model, regions_of(terms.rows)
    order = np.concatenate([region.rows for region in regions])
    within, slopes = beta_columns(rows)[1], rows.beta.random_at[1:]
    years = rough_year_effects(rows) if samples_years(rows) else np.empty((2, 0))
    crowding = rows.ssb_t / rows.typical_ssb_t * np.exp(-(within * terms.beta_centre).sum(axis=1))
    table = [
        rows.index[order],
        np.concatenate([region.seen[:, WALK] for region in regions]),
        np.concatenate([np.full(len(region.rows), region.states) for region in regions]),
        np.concatenate([region.is_new_year for region in regions]) & filters_years(rows),
        rows.gaps[order],
        rows.region_year[order] if years.size else 0 * order,
        crowding[order],
        (rows.y - terms.alpha_basis @ terms.alpha_centre)[order],
    ]
    header = _header(terms) | {
        "beta_spreads": 1 + len(slopes),
        "drifts": model.drift,
        "year_sds": model.shared_years,
        "phis": model.residuals == "ar1",
        "terms": len(terms.alpha_mean_sd),
        "beta_scores": len(rows.stocks) * len(slopes),
        "years": years.shape[1],
    }
    data = serial_kernel.Data(
        prior_sd=np.r_[
            np.full(header["sigmas"], terms.sigma_sd),
            terms.alpha_spread_sd,
            terms.beta_spread_sd,
            terms.beta_slope_sd,
            [priors["drift"]] * header["drifts"],
            [priors["shared_years"]] * header["year_sds"],
            [priors["ar1"]] * header["phis"],
            np.ones(header["terms"]),
            terms.beta_mean_sd,
            np.ones(header["beta_scores"]),
        ],
        rough_years=years,
        beta_centre=(terms.beta_basis * terms.beta_centre).sum(axis=1),
        own_estimates=np.column_stack(own_estimates(rows)),
        beta_by_stock=np.hstack([terms.beta_basis @ terms.beta_map, terms.beta_basis[:, slopes]]),
        beta_within=np.hstack([within @ terms.beta_map, within[:, slopes]])[order],
        alpha_columns=(terms.alpha_basis @ terms.alpha_map)[order],
        loadings=loadings(rows)[order],
        table=np.column_stack(table),
    )
    buffer = _buffer(serial_kernel.HEADER, header, data)
    return NativeDensity(serial_kernel.log_density, buffer, ORDER)


def _header(terms: Terms) -> dict[str, int]:
    """What the two kernels' headers share."""
    rows = terms.rows
    return {
        "stocks": len(rows.stocks),
        "rows": len(rows.y),
        "proportional": hierarchy_of(rows.model.curve).density_loss is proportional_loss,
        "sigmas": len(rows.stocks) if rows.model.variance == "stock" else 1,
        "random": len(terms.spread_sd),
        "beta_terms": len(terms.beta_mean_sd),
    }


def _buffer(
    names: Sequence[str], header: Mapping[str, int], data: Sequence[np.ndarray]
) -> np.ndarray:
    body = np.concatenate([[header[name] for name in names], *map(np.ravel, data)])
    return np.append(len(body) + 1.0, body)
