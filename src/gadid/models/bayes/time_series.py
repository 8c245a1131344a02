"""The Bayesian model's terms that tie rows through time or across stocks."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pytensor.tensor as pt

from gadid.models.bayes.libraries import pm
from gadid.models.bayes.serial_states import regions_of, rough_year_effects, samples_years
from gadid.models.observations import Rows

Tensor = Any


def latent_terms(rows: Rows, priors: Mapping[str, Any]) -> Tensor:
    """Each row's drift in productivity, plus the year effect of its region."""
    total = 0.0
    if rows.model.drift:
        pm.modelcontext(None).add_coord("row", range(len(rows.y)))
        steps = np.sqrt(rows.gaps) * pm.Normal("_drift", dims="row")
        walk = steps.cumsum() - steps.cumsum()[rows.first][rows.index]
        total += pm.Deterministic(
            "drift", pm.HalfNormal("drift_sd", priors["drift"]) * walk, dims="row"
        )
    if rows.model.shared_years:
        total += _year_effects(rows, pm.HalfNormal("year_sd", priors["shared_years"]))
    return total


def given_previous(
    rows: Rows, priors: Mapping[str, Any], mean: Tensor, sigma: Tensor
) -> tuple[Tensor, Tensor]:
    """Each row's mean and SD given the one before, under AR(1) residuals of overall SD sigma."""
    return after_previous(rows, _phi(rows, priors)[rows.index], mean, sigma)


def after_previous(rows: Rows, phi: Tensor, mean: Tensor, sigma: Tensor) -> tuple[Tensor, Tensor]:
    carried = (rows.gaps > 0) * phi ** rows.gaps.clip(1)
    previous = (rows.y - mean)[np.arange(len(rows.y)) - 1]
    return mean + carried * previous, sigma * pt.sqrt(1 - carried**2)


def serial_loglik(
    rows: Rows, priors: Mapping[str, Any], departure: Tensor, spread: Tensor, sigma: Tensor
) -> Tensor:
    """The log-likelihood of the departures from the curve, with alpha's effects integrated out.

    cov(y_it, y_js) = [i = j]·(z_itᵀ·diag(spread²)·z_is + drift²·min(t, s) + sigma_i²·phi^|t−s|)
                      + [i and j share a region]·[t = s]·year_sd²

    Years in the drift term count from the stock's first. Each group of rows that are tied together
    is padded to the size of the largest, with rows that stand alone.
    """
    model, groups = rows.model, [region.rows for region in regions_of(rows)]
    size = max(map(len, groups))
    at = np.array([np.pad(own, (0, size - len(own))) for own in groups])
    is_real = np.array([np.arange(size) < len(own) for own in groups])
    years = rows.table.year_class.to_numpy(int)
    stock, year = rows.index[at], years[at]
    lag, age = np.abs(year[..., None] - year[:, None]), year - years[rows.first][stock]

    loadings = rows.alpha.matrix[:, rows.alpha.random_at][at] * spread
    within = loadings @ loadings.mT
    if model.drift:
        drift_sd = pm.HalfNormal("drift_sd", priors["drift"])
        within += drift_sd**2 * np.minimum(age[..., None], age[:, None])
    correlation = 1.0 * (lag == 0)
    if model.residuals != "independent":
        # A power of zero would have no gradient where phi is zero.
        correlation = pt.where(lag > 0, _phi(rows, priors)[stock, None] ** lag.clip(1), 1.0)
    within += sigma[stock, None] ** 2 * correlation
    covariance = (stock[..., None] == stock[:, None]) * within
    if model.shared_years:
        year_sd = pm.HalfNormal("year_sd", priors["shared_years"])
        if samples_years(rows):
            departure -= _year_effects(rows, year_sd)
        else:
            covariance += (lag == 0) * year_sd**2
    covariance = pt.where(is_real[..., None] & is_real[:, None], covariance, np.eye(size))
    return pm.logp(pm.MvNormal.dist(np.zeros(size), covariance), departure[at] * is_real).sum()


def _year_effects(rows: Rows, sd: Tensor) -> Tensor:
    """By row. Each is sampled about its rough posterior given `sd`, so that there is no funnel."""
    rough, precisions = rough_year_effects(rows)
    shrinkage = 1 / pt.sqrt(1 + precisions * sd**2)
    scores = shrinkage * (shrinkage * precisions * sd * rough + pm.Flat("_year", shape=len(rough)))
    pm.Potential("year_prior", (pt.log(shrinkage) - scores**2 / 2).sum())
    pm.modelcontext(None).add_coord("row", range(len(rows.y)))
    return pm.Deterministic("year_effect", sd * scores[rows.region_year], dims="row")


def _phi(rows: Rows, priors: Mapping[str, Any]) -> Tensor:
    """The autocorrelation of each stock's residuals."""
    level = pm.Normal("_phi_mean", 0, priors["ar1"]) * np.ones(len(rows.stocks))
    if rows.model.residuals == "ar1_by_stock":
        level += pm.HalfNormal("phi_spread", priors["ar1"] / 2) * pm.Normal("_phi", dims="stock")
    return pm.Deterministic("phi", pt.tanh(level), dims="stock")
