"""What the columns of a user's stock-recruit table are called, and the units that they may have."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

ALIASES = {
    "stock": "stock, stockid, stock id, stock code, fishstock, fish stock, stockkeylabel",
    "name": "name, stock name",
    "region": "region",
    "species": "species, speciesname, species name, common name, commonname",
    "year": "year, yr",
    "year_class": "year class, yearclass, cohort, brood year, birth year",
    "ssb_t": "ssb, stocksize, stock size, spawning stock biomass, spawning biomass, spawners, s",
    "recruits_thousands": "recruits, recruitment, recruit, rec, r",
    "recruit_age": "recruit age, recruitment age, recruitmentage, rec age, age at recruitment, age",
    "spr0_kg": "spr0, spr, spr 0, sprf0, spr f 0, spr f0",
    "temperature_c": "temperature, temp, sst, sea temperature",
    "habitat_km2": "habitat, habitat area, habitat size",
    "ssb_unit": "ssb unit, ssb units, stocksizeunits, stock size units",
    "recruit_unit": "recruit unit, recruitment unit, recruitment units, unitofrecruitment",
    # These are in ICES' exports.
    "measure": "stocksizedescription",
    "assessment": "assessmentkey",
    "assessment_year": "assessmentyear",
    "purpose": "purpose",
}
THOUSAND = "thousand|thousands|000|000s|000 s|1000|1000s|1 000|x1000|x 1000|10 3|103|e03|k"
MILLION = "million|millions|mill|mio|10 6|106|e06"
TONNES = "t|tonne|tonnes|ton|tons|mt|metric tons|metric tonnes"
FISH = "( of)?( fish| individuals| recruits)?"
# Each pattern's factor and offset to gadid's own unit.
UNITS: dict[str, dict[str, tuple[float, float]]] = {
    "ssb_t": {
        TONNES: (1, 0),
        f"kt|kilotonnes|({THOUSAND}) ?(of )?({TONNES})": (1e3, 0),
        f"({MILLION}) (of )?({TONNES})": (1e6, 0),
        "kg": (1e-3, 0),
    },
    "recruits_thousands": {
        f"({THOUSAND}){FISH}": (1, 0),
        f"({MILLION}){FISH}": (1e3, 0),
        f"(billion|billions|10 9|109|e09){FISH}": (1e6, 0),
        "individuals|numbers?|fish|e00|number of individuals( fisheries)?": (1e-3, 0),
    },
    "spr0_kg": {"kg( per recruit| recruit)?": (1, 0), "g": (1e-3, 0)},
    "temperature_c": {
        "c|oc|deg c|degc|celsius|degrees c(elsius)?": (1, 0),
        "k|kelvin": (1, -273.15),
        "f|deg f|degf|fahrenheit": (5 / 9, -160 / 9),
    },
    "habitat_km2": {"km2|km 2|sq km": (1, 0), f"({THOUSAND}) km ?2": (1e3, 0), "m2": (1e-6, 0)},
    "recruit_age": {"years?|yr|y": (1, 0)},
}
RELATIVE = r"\b(relative|rel|ratio|index|bmsy|per)\b"
_NAMES = sorted(
    ((alias, column) for column, names in ALIASES.items() for alias in names.split(", ")),
    key=lambda pair: -len(pair[0]),
)


@dataclass(frozen=True)
class Header:
    """A recognised header: gadid's column, the unit as written, and any age that it states."""

    column: str
    unit: str = ""
    age: int | None = None


def words(text: str) -> str:
    """Lower case, with every run of punctuation as one space."""
    return re.sub(r"[\W_]+", " ", unicodedata.normalize("NFKC", text).casefold()).strip()


def conversion(column: str, unit: str) -> tuple[float, float] | None:
    """The factor and offset from a unit to the column's own, if the unit is known."""
    known = {"": (1.0, 0.0), **UNITS.get(column, {})}
    return next((known[pattern] for pattern in known if re.fullmatch(pattern, words(unit))), None)


@cache
def parse_header(text: str) -> Header | None:
    """A known unit may follow the name. Anything in brackets is taken to be a unit."""
    name = words(text)
    for alias, column in _NAMES:
        if name == alias or name.startswith(f"{alias} "):
            rest, age = name[len(alias) :].strip(), None
            if column == "recruits_thousands" and (stated := re.search(r"(at )?age ?(\d+)", rest)):
                rest, age = words(rest.replace(stated[0], "")), int(stated[2])
            unit = rest.removeprefix("in ")
            bracketed = words(re.split(r"[(\[]", text)[0]) == alias
            relative = column in ("ssb_t", "recruits_thousands") and re.search(RELATIVE, unit)
            if conversion(column, unit) or bracketed or relative:
                return Header(column, unit if column in UNITS else "", age)
    return None
