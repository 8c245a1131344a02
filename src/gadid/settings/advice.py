"""How to set reference points, now and under warming."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from gadid.core.errors import GadidError
from gadid.settings.declaration import Group, same_as, setting
from gadid.settings.fitting import FittingGroup
from gadid.settings.general import General
from gadid.settings.values import Table, as_list, floats, names, table, wrong

# EqSim's own default.
CURVES = ("ricker", "beverton_holt", "hockey_stick")
B_LIM_CANDIDATES = ("break", "lowest_good", "lowest")
EFFECTS = ("auto", "own", "pooled", "none")
# Closest together at low F, so that one grid serves slow and fast stocks.
F_GRID = tuple(2 * (step / 39) ** 2 for step in range(40))
F_VALUES = (5, 400)
WARMING_C = (1.0, 2.0, 3.0)
MOST_WARMING_C = 10
# The simulation's numbers end near exp(88), and a stock's own size takes up to exp(25) of that.
MOST_LOG_CHANGE = 60
# The most extreme of some thousands of slopes is about this many standard errors out.
FURTHEST_DRAW = 4


def _fbar(given: Any) -> tuple[int, int] | None:
    if given is None:
        return None
    ages = floats(given, "[-:–]")
    if len(ages) not in (1, 2) or any(age % 1 for age in ages) or ages[0] > ages[-1]:
        raise wrong("--fbar", given, "the first and last age of mean F, such as 3-6.")
    return int(ages[0]), int(ages[-1])


def _b_lim(given: Any) -> float | str | None:
    if given is None:
        return None
    if (name := str(given).replace("-", "_")) in B_LIM_CANDIDATES:
        return name
    if len(values := floats(given, ",")) != 1 or not values[0] > 0:
        raise wrong("--b-lim", given, f"tonnes, or one of: {', '.join(B_LIM_CANDIDATES)}.")
    return values[0]


def _f_grid(given: Any) -> tuple[float, ...]:
    if given is None:
        return F_GRID
    first, last, step = values if len(values := floats(given, ":")) == 3 else [math.nan] * 3
    steps = (last - first) / step + 1e-6 if 0 <= first < last <= 10 and step > 0 else 0
    count = int(min(steps, F_VALUES[1])) + 1
    grid = tuple(round(first + k * step, 10) for k in range(count))
    if not F_VALUES[0] <= len(set(grid)) == count <= F_VALUES[1]:
        remedy = f"FROM:TO:STEP, such as 0:1.5:0.05, with {F_VALUES[0]} to {F_VALUES[1]} values."
        raise wrong("--f-grid", given, remedy)
    return grid


def _effect(given: Any) -> str | tuple[float, float]:
    if isinstance(given, str) and given in EFFECTS:
        return given
    slope, error, *more = [*(floats(given, ":") or [math.nan]), 0.0]
    if len(more) > 1 or not (abs(slope) <= 3 and 0 <= error <= 3):
        remedy = "own, pooled or none, or the change in log recruits for each °C with its "
        raise wrong("--effect", given, remedy + "standard error, such as: --effect=-0.2:0.1")
    return slope, error


def _warming(given: Any) -> Any:
    """Degrees, or else a table that holds a path."""
    if given is None or hasattr(given, "columns"):
        return given
    degrees, items = floats(given, ","), as_list(given)
    if len(items) == 1 and math.isnan(degrees[0]) and table(str(items[0])).is_file():
        return table(items[0])
    if not all(abs(value) <= MOST_WARMING_C for value in degrees):
        remedy = f"up to {MOST_WARMING_C} °C, such as 1,2,3, or a file of years and temperatures."
        shown = " ".join(map(str, items))
        raise wrong("--warming", shown, remedy + " No file has that name." * (len(items) == 1))
    return tuple(sorted(set(degrees) - {0}))


class AdviceGroup(Group):
    """`advice.settings.AdviceSettings` adds the check of each curve. A new field goes last.

    `path` and `temperatures` are files or DataFrames. `effect` is one of EFFECTS, or a slope and
    its standard error.
    """

    TITLE = "Reference points"
    SECTION = "advice"

    curves: tuple[str, ...] = same_as(
        FittingGroup,
        "curve",
        help=f"Draw from this curve. By default, EqSim's: {', '.join(CURVES)}.",
        parse=lambda given: names(given) or CURVES,
    )
    years: tuple[float, float] = same_as(FittingGroup, "years")
    fbar: tuple[int, int] | None = setting(
        None,
        "The ages of mean F, such as 3-6. By default the file's, or else those that gave the "
        "middle 80% of the catch.",
        "FIRST-LAST",
        takes=str | tuple[int, int] | None,
        parse=_fbar,
    )
    b_lim: float | str | None = setting(
        None,
        f"B_lim in tonnes, or a candidate: {', '.join(B_LIM_CANDIDATES)}. By default a fixed rule "
        "picks one.",
        "TONNES",
        parse=_b_lim,
    )
    ssb_error: float = setting(
        0.2,
        "The SD of log SSB, which sets B_pa. Raise it if the assessment's is higher.",
        "SD",
        minimum=0,
        maximum=2,
    )
    biology_years: int = setting(
        10, "Draw biology from this many last years.", "N", minimum=1, maximum=1000
    )
    selection_years: int | None = setting(
        None,
        "Draw selection from this many last years. By default, as for biology.",
        "N",
        minimum=1,
        maximum=1000,
    )
    plus_group: bool | None = setting(
        None, "Whether the last age holds all older fish. It does, unless the file says otherwise."
    )
    fill_weights: bool = setting(False, "Interpolate a missing weight between years.")
    f_error: float = setting(
        0.212, "The SD of the innovations of the yearly error in log F.", "SD", minimum=0, maximum=1
    )
    f_phi: float = setting(
        0.423, "The autocorrelation of the error in log F.", "PHI", minimum=-0.95, maximum=0.95
    )
    f_grid: tuple[float, ...] = setting(
        None,
        f"The values of F that are run. By default {len(F_GRID)} from 0 to {F_GRID[-1]:g}, closest "
        "at low F. In YAML, write a list: [0, 1.5, 0.05].",
        "FROM:TO:STEP",
        takes=str | tuple[float, float, float] | None,
        parse=_f_grid,
    )
    draws: int = setting(1000, "The number of curves.", "N", minimum=100, maximum=20_000)
    bayes: bool = setting(
        False,
        "Draw curves from their posteriors, with AR(1) and vague priors, and not by resampling.",
    )
    warming_c: tuple[float, ...] | None = setting(
        None,
        f"Steps of up to {MOST_WARMING_C} °C, or a file of years and temperatures. By default "
        f"{','.join(f'{step:g}' for step in WARMING_C)}.",
        "DEGREES",
        key="warming",
        takes=float | Sequence[float | str] | Table | None,
        parse=_warming,
    )
    path: Any = None
    effect: str | tuple[float, float] = setting(
        "auto",
        f"Temperature's effect: {', '.join(EFFECTS)}, or SLOPE:ERROR in log recruits for each °C. "
        "In YAML, write a list: [-0.2, 0.1].",
        "WHICH",
        takes=str | float | tuple[float, float],
        parse=_effect,
        # YAML reads 0:0.1 as one number, in base 60, so config.yaml may not hold a number here.
        type=["array", "string"],
    )
    temperatures: Any = setting(
        None,
        "Past temperature by year, if the stock has none.",
        "FILE",
        takes=Table | None,
        parse=table,
    )
    seed: int = same_as(General, "seed")

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> Self:
        chosen = super().of(settings)
        if not isinstance(chosen.warming_c, tuple | None):
            return replace(chosen, warming_c=None, path=chosen.warming_c)
        if isinstance(chosen.effect, tuple):
            _refuse_overflow(*chosen.effect, max(map(abs, chosen.warming_c or WARMING_C)))
        return chosen

    @property
    def files(self) -> list[Path]:
        return [table for table in (self.path, self.temperatures) if isinstance(table, Path)]


def _refuse_overflow(slope: float, error: float, warming_c: float) -> None:
    if (change := (abs(slope) + FURTHEST_DRAW * error) * warming_c) > MOST_LOG_CHANGE:
        raise GadidError(
            f"With --effect={slope:g}:{error:g}, {warming_c:g} °C of warming changes log recruits "
            f"by up to {change:.0f}, and the limit is {MOST_LOG_CHANGE}. Give a smaller --effect, "
            "or less --warming."
        )
