"""Find the column behind each name in a formula, and check its cells."""

from collections.abc import Mapping, Sequence

import pandas as pd

from gadid.core.columns import COLUMNS, LABEL, OTHER
from gadid.core.errors import GadidError, suggest
from gadid.core.notices import Notice
from gadid.intake.missing_codes import looks_like_a_code
from gadid.intake.numbers import is_numeric
from gadid.models.formulas.columns import names_of, source_of

# What a formula may name, besides a table's other columns.
OWN_COLUMNS = [*COLUMNS, "name", "region", "proxy_temperature_c", "corrected_habitat_km2"]
MEANINGS = {
    "temperature_c": "temperature in °C",
    "habitat_km2": "habitat in km²",
    "ssb_t": "SSB in tonnes",
    "recruits_thousands": "recruits in thousands",
    "spr0_kg": "SPR in kg",
    "year_class": "the year class",
}


def aliases_of(
    names: Sequence[str], table: pd.DataFrame, headers: Mapping[str, str], notices: list[Notice]
) -> dict[str, str]:
    """For each name that is the header of a role: a column to add, and the one that it copies."""
    offered = [
        column
        for column in table
        if (column in OWN_COLUMNS or column.startswith((OTHER, LABEL))) and table[column].count()
    ]
    by_header = {text: "year_class" if role == "year" else role for text, role in headers.items()}
    by_header = {text: column for text, column in by_header.items() if column in offered}
    aliases = {}
    for name in (name for name in names if not source_of(name, offered)):
        if name not in by_header:
            remedy = suggest(name, {*names_of(offered), *by_header})
            if name in ("temperature", "habitat"):
                remedy = f"Add it with --join or --area, or name its column: --column {name}=HEADER"
            raise GadidError(f"A formula names '{name}', but there is no such column. {remedy}")
        aliases[OTHER + name] = column = by_header[name]
        if not is_as_in_the_file(column, table):
            raise GadidError(
                f"'{name}' is held as {MEANINGS[column]}, whatever its unit in the file. In a "
                f"formula, call it {names_of([column])[0]}."
            )
        text = f"In the formula, {name} is {MEANINGS.get(column, column)}."
        notices.append(Notice.routine("formula_name", text))
    return aliases


def is_as_in_the_file(column: str, table: pd.DataFrame) -> bool:
    """Whether the column of a role is known to have kept its file's unit."""
    if column == "temperature_c":
        return not table.temperature_converted.eq(True).any()
    factors = {"ssb_t": "ssb_factor", "recruits_thousands": "recruit_factor"}
    if column in factors:
        return bool(table[factors[column]].dropna().eq(1).all())
    return column not in ("habitat_km2", "spr0_kg")


def check_cells(name: str, table: pd.DataFrame) -> None:
    """A missing code would pass for a number, and one stray word makes numbers into a factor."""
    source = str(source_of(name, table))
    given = table[table[source].notna()]
    if source.startswith(LABEL):
        is_number = given[source].map(lambda cell: is_numeric(pd.Series([cell], dtype=object)))
        faulty, problem = ~is_number & (is_number.mean() > 0.5), "is not a number"
        if is_number.all():
            raise GadidError(
                f"Column '{name}' has numbers that could be read in two ways. Use one decimal mark "
                "throughout, or give it: --decimal . or --decimal ,"
            )
    elif source.startswith(OTHER) and given[source].dtype.kind == "f":
        faulty, problem = looks_like_a_code(given[source], given.stock), "is far from the rest"
    else:
        return
    for _, row in given[faulty].head(1).iterrows():
        cell = row[source] if isinstance(row[source], str) else f"{row[source]:g}"
        raise GadidError(
            f"Column '{name}': {cell}, for {row.stock} in {row.year_class}, {problem}. Correct it "
            f"or, if it marks a missing value, add: --missing={cell}"
        )
