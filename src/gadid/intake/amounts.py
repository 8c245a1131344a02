"""Put a table's numbers in gadid's units, and keep a record of the units that they came in."""

import re
from collections.abc import Iterator

import pandas as pd

from gadid.core.notices import Notice
from gadid.intake.cells import Cells
from gadid.intake.headers import UNITS, conversion, derived
from gadid.intake.numbers import MISSING
from gadid.intake.options import ReadOptions, flag
from gadid.intake.roles import NEEDS_AMOUNTS, Roles
from gadid.intake.units import MULTIPLIERS, RELATIVE, Unit, parse_unit, words

UNIT_COLUMNS = {"ssb_t": "ssb_unit", "recruits_thousands": "recruit_unit"}
# A value in gadid's column is the file's value times its factor.
FACTORS = {"ssb_t": "ssb_factor", "recruits_thousands": "recruit_factor"}
# What ssb_t and recruits_thousands hold. It is not t and thousands if spawners are not weighed.
HELD = {"ssb_t": "ssb_held_in", "recruits_thousands": "recruits_held_in"}
UNIT_RECORD = [*UNIT_COLUMNS.values(), *FACTORS.values(), *HELD.values(), "temperature_converted"]
IS_ASSUMED = {"ssb_t": "ssb_unit_assumed", "recruits_thousands": "recruit_unit_assumed"}
TONNE, FISH, THOUSANDS, INDEX = Unit("t"), Unit("fish"), Unit("fish", 1e3), Unit("index")
USUAL = {"spr0_kg": "kg", "temperature_c": "C", "habitat_km2": "km2"}
COUNTED = r"spawn$|spawners?\b(?! biomass)|escapement|adults"
FROM_BROOD_TABLES = r"escapement|return|brood|byr"


def in_own_units(
    cells: Cells, rows: pd.DataFrame, roles: Roles, options: ReadOptions
) -> pd.DataFrame:
    """`rows` converted, with the columns of UNIT_RECORD and IS_ASSUMED."""
    rows = rows.assign(temperature_converted=False)
    for column in UNITS.keys() & roles.source.keys():
        written = options.units.get(column, roles.said[column].unit)
        if found := conversion(column, written):
            rows[column] = rows[column] * found[0] + found[1]
            rows["temperature_converted"] |= column == "temperature_c" and found != (1, 0)
        else:
            remedy = flag("unit", column, USUAL[column]) if column in USUAL else "years"
            problem = f"has the unit '{written}', which is not known. Give one such as: {remedy}"
            cells.refuse_file(rows[column].notna(), roles.source[column], problem)

    spawners, recruits = (_stated(cells, rows, column, roles, options) for column in UNIT_COLUMNS)
    said = " ".join(header.alias for header in roles.said.values())
    may_be_fish = bool(re.search(COUNTED, roles.said["ssb_t"].alias))
    is_brood_table = may_be_fish and bool(re.search(FROM_BROOD_TABLES, said))
    pairs = pd.Series(list(zip(spawners, recruits, strict=True)), rows.index)
    for (spawner, recruit), own in pairs.groupby(pairs, sort=False):
        unstated = TONNE
        if is_brood_table or (may_be_fish and recruit == FISH):
            unstated = recruit if recruit and recruit.base == "fish" else FISH
        units = {"ssb_t": spawner or unstated, "recruits_thousands": recruit or THOUSANDS}
        if not recruit and units["ssb_t"].base == "fish":
            units["recruits_thousands"] = units["ssb_t"]
        is_counted = units["ssb_t"].base == "fish"
        for (column, unit), stated in zip(units.items(), (spawner, recruit), strict=True):
            held, factor = unit, 1.0
            if unit.tonnes and column == "ssb_t":
                held, factor = TONNE, unit.tonnes
            elif unit.base == "fish":
                held = FISH if is_counted else THOUSANDS
                factor = unit.multiplier / held.multiplier
            rows.loc[own.index, column] *= factor
            for name, value in (UNIT_COLUMNS, str(unit)), (FACTORS, factor), (HELD, str(held)):
                rows.loc[own.index, name[column]] = value
            rows.loc[own.index, IS_ASSUMED[column]] = stated is None
    return rows


