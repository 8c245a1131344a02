"""What the columns of a user's stock-recruit table are called."""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import cache

from gadid.intake.units import RELATIVE, parse_unit, words

# Where two columns could fill one role other than these, the name listed first wins.
ESSENTIAL = ("year", "year_class", "ssb_t", "recruits_thousands")
ALIASES = {
    "stock": "stock, fishstock, fish stock, stockkeylabel, stock key label, stockid, stock id, "
    "stock code, population",
    "name": "name, stock name, stockname",
    "region": "region",
    "species": "species, speciesname, species name, common name, commonname",
    "year": "year, yr, years",
    "year_class": "year class, yearclass, yclass, cohort, brood year, broodyear, brood yr, byr, "
    "birth year",
    "ssb_t": "ssb, stocksize, stock size, spawning stock biomass, spawning biomass, spawnbio, "
    "spawn bio, spawner biomass, spawning stock, mature biomass, spawners, spawner, escapement, s",
    "recruits_thousands": "recruits, recruitment, recruit, rec, recr, r, pred recr, "
    "returns, return",
    "recruit_age": "recruit age, recruitment age, recruitmentage, rec age, recage, "
    "age at recruitment, age",
    "spr0_kg": "spr0, spr 0, sprf0, spr f 0, spr f0, spr",
    "temperature_c": "temperature, temp, sea temperature, sst",
    "habitat_km2": "habitat, habitat area, habitat size",
    "ssb_unit": "ssb unit, ssb units, stocksizeunits, stock size units",
    "recruit_unit": "recruit unit, recruit units, recruitment unit, recruitment units, "
    "unitofrecruitment, unit of recruitment",
    # These are in the exports of databases of assessments.
    "measure": "stocksizedescription, stock size description",
    "assessment": "assessmentkey, assessment key",
    "assessment_year": "assessmentyear, assessment year",
    "component": "assessmentcomponent, assessment component",
    "purpose": "purpose",
}
# Each pattern's factor and offset to gadid's own unit. `units` has those of spawners and recruits.
UNITS: dict[str, dict[str, tuple[float, float]]] = {
    "spr0_kg": {"kg( per recruit| recruit)?": (1, 0), "g": (1e-3, 0)},
    "temperature_c": {
        "c|oc|deg c|degc|celsius|degrees c(elsius)?": (1, 0),
        "k|kelvin": (1, -273.15),
        "f|deg f|degf|fahrenheit": (5 / 9, -160 / 9),
    },
    "habitat_km2": {
        "km2|km 2|sq km": (1, 0),
        "(thousands?|1 ?000|000|10 ?3) km ?2": (1e3, 0),
        "m2": (1e-6, 0),
    },
    "recruit_age": {"years?|yr|y": (1, 0)},
}
SEA_TEMPERATURE_C = (-3, 40)
AMOUNTS = ("ssb_t", "recruits_thousands")
AGE = re.compile(r"\b(?:at )?age ?(\d+)\b")
# Words about a column that do not change what it is.
BEFORE = r"((mean|median|est|estimated|total|annual|female|number of|no of) )+"
AFTER = r"\b(mean|median|est|estimate|estimates|estimated|mle|value|abundance)\b"
TEMPERATURE = r"\b(temperature|temp|sst)\b"
NOT_A_TEMPERATURE = r"\b(anom\w*|sd|se|cv|lag\w*|index|air|z|std|scaled|lower|upper|change)\b"
# Columns that are computed from spawners or recruits, and would give a wrong curve in their place.
DERIVED = {
    "logarithms": r"\b(log|ln|log10|loge)\b|^(log|ln)(ssb|rec|sp|[rs]\b)",
    "recruits per spawner": r"\b(r|rec\w*|returns?) per (s|ss?b|sp\w*|eggs?|females?)\b|\brps\b",
    "deviations": r"\b(rec)?(devs?|deviat\w*|anom\w*|resid\w*)\b",
}
_NAMES = sorted(
    ((alias, column) for column, names in ALIASES.items() for alias in names.split(", ")),
    key=lambda pair: -len(pair[0]),
)


