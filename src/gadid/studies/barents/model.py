"""The life-cycle model of either species, in PyMC: equations 1-21 of Bellier (2022).

    log N[y,0] ~ N(log SSB[y] + productivity + temperature·T[y], process_sd²)
    M[y,a] = m[a]·exp(g[a]·G[y]) / mean_y(exp(g[a]·G[y])) + log(1 + D[a]·N[y,a]),   a ≤ 3
    log F[y,a] = selectivity[a] + effort[y],    effort a random walk
    N[y+1,a+1] = N[y,a]·exp(−M[y,a] − F[y,a]),    the last age a plus group

G is the predator's biomass; cod has no such term. The 0-groups are sampled directly and carried
forward along their cohorts, so the gradient holds no loop over years.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import pytensor.tensor as pt
import xarray as xr

from gadid.core.stored_fits import draws_of
from gadid.models.bayes.libraries import pm
from gadid.models.bayes.sampling import sample
from gadid.studies.barents.observing import Links
from gadid.studies.barents.stock_data import FIRST_FISHED_AGE, JUVENILE_AGES, Setup

Tensor = Any
Priors = Mapping[str, float]
# The predator's biomass keeps the principal components that hold this much of its variance.
VARIANCE_KEPT = 0.99
DENSITY_KNEE = 0.03


def fit_life_cycle(
    biology: pd.DataFrame,
    observations: pd.DataFrame,
    name: str,
    fixed: Mapping[str, Any],
    priors: Priors,
    sampler: Mapping[str, Any],
    seed: int,
    cores: int = 1,
    predator: xr.DataTree | None = None,
) -> xr.DataTree:
    """Fit one species. A `predator` is another species' fit, whose uncertainty is carried along."""
    setup = Setup(biology, observations, fixed)
    biomass_mt = None
    if predator is not None:
        numbers = np.exp(draws_of(predator)["log_numbers"])
        biomass_mt = (numbers * Setup.of(predator).weight_kg).sum(axis=-1) / 1e6
    model = build_model(setup, priors, biomass_mt)
    # Abundance, effort and catchability are strongly correlated, which a diagonal matrix misses.
    options: dict[str, Any] = {
        "backend": "jax",
        "jitter": 0.3,
        "low_rank_modified_mass_matrix": True,
    }
    return setup.store(sample(model, name, sampler, seed, cores, **options))


def build_model(setup: Setup, priors: Priors, predator_mt: np.ndarray | None = None) -> pm.Model:
    """`predator_mt` holds draws of the predator's biomass by year, in million tonnes."""
    coords = {"year": setup.years, "age": setup.ages, "density_age": setup.density_ages}
    coords["juvenile_age"] = range(JUVENILE_AGES)
    with pm.Model(coords=coords, check_bounds=False) as model:
        f = _fishing(setup, priors)
        log_numbers, z = _population(
            setup, priors, f, _juvenile_mortality(setup, priors, predator_mt)
        )
        pm.Deterministic("log_numbers", log_numbers, dims=("year", "age"))
        temperature = _recruitment(setup, priors, log_numbers)
        links = Links(setup)
        _catches(links, priors, log_numbers.ravel(), f.ravel(), z.ravel())
        _indices(links, priors, log_numbers.ravel(), z.ravel(), temperature)
    return model


def _fishing(setup: Setup, priors: Priors) -> Tensor:
    """Selectivity is flat from a fixed age, since a dome could hide any number of old fish."""
    ages, flat_from = setup.ages, setup.fixed["fully_selected_age"]
    partly = _axis("selected_age", range(FIRST_FISHED_AGE, flat_from))
    centre = 0.4 * (np.arange(FIRST_FISHED_AGE, flat_from) - flat_from)
    selectivity = pm.Normal("log_selectivity", centre, priors["log_selectivity"], dims=partly)
    effort = pm.Deterministic(
        "log_effort", np.log(0.5) + pm.Flat("_effort", dims="year"), dims="year"
    )
    steps = pm.Normal.dist(0, pm.HalfNormal("effort_sd", priors["effort_sd"]))
    first = pm.logp(pm.Normal.dist(np.log(0.5), priors["first_log_effort"]), effort[0])
    pm.Potential("effort_walk", first + pm.logp(steps, effort[1:] - effort[:-1]).sum())
    by_age = pt.concatenate(
        [np.zeros(FIRST_FISHED_AGE), pt.exp(selectivity), np.ones(len(ages) - flat_from)]
    )
    return pt.exp(effort)[:, None] * by_age


