"""The hierarchical stock-recruit model in PyMC: Mantzouni et al. (2010), equations 14 and 15.

    y_it = c_0i + c_1i·t + c_2i·t² − density(S_it / beta_i) + e_it,    e_it ~ N(0, sigma_i²)
    c_ki ~ N(mean_k, spread_k²),    log beta_i ~ N(k_0 + f_1·H_i + f_2·H_i², spread²)

A formula adds columns to either sum. The c are Gaussian given the rest. Where the model allows,
they are integrated out of what is sampled, and drawn exactly afterwards. So are drift and year
effects.
"""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pytensor.tensor as pt
import xarray as xr

from gadid.core.random_streams import stream
from gadid.core.stored_fits import joined
from gadid.models.bayes.beta_space import free_log_beta, free_positive_beta
from gadid.models.bayes.collapsed import collapsed_loglik
from gadid.models.bayes.libraries import pm
from gadid.models.bayes.packing import has_kernel, native_density, serial_density
from gadid.models.bayes.posterior import Posterior
from gadid.models.bayes.priors import temperature_on_beta
from gadid.models.bayes.sampling import sample
from gadid.models.bayes.serial_states import draw_states
from gadid.models.bayes.stored_rows import with_rows
from gadid.models.bayes.terms import Terms, beta_columns
from gadid.models.bayes.time_series import given_previous, latent_terms, serial_loglik
from gadid.models.curves import density_loss
from gadid.models.description import Model
from gadid.models.observations import Rows, select_rows

Priors = Mapping[str, Any]
Tensor = Any


def fit_bayesian(
    panel: pd.DataFrame,
    model: Model,
    name: str,
    priors: Priors,
    sampler: Mapping[str, Any],
    seed: int,
    cores: int = 1,
    collapse: bool = True,
) -> xr.DataTree:
    """Fit one species' panel. The result holds the rows too, so it can be used on its own."""
    return fit_rows(select_rows(panel, model), name, priors, sampler, seed, cores, collapse)


def fit_rows(
    rows: Rows,
    name: str,
    priors: Priors,
    sampler: Mapping[str, Any],
    seed: int,
    cores: int = 1,
    collapse: bool = True,
) -> xr.DataTree:
    model, terms, kernel = rows.model, Terms.of(rows, priors), None
    if collapse and collapsible(model) and not _beta_varies(rows):
        built, draw_rest = collapsed_model(terms), draw_alpha
        if has_kernel(model):
            kernel = partial(native_density, terms)
    elif collapse and filterable(model):
        built, draw_rest = serial_model(terms, priors), draw_states
        kernel = partial(serial_density, terms, priors)
    else:
        built, draw_rest = build_model(rows, priors, collapse=False), None

    def finish(posterior: xr.Dataset) -> xr.Dataset:
        beta_t = np.exp(posterior["_log_beta"]) * rows.typical_ssb_t
        posterior = posterior.drop_vars("_log_beta").assign(beta_t=beta_t)
        if model.variance == "common":
            posterior["sigma"] = posterior["sigma"] * xr.ones_like(posterior["beta_t"])
        return draw_rest(posterior, rows, seed) if draw_rest else posterior

    return with_rows(sample(built, name, sampler, seed, cores, finish, "jax", kernel=kernel), rows)


def collapsible(model: Model) -> bool:
    """Whether the collapsed likelihood covers the model, if its beta is constant within stocks."""
    return _is_gaussian(model) and model.beta_temperature == "none" and not model.serial


def filterable(model: Model) -> bool:
    """Whether the Kalman filter's kernel has every term of the model."""
    is_plain = model.residuals != "ar1_by_stock" and model.beta_distribution == "lognormal"
    return _is_gaussian(model) and is_plain and has_kernel(model)


def build_model(rows: Rows, priors: Priors, collapse: bool) -> pm.Model:
    """The model, with alpha's stock effects integrated out or, if not `collapse`, sampled."""
    terms = Terms.of(rows, priors)
    if collapse:
        is_serial = rows.model.serial or _beta_varies(rows)
        return serial_model(terms, priors) if is_serial else collapsed_model(terms)
    with _empty_model(terms) as built:
        sigma = _sigma(terms)
        beta = _beta(terms)
        mean, spread, shift = _alpha(terms, beta.score)
        fitted = _sampled_alpha(terms, mean, spread, shift) + _other_terms(rows, priors, beta)
        fitted, sd = fitted + latent_terms(rows, priors), sigma[rows.index]
        if rows.model.residuals != "independent":
            fitted, sd = given_previous(rows, priors, fitted, sd)
        pm.Normal("y", fitted, sd, observed=rows.y)
    return built


