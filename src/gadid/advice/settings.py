"""What to advise, from the keys that the flags, `gadid.advise` and config.yaml share."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gadid.core.errors import GadidError
from gadid.fitting.settings import FitSettings
from gadid.intake.options import as_list

ADVICE_KEYS = (
    *("fbar", "b_lim", "ssb_error", "biology_years", "selection_years", "plus_group"),
    "fill_weights",
    *("f_error", "f_phi", "f_grid", "draws", "bayes", "warming", "effect", "temperatures"),
)
# EqSim's own default.
CURVES = ("ricker", "beverton_holt", "hockey_stick")
B_LIM_CANDIDATES = ("break", "lowest_good", "lowest")
EFFECTS = ("auto", "own", "pooled", "none")
# Closest together at low F, so that one grid serves slow and fast stocks.
F_GRID = tuple(2 * (step / 39) ** 2 for step in range(40))
F_VALUES = (5, 400)
WARMING_C = (1.0, 2.0, 3.0)
MOST_WARMING_C = 10
# The lowest and highest value of each plain number.
RANGES = {
    "ssb_error": (0, 2),
    "biology_years": (1, 1000),
    "selection_years": (1, 1000),
    "f_error": (0, 1),
    "f_phi": (-0.95, 0.95),
    "draws": (100, 20_000),
    "seed": (0, 2**53),
}
SWITCHES = ("plus_group", "fill_weights", "bayes")
WHOLE = ("biology_years", "selection_years", "draws", "seed")


@dataclass(frozen=True)
class AdviceSettings:
    """docs/advice.md explains each. `path` and `temperatures` are files or DataFrames.

    `effect` is one of EFFECTS, or a slope and its standard error.
    """

    curves: tuple[str, ...] = CURVES
    years: tuple[float, float] = FitSettings.years
    fbar: tuple[int, int] | None = None
    b_lim: float | str | None = None
    ssb_error: float = 0.2
    biology_years: int = 10
    selection_years: int | None = None
    plus_group: bool | None = None
    fill_weights: bool = False
    f_error: float = 0.212
    f_phi: float = 0.423
    f_grid: tuple[float, ...] = F_GRID
    draws: int = 1000
    bayes: bool = False
    warming_c: tuple[float, ...] | None = None
    path: Any = None
    effect: str | tuple[float, float] = "auto"
    temperatures: Any = None
    seed: int = FitSettings.seed

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "AdviceSettings":
        given = {key: value for key, value in settings.items() if value is not None}
        fitting = FitSettings.of({key: given.get(key) for key in ("curve", "years")})
        chosen: dict[str, Any] = {"years": fitting.years}
        if as_list(given.get("curve")):
            chosen["curves"] = fitting.curves
        chosen |= {key: bool(given[key]) for key in SWITCHES if key in given}
        chosen |= {key: _number(key, given[key]) for key in RANGES if key in given}
        parsers = {"fbar": _fbar, "b_lim": _b_lim, "f_grid": _f_grid, "effect": _effect}
        chosen |= {key: parse(given[key]) for key, parse in parsers.items() if key in given}
        if "temperatures" in given:
            chosen["temperatures"] = _table(given["temperatures"])
        if "warming" in given:
            chosen |= _warming(given["warming"])
        return cls(**chosen)

    @property
    def files(self) -> list[Path]:
        return [table for table in (self.path, self.temperatures) if isinstance(table, Path)]


def _floats(given: Any, separator: str) -> list[float]:
    """NaN for whatever is not a finite number."""
    found = []
    for part in (part for item in as_list(given) for part in re.split(separator, str(item))):
        try:
            found.append(float(part) if math.isfinite(float(part)) else math.nan)
        except ValueError:
            found.append(math.nan)
    return found


def _wrong(key: str, given: Any, remedy: str) -> GadidError:
    return GadidError(f"--{key.replace('_', '-')} is {given!r}. Give {remedy}")


def _number(key: str, given: Any) -> float:
    (lowest, highest), values = RANGES[key], _floats(given, ",")
    if len(values) != 1 or not lowest <= values[0] <= highest or (key in WHOLE and values[0] % 1):
        raise _wrong(key, given, f"a {'whole ' * (key in WHOLE)}number from {lowest} to {highest}.")
    return int(values[0]) if key in WHOLE else values[0]


def _fbar(given: Any) -> tuple[int, int]:
    ages = _floats(given, "[-:–]")
    if len(ages) not in (1, 2) or any(age % 1 for age in ages) or ages[0] > ages[-1]:
        raise _wrong("fbar", given, "the first and last age of mean F, such as 3-6.")
    return int(ages[0]), int(ages[-1])


def _b_lim(given: Any) -> float | str:
    if (name := str(given).replace("-", "_")) in B_LIM_CANDIDATES:
        return name
    if len(values := _floats(given, ",")) != 1 or not values[0] > 0:
        raise _wrong("b_lim", given, f"tonnes, or one of: {', '.join(B_LIM_CANDIDATES)}.")
    return values[0]


def _f_grid(given: Any) -> tuple[float, ...]:
    first, last, step = values if len(values := _floats(given, ":")) == 3 else [math.nan] * 3
    count = int((last - first) / step + 1e-6) + 1 if 0 <= first < last <= 10 and step > 0 else 0
    if not F_VALUES[0] <= count <= F_VALUES[1]:
        remedy = f"FROM:TO:STEP, such as 0:1.5:0.05, with {F_VALUES[0]} to {F_VALUES[1]} values."
        raise _wrong("f_grid", given, remedy)
    return tuple(round(first + k * step, 10) for k in range(count))


def _effect(given: Any) -> str | tuple[float, float]:
    if isinstance(given, str) and given in EFFECTS:
        return given
    slope, error, *more = [*(_floats(given, ":") or [math.nan]), 0.0]
    if len(more) > 1 or not (abs(slope) <= 3 and 0 <= error <= 3):
        remedy = "own, pooled or none, or the change in log recruits for each °C with its "
        raise _wrong("effect", given, remedy + "standard error, such as: --effect=-0.2:0.1")
    return slope, error


def _table(given: Any) -> Any:
    return Path(given).expanduser() if isinstance(given, str | Path) else given


def _warming(given: Any) -> dict[str, Any]:
    """Degrees, or else a table that holds a path."""
    if hasattr(given, "columns"):
        return {"path": given}
    degrees, items = _floats(given, ","), as_list(given)
    if len(items) == 1 and math.isnan(degrees[0]) and Path(str(items[0])).expanduser().is_file():
        return {"path": _table(items[0])}
    if not all(abs(value) <= MOST_WARMING_C for value in degrees):
        remedy = f"up to {MOST_WARMING_C} °C, such as 1,2,3, or a file of years and temperatures."
        shown = " ".join(map(str, items))
        raise _wrong("warming", shown, remedy + " No file has that name." * (len(items) == 1))
    return {"warming_c": tuple(sorted(set(degrees) - {0}))}
