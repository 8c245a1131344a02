"""A simulated Barents Sea with every index, for the `example` dataset.

The paper's estimates are in a supplement that is not available, so these values are assumed. They
have the signs that it reports.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.notes import SIMULATED
from gadid.core.random_streams import red_noise
from gadid.studies.barents.dynamics import Dynamics, biomass_t, juvenile_mortality
from gadid.studies.barents.observing import Links
from gadid.studies.barents.stock_data import (
    CATCH,
    EARLY_STAGES,
    FIRST_FISHED_AGE,
    JUVENILE_AGES,
    Setup,
)

# `density` is D times the reference number at each age.
TRUTH: dict[str, dict[str, Any]] = {
    "cod": {"temperature": 0.6, "density": [0.6, 0.4, 0.2, 0.1], "predation": [0, 0, 0, 0]},
    "haddock": {
        "temperature": 0.8,
        "density": [0.8, 0.3, 0.1, 0.05],
        "predation": [0.25, 0.2, 0, -0.2],
    },
}
REFERENCE_0_GROUP = {"cod": 4e7, "haddock": 1e7}
ADULT_KG = {"cod": 14.0, "haddock": 3.5}
PROCESS_SD, ERROR_SD, YEAR_EFFECT_SD, LOG_CATCHABILITY = 0.5, 0.2, 0.1, -5.0


def simulated(
    species: str, part: str, years: Sequence[int], fixed: Mapping[str, Any], seed: int
) -> pd.DataFrame:
    """One species' `observations` or `biology`. `fixed` holds the settings of both species."""
    cod = _dynamics("cod", years, fixed["cod"], seed)
    dynamics = cod
    if species == "haddock":
        predator_mt = biomass_t(cod.setup, cod.project()[0]) / 1e6
        dynamics = _dynamics(species, years, fixed[species], seed, predator_mt)
    table = dynamics.setup.biology if part == "biology" else _observe(dynamics, species, seed)
    table.attrs["note"] = SIMULATED
    return table


def truth_table(fixed: Mapping[str, Any]) -> pd.DataFrame:
    """The effects to be recovered, with density per thousand fish."""
    rows = []
    for species, truth in TRUTH.items():
        rows.append((species, "temperature", np.nan, truth["temperature"]))
        for age in range(JUVENILE_AGES):
            reference = _reference(species, fixed[species])[age]
            rows.append((species, "density", age, truth["density"][age] / reference))
            rows.append((species, "predation", age, truth["predation"][age]))
    return pd.DataFrame(rows, columns=["species", "parameter", "age", "truth"])


def _reference(species: str, fixed: Mapping[str, Any]) -> np.ndarray:
    """Numbers at age of an average year class."""
    juvenile = np.array(fixed["juvenile_m"]) + np.log1p(TRUTH[species]["density"])
    loss = np.r_[0, juvenile, [fixed["adult_m"] + 0.35] * (fixed["plus_age"] - JUVENILE_AGES)]
    return REFERENCE_0_GROUP[species] * np.exp(-loss.cumsum())


def _dynamics(
    species: str,
    years: Sequence[int],
    fixed: Mapping[str, Any],
    seed: int,
    predator_mt: np.ndarray | None = None,
) -> Dynamics:
    rng, truth = np.random.default_rng([seed, len(species)]), TRUTH[species]
    span, ages = np.arange(years[0], years[1] + 1), np.arange(fixed["plus_age"] + 1)
    temperature = pd.DataFrame(
        {"year": span, "temperature_c": 4 + 0.6 * red_noise(rng, len(span), 0.3)}
    )
    grown = pd.DataFrame({"age": ages[FIRST_FISHED_AGE:]})
    grown["weight_kg"] = ADULT_KG[species] * (1 - np.exp(-0.17 * grown.age)) ** 3
    grown["maturity"] = 1 / (1 + np.exp(6 - grown.age))
    setup = Setup(temperature.merge(grown, how="cross"), _layout(span, ages[-1]), fixed)

    reference = _reference(species, fixed)
    productivity = np.log(reference[0] / (setup.spawning_kg[0] @ reference))
    # Fishing waxes and wanes, which moves the stocks enough to show their effects.
    effort = 0.45 * np.exp(
        0.7 * np.sin(np.linspace(0, 9, len(span))) + rng.normal(0, 0.1, len(span))
    )
    selectivity = np.exp(0.4 * (ages - fixed["fully_selected_age"]).clip(max=0)) * (
        ages >= FIRST_FISHED_AGE
    )
    predation = np.array([truth["predation"]], float)
    predator_mt = np.zeros((1, len(span))) if predator_mt is None else predator_mt
    return Dynamics(
        setup,
        first_year=reference[None],
        log_survival=rng.normal(productivity + truth["temperature"] * setup.anomaly_c, PROCESS_SD)[
            None
        ],
        density=(truth["density"] / reference[:JUVENILE_AGES])[None],
        f=np.outer(effort, selectivity)[None],
        predation=predation,
        predator_mt=predator_mt,
        juvenile_m=juvenile_mortality(setup, predation, predator_mt),
    )


def _layout(years: np.ndarray, plus_age: int) -> pd.DataFrame:
    """What is observed each year. The survey's last age is a plus group of three ages."""
    rows = [(CATCH, age, age, 0.0) for age in range(FIRST_FISHED_AGE, plus_age + 1)]
    rows += [("survey", age, age, 0.15) for age in range(1, plus_age - 2)]
    rows += [
        ("survey", plus_age - 2, plus_age, 0.15),
        *((stage, 0, 0, 0.0) for stage in EARLY_STAGES),
    ]
    layout = pd.DataFrame(rows, columns=["fleet", "age", "last_age", "timing"])
    return layout.merge(pd.DataFrame({"year": years}), how="cross")


def _observe(dynamics: Dynamics, species: str, seed: int) -> pd.DataFrame:
    rng = np.random.default_rng([seed, len(species), 1])
    links, (numbers, z) = Links(dynamics.setup), dynamics.project()
    catch = links.expected_log_catch(numbers, dynamics.f, z)[0] - ERROR_SD**2 / 2
    index = links.expected_log_index(numbers, z, np.array([TRUTH[species]["temperature"]]))[0]
    year_effects = rng.normal(0, YEAR_EFFECT_SD, links.index.cruise.max() + 1)[links.index.cruise]
    expected = np.r_[catch, index + LOG_CATCHABILITY + year_effects * links.index.shares_year]
    table = pd.concat([links.catch, links.index], ignore_index=True)
    return table[dynamics.setup.observations.columns].assign(
        value=rng.lognormal(expected, ERROR_SD)
    )