def collapsed_model(terms: Terms) -> pm.Model:
    """The model with alpha's stock effects integrated out."""
    rows, order = terms.rows, terms.random_first
    with _empty_model(terms) as built:
        sigma = _sigma(terms)
        beta = _beta(terms)
        mean, spread, _ = _alpha(terms, beta.score)
        basis = terms.alpha_basis[:, order]
        pm.Potential("y", collapsed_loglik(rows, basis, mean[order], spread, beta.log, sigma))
    return built


def serial_model(terms: Terms, priors: Priors) -> pm.Model:
    """A `filterable` model, with alpha's stock effects, drift and year effects integrated out."""
    rows = terms.rows
    with _empty_model(terms) as built:
        sigma = _sigma(terms)
        beta = _beta(terms)
        mean, spread, _ = _alpha(terms, beta.score)
        departure = rows.y - terms.alpha_basis @ mean - _other_terms(rows, priors, beta)
        pm.Potential("y", serial_loglik(rows, priors, departure, spread, sigma))
    return built


def _is_gaussian(model: Model) -> bool:
    """Whether alpha's effects are the only other terms of the mean, and independent of beta."""
    return model.alpha_temperature != "inverse" and not (model.lagged_survival or model.correlated)


def _beta_varies(rows: Rows) -> bool:
    return bool(beta_columns(rows)[1].any())


def _empty_model(terms: Terms) -> pm.Model:
    on_temperature = temperature_on_beta(terms.rows)
    coords = {
        "stock": terms.rows.stocks,
        "term": terms.alpha_names,
        "random_term": list(terms.rows.alpha.by_stock),
        "habitat_term": [name for name in terms.beta_names if name not in on_temperature],
    }
    return pm.Model(coords=coords, check_bounds=False)


def _sigma(terms: Terms) -> Tensor:
    """The residual SD of each stock."""
    by_stock = terms.rows.model.variance == "stock"
    sigma = pm.HalfNormal("sigma", terms.sigma_sd, dims="stock" if by_stock else None)
    return sigma * np.ones(len(terms.rows.stocks))


class _Beta(NamedTuple):
    """By stock: log(beta / typical SSB), its standard score, and the coefficients of its terms."""

    log: Tensor
    score: Tensor
    coefficients: Tensor


def _beta(terms: Terms) -> _Beta:
    normal = terms.rows.model.beta_distribution == "normal"
    coefficients = _beta_coefficients(terms)
    mean = (terms.beta_basis * coefficients).sum(axis=1)
    spread = pm.HalfNormal("beta_spread", terms.beta_spread_sd)
    space = free_positive_beta if normal else free_log_beta
    log_beta, log_jacobian = space(terms.rows, pm.Flat("_beta", dims="stock"), mean, spread)
    pm.Deterministic("_log_beta", log_beta, dims="stock")
    score = ((pt.exp(log_beta) if normal else log_beta) - mean) / spread
    logp = log_jacobian - score**2 / 2 - pt.log(spread)
    if normal:
        # Held positive, so divided by its mass above zero.
        logp -= pm.logcdf(pm.Normal.dist(), mean / spread)
    pm.Potential("beta_prior", logp.sum())
    return _Beta(log_beta, score, coefficients)


def _beta_coefficients(terms: Terms) -> Tensor:
    """By stock and term."""
    rows, built = terms.rows, pm.modelcontext(None)
    free = pm.Normal("_beta_mean", 0, terms.beta_mean_sd)
    shared = terms.beta_centre + (terms.beta_map * free).sum(axis=1)
    on_temperature = np.isin(terms.beta_names, temperature_on_beta(rows))
    pm.Deterministic("beta_mean", shared[np.flatnonzero(~on_temperature)], dims="habitat_term")
    if on_temperature.any():
        built.add_coord("beta_term", rows.model.beta_temperature_terms)
        slopes = shared[np.flatnonzero(on_temperature)]
        pm.Deterministic("beta_temperature", slopes, dims="beta_term")
    coefficients = shared * np.ones((len(rows.stocks), 1))
    if not terms.beta_slope_sd:
        return coefficients
    built.add_coord("beta_slope", list(rows.beta.by_stock)[1:])
    dims = ("stock", "beta_slope")
    spread = pm.HalfNormal("beta_slope_spread", np.array(terms.beta_slope_sd), dims="beta_slope")
    departures = pm.Deterministic(
        "beta_slope_departure", spread * pm.Normal("_beta_score", dims=dims), dims=dims
    )
    return coefficients + departures @ np.eye(len(terms.beta_names))[rows.beta.random_at[1:]]


