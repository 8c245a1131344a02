"""Which column of a user's table plays which role."""

import re
from dataclasses import dataclass

import pandas as pd

from gadid.core.errors import GadidError, suggest
from gadid.core.notices import Notice
from gadid.intake.cells import UNNAMED, Cells
from gadid.intake.headers import (
    ALIASES,
    AMOUNTS,
    ESSENTIAL,
    SEA_TEMPERATURE_C,
    Header,
    Match,
    conversion,
    derived,
    parse_header,
    spaced_words,
    stated_age,
    unit_in_brackets,
)
from gadid.intake.numbers import is_numeric
from gadid.intake.options import ROLE_OF, ReadOptions, flag
from gadid.intake.units import parse_unit, words

# What a header might hold if it fills a role under a name that is not known. These only word the
# flags of a refusal, and are never taken on trust.
HINTS = {
    "year": r"year|yr|^y$|^t$|time|season",
    "ssb_t": r"ssb|spawn|escap|^esc|^sb|^sp|adult|parent|matur|stock|biomass|^s\b|egg",
    "recruits_thousands": r"rec|return|^r\b|^r\d|age ?\d|smolt|juven|progeny|offspring|^n\d",
}
UNLIKELY = (
    r"\b(lo|low|lower|hi|high|upper|cv|sd|se|std|min|max|units?|description)\b"
    r"|\bstock ?(n|wt|key|id)\b|catch|landing|weight"
)
MOST_SHOWN = 40
NEEDS_AMOUNTS = "The curves need the spawners and recruits themselves, so compute those first."


class NoTable(GadidError):
    """The sheet lacks a column that is needed. `found` counts those that it has."""

    def __init__(self, message: str, found: int = 0) -> None:
        super().__init__(message)
        self.found = found


@dataclass(frozen=True)
class Roles:
    """By gadid's column: the header that fills it, and what that header says."""

    source: dict[str, str]
    said: dict[str, Header]

    def drop(self, column: str) -> None:
        del self.source[column], self.said[column]


def assign_roles(cells: Cells, options: ReadOptions, notices: list[Notice]) -> Roles:
    """The user's word comes first, and then the best match of each header that is left."""
    roles = Roles({}, {})
    for column, wanted in options.headers.items():
        if wanted:
            roles.source[column] = text = find_header(cells, column, wanted)
            roles.said[column] = _as_told(column, text)
            if column in AMOUNTS and column not in options.units and (kind := derived(text)):
                raise GadidError(
                    f"{cells.path}: column '{text}' looks like {kind}. {NEEDS_AMOUNTS} If it "
                    f"does hold those, give their unit: {flag('unit', column, 'UNIT')}"
                )
    closed = set(options.headers)
    if roles.source.keys() & {"year", "year_class"}:
        closed |= {"year", "year_class"}
    free = {text: parse_header(text) for text in cells.table if text not in roles.source.values()}
    for column in (column for column in ALIASES if column not in closed):
        fitting = {text: said for text, said in free.items() if said and said.column == column}
        if fitting and (best := _best(cells, column, fitting, notices)):
            roles.source[column], roles.said[column] = best, fitting[best]
    _read_by_content(cells, roles, closed, notices)
    missing = [column for column in AMOUNTS if column not in roles.source]
    if not roles.source.keys() & {"year", "year_class"}:
        missing.insert(0, "year")
    if missing:
        raise NoTable(_refusal(cells, roles, missing, options), 3 - len(missing))
    return roles


def listed(headers: list[str]) -> str:
    more = f" and {len(headers) - MOST_SHOWN} more" * (len(headers) > MOST_SHOWN)
    return ", ".join(f"'{text}'" for text in headers[:MOST_SHOWN]) + more


def find_header(cells: Cells, column: str, wanted: str) -> str:
    headers = list(cells.table)
    alike = [text for text in headers if words(text) == words(wanted)]
    if wanted not in headers and len(alike) != 1:
        raise NoTable(
            f"{cells.path}: {flag('column', column, wanted)}: there is no such column. "
            f"{suggest(wanted, headers)}"
        )
    return wanted if wanted in headers else alike[0]


def _as_told(column: str, text: str) -> Header:
    """What a header says of its unit and age, when the user has named its role."""
    said = parse_header(text)
    if said and said.column == column:
        return Header(column, said.unit, said.age, said.alias)
    last_words = [" ".join(words(text).split()[-count:]) for count in (2, 1) if " " in words(text)]
    # In "Predicted recruits", the last word does not say that they are counted one by one.
    last_words = [unit for unit in last_words if unit != "recruits"]
    known = [unit for unit in last_words if conversion(column, unit) and len(unit) > 1]
    unit = unit_in_brackets(text) or next(iter(known), "")
    if column in AMOUNTS and not unit:
        unit = next((unit for unit in last_words if unit != "n" and parse_unit(unit)), "")
    return Header(column, unit, stated_age(text), words(text))


