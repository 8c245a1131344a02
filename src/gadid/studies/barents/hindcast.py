"""The past replayed with cod fished harder or more lightly: Figures 8-10 of Bellier (2022)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.estimates import estimate_columns
from gadid.core.stored_fits import interval
from gadid.studies.barents.dynamics import Dynamics, biomass_t, ssb_t
from gadid.studies.barents.stock_data import FIRST_FISHED_AGE, Setup

# A replay stays inside the data if cod's biomass is outside its fitted range in no more years.
MOST_EXTRAPOLATED = 0.25


class Replayed(NamedTuple):
    """`outside` marks the years in which cod's median biomass leaves its fitted range, by side."""

    species: str
    multiplier: float
    setup: Setup
    numbers: np.ndarray
    outside: dict[str, np.ndarray]


def replay(cod: Dynamics, haddock: Dynamics, multiplier: float) -> dict[str, np.ndarray]:
    """Numbers of both species with cod's F multiplied. Each draw keeps its own process errors."""
    numbers = replace(cod, f=cod.f * multiplier).project()[0]
    change = biomass_t(cod.setup, numbers) / biomass_t(cod.setup, cod.project()[0])
    return {
        "cod": numbers,
        "haddock": haddock.with_predator(haddock.predator_mt * change).project()[0],
    }


def hindcast_table(
    cod: xr.DataTree, haddock: xr.DataTree, multipliers: Sequence[float], draws: int
) -> pd.DataFrame:
    """SSB, and millions of fish of the fished ages, by year.

    A year is `extrapolated` if it has more cod, or less, than the fit ever met.
    """
    tables = []
    for species, multiplier, setup, numbers, outside in _replays(cod, haddock, multipliers, draws):
        ssb = interval(ssb_t(setup, numbers))
        columns = {"species": species, "multiplier": multiplier, "year": setup.years}
        columns |= {"ssb_t": ssb.pop("estimate"), **ssb}
        columns |= estimate_columns("millions", _millions(numbers))
        tables.append(pd.DataFrame(columns | {"extrapolated": outside["extrapolated"]}))
    return pd.concat(tables).sort_values(["species", "multiplier", "year"])


def response_table(
    cod: xr.DataTree, haddock: xr.DataTree, multipliers: Sequence[float], draws: int
) -> pd.DataFrame:
    """Mean SSB, mean abundance and its variability over the years, relative to the fitted past.

    `extrapolated_share` is the share of years with more cod, or less, than the fit ever met.
    """
    measures, shares = {}, {}
    for species, multiplier, setup, numbers, outside in _replays(cod, haddock, multipliers, draws):
        shares[multiplier] = {f"{side}_share": years.mean() for side, years in outside.items()}
        millions = _millions(numbers)
        measures[species, multiplier] = {
            "ssb_ratio": ssb_t(setup, numbers).mean(axis=1),
            "abundance_ratio": millions.mean(axis=1),
            "variability_ratio": millions.std(axis=1) / millions.mean(axis=1),
        }
    records = []
    for (species, multiplier), own in measures.items():
        record: dict[str, object] = {"species": species, "multiplier": multiplier}
        for name, values in own.items():
            record |= estimate_columns(name, values / measures[species, 1][name])
        records.append(record | shares[multiplier])
    return pd.DataFrame(records).sort_values(["species", "multiplier"])


def _replays(
    cod: xr.DataTree, haddock: xr.DataTree, multipliers: Sequence[float], draws: int
) -> Iterator[Replayed]:
    both = {"cod": Dynamics.of(cod, draws), "haddock": Dynamics.of(haddock, draws)}
    cod_setup = both["cod"].setup
    fitted_t = np.median(biomass_t(cod_setup, both["cod"].project()[0]), axis=0)
    for multiplier in multipliers:
        numbers = replay(both["cod"], both["haddock"], multiplier)
        replayed_t = np.median(biomass_t(cod_setup, numbers["cod"]), axis=0)
        above, below = replayed_t > fitted_t.max(), replayed_t < fitted_t.min()
        outside = {"extrapolated": above | below, "above": above, "below": below}
        for species, dynamics in both.items():
            yield Replayed(species, multiplier, dynamics.setup, numbers[species], outside)


def _millions(numbers: np.ndarray) -> np.ndarray:
    return numbers[..., FIRST_FISHED_AGE:].sum(axis=-1) / 1e3
