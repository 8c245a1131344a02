"""The forms in which a value may come: as a flag's text, from Python, or from YAML."""

import math
import re
from collections.abc import Iterable, Sequence
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from gadid.core.errors import GadidError

if TYPE_CHECKING:
    from pandas import DataFrame

# YAML reads a stock called 7 as a number.
Names: TypeAlias = str | int | Sequence[str | int]
Table: TypeAlias = Union[str, Path, "DataFrame"]
# Each limit on a number, by its keyword in JSON Schema: its words, and whether a value meets it.
LIMITS = {
    "minimum": ("at least", lambda value, limit: value >= limit),
    "exclusiveMinimum": ("above", lambda value, limit: value > limit),
    "maximum": ("at most", lambda value, limit: value <= limit),
    "exclusiveMaximum": ("below", lambda value, limit: value < limit),
}


def wrong(flag: str, given: Any, remedy: str) -> GadidError:
    return GadidError(f"{flag} is {given!r}. Give {remedy}")


def as_list(value: Any) -> list[Any]:
    """A setting that may be absent, one value or several."""
    if value is None:
        return []
    return [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)


def names(given: Any) -> tuple[str, ...]:
    return tuple(map(str, as_list(given)))


def table(given: Any) -> Any:
    return Path(given).expanduser() if isinstance(given, str | Path) else given


def floats(given: Any, separator: str) -> list[float]:
    """NaN for whatever is not a finite number."""
    found = []
    for part in (part for item in as_list(given) for part in re.split(separator, str(item))):
        try:
            found.append(float(part) if math.isfinite(float(part)) else math.nan)
        except ValueError:
            found.append(math.nan)
    return found


def number(flag: str, given: Any, is_whole: bool, **limits: float) -> float:
    value = found[0] if len(found := floats(given, ",")) == 1 else math.nan
    is_within = all(LIMITS[name][1](value, limit) for name, limit in limits.items())
    if math.isnan(value) or not is_within or (is_whole and value % 1):
        remedy = f"a {'whole ' * is_whole}number {limits_in_words(**limits)}"
        raise wrong(flag, given, f"{remedy.strip()}.")
    # A float would round a long seed.
    return int(given if isinstance(given, Integral) else value) if is_whole else value


def limits_in_words(**limits: Any) -> str:
    """Such as "from 0 to 2", or "that is above 0"."""
    if {"minimum", "maximum"} <= limits.keys():
        return f"from {limits['minimum']} to {limits['maximum']}"
    words = [f"{LIMITS[name][0]} {limit}" for name, limit in limits.items() if name in LIMITS]
    return f"that is {' and '.join(words)}" if words else ""


def choice(flag: str, given: Any, choices: Sequence[Any]) -> Any:
    if given not in choices:
        raise wrong(flag, given, " or ".join(map(str, choices)))
    return given