class Match(IntEnum):
    """How well a header fits a role, from best to worst."""

    EXACT = 0
    LOOSE = 1
    UNKNOWN_UNIT = 2


@dataclass(frozen=True)
class Header:
    """A recognised header: gadid's column, the unit as written, and any age that it states."""

    column: str
    unit: str = ""
    age: int | None = None
    alias: str = ""
    match: Match = Match.EXACT


def conversion(column: str, unit: str) -> tuple[float, float] | None:
    """The factor and offset from a unit to the column's own, if the unit is known."""
    if not words(unit):
        return 1.0, 0.0
    if column not in AMOUNTS:
        known = UNITS.get(column, {}).items()
        return next((found for pattern, found in known if re.fullmatch(pattern, words(unit))), None)
    if (parsed := parse_unit(unit)) is None:
        return None
    if column == "ssb_t":
        return (parsed.tonnes, 0.0) if parsed.tonnes else None
    return (parsed.multiplier / 1e3, 0.0) if parsed.base in ("fish", "") else None


@cache
def parse_header(text: str) -> Header | None:
    """A known unit may follow the name. Anything in brackets is taken to be a unit."""
    name = words(text)
    if not re.search("[a-z]", name):  # The search for the header tries every number too.
        return None
    spaced = spaced_words(text)
    trimmed = words(re.sub(AFTER, " ", re.sub(f"^{BEFORE}", "", spaced)))
    found = [_named(text, name, Match.EXACT), _named(text, trimmed, Match.LOOSE)]
    if re.search(TEMPERATURE, spaced) and not re.search(NOT_A_TEMPERATURE, spaced):
        unit = unit_in_brackets(text)
        if conversion("temperature_c", unit):
            found.append(Header("temperature_c", unit, match=Match.LOOSE))
    best = min(filter(None, found), key=lambda header: header.match, default=None)
    return None if best and best.column in AMOUNTS and derived(text) else best


def spaced_words(text: str) -> str:
    """With camelCase taken apart too."""
    return words(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text))


def derived(text: str) -> str | None:
    """What a header says that its column holds, if that is among DERIVED."""
    name = spaced_words(text.replace("/", " per "))
    return next((kind for kind, pattern in DERIVED.items() if re.search(pattern, name)), None)


def unit_in_brackets(text: str) -> str:
    """What the last brackets of a header hold, but for an age."""
    return words(AGE.sub("", words("".join(re.findall(r"[(\[]([^()\[\]]*)", text)[-1:]))))


def stated_age(text: str) -> int | None:
    stated = AGE.search(words(text))
    return int(stated[1]) if stated else None


def _named(text: str, name: str, match: Match) -> Header | None:
    ageless = words(AGE.sub(" ", name))
    for alias, column in _NAMES:
        is_recruits = column == "recruits_thousands"
        own = ageless if is_recruits else name
        if own != alias and not own.startswith(f"{alias} "):
            continue
        if column == "recruit_age" and stated_age(name) is not None:
            continue
        unit, age = own[len(alias) :].strip().removeprefix("in "), None
        if is_recruits:
            age = stated_age(name)
            # Stock Synthesis' recruits are always of age 0.
            if alias == "pred recr" or (alias, unit) == ("recruit", "0"):
                unit, age = "thousands", 0
        if column not in (*AMOUNTS, *UNITS):
            if not unit or _bracketed(text, unit):
                return Header(column, "", None, alias, Match.LOOSE if unit else match)
        elif conversion(column, unit) or (column in AMOUNTS and parse_unit(unit)):
            return Header(column, unit, age, alias, match)
        elif _bracketed(text, unit) or (column in AMOUNTS and re.search(RELATIVE, unit)):
            return Header(column, unit, age, alias, Match.UNKNOWN_UNIT)
    return None


def _bracketed(text: str, unit: str) -> bool:
    """Whether all of `unit` stands after the header's first bracket."""
    return set(unit.split()) <= set(
        words("".join(re.split(r"[(\[]", text, maxsplit=1)[1:])).split()
    )