def _juvenile_mortality(setup: Setup, priors: Priors, predator_mt: np.ndarray | None) -> Tensor:
    """By year and juvenile age, before density."""
    baseline = setup.baseline_m[:JUVENILE_AGES] * np.ones((len(setup.years), 1))
    if predator_mt is None:
        return baseline
    mean = predator_mt.mean(axis=0)
    variances, patterns = (part[..., ::-1] for part in np.linalg.eigh(np.cov(predator_mt.T)))
    kept = 1 + np.searchsorted(np.cumsum(variances), VARIANCE_KEPT * variances.sum())
    loadings = np.ascontiguousarray(patterns[:, :kept] * np.sqrt(variances[:kept].clip(0)))
    biomass = mean + (loadings * pm.Normal("_predator", shape=int(kept))).sum(axis=1)
    pm.Deterministic("predator_mt", biomass, dims="year")
    predation = pm.Normal("predation", 0, priors["predation"], dims="juvenile_age")
    pressure = pt.exp((biomass - mean.mean())[:, None] * predation)
    return baseline * pressure / pressure.mean(axis=0)


def _population(
    setup: Setup, priors: Priors, f: Tensor, juvenile_m: Tensor
) -> tuple[Tensor, Tensor]:
    """Log numbers and total mortality, by year and age."""
    years, ages, typical = len(setup.years), len(setup.ages), np.log(setup.typical_thousands)
    spread = priors["first_log_numbers"]
    first = pm.Normal("_first_year", typical[1:], spread, shape=ages - 1)
    density = _density(priors)
    columns, losses = [typical[0] + _log_recruits(setup, density.sum())], []
    for age in range(JUVENILE_AGES):
        loss = juvenile_m[:, age] + (f[:, age] if age >= FIRST_FISHED_AGE else 0)
        if age in setup.density_ages:
            crowding = pt.exp(columns[age] - typical[age])
            loss = loss + pt.log1p(density[setup.density_ages.index(age)] * crowding)
        losses.append(pt.as_tensor(loss))
        columns.append(pt.concatenate([first[age : age + 1], (columns[age] - loss)[:-1]]))

    # From here mortality does not depend on numbers, so a cohort is a running sum along a diagonal.
    adult_z = f[:, JUVENILE_AGES:] + setup.baseline_m[JUVENILE_AGES:]
    width = ages - JUVENILE_AGES
    row, column = np.indices((years, width))
    cohort = row - column + width - 1
    entering = pt.concatenate([first[JUVENILE_AGES:][::-1], columns.pop()])
    by_cohort = pt.zeros((years + width - 1) * width)[(cohort * width + column).ravel()].inc(
        adult_z.ravel()
    )
    suffered = (
        by_cohort.reshape((-1, width)).cumsum(axis=1).ravel()[(cohort * width + column).ravel()]
    )
    adults = (entering[cohort.ravel()] - suffered).reshape((years, width)) + adult_z
    # The plus group holds every earlier arrival, each worn down since it came.
    worn = adult_z[:, -1].cumsum() - adult_z[:, -1]
    plus = pt.log(pt.exp(adults[:, -1] + worn).cumsum()) - worn
    log_numbers = pt.concatenate([pt.stack(columns, axis=1), adults[:, :-1], plus[:, None]], axis=1)
    return log_numbers, pt.concatenate([pt.stack(losses, axis=1), adult_z], axis=1)


def _density(priors: Priors) -> Tensor:
    """D by age, times the typical number at that age so that the half-normal prior suits any stock.

    The data fix the sum over ages best. That ridge is straight on D's own scale and curved on the
    log scale, so the sampler's scale turns logarithmic only close to zero.
    """
    free = 3 + pm.Flat("_density", dims="density_age")
    density = pm.Deterministic("density", DENSITY_KNEE * pt.softplus(free), dims="density_age")
    pm.Potential(
        "density_prior", -pt.sum((density / priors["density"]) ** 2 / 2 + pt.softplus(-free))
    )
    return density


