"""The life-cycle fits again on other data, and what that does to the findings."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from gadid.core.estimates import BOUNDS
from gadid.intake.number_table import read_numbers
from gadid.studies.barents.readers import JUVENILE_FLEET

COMPARED = ["temperature", "predation", "density"]


def without_juveniles(observations: pd.DataFrame) -> pd.DataFrame:
    """Cod's index at ages 1-2 is the output of another model, in which cod eat cod."""
    return observations[observations.fleet != JUVENILE_FLEET].reset_index(drop=True)


def with_0_group(observations: pd.DataFrame, index_file: Path, species: str) -> pd.DataFrame:
    """With the published 0-group index, in place of any other. Its values are taken for log10."""
    column = f"{species.capitalize()}_0_num"
    index = read_numbers(index_file, keys=["year"], values=[column]).dropna()
    index = index[index.year.isin(observations.year)]
    rows = index[["year"]].assign(
        fleet="0-group", age=0, last_age=0, timing=0.0, value=10 ** index[column]
    )
    return pd.concat([observations[observations.fleet != "0-group"], rows], ignore_index=True)


def sensitivity_table(
    variants: Sequence[str], parameters: Sequence[pd.DataFrame], gams: Sequence[pd.DataFrame]
) -> pd.DataFrame:
    """Each variant's effects, and the deviance that cod's density-dependent mortality explains."""
    tables = []
    for variant, effects, smooths in zip(variants, parameters, gams, strict=True):
        effects = effects[effects.parameter.isin(COMPARED)]
        smooths = smooths[smooths.covariate == "cod_density"]
        deviance = smooths.filter(like="deviance_percent").set_axis(BOUNDS, axis=1)
        labels = {"species": "haddock", "parameter": "deviance_percent", "age": smooths.age}
        own = effects[[*labels, *BOUNDS, "status"]], deviance.assign(**labels)
        tables.append(pd.concat(own).assign(variant=variant))
    table = pd.concat(tables).sort_values(["species", "parameter", "age"], kind="stable")
    return table[["species", "parameter", "age", "variant", *BOUNDS, "status"]]
