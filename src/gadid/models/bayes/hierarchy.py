"""The hierarchical stock-recruit model in PyMC: Mantzouni et al. (2010), equations 14 and 15.

    y_it = c_0i + c_1i·t + c_2i·t² − density(S_it / beta_i) + e_it,    e_it ~ N(0, sigma_i²)
    c_ki ~ N(mean_k, spread_k²),    log beta_i ~ N(k_0 + f_1·H_i + f_2·H_i², spread²)

The c are Gaussian given the rest. Where the model allows, they are integrated out of what is
sampled, and drawn exactly afterwards. So are the drift and year effects of the reference model.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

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
from gadid.models.bayes.posterior import Posterior, with_rows
from gadid.models.bayes.sampling import sample
from gadid.models.bayes.serial_states import draw_states
from gadid.models.bayes.terms import Terms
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
    rows = select_rows(panel, model)
    filtered, collapse = collapse and filterable(model), collapse and collapsible(model)

    def finish(posterior: xr.Dataset) -> xr.Dataset:
        beta_t = np.exp(posterior["_log_beta"]) * rows.typical_ssb_t
        posterior = posterior.drop_vars("_log_beta").assign(beta_t=beta_t)
        if model.variance == "common":
            posterior["sigma"] = posterior["sigma"] * xr.ones_like(posterior["beta_t"])
        if filtered:
            return draw_states(posterior, rows, seed)
        return draw_alpha(posterior, rows, seed) if collapse else posterior

    terms, kernel = Terms.of(rows, priors), None
    if filtered:
        built, kernel = serial_model(terms, priors), partial(serial_density, terms, priors)
    else:
        built = build_model(rows, priors, collapse)
        if collapse and has_kernel(model):
            kernel = partial(native_density, terms)
    fit = sample(built, name, sampler, seed, cores, finish, "jax", kernel=kernel)
    return with_rows(fit, rows)


def collapsible(model: Model) -> bool:
    """Whether the collapsed likelihood covers every term of the model."""
    return (
        model.alpha_temperature != "inverse"
        and model.beta_temperature == "none"
        and not (model.lagged_survival or model.correlated or model.serial)
    )


def filterable(model: Model) -> bool:
    """Whether the model has AR(1), drift and shared years, and only terms that their kernel has."""
    serial = Model(residuals="ar1", drift=True, shared_years=True)
    free = ("curve", "alpha_temperature", "habitat", "stocks")
    covered = replace(serial, **{key: getattr(model, key) for key in free})
    return model == covered and model.alpha_temperature != "inverse" and has_kernel(model)


def build_model(rows: Rows, priors: Priors, collapse: bool) -> pm.Model:
    """The model, with alpha's stock effects integrated out or, if not `collapse`, sampled."""
    terms = Terms.of(rows, priors)
    if collapse:
        return collapsed_model(terms)
    with _empty_model(terms) as built:
        sigma = _sigma(terms)
        log_beta, beta_score = _beta(terms)
        mean, spread, shift = _alpha(terms, beta_score)
        fitted = _sampled_alpha(rows, mean, spread, shift) + _other_terms(rows, priors, log_beta)
        if rows.model.covariates:
            slopes = _covariate_slopes(terms) + _sampled_departures(terms)
            fitted += (rows.covariates * slopes[rows.index]).sum(axis=1)
        fitted, sd = fitted + latent_terms(rows, priors), sigma[rows.index]
        if rows.model.residuals != "independent":
            fitted, sd = given_previous(rows, priors, fitted, sd)
        pm.Normal("y", fitted, sd, observed=rows.y)
    return built


def collapsed_model(terms: Terms) -> pm.Model:
    """The model with alpha's stock effects integrated out."""
    with _empty_model(terms) as built:
        sigma = _sigma(terms)
        log_beta, beta_score = _beta(terms)
        mean, spread, _ = _alpha(terms, beta_score)
        if terms.rows.model.covariates:
            mean = pt.concatenate([mean, _covariate_slopes(terms)])
        if terms.rows.model.random_covariates:
            spread = pt.concatenate([spread, _covariate_spread(terms)])
        basis = np.hstack([terms.alpha_basis, terms.rows.covariates])
        pm.Potential("y", collapsed_loglik(terms.rows, basis, mean, spread, log_beta, sigma))
    return built


def serial_model(terms: Terms, priors: Priors) -> pm.Model:
    """A `filterable` model, with alpha's stock effects, drift and year effects integrated out."""
    rows = terms.rows
    with _empty_model(terms) as built:
        sigma = _sigma(terms)
        log_beta, beta_score = _beta(terms)
        mean, spread, _ = _alpha(terms, beta_score)
        departure = rows.y - terms.alpha_basis @ mean - _other_terms(rows, priors, log_beta)
        pm.Potential("y", serial_loglik(rows, priors, departure, spread[0], sigma))
    return built


def _empty_model(terms: Terms) -> pm.Model:
    coords = {
        "stock": terms.rows.stocks,
        "term": terms.alpha_names,
        "random_term": terms.rows.model.random_alpha_terms,
        "habitat_term": terms.beta_names,
    }
    return pm.Model(coords=coords, check_bounds=False)


def _sigma(terms: Terms) -> Tensor:
    """The residual SD of each stock."""
    by_stock = terms.rows.model.variance == "stock"
    sigma = pm.HalfNormal("sigma", terms.sigma_sd, dims="stock" if by_stock else None)
    return sigma * np.ones(len(terms.rows.stocks))


