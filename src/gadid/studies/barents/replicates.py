"""New data with known truth, observed just as the real stocks are.

Each replicate takes one posterior draw of the real fits for its truth, and has new recruitment and
new observation errors. It has the real fleets, ages, years and gaps, and no early-life index that
the real data lack.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.notes import SIMULATED
from gadid.core.random_streams import stream
from gadid.core.stored_fits import draws_of
from gadid.studies.barents.dynamics import Dynamics, biomass_t, juvenile_mortality
from gadid.studies.barents.estimates import prior_table
from gadid.studies.barents.observing import Links
from gadid.studies.barents.stock_data import Setup
from gadid.studies.barents.variants import COMPARED


def observations(
    cod: xr.DataTree, haddock: xr.DataTree, species: str, replicate: int, seed: int
) -> pd.DataFrame:
    truth = _one_draw(cod, replicate, seed)
    dynamics = _with_new_recruits(truth, stream(seed, "cod recruits", replicate))
    if species == "haddock":
        predator_mt = biomass_t(dynamics.setup, dynamics.project()[0]) / 1e6
        truth = _one_draw(haddock, replicate, seed)
        dynamics = _with_new_recruits(truth, stream(seed, "haddock recruits", replicate))
        juvenile_m = juvenile_mortality(dynamics.setup, dynamics.predation, predator_mt)
        dynamics = replace(dynamics, predator_mt=predator_mt, juvenile_m=juvenile_m)
    table = _observe(dynamics, draws_of(truth), stream(seed, "observations", species, replicate))
    table.attrs["note"] = SIMULATED
    return table


def recovery_table(
    cod: xr.DataTree,
    haddock: xr.DataTree,
    cod_refits: Sequence[xr.DataTree],
    haddock_refits: Sequence[xr.DataTree],
    priors: Mapping[str, float],
    seed: int,
) -> pd.DataFrame:
    """Each replicate's true effects, and whether the refit's intervals hold them."""
    tables = []
    for species, fit, refits in [("cod", cod, cod_refits), ("haddock", haddock, haddock_refits)]:
        for replicate, refit in enumerate(refits, start=1):
            true_fit = _one_draw(fit, replicate, seed)
            truth = prior_table(priors, **{species: true_fit})
            table = prior_table(priors, **{species: refit}).assign(truth=truth.estimate)
            # Density is per typical number, which each data set takes from its own catch.
            rescaled = Setup.of(refit).typical_thousands[0] / Setup.of(fit).typical_thousands[0]
            table.loc[table.parameter == "density", "truth"] *= rescaled
            is_compared = table.parameter.isin(COMPARED) & (table.status != "fixed")
            tables.append(table[is_compared].assign(replicate=replicate))
    table = pd.concat(tables).drop(columns=["prior_sd", "posterior_sd"])
    return table.assign(covered=table.truth.between(table.lower, table.upper))


def _one_draw(fit: xr.DataTree, replicate: int, seed: int) -> xr.DataTree:
    rng, sizes = stream(seed, "true draw", replicate), fit["posterior"].sizes
    place = {axis: [rng.integers(sizes[axis])] for axis in ("chain", "draw")}
    truth = fit.copy()
    truth["posterior"] = fit["posterior"].to_dataset().isel(place)
    return truth


def _with_new_recruits(truth: xr.DataTree, rng: np.random.Generator) -> Dynamics:
    dynamics, draws = Dynamics.of(truth), draws_of(truth)
    mean = draws["log_productivity"] + draws["temperature"] * dynamics.setup.anomaly_c
    return replace(dynamics, log_survival=rng.normal(mean, draws["process_sd"])[None])


def _observe(
    dynamics: Dynamics, truth: Mapping[str, np.ndarray], rng: np.random.Generator
) -> pd.DataFrame:
    links, (numbers, z) = Links(dynamics.setup), dynamics.project()
    catch, index = links.catch, links.index
    catch_sd = truth["catch_sd"][0, pd.factorize(catch.age)[0]]
    log_catch = links.expected_log_catch(numbers, dynamics.f, z)[0] - catch_sd**2 / 2
    log_index = links.expected_log_index(numbers, z, truth["temperature"])[0]
    log_index += truth["log_catchability"][0, pd.factorize(index.catchability)[0]]
    year_effects = rng.normal(0, truth["year_effect_sd"], index.cruise.max() + 1)
    log_index += year_effects[index.cruise] * index.shares_year.to_numpy()
    index_sd = truth["index_sd"][0, pd.factorize(index.error)[0]]
    values = rng.lognormal(np.r_[log_catch, log_index], np.r_[catch_sd, index_sd])
    table = pd.concat([catch, index], ignore_index=True)
    return table[dynamics.setup.observations.columns].assign(value=values)
