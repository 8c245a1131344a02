"""The Bayesian model's terms that tie rows through time or across stocks."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pytensor.tensor as pt

from gadid.models.bayes.libraries import pm
from gadid.models.bayes.serial_states import regions_of
from gadid.models.observations import Rows

Tensor = Any


def latent_terms(rows: Rows, priors: Mapping[str, Any]) -> Tensor:
    """Each row's drift in productivity, plus the year effect of its region."""
    total = 0.0
    if rows.model.drift or rows.model.shared_years:
        pm.modelcontext(None).add_coord("row", range(len(rows.y)))
    if rows.model.drift:
        steps = np.sqrt(rows.gaps) * pm.Normal("_drift", dims="row")
        walk = steps.cumsum() - steps.cumsum()[rows.first][rows.index]
        total += pm.Deterministic(
            "drift", pm.HalfNormal("drift_sd", priors["drift"]) * walk, dims="row"
        )
    if rows.model.shared_years:
        group = rows.table.groupby(["region", "year_class"]).ngroup().to_numpy()
        scores = pm.Normal("_year", shape=int(group.max()) + 1)[group]
        total += pm.Deterministic(
            "year_effect", pm.HalfNormal("year_sd", priors["shared_years"]) * scores, dims="row"
        )
    return total


def given_previous(
    rows: Rows, priors: Mapping[str, Any], mean: Tensor, sigma: Tensor
) -> tuple[Tensor, Tensor]:
    """Each row's mean and SD given the one before, under AR(1) residuals of overall SD sigma."""
    phi = _phi(rows, priors)[rows.index]
    carried = (rows.gaps > 0) * phi ** rows.gaps.clip(1)
    previous = (rows.y - mean)[np.arange(len(rows.y)) - 1]
    return mean + carried * previous, sigma * pt.sqrt(1 - carried**2)


def serial_loglik(
    rows: Rows, priors: Mapping[str, Any], departure: Tensor, spread: Tensor, sigma: Tensor
) -> Tensor:
    """The log-likelihood of the departures from the species' curve, with no latent term left.

    cov(y_it, y_js) = [i = j]·(spread² + drift²·min(t, s) + sigma_i²·phi^|t−s|)
                      + [i and j share a region]·[t = s]·year_sd²

    Years in the drift term count from the stock's first.
    """
    drift_sd = pm.HalfNormal("drift_sd", priors["drift"])
    year_sd = pm.HalfNormal("year_sd", priors["shared_years"])
    phi, years = _phi(rows, priors), rows.table.year_class.to_numpy(int)
    total = 0.0
    for region in regions_of(rows):
        stock, year = rows.index[region.rows], years[region.rows]
        age, lag = year - years[rows.first][stock], np.abs(np.subtract.outer(year, year))
        # A power of zero would have no gradient where phi is zero.
        correlation = pt.where(lag > 0, phi[stock, None] ** lag.clip(1), 1.0)
        within = spread**2 + drift_sd**2 * np.minimum.outer(age, age)
        within += sigma[stock, None] ** 2 * correlation
        covariance = np.equal.outer(stock, stock) * within + (lag == 0) * year_sd**2
        total += pm.logp(pm.MvNormal.dist(np.zeros(len(year)), covariance), departure[region.rows])
    return total


def _phi(rows: Rows, priors: Mapping[str, Any]) -> Tensor:
    """The autocorrelation of each stock's residuals."""
    level = pm.Normal("_phi_mean", 0, priors["ar1"]) * np.ones(len(rows.stocks))
    if rows.model.residuals == "ar1_by_stock":
        level += pm.HalfNormal("phi_spread", priors["ar1"] / 2) * pm.Normal("_phi", dims="stock")
    return pm.Deterministic("phi", pt.tanh(level), dims="stock")
