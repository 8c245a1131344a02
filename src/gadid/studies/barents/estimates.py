"""Tables of what the two life-cycle fits estimate."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.estimates import estimate_columns
from gadid.core.stored_fits import draws_of, interval
from gadid.studies.barents.dynamics import Dynamics, ssb_t, thinned
from gadid.studies.barents.observing import Links
from gadid.studies.barents.stock_data import Setup

DRAWS = 1000
HALF_NORMAL_SD = np.sqrt(1 - 2 / np.pi)
# A posterior with more than this share of its prior's variance is not a finding.
MOST_VARIANCE_LEFT = 0.5
REPORTED = {
    "log_productivity": 1.0,
    "temperature": 1.0,
    "predation": 1.0,
    "density": HALF_NORMAL_SD,
    "process_sd": HALF_NORMAL_SD,
    "effort_sd": HALF_NORMAL_SD,
    "year_effect_sd": HALF_NORMAL_SD,
}


def biomass_table(official: pd.DataFrame | None = None, **fits: xr.DataTree) -> pd.DataFrame:
    """Each species' SSB by year, beside the official assessment's."""
    tables = []
    for species, fit in fits.items():
        setup = Setup.of(fit)
        ssb = interval(ssb_t(setup, np.exp(draws_of(fit)["log_numbers"])))
        tables.append(
            pd.DataFrame(
                {"species": species, "year": setup.years, "ssb_t": ssb.pop("estimate"), **ssb}
            )
        )
    table = pd.concat(tables)
    return table if official is None else table.merge(official, how="left")


def at_age_table(**fits: xr.DataTree) -> pd.DataFrame:
    """Numbers and mortality by year and age. `density_m` is the part of `m` due to crowding."""
    tables = []
    for species, fit in fits.items():
        dynamics = Dynamics.of(fit, DRAWS)
        numbers, z = dynamics.project()
        crowding = np.zeros(z.shape)
        juveniles = slice(dynamics.density.shape[1])
        crowding[..., juveniles] = np.log1p(dynamics.density[:, None] * numbers[..., juveniles])
        index = pd.MultiIndex.from_product(
            [dynamics.setup.years, dynamics.setup.ages], names=["year", "age"]
        )
        columns: dict[str, Any] = {"species": species}
        for name, values in {
            "thousands": numbers,
            "m": z - dynamics.f,
            "density_m": crowding,
            "f": dynamics.f,
        }.items():
            columns |= estimate_columns(name, values.reshape(DRAWS, -1))
        tables.append(pd.DataFrame(columns, index).reset_index())
    return pd.concat(tables)


def residual_table(**fits: xr.DataTree) -> pd.DataFrame:
    """Log observed less log expected, as posterior means. A survey's includes its year effect."""
    tables = []
    for species, fit in fits.items():
        dynamics, draws = Dynamics.of(fit, DRAWS), thinned(fit, DRAWS)
        links, (numbers, z) = Links(dynamics.setup), dynamics.project()
        sd = draws["catch_sd"][:, pd.factorize(links.catch.age)[0]]
        catch = links.expected_log_catch(numbers, dynamics.f, z) - sd**2 / 2
        index = links.expected_log_index(numbers, z, draws["temperature"])
        index += draws["log_catchability"][:, pd.factorize(links.index.catchability)[0]]
        for rows, expected in [(links.catch, catch), (links.index, index)]:
            residual = np.log(rows.value) - expected.mean(axis=0)
            tables.append(rows[["fleet", "year", "age"]].assign(species=species, residual=residual))
    return pd.concat(tables)


def prior_table(priors: Mapping[str, float], **fits: xr.DataTree) -> pd.DataFrame:
    """Each parameter's posterior against its prior, then those that are fixed."""
    records = []
    for species, fit in fits.items():
        setup, draws = Setup.of(fit), draws_of(fit)
        for name in (name for name in REPORTED if name in draws):
            values = draws[name].reshape(len(draws[name]), -1)
            ages = {"predation": range(values.shape[1]), "density": setup.density_ages}.get(
                name, [None]
            )
            for age, own in zip(ages, values.T, strict=True):
                prior_sd = priors[name] * REPORTED[name]
                informed = own.var() < MOST_VARIANCE_LEFT * prior_sd**2
                records.append(
                    {"species": species, "parameter": name, "age": age, **interval(own)}
                    | {"prior_sd": prior_sd, "posterior_sd": own.std()}
                    | {"status": "estimated" if informed else "mostly prior"}
                )
        fixed = [("baseline_m", age, m) for age, m in enumerate(setup.baseline_m[:5])]
        fixed += [("density", 0, 0.0)] * (0 not in setup.density_ages)
        for name, age, value in fixed:
            records.append(
                {
                    "species": species,
                    "parameter": name,
                    "age": age,
                    "estimate": value,
                    "status": "fixed",
                }
            )
    return pd.DataFrame(records)


def recovery_table(
    parameters: pd.DataFrame, truth: pd.DataFrame, **fits: xr.DataTree
) -> pd.DataFrame:
    """For simulated data: each true effect, and whether its interval holds it."""
    table = truth.merge(parameters)
    for row in table[table.parameter == "density"].itertuples():
        table.loc[row.Index, "truth"] *= Setup.of(fits[row.species]).typical_thousands[int(row.age)]
    return table.assign(covered=table.truth.between(table.lower, table.upper))
