"""The Barents Sea's catches, surveys, biology and temperature, as the life-cycle models take them.

An observation has `fleet`, `year`, `age`, `last_age` (above `age` for a plus group), `timing` (the
fraction of the year) and `value`.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.seasons import season_means
from gadid.intake.lowestoft import NO_AGE, read_at_age, read_surveys
from gadid.intake.number_table import read_numbers
from gadid.intake.r_files import read_r_table
from gadid.studies.barents.stock_data import CATCH, EARLY_STAGES

JUVENILE_AGES = [1, 2]
JUVENILE_FLEET = "ages 1-2"
WINTER_SURVEY_TIMING = 0.133


def observations(
    catch_file: Path,
    survey_file: Path,
    juveniles: pd.DataFrame,
    years: Sequence[int],
    plus_age: int,
    early_file: Path | None = None,
) -> pd.DataFrame:
    """One species' observations. Zeros count as missing, since the errors are lognormal."""
    catch = read_at_age(catch_file)
    _require_years(catch, years, catch_file)
    surveys = read_surveys(survey_file).query(f"age != {NO_AGE}")
    surveys["timing"] = (surveys.start + surveys.end) / 2
    fleets = pd.concat([catch.assign(fleet=CATCH, timing=0.0), surveys])
    # The last age of every fleet is a plus group.
    oldest = fleets.groupby("fleet").age.transform("max").clip(upper=plus_age)
    fleets["last_age"] = fleets.age.mask(fleets.age >= oldest, plus_age)
    fleets["age"] = fleets.age.clip(upper=plus_age)
    keys = ["fleet", "year", "age", "last_age", "timing"]
    tables = [fleets.groupby(keys, sort=False).value.sum(skipna=False).reset_index()]
    tables.append(juveniles.assign(last_age=juveniles.age))
    if early_file:
        early = read_numbers(early_file, keys=["year"], values=[], optional=EARLY_STAGES)
        tables.append(early.melt("year", var_name="fleet").assign(age=0, last_age=0, timing=0.0))
    table = pd.concat(tables)
    return table[table.year.between(*years) & (table.value > 0)].reset_index(drop=True)


def biology(
    weight_file: Path,
    maturity_file: Path,
    catch_file: Path,
    kola_file: Path,
    years: Sequence[int],
    plus_age: int,
    months: Sequence[int],
) -> pd.DataFrame:
    """Weight and maturity by year and age, with each year's Kola temperature in the season.

    The plus group averages its ages by their share of the catch over all years.
    """
    table = read_at_age(weight_file).rename(columns={"value": "weight_kg"})
    table = table.merge(read_at_age(maturity_file).rename(columns={"value": "maturity"})).dropna()
    _require_years(table, years, weight_file)
    table = table[table.year.between(*years)].reset_index(drop=True)
    share = table.age.map(read_at_age(catch_file).groupby("age").value.sum())
    groups = [table.year, table.age.clip(upper=plus_age)]
    means = table[["weight_kg", "maturity"]].mul(share, axis=0).groupby(groups).sum()
    means = means.div(share.groupby(groups).sum(), axis=0).reset_index()
    temperature = season_means(read_kola(kola_file), months).dropna().reset_index()
    _require_years(temperature, years, kola_file)
    return means.merge(temperature)


def read_kola(path: Path) -> pd.DataFrame:
    """Monthly temperature (°C) of the Kola section."""
    wide = read_r_table(path).set_index("Year").astype(float)
    dates = [pd.Timestamp(int(year), month, 1) for year in wide.index for month in range(1, 13)]
    return pd.DataFrame({"temperature_c": wide.to_numpy().ravel()}, pd.DatetimeIndex(dates))


def cod_juveniles(juvenile_files: Sequence[Path]) -> pd.DataFrame:
    """Cod at ages 1 and 2. They are model estimates, and are used only as an index."""
    sheet = pd.read_excel(juvenile_files[0], sheet_name="Data", index_col="Year")
    wide = pd.DataFrame({age: sheet.filter(like=f"Age {age} ").iloc[:, 0] for age in JUVENILE_AGES})
    table = wide.reset_index(names="year").melt("year", var_name="age").astype({"age": int})
    return table.assign(fleet=JUVENILE_FLEET, timing=0.0)


def haddock_juveniles(juvenile_files: Sequence[Path]) -> pd.DataFrame:
    """Haddock at ages 1 and 2, from the files of aged fish and of hauls."""
    aged, hauls = (read_r_table(file) for file in juvenile_files)
    for table in (aged, hauls):
        table["year"] = pd.to_datetime(table.startdatetime, unit="s").dt.year
    index = index_at_age(hauls, aged)
    return index[index.age.isin(JUVENILE_AGES)].assign(
        fleet=JUVENILE_FLEET, timing=WINTER_SURVEY_TIMING
    )


def index_at_age(hauls: pd.DataFrame, aged: pd.DataFrame) -> pd.DataFrame:
    """Mean catch per distance by length, through each year's age-length key.

    A length that nobody aged in a year takes the key of all years.
    """
    rate = (hauls.catch / hauls.distance).astype(float)
    by_length = rate.groupby([hauls.year, hauls.lengthGroup.astype(int)]).mean()
    length, age = aged.lengthGroup.astype(int), aged.age.astype(int)
    key = pd.crosstab([aged.year, length], age, normalize="index").reindex(by_length.index)
    pooled = pd.crosstab(length, age, normalize="index")
    key = key.fillna(pooled.reindex(by_length.index.get_level_values(1)).set_axis(key.index))
    return key.mul(by_length, axis=0).groupby("year").sum().stack().rename("value").reset_index()


def official_ssb(official_file: Path) -> pd.DataFrame:
    """SSB of the 2017 ICES assessments, for comparison only."""
    table = pd.read_csv(official_file).query("subregion == 'Northeast Arctic'")
    return table[["species", "year", "ssb"]].rename(columns={"ssb": "official_ssb_t"})


def _require_years(table: pd.DataFrame, years: Sequence[int], path: Path) -> None:
    if (missing := np.setdiff1d(range(years[0], years[1] + 1), table.year)).size:
        raise GadidError(
            f"{path} has nothing for {missing[0]}. "
            f"Keep barents.years in config.yaml within {table.year.min()}-{table.year.max()}."
        )