def _other_terms(rows: Rows, priors: Priors, beta: _Beta) -> Tensor:
    """All of the mean but alpha, for each row."""
    crowding = pt.exp(-beta.log)[rows.index] * (rows.ssb_t / rows.typical_ssb_t)
    if _beta_varies(rows):
        crowding *= pt.exp(-(beta_columns(rows)[1] * beta.coefficients[rows.index]).sum(axis=1))
    mean = -density_loss(rows.model.curve, crowding, pt)
    if rows.model.lagged_survival:
        lag = pm.Normal("lag", 0, priors["lagged_survival"], dims="stock")
        mean += lag[rows.index] * rows.table.previous_y.to_numpy()
    return mean


def _alpha(terms: Terms, beta_score: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """The mean of alpha's terms and, given beta, their spreads and the intercept's shift."""
    # Sampled in prior standard deviations, so that chains start within the prior's range.
    scaled = (terms.alpha_map * pm.Normal("_alpha_mean", shape=len(terms.alpha_mean_sd))).sum(1)
    mean = pm.Deterministic("alpha_mean", terms.alpha_centre + scaled, dims="term")
    spread = pm.HalfNormal("alpha_spread", terms.alpha_spread_sd, dims="random_term")
    if not terms.rows.model.correlated:
        return mean, spread, 0.0
    rho = pm.Uniform("rho", -1, 1)
    return mean, spread[0].set(spread[0] * pt.sqrt(1 - rho**2)), rho * spread[0] * beta_score


def _sampled_alpha(terms: Terms, mean: Tensor, spread: Tensor, shift: Tensor) -> Tensor:
    """Alpha for each row, with the stock effects as parameters."""
    rows, basis = terms.rows, terms.alpha_basis
    slopes = [mean[k] * np.ones(len(rows.stocks)) for k in range(1, basis.shape[1])]
    for position, k in enumerate(rows.alpha.random_at[1:], start=1):
        slopes[k - 1] += spread[position] * pm.Normal(f"_slope_{k}", dims="stock")
    # The data fix a stock's level at its own temperatures far better than at the common mean.
    offset = sum(slope * rows.mean(basis[:, k]) for k, slope in enumerate(slopes, start=1))
    level = pm.Normal("_level", mean[0] + shift + offset, spread[0], dims="stock")
    own = pm.Deterministic("alpha", pt.stack([level - offset, *slopes]).T, dims=("stock", "term"))
    alpha = (own[rows.index] * basis).sum(axis=1)
    return pt.exp(alpha) if rows.model.alpha_temperature == "inverse" else alpha


def draw_alpha(posterior: xr.Dataset, rows: Rows, seed: int) -> xr.Dataset:
    """Add each stock's alpha terms and slopes, drawn from their exact Gaussian given the rest."""
    draws, random = joined(posterior), rows.alpha.random_at
    alpha = np.repeat(draws["alpha_mean"][:, None], len(rows.stocks), axis=1)
    spread, z = draws["alpha_spread"], rows.alpha.matrix[:, random]
    scale = spread[:, None, :] / draws["sigma"][..., None]
    products = rows.total(z[:, :, None] * z[:, None, :], axis=0)
    precision = np.eye(z.shape[1]) + scale[..., :, None] * products * scale[..., None, :]
    residuals = (
        rows.y - part.fitted() for part in Posterior(rows, draws | {"alpha": alpha}).parts()
    )
    pull = np.concatenate(
        [np.stack([rows.total(r * column) for column in z.T], axis=-1) for r in residuals]
    )
    pull *= scale / draws["sigma"][..., None]
    noise = stream(seed, "alpha given the rest").standard_normal((*pull.shape, 1))
    score = np.linalg.solve(precision, pull[..., None] + np.linalg.cholesky(precision) @ noise)
    alpha[..., random] += spread[:, None, :] * score[..., 0]
    shape = posterior.sizes["chain"], posterior.sizes["draw"], len(rows.stocks), -1
    return posterior.assign(alpha=(("chain", "draw", "stock", "term"), alpha.reshape(shape)))
