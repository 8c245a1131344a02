"""From what a reader found of one stock to a whole grid of years and ages, in thousands and kg."""

from collections.abc import Mapping
from itertools import permutations

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.intake.at_age.doubts import doubts
from gadid.intake.at_age.quantities import (
    KG,
    PER_STOCK,
    QUANTITIES,
    THOUSANDS,
    factor_of,
    named,
    places,
)
from gadid.intake.headers import SEA_TEMPERATURE_C
from gadid.intake.options import COUNTS, ReadOptions, flag

AT_AGE = [role for role in QUANTITIES if role not in COUNTS]
COLUMNS = ["stock", "species", "year", "age", *AT_AGE, "temperature_c", *PER_STOCK]
# Landings can be observed where the catch is a model's, and so exceed it a little.
MOST_LANDED = 1.1
# Weights that differ by more than this factor at the same ages are in different units.
UNLIKE_WEIGHTS = 20
# A share of 1.002 is a model's rounding.
ROUNDING = 1.005
SSB_IS_COMPUTED = Notice(
    "computed_ssb", "SSB is computed from numbers, weights, maturity and mortality at age."
)


def tidy_stock(
    rows: pd.DataFrame, units: Mapping[str, str], options: ReadOptions, notices: list[Notice]
) -> pd.DataFrame:
    """A value that is not given stays missing, since whether it matters depends on the use."""
    stock = rows.stock.iloc[0]
    codes = pd.to_numeric(pd.Series(options.missing), errors="coerce").dropna()
    for role in rows.columns.intersection(QUANTITIES):
        if len(coded := rows[rows[role].isin(codes)]):
            notices.append(
                Notice(
                    "missing_codes",
                    f"{stock}: --missing empties {named(role)} {places(coded)}.",
                    stock,
                )
            )
            rows = rows.assign(**{role: rows[role].drop(coded.index)})
        rows = rows.assign(**{role: _possible(rows, role, notices)})
    _refuse_inconsistent(rows)
    rows = _in_own_units(rows, units, options, notices)
    rows = _whole_grid(_from_age(rows, options.recruit_age, notices))
    rows = rows.assign(landed_share=_landed_share(rows, notices)).reindex(columns=COLUMNS)
    _refuse_unlike_weights(rows)
    for role, other in permutations(["f_before_spawning", "m_before_spawning"]):
        if rows[role].isna().all():
            rows[role] = 0.0
            if rows[other].any():
                notices.append(
                    Notice.warning(
                        "assumed_spawning_share",
                        f"{stock}: {named(role)} is not given, and is taken as 0.",
                        stock,
                    )
                )
    if rows.age.iloc[0] == 0 and (rows.maturity[rows.age == 0] > 0).any():
        notices.append(
            Notice(
                "age_0_not_spawners",
                f"{stock}: fish of age 0 are not counted among their own parents.",
                stock,
            )
        )
        rows.loc[rows.age == 0, "maturity"] = 0.0
    notices += doubts(rows, spawning_biomass(rows))
    return rows


def spawning_biomass(rows: pd.DataFrame) -> pd.Series:
    """Each row's SSB in tonnes, at the time of spawning."""
    before = [
        (rows[rate] * rows[share]).mask(rows[share] == 0, 0)
        for rate, share in (("f", "f_before_spawning"), ("m", "m_before_spawning"))
    ]
    ssb_t = rows.numbers * rows.maturity * rows.stock_weight * np.exp(-before[0] - before[1])
    return ssb_t.mask((rows.numbers == 0) | (rows.maturity == 0), 0)


