"""A Bayesian fit as other tools take it: ArviZ's InferenceData, and a plain PyMC model.

The sampled model has terms integrated out and its own coordinates. The plain one has the same
posterior, with each parameter as a variable of its own, so PyMC's functions work on it.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pytensor.tensor as pt
import xarray as xr

from gadid.models.bayes.criteria import normal_loglik
from gadid.models.bayes.libraries import az, pm
from gadid.models.bayes.posterior import Posterior
from gadid.models.bayes.priors import named_priors
from gadid.models.bayes.terms import Terms
from gadid.models.bayes.time_series import after_previous
from gadid.models.curve_draws import CurveDraws
from gadid.models.curves import density_loss
from gadid.models.observations import Rows


def inference_data(fit: xr.DataTree, posterior: xr.Dataset | None = None) -> az.InferenceData:
    """Any stored fit. That of a hierarchy gains each row's `log_likelihood`, given all the others.

    `posterior` takes the place of the stored one.
    """
    groups = {name: fit[name].to_dataset() for name in fit.children}
    groups["posterior"] = groups["posterior"] if posterior is None else posterior
    if "model" in fit.attrs:
        parts = Posterior.of(fit).parts()
        loglik = np.vstack([normal_loglik(part.rows.y, *part.given_the_rest()) for part in parts])
        sampled = {name: groups["posterior"][name] for name in ("chain", "draw")}
        by_row = loglik.reshape(*map(len, sampled.values()), -1)
        groups["log_likelihood"] = xr.Dataset({"y": (("chain", "draw", "row"), by_row)}, sampled)
    return az.InferenceData(attrs=dict(fit.attrs), **groups)


def plain_model(rows: Rows, priors: Mapping[str, Any]) -> pm.Model:
    """For a model of formulas. Under AR(1), each row of `y` is given the observed one before."""
    model, terms, named = rows.model, Terms.of(rows, priors), named_priors(rows, priors)
    beta_centre = terms.beta_centre + np.log(rows.typical_ssb_t) * np.eye(len(terms.beta_names))[0]
    normals = {
        "alpha": (rows.alpha, terms.alpha_centre, terms.alpha_map),
        "beta": (rows.beta, beta_centre, terms.beta_map * terms.beta_mean_sd),
    }
    with pm.Model(coords=_coords(rows)) as built:
        sums = {}
        for name, (part, centre, root) in normals.items():
            # An intercept's prior is for the columns' means, which ties it to the other terms.
            count = len(part.fixed)
            lower = np.linalg.qr(root[:count].T).R.T
            lower *= np.sign(lower.diagonal())
            shared = pm.MvNormal(name, centre[:count], chol=lower, dims=f"{name}_term")
            scales = np.array([named[f"{name}_sd[{term}]"].sd for term in part.by_stock])
            dims = ("stock", f"{name}_by_stock")
            spread = pm.HalfNormal(f"{name}_sd", scales, dims=dims[1])
            departure = pm.Normal(f"{name}_departure", 0, spread, dims=dims)
            own = departure[rows.index] * part.matrix[:, part.random_at]
            sums[name] = part.matrix[:, :count] @ shared + own.sum(axis=1)
        mean = sums["alpha"] - density_loss(model.curve, rows.ssb_t * pt.exp(-sums["beta"]), pt)
        if model.drift:
            drift_sd = pm.HalfNormal("drift_sd", named["drift_sd"].sd)
            steps = pm.Normal(
                "drift_step", 0, drift_sd * np.sqrt(rows.gaps[rows.gaps > 0]), dims="step"
            )
            walk = pt.zeros(len(rows.y))[np.flatnonzero(rows.gaps)].set(steps).cumsum()
            mean += walk - walk[rows.first][rows.index]
        if model.shared_years:
            year_sd = pm.HalfNormal("year_sd", named["year_sd"].sd)
            mean += pm.Normal("year_effect", 0, year_sd, dims="region_year")[rows.region_year]
        by_stock = "stock" if model.variance == "stock" else None
        sigma = pm.HalfNormal("sigma", named["sigma"].sd, dims=by_stock)
        sd = sigma[rows.index] if by_stock else sigma
        if model.residuals == "ar1":
            phi = pm.Deterministic("phi", pt.tanh(pm.Normal("phi_atanh", 0, named["phi"].sd)))
            mean, sd = after_previous(rows, phi, mean, sd)
        pm.Normal("y", mean, sd, observed=rows.y, dims="row")
    return built


def plain_posterior(draws: CurveDraws, chains: int) -> xr.Dataset:
    """The draws as the variables of `plain_model`."""
    rows, model, found = draws.rows, draws.rows.model, {}
    for name, part in (("alpha", draws.alpha), ("beta", draws.beta)):
        found[name] = [f"{name}_term"], part.shared
        found[f"{name}_sd"] = [f"{name}_by_stock"], part.spread
        found[f"{name}_departure"] = ["stock", f"{name}_by_stock"], part.departure
    is_common = model.variance == "common"
    found["sigma"] = ([], draws.sigma[:, 0]) if is_common else (["stock"], draws.sigma)
    if model.residuals == "ar1":
        found |= {"phi": ([], draws.phi), "phi_atanh": ([], np.arctanh(draws.phi))}
    if model.drift:
        steps = np.diff(draws.drift, prepend=0)[:, rows.gaps > 0]
        found |= {"drift_sd": ([], draws.drift_sd), "drift_step": (["step"], steps)}
    if model.shared_years:
        effects = draws.year_effect[:, np.unique(rows.region_year, return_index=True)[1]]
        found |= {"year_sd": ([], draws.year_sd), "year_effect": (["region_year"], effects)}
    variables = {
        name: (("chain", "draw", *dims), values.reshape(chains, -1, *values.shape[1:]))
        for name, (dims, values) in found.items()
    }
    labels = {name: own for name, own in _coords(rows).items() if name != "row"}
    return xr.Dataset(
        variables, labels | {"chain": range(chains), "draw": range(len(draws.phi) // chains)}
    )


def _coords(rows: Rows) -> dict[str, list[Any]]:
    table = rows.table
    coords: dict[str, list[Any]] = {"stock": rows.stocks, "row": list(range(len(table)))}
    for name, part in (("alpha", rows.alpha), ("beta", rows.beta)):
        coords |= {f"{name}_term": list(part.fixed), f"{name}_by_stock": list(part.by_stock)}
    years = " " + table.year_class.astype(str)
    if rows.model.drift:
        coords["step"] = list((table.stock + years)[rows.gaps > 0])
    if rows.model.shared_years:
        coords["region_year"] = list((table.region + years).groupby(rows.region_year).first())
    return coords