def _best(
    cells: Cells, column: str, fitting: dict[str, Header], notices: list[Notice]
) -> str | None:
    best = min(said.match for said in fitting.values())
    tied = [text for text, said in fitting.items() if said.match == best]
    if column in ESSENTIAL and f"{tied[0]} #2" in cells.table:
        tied.append(f"{tied[0]} #2")
    if len(tied) == 1 or all(cells.table[text].equals(cells.table[tied[0]]) for text in tied):
        return tied[0]
    choice = flag("column", column, tied[0])
    doubt = f"columns '{tied[0]}' and '{tied[1]}' both look like {ROLE_OF.get(column)}"
    if column in ESSENTIAL:
        raise GadidError(f"{cells.path}: {doubt}. Say which it is, such as: {choice}")
    if column == "temperature_c":
        notices.append(
            Notice(
                "two_temperatures",
                f"The {doubt}, so neither is taken for it. To choose, add: {choice}",
            )
        )
        return None
    names = [*ALIASES[column].split(", "), ""]
    return min(tied, key=lambda text: names.index(fitting[text].alias))


def _read_by_content(cells: Cells, roles: Roles, closed: set[str], notices: list[Notice]) -> None:
    """The few roles that a header alone cannot settle."""
    table, source = cells.table, roles.source

    def numbers(text: str) -> pd.Series:
        return pd.to_numeric(table[text].astype(str).str.replace(",", "."), errors="coerce")

    # In FSA's tables, `stock` is the spawners.
    if "ssb_t" not in {*source, *closed} and "stock" in source.keys() - closed:
        values = table[source["stock"]]
        if is_numeric(values) and values.nunique() > len(values) / 2:
            source["ssb_t"], roles.said["ssb_t"] = (
                source["stock"],
                _as_told("ssb_t", source["stock"]),
            )
            roles.drop("stock")
    # R's row names have no header.
    first = UNNAMED.format(1)
    undated = not {"year", "year_class"} & {*source, *closed}
    if undated and first in table and numbers(first).between(1800, 2200).all():
        source["year"], roles.said["year"] = first, Header("year")
    said = roles.said.get("temperature_c")
    if said and said.match != Match.EXACT and not conversion("temperature_c", said.unit):
        roles.drop("temperature_c")
    elif said and said.match != Match.EXACT and not said.unit:
        text = source["temperature_c"]
        if (
            not is_numeric(table[text])
            or not numbers(text).dropna().between(*SEA_TEMPERATURE_C).all()
        ):
            notices.append(
                Notice(
                    "not_temperature",
                    f"Column '{text}' is not taken for temperature: it is not all in °C.",
                )
            )
            roles.drop("temperature_c")


def _refusal(cells: Cells, roles: Roles, missing: list[str], options: ReadOptions) -> str:
    if cells.table.columns.empty:
        return f"{cells.path}: no header was found. Give a table of year, SSB and recruits."
    taken = [roles.source.get(column) for column in ESSENTIAL]
    numeric = [
        text for text in cells.table if text not in taken and _has_numbers(cells.table[text])
    ]
    likely = [t for t in numeric if not derived(t) and not re.search(UNLIKELY, spaced_words(t))]
    guesses: dict[str, str] = {}
    for column in reversed(missing):
        free = (text for text in likely if text not in guesses.values())
        guesses[column] = next((t for t in free if re.search(HINTS[column], words(t))), "HEADER")
    flags = [flag("column", column, guesses[column]) for column in missing]
    names = " or ".join(ROLE_OF[column] for column in missing)
    sentences = [f"no column for {names}. Its columns are {listed(list(cells.table))}."]
    if "HEADER" in guesses.values() and (computed := next(filter(derived, numeric), None)):
        sentences.append(f"'{computed}' looks like {derived(computed)}. {NEEDS_AMOUNTS}")
    recruits = guesses.get("recruits_thousands") or roles.source["recruits_thousands"]
    ages = options.recruit_age, _as_told("recruits_thousands", recruits).age
    if ages == (None, None) and not roles.source.keys() & {"year_class", "recruit_age"}:
        sentences.append("N is the recruits' age, or 0 if each row is one year class.")
        flags.append("--recruit-age N")
    sentences.append(f"Name the right ones with flags like these: {' '.join(flags)}")
    return f"{cells.path}: {' '.join(sentences)}"


def _has_numbers(column: pd.Series) -> bool:
    """In its later rows, since the first may hold a unit and the last a footnote."""
    return is_numeric(column) or is_numeric(column.iloc[len(column) // 2 : -1])