def yearly(rows: pd.DataFrame, notices: list[Notice]) -> pd.DataFrame:
    """Each stock's SSB and youngest fish by year, under the headers of a stock-recruit table."""
    usual_kg = (
        rows.stock_weight.where(rows.stock_weight > 0)
        .groupby([rows.stock, rows.age])
        .transform("mean")
    )
    is_unweighed = (rows.stock_weight == 0) & (rows.numbers * rows.maturity > 0) & usual_kg.notna()
    for stock, zeros in rows[is_unweighed].groupby("stock"):
        notices.append(
            Notice(
                "zero_weight",
                f"{stock}: for SSB, a stock weight of zero is that age's mean {places(zeros)}.",
                stock,
            )
        )
    rows = rows.assign(stock_weight=rows.stock_weight.mask(is_unweighed, usual_kg))
    by_year = rows.assign(ssb_t=spawning_biomass(rows)).groupby(["stock", "year"], sort=False)
    table = by_year[["species", "age", "numbers", "temperature_c"]].first(skipna=False)
    table = table.assign(ssb_t=by_year.ssb_t.sum(skipna=False))
    names = {"age": "recruit_age", "numbers": "recruits_thousands"}
    return table.rename(columns=names).reset_index()


def _possible(rows: pd.DataFrame, role: str, notices: list[Notice]) -> pd.Series:
    stock, values, highest = rows.stock.iloc[0], rows[role], QUANTITIES[role].highest
    wrong = rows[(values < 0) | (values > highest * ROUNDING) | np.isinf(values)]
    if len(wrong):
        limit = "0 or more" if np.isinf(highest) else f"from 0 to {highest:g}"
        others = f", as must {len(wrong) - 1} more values" * (len(wrong) > 1)
        value = wrong[role].iloc[0]
        if_a_code = f" If it marks a missing value, add: --missing={value:g}" * bool(value < 0)
        raise GadidError(
            f"{stock}: {named(role)} is {value:.4g} {places(wrong[:1])}, "
            f"and must be {limit}{others}. Correct it.{if_a_code}"
        )
    if len(above := rows[values > highest]):
        notices.append(
            Notice(
                "rounded_down",
                f"{stock}: {named(role)} is rounded down to {highest:g} {places(above)}.",
                stock,
            )
        )
    return values.clip(upper=highest)


def _refuse_inconsistent(rows: pd.DataFrame) -> None:
    stock = rows.stock.iloc[0]
    for column in rows.columns.intersection(PER_STOCK):
        if rows[column].nunique() > 1:
            raise GadidError(f"{stock}: {column} varies. Give one value for the stock.")
    if "temperature_c" in rows:
        by_year = rows.groupby("year").temperature_c
        if (varies := by_year.nunique() > 1).any():
            raise GadidError(f"{stock}: temperature varies within {varies.idxmax()}. Give one.")
        known = by_year.first().dropna()
        if len(wrong := known[~known.between(*SEA_TEMPERATURE_C)]):
            raise GadidError(
                f"{stock}: temperature is {wrong.iloc[0]:g} °C in {wrong.index[0]}. Correct it, "
                f"or give its unit, such as: {flag('unit', 'temperature_c', 'F')}"
            )


def _refuse_unlike_weights(rows: pd.DataFrame) -> None:
    for role in ("catch_weight", "landings_weight"):
        both = rows[(rows[role] > 0) & (rows.stock_weight > 0)]
        ratio = (both[role] / both.stock_weight).median()
        if ratio > UNLIKE_WEIGHTS or ratio < 1 / UNLIKE_WEIGHTS:
            raise GadidError(
                f"{rows.stock.iloc[0]}: {named(role)} is {ratio:.3g} times the stock weight at the "
                f"same ages. Give the unit of each, such as: {flag('unit', 'stock_weight', 'kg')} "
                f"{flag('unit', role, 'g')}"
            )


