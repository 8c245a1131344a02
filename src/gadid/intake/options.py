"""The roles that a table's columns can have, and what the user has said of them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Self

from gadid.core.errors import GadidError, suggest
from gadid.core.text import quoted
from gadid.intake.area_names import refuse_numbers_in_doubt
from gadid.settings.declaration import keys_of
from gadid.settings.fitting import Covariate
from gadid.settings.reading import OLDEST_RECRUITS as OLDEST_RECRUITS
from gadid.settings.reading import ReadingGroup
from gadid.settings.values import as_list, names

# Each role as users name it, and the column that it fills.
ROLES = {
    "stock": "stock",
    "species": "species",
    "name": "name",
    "region": "region",
    "year": "year",
    "year_class": "year_class",
    "ssb": "ssb_t",
    "recruits": "recruits_thousands",
    "recruit_age": "recruit_age",
    "spr": "spr0_kg",
    "temperature": "temperature_c",
    "habitat": "habitat_km2",
    "area": "area",
    "ssb_unit": "ssb_unit",
    "recruit_unit": "recruit_unit",
}
# The further roles of a stock at age, and those of them that take a unit. `weight` is every weight.
WEIGHTS = ("stock_weight", "catch_weight", "landings_weight")
COUNTS = ("catch_numbers", "landings_numbers", "discards_numbers")
AT_AGE_UNITS = ("numbers", "weight", *WEIGHTS, *COUNTS)
AT_AGE_ROLES = (
    *("age", "numbers", "f", "m", "maturity", *WEIGHTS, *COUNTS, "landed_share"),
    *("f_before_spawning", "m_before_spawning", "fbar_from", "fbar_to", "b_lim_t", "plus_group"),
)
COLUMN_OF = ROLES | {role: role for role in (*AT_AGE_ROLES, *AT_AGE_UNITS)}
ROLE_OF = {column: role for role, column in COLUMN_OF.items()}
READING_KEYS = keys_of(ReadingGroup)
WITH_UNITS = ("ssb", "recruits", "spr", "temperature", "habitat")


class ReadOptions(ReadingGroup):
    """`headers` and `units` are keyed by gadid's columns. An empty header fills no role."""

    covariates: tuple[Covariate, ...] = ()

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> Self:
        chosen = super().of(settings)
        try:
            refuse_numbers_in_doubt(as_list(settings.get("area")))
        except GadidError as error:
            raise GadidError(f"area: {error}") from None
        return replace(
            chosen,
            headers=_by_column("--column", chosen.headers, (*ROLES, *AT_AGE_ROLES)),
            units=_by_column("--unit", chosen.units, (*WITH_UNITS, *AT_AGE_UNITS)),
            covariates=tuple(map(Covariate.parse, names(settings.get("covariate")))),
        )


def flag(name: str, column: str, value: str) -> str:
    """Such as `--column 'ssb=Adult biomass'`, ready to paste into a shell."""
    return f"--{name} {quoted(f'{ROLE_OF[column]}={value}')}"


def _by_column(name: str, given: Mapping[str, str], roles: Iterable[str]) -> dict[str, str]:
    found = {}
    for key, value in given.items():
        role = ROLE_OF.get(key, key.lower().replace("-", "_"))
        if role not in roles:
            raise GadidError(f"{name}: '{key}' is not a role. {suggest(role, roles)}")
        found[COLUMN_OF[role]] = value
    return found