def _log_recruits(setup: Setup, density: Tensor) -> Tensor:
    """Log 0-groups, relative to the typical one.

    With no early index, the data fix what survives crowding, n = N/(1 + D·N), so that is sampled:
    N = n/(1 − D·n), with the series cut short so that any n is allowed. The Jacobian is exact.
    """
    if 0 in setup.density_ages:
        return pm.Flat("_recruits", dims="year")
    log_survivors = pm.Flat("_survivors", dims="year")
    x = density * pt.exp(log_survivors)
    series = 1 + x * (1 + x * (1 + x))
    pm.Potential("jacobian", pt.log1p(x * (1 + x * (2 + 3 * x)) / series).sum())
    return log_survivors + pt.log(series)


def _recruitment(setup: Setup, priors: Priors, log_numbers: Tensor) -> Tensor:
    """Fecundity and egg and larval mortality enter only as their product, `log_productivity`."""
    typical = setup.typical_thousands
    centre = np.log(typical[0] / (setup.spawning_kg @ typical).mean())
    productivity = pm.Normal("log_productivity", centre, priors["log_productivity"])
    temperature = pm.Normal("temperature", 0, priors["temperature"])
    log_ssb = pt.log((pt.exp(log_numbers) * setup.spawning_kg).sum(axis=1))
    mean = log_ssb + productivity + temperature * setup.anomaly_c
    process = pm.Normal.dist(mean, pm.HalfNormal("process_sd", priors["process_sd"]))
    pm.Potential("recruitment", pm.logp(process, log_numbers[:, 0]).sum())
    return temperature


def _catches(links: Links, priors: Priors, log_numbers: Tensor, f: Tensor, z: Tensor) -> None:
    rows = links.catch
    cell, (group, ages) = rows.cell.to_numpy(), pd.factorize(rows.age)
    sd = _error_sd("catch_sd", _axis("catch_age", ages), priors)[group]
    expected = log_numbers[cell] + pt.log(f[cell] / z[cell] * (1 - pt.exp(-z[cell])))
    pm.Normal("log_catch", expected - sd**2 / 2, sd, observed=np.log(rows.value.to_numpy()))


def _indices(
    links: Links, priors: Priors, log_numbers: Tensor, z: Tensor, temperature: Tensor
) -> None:
    """Lognormal indices. Each cruise's year effect is integrated out."""
    rows, parts = links.index, links.parts
    cell = parts.cell.to_numpy()
    present = pt.exp(log_numbers[cell] - z[cell] * parts.timing.to_numpy())
    expected = pt.log(pt.zeros(len(rows))[parts.row.to_numpy()].inc(present))
    if rows.before_temperature.any():
        expected -= temperature * rows.before_temperature.to_numpy()
    observed = np.log(rows.value.to_numpy())
    group, labels = pd.factorize(rows.catchability)
    # An index has any unit, so its prior is centred on the ratio to the typical number.
    ratio = observed - np.log(links.setup.typical_thousands[rows.age])
    centre = np.bincount(group, ratio) / np.bincount(group)
    log_q = pm.Normal(
        "log_catchability", centre, priors["log_catchability"], dims=_axis("index", labels)
    )
    residual = observed - expected - log_q[group]

    group, labels = pd.factorize(rows.error)
    sd = _error_sd("index_sd", _axis("index_error", labels), priors)
    weight = (1 / sd**2)[group]
    year_variance = pm.HalfNormal("year_effect_sd", priors["year_effect_sd"]) ** 2
    cruises = pt.zeros(rows.cruise.max() + 1)[rows.cruise.to_numpy()]
    shared = weight * rows.shares_year.to_numpy(float)
    inflation = 1 + year_variance * cruises.inc(shared)
    by_cruise = pt.log(inflation) - year_variance * cruises.inc(shared * residual) ** 2 / inflation
    deviance = (
        (weight * residual**2).sum() + by_cruise.sum() + 2 * (np.bincount(group) * pt.log(sd)).sum()
    )
    pm.Potential("log_index", -deviance / 2)


def _error_sd(name: str, axis: str, priors: Priors) -> Tensor:
    """Lognormal, which keeps any one series from being fitted exactly."""
    return pm.LogNormal(name, np.log(priors["error_sd_median"]), priors["error_sd"], dims=axis)


def _axis(name: str, labels: Any) -> str:
    pm.modelcontext(None).add_coord(name, list(labels))
    return name