def _in_own_units(
    rows: pd.DataFrame, units: Mapping[str, str], options: ReadOptions, notices: list[Notice]
) -> pd.DataFrame:
    rows, stock = rows.copy(), rows.stock.iloc[0]
    for held, leader, flag_role in (
        (THOUSANDS, "numbers", "numbers"),
        (KG, "stock_weight", "weight"),
    ):
        told = options.units.get(flag_role) or (
            options.units.get("recruits_thousands") if held == THOUSANDS else None
        )
        roles = [role for role in rows if role in QUANTITIES and QUANTITIES[role].unit == held]
        for role in roles:
            stated = options.units.get(role) or told or units.get(role)
            # Where only one weight states a unit, the others are far more likely in it than in kg.
            unit = stated or options.units.get(leader) or units.get(leader) or held
            if (factor := factor_of(role, unit)) is None:
                raise GadidError(
                    f"{stock}: the unit '{unit}' of {QUANTITIES[role].label} is not known. "
                    f"Give one such as: {flag('unit', role, held)}"
                )
            rows[role] *= factor
            if role == leader and not stated:
                notices.append(
                    Notice(
                        "assumed_unit",
                        f"Where {flag_role.removesuffix('s')}s state no unit, they are read as "
                        f"{held}. If that is wrong, add: {flag('unit', flag_role, 'UNIT')}",
                    )
                )
    return rows


def _from_age(rows: pd.DataFrame, recruit_age: int | None, notices: list[Notice]) -> pd.DataFrame:
    stock, counted = rows.stock.iloc[0], rows[rows.numbers.notna()]
    if counted.age.nunique() < 2:
        raise GadidError(f"{stock}: it has stock numbers at fewer than two ages. Give every age.")
    youngest, oldest = counted.age.min(), counted.age.max()
    first = youngest if recruit_age is None else recruit_age
    if not youngest <= first < oldest:
        raise GadidError(
            f"{stock}: --recruit-age is {first}. Give one from {youngest} to {oldest - 1}."
        )
    if first > youngest:
        notices.append(
            Notice(
                "young_ages_left_out",
                f"{stock}: ages under {first} are left out, with their catch and spawners.",
                stock,
            )
        )
    is_kept = rows.age.between(youngest, oldest)
    is_kept &= rows.year.between(counted.year.min(), counted.year.max())
    if not is_kept.all():
        notices.append(
            Notice(
                "rows_left_out",
                f"{stock}: rows with no stock numbers are left out: {places(rows[~is_kept])}.",
                stock,
            )
        )
    return rows[is_kept & (rows.age >= first)]


def _whole_grid(rows: pd.DataFrame) -> pd.DataFrame:
    spans = [range(rows[key].min(), rows[key].max() + 1) for key in ("year", "age")]
    grid = rows.set_index(["year", "age"]).reindex(
        pd.MultiIndex.from_product(spans, names=["year", "age"])
    )
    for column in rows.columns.intersection(["stock", "species", *PER_STOCK]):
        grid[column] = next((value for value in rows[column].dropna() if value != ""), np.nan)
    if "temperature_c" in grid:
        grid["temperature_c"] = grid.groupby("year").temperature_c.transform("first")
    return grid.reset_index()


def _landed_share(rows: pd.DataFrame, notices: list[Notice]) -> pd.Series:
    """As it is given, or from any two of the catch, the landings and the discards."""
    stock = rows.stock.iloc[0]
    counts = rows.reindex(columns=[*COUNTS, "landed_share"])
    catch = counts.catch_numbers.fillna(counts.landings_numbers + counts.discards_numbers)
    landings = counts.landings_numbers.fillna(catch - counts.discards_numbers)
    share = counts.landed_share.fillna(landings / catch.where(catch > 0))
    if share.isna().all() and (lone := counts[list(COUNTS[1:])].any()).any():
        notices.append(
            Notice.warning(
                "all_catch_landed",
                f"{stock}: {named(lone.idxmax())} are not used, and all the catch is taken as "
                "landed. Give catch_numbers too.",
                stock,
            )
        )
    if len(wrong := rows[(share > MOST_LANDED) | (share < 0)]):
        raise GadidError(
            f"{stock}: landings are {share[wrong.index[0]]:.3g} times the catch "
            f"{places(wrong[:1])}. Correct the numbers caught, landed or discarded."
        )
    if len(above := rows[share > ROUNDING]):
        notices.append(
            Notice(
                "landings_cut",
                f"{stock}: landings exceed the catch, and are cut to it, {places(above)}.",
                stock,
            )
        )
    return share.clip(upper=1)
