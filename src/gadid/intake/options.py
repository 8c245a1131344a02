"""What a user can say about a table, where the reader cannot tell."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from gadid.core.errors import GadidError, suggest
from gadid.core.text import quoted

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
# The settings that say how to read a table, as flags, arguments and keys of config.yaml.
READING_KEYS = ("stock", "column", "unit", "recruit_age", "decimal", "encoding", "missing")
WITH_UNITS = ("ssb", "recruits", "spr", "temperature", "habitat")
OLDEST_RECRUITS = 50
MODIFIER = re.compile(r"(?::(linear|quadratic)|:lag ?=? ?([+-]?\d+)|(\^2))$", re.IGNORECASE)


@dataclass(frozen=True)
class Covariate:
    """With a `lag`, a year class takes the value of that many years before it was spawned."""

    header: str
    quadratic: bool = False
    lag: int = 0

    @classmethod
    def parse(cls, text: str) -> "Covariate":
        """Such as `NAO`, `NAO:lag1` or `temperature:quadratic:lag-1`."""
        quadratic, lag = False, 0
        while found := MODIFIER.search(text):
            text = text[: found.start()]
            quadratic |= (found[1] or "").lower() == "quadratic" or bool(found[3])
            lag += int(found[2] or 0)
        return cls(text.strip(), quadratic, lag)

    @property
    def name(self) -> str:
        return f"{self.header}:lag{self.lag}" if self.lag else self.header


@dataclass(frozen=True)
class ReadOptions:
    """`headers` and `units` are keyed by gadid's columns. An empty header fills no role."""

    stocks: tuple[str, ...] = ()
    headers: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    recruit_age: int | None = None
    decimal: str | None = None
    encoding: str | None = None
    missing: tuple[str, ...] = ()
    covariates: tuple[Covariate, ...] = ()

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "ReadOptions":
        """From the keys that the flags, the Python functions and config.yaml share."""
        age, decimal = settings.get("recruit_age"), settings.get("decimal")
        if age is not None and age not in range(OLDEST_RECRUITS + 1):
            raise GadidError(
                f"--recruit-age is {age!r}. Give whole years, from 0 to {OLDEST_RECRUITS}."
            )
        if decimal not in (None, "", ".", ","):
            raise GadidError(f"--decimal is {decimal!r}. Give . or ,")
        return cls(
            stocks=tuple(map(str, as_list(settings.get("stock")))),
            headers=_by_column("--column", settings.get("column"), (*ROLES, *AT_AGE_ROLES)),
            units=_by_column("--unit", settings.get("unit"), (*WITH_UNITS, *AT_AGE_UNITS)),
            recruit_age=None if age is None else int(age),
            decimal=decimal or None,
            encoding=settings.get("encoding") or None,
            missing=tuple(map(str, as_list(settings.get("missing")))),
            covariates=tuple(Covariate.parse(str(x)) for x in as_list(settings.get("covariate"))),
        )


def as_list(value: Any) -> list[Any]:
    """A setting that may be absent, one value or several."""
    if value is None:
        return []
    return [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)


def flag(name: str, column: str, value: str) -> str:
    """Such as `--column 'ssb=Adult biomass'`, ready to paste into a shell."""
    return f"--{name} {quoted(f'{ROLE_OF[column]}={value}')}"


def _by_column(name: str, given: Mapping[str, Any] | None, roles: Iterable[str]) -> dict[str, str]:
    found = {}
    for key, value in (given or {}).items():
        role = ROLE_OF.get(key, key.lower().replace("-", "_"))
        if role not in roles:
            raise GadidError(f"{name}: '{key}' is not a role. {suggest(role, roles)}")
        found[COLUMN_OF[role]] = " ".join(str("" if value is None else value).split())
    return found