def _covariate_slopes(terms: Terms) -> Tensor:
    pm.modelcontext(None).add_coord("covariate", terms.rows.model.covariates)
    scaled = terms.covariate_sd * pm.Normal("_covariate_slope", dims="covariate")
    return pm.Deterministic("covariate_slope", scaled, dims="covariate")


def _covariate_spread(terms: Terms) -> Tensor:
    return pm.HalfNormal("covariate_spread", terms.covariate_sd, dims="covariate")


def _sampled_departures(terms: Terms) -> Tensor:
    """Of each stock's covariate slopes from their means."""
    if not terms.rows.model.random_covariates:
        return np.zeros((len(terms.rows.stocks), 1))
    dims = ("stock", "covariate")
    departures = _covariate_spread(terms) * pm.Normal("_covariate_score", dims=dims)
    return pm.Deterministic("covariate_departure", departures, dims=dims)


def _beta(terms: Terms) -> tuple[Tensor, Tensor]:
    """log(beta / typical SSB) by stock, and its standard score about the habitat curve."""
    normal = terms.rows.model.beta_distribution == "normal"
    coefficients = pm.Normal("beta_mean", 0, terms.beta_mean_sd, dims="habitat_term")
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
    return log_beta, score


def _other_terms(rows: Rows, priors: Priors, log_beta: Tensor) -> Tensor:
    """All of the mean but alpha, for each row."""
    model = rows.model
    crowding = pt.exp(-log_beta)[rows.index] * (rows.ssb_t / rows.typical_ssb_t)
    if terms := model.beta_temperature_terms:
        pm.modelcontext(None).add_coord("beta_term", terms)
        scales = np.array(priors["log_beta_temperature"][: len(terms)])
        slopes = pm.Normal("beta_temperature", 0, scales, dims="beta_term")
        crowding *= pt.exp(-rows.beta_basis(rows.temperature_c) @ slopes)
    mean = -density_loss(model.curve, crowding, pt)
    if model.lagged_survival:
        lag = pm.Normal("lag", 0, priors["lagged_survival"], dims="stock")
        mean += lag[rows.index] * rows.table.previous_y.to_numpy()
    return mean


def _alpha(terms: Terms, beta_score: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """The mean of alpha's terms and, given beta, their spreads and the intercept's shift."""
    # Sampled in prior standard deviations, so that chains start within the prior's range.
    scaled = terms.alpha_mean_sd * pm.Normal("_alpha_mean", dims="term")
    mean = pm.Deterministic("alpha_mean", terms.alpha_centre + scaled, dims="term")
    spread = pm.HalfNormal("alpha_spread", terms.alpha_spread_sd, dims="random_term")
    if not terms.rows.model.correlated:
        return mean, spread, 0.0
    rho = pm.Uniform("rho", -1, 1)
    return mean, spread[0].set(spread[0] * pt.sqrt(1 - rho**2)), rho * spread[0] * beta_score


def _sampled_alpha(rows: Rows, mean: Tensor, spread: Tensor, shift: Tensor) -> Tensor:
    """Alpha for each row, with the stock effects as parameters."""
    model = rows.model
    basis = rows.alpha_basis(rows.temperature_c)
    slopes = [mean[k] * np.ones(len(rows.stocks)) for k in range(1, basis.shape[1])]
    for k in range(1, len(model.random_alpha_terms)):
        slopes[k - 1] += spread[k] * pm.Normal(f"_slope_{k}", dims="stock")
    # The data fix a stock's level at its own temperatures far better than at the common mean.
    offset = sum(slope * rows.mean(basis[:, k]) for k, slope in enumerate(slopes, start=1))
    level = pm.Normal("_level", mean[0] + shift + offset, spread[0], dims="stock")
    terms = pm.Deterministic("alpha", pt.stack([level - offset, *slopes]).T, dims=("stock", "term"))
    alpha = (terms[rows.index] * basis).sum(axis=1)
    return pt.exp(alpha) if model.alpha_temperature == "inverse" else alpha


def draw_alpha(posterior: xr.Dataset, rows: Rows, seed: int) -> xr.Dataset:
    """Add each stock's alpha terms and slopes, drawn from their exact Gaussian given the rest."""
    draws = joined(posterior)
    terms = len(rows.model.random_alpha_terms)
    alpha = np.repeat(draws["alpha_mean"][:, None], len(rows.stocks), axis=1)
    spread = draws["alpha_spread"]
    z = rows.alpha_basis(rows.temperature_c)[:, :terms]
    if rows.model.random_covariates:
        spread, z = np.hstack([spread, draws["covariate_spread"]]), np.hstack([z, rows.covariates])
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
    departures = spread[:, None, :] * score[..., 0]
    alpha[..., :terms] += departures[..., :terms]
    drawn = {"alpha": ("term", alpha)}
    if rows.model.random_covariates:
        drawn["covariate_departure"] = "covariate", departures[..., terms:]
    shape = posterior.sizes["chain"], posterior.sizes["draw"], len(rows.stocks), -1
    return posterior.assign(
        {
            name: (("chain", "draw", "stock", last), values.reshape(shape))
            for name, (last, values) in drawn.items()
        }
    )
