"""Potential recruits of the paper's populations: equations 14 and 15 of Scott et al. (1999)."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.studies.eggs.female import CONDITIONS, Assumptions, batches, expected_weight_g, traits
from gadid.studies.eggs.windows import IS_IN, in_windows, with_own_windows
from gadid.studies.eggs.windows import WINDOWS as WINDOWS

AGES = np.arange(4, 15)
MORTALITIES = (0.2, 0.4, 0.6, 0.8, 1.0, 1.2)
FEMALES = 100_000
# The paper's Table 1, at ages 4-7. All older fish are mature.
MATURITY = {
    "poor": [0.10, 0.35, 0.60, 0.85],
    "average": [0.25, 0.50, 0.75, 1.0],
    "good": [0.40, 0.65, 0.90, 1.0],
}
SCENARIO = ["z", "condition", "egg_survival"]
PLAUSIBLE_CM = (20, 200)


def growth_curve(l_infinity_cm: float, k: float, t0: float) -> pd.DataFrame:
    """Von Bertalanffy lengths."""
    return pd.DataFrame({"age": AGES, "length_cm": l_infinity_cm * -np.expm1(-k * (AGES - t0))})


def length_at_age(lengths: pd.DataFrame) -> np.ndarray:
    """The mean length at each of the paper's ages."""
    means = lengths.groupby("age").length_cm.mean().reindex(AGES)
    if (bad := means.index[~means.between(*PLAUSIBLE_CM)]).size:
        raise GadidError(
            f"There is no length of {PLAUSIBLE_CM[0]}-{PLAUSIBLE_CM[1]} cm at age {bad[0]}. "
            "Give one in cm for every age from 4 to 14: see eggs.lengths in config.yaml."
        )
    return means.to_numpy()


def females_at_age(z: float) -> np.ndarray:
    survivors = np.exp(-z * AGES)
    return FEMALES * survivors / survivors.sum()


def maturity_at_age(condition: str) -> np.ndarray:
    return np.r_[MATURITY[condition], np.ones(len(AGES) - len(MATURITY[condition]))]


def female_table(lengths: pd.DataFrame, assumptions: Mapping[str, Any]) -> pd.DataFrame:
    """Each age's traits in each condition, with its start date 1 °C cooler and warmer."""
    length_cm, tables = length_at_age(lengths), []
    for condition, factor in CONDITIONS.items():
        weight_g = factor * expected_weight_g(length_cm)
        columns = traits(length_cm, weight_g, Assumptions(**assumptions))
        for name, change in [("cooler", -1), ("warmer", 1)]:
            shifted = {
                **assumptions,
                "temperature_change_c": assumptions["temperature_change_c"] + change,
            }
            columns[f"start_day_{name}"] = traits(length_cm, weight_g, Assumptions(**shifted))[
                "start_day"
            ]
        tables.append(pd.DataFrame({"condition": condition, "age": AGES, **columns}))
    return pd.concat(tables, ignore_index=True)


def season_table(lengths: pd.DataFrame, assumptions: Mapping[str, Any]) -> pd.DataFrame:
    """Every batch of every age in every scenario, with its day, windows and potential recruits."""
    assumed, length_cm = Assumptions(**assumptions), length_at_age(lengths)
    tables = []
    for condition, factor in CONDITIONS.items():
        own = batches(length_cm, factor * expected_weight_g(length_cm), assumed)
        female = own.pop("female")
        maturity = maturity_at_age(condition)
        for z, rule in product(MORTALITIES, ["constant", "quality"]):
            viable = own["eggs_millions"] * (own["swim_bladder"] if rule == "quality" else 1)
            scenario = {"z": z, "condition": condition, "egg_survival": rule, "age": AGES[female]}
            spawners = (females_at_age(z) * maturity)[female]
            tables.append(
                pd.DataFrame(scenario | own | {"spawners": spawners, "per_female": viable})
            )
    table = pd.concat(tables, ignore_index=True)

    # Equations 12 and 13 scale population 1 to replace itself. Their constants hold only for the
    # authors' lengths, so they are solved for here.
    standard = table[(table.z == MORTALITIES[0]) & (table.condition == "average")]
    viable_millions = (standard.spawners * standard.per_female).groupby(standard.egg_survival).sum()
    table["scale"] = table.egg_survival.map(2 * FEMALES / viable_millions)
    table["per_female"] *= table["scale"]
    table["potential_recruits"] = table.spawners * table.per_female
    table["day"] = np.floor(table.day).astype(int)
    if assumed.window_days is None:
        return with_own_windows(table)
    return with_windows(table, assumed.window_days)


def with_windows(season: pd.DataFrame, window_days: float | None) -> pd.DataFrame:
    """The same windows for every scenario, counted from population 1's first day.

    The first and last are open-ended. With no length, they are thirds of population 1's season.
    """
    days = season.day[(season.z == MORTALITIES[0]) & (season.condition == "average")]
    width = window_days or (days.max() + 1 - days.min()) / 3
    position = ((season.day - days.min()) // width).clip(0, 2).astype(int)
    return season.drop(columns=IS_IN, errors="ignore").assign(window=np.take(WINDOWS, position))


def production_table(season: pd.DataFrame) -> pd.DataFrame:
    """Potential recruits of each scenario, in each window and in total. Windows may overlap."""
    counted = in_windows(season).assign(total=True).mul(season.potential_recruits, axis=0)
    recruits = counted.groupby([season[key] for key in SCENARIO]).sum()
    recruits.columns.name = "window"
    return recruits.stack().rename("potential_recruits").reset_index()