def assumed_units(rows: pd.DataFrame, roles: Roles, preamble: str) -> Iterator[Notice]:
    """A notice for each unit that the table did not state."""
    mention = re.search(
        rf"(\S+ ){{0,4}}\b({'|'.join(MULTIPLIERS.values())}|kt)\b( \S+){{0,4}}", words(preamble)
    )
    if mention and rows[list(IS_ASSUMED.values())].any(axis=None):
        yield Notice.warning(
            "unit_above_header",
            f"the text above the header says '{mention[0]}', but units are not read from "
            "there. Give them with --unit.",
        )
    for column, is_assumed in IS_ASSUMED.items():
        assumed = rows[rows[is_assumed].astype(bool) & rows[column].notna()]
        for unit, stocks in assumed.groupby(UNIT_COLUMNS[column]).stock:
            names, some = sorted(set(stocks)), ""
            if len(names) < rows.stock.nunique():
                some = f" for {', '.join(names[:5])}{', …' * (len(names) > 5)}"
            yield Notice(
                "assumed_unit",
                f"Column '{roles.source[column]}' states no unit{some}, and is read as {unit}. "
                f"If that is wrong, add: {flag('unit', column, 'UNIT')}",
            )


def _stated(
    cells: Cells, rows: pd.DataFrame, column: str, roles: Roles, options: ReadOptions
) -> list[Unit | None]:
    """Each row's unit: from the flag, else from a column of units, else from the header."""
    header, said = roles.source[column], roles.said[column]
    is_told, place = column in options.units, roles.source.get(UNIT_COLUMNS[column])
    in_header = "Mt" if said.unit == "mt" and re.search(r"(?<![A-Za-z])Mt\b", header) else said.unit
    texts = pd.Series(options.units.get(column, in_header), rows.index, dtype=object)
    given = rows[column].notna()
    if place and not is_told:
        own = cells.table[place].astype(str)
        own = own.mask(own.str.lower().isin(MISSING) | ~given)
        # A stock's unit holds for its rows that give none.
        texts = own.fillna(own.groupby(rows.stock).transform("first")).fillna(texts)
    # gadid's own tidy table keeps these names whatever the column of units says.
    expected = None if header == column or is_told else _parse(in_header, column, said.alias, False)
    units = {}
    for text in texts.unique():
        units[text] = unit = _parse(text, column, said.alias, is_told)
        if text.strip("()[] ") == "Mt" and column == "ssb_t":
            problem = (
                "is in 'Mt', which may mean million tonnes or metric tons. Which is it? "
                f"Add {flag('unit', column, 't')} or {flag('unit', column, 'million t')}"
            )
        elif kind := derived(text):
            problem = f"is in '{text}', which looks like {kind}. {NEEDS_AMOUNTS}"
        elif re.search(RELATIVE, words(text)) and not unit:
            problem = (
                f"has the unit '{text}', which is relative. "
                f"To fit it as it is, add: {flag('unit', column, 'index')}"
            )
        elif words(text) and not unit:
            example = "thousand t" if column == "ssb_t" else "thousands"
            problem = (
                f"has a unit that cannot be used: '{text}' is not known. Give 'index' to fit it "
                f"as it is, or the right one, such as: {flag('unit', column, example)}"
            )
        elif unit and expected and unit != expected:
            problem = (
                f"is in '{text}' by its row and '{in_header}' by its header. "
                f"Say which, such as: {flag('unit', column, text)}"
            )
        else:
            continue
        cells.refuse((texts == text) & given, header, problem)
    return [units[text] for text in texts]


def _parse(text: str, column: str, alias: str, is_told: bool) -> Unit | None:
    """The unit, if it is one that the column can have."""
    if words(text) in ("index", "relative"):
        return INDEX if is_told else None
    unit = parse_unit(text)
    if unit is None or (column == "ssb_t" and unit.base):
        return unit
    # Thousands of what? Only the header can say.
    if column == "ssb_t":
        return Unit("fish", unit.multiplier) if re.search(COUNTED, alias) else None
    if unit.base in ("fish", ""):
        return Unit("fish", unit.multiplier)
    return unit if is_told else None
