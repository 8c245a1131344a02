"""`gadid.read`, `gadid.fit` and `gadid.advise`. They start no workflow and write nothing."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import pandas as pd

from gadid.core.errors import GadidError, GadidWarning
from gadid.intake.at_age.reading import read_stocks_at_age
from gadid.intake.options import ReadOptions
from gadid.intake.stock_table import read_stock_table
from gadid.panel.user_stocks import by_year_class, tidy_table, usable_rows

if TYPE_CHECKING:
    from gadid.advice_result import Advice
    from gadid.result import StockRecruitFit

Source: TypeAlias = str | Path | pd.DataFrame
Names = str | Sequence[str] | None
Codes = str | float | Sequence[str | float] | None


@dataclass(frozen=True)
class Reading:
    """`rows` has every year class, and `usable` those that can be fitted."""

    rows: pd.DataFrame
    usable: pd.DataFrame
    readings: list[str]
    notices: list[str]


def read(
    data: Source,
    *,
    stock: Names = None,
    column: Mapping[str, str] | None = None,
    unit: Mapping[str, str] | None = None,
    recruit_age: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    missing: Codes = None,
    all_years: bool = False,
) -> pd.DataFrame:
    """The tidy table of a file or a DataFrame: a row for each stock and year class.

    `column` and `unit` are by role, such as `column={"ssb": "Adults"}, unit={"ssb": "kt"}`. With
    `all_years`, the years that lack SSB or recruits stay in. What was assumed or left out comes as
    a GadidWarning, and is in the table's `attrs["notices"]`.
    """
    reading = load(data, locals())
    table = tidy_table(reading.rows if all_years else reading.usable)
    table.attrs = {"readings": reading.readings, "notices": reading.notices}
    _warn(reading.notices)
    return table


def fit(
    data: Source,
    *,
    curve: Names = None,
    covariate: Names = None,
    ar1: bool | Literal["both"] = False,
    years: str | tuple[int | None, int | None] | None = None,
    bayes: bool = False,
    seed: int = 2010,
    stock: Names = None,
    column: Mapping[str, str] | None = None,
    unit: Mapping[str, str] | None = None,
    recruit_age: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    missing: Codes = None,
) -> "StockRecruitFit":
    """Fit stock-recruit curves to each stock of a file or a DataFrame.

    `curve` is any of ricker, beverton_holt, hockey_stick, shepherd and constant, by default all.
    `covariate` names columns, such as `["NAO:lag1", "temperature:quadratic"]`. `bayes` puts the
    posterior in the summary. The rest are as for `read`.
    """
    settings = dict(locals())
    result = analyse(load(data, settings), settings)
    _warn(result.notices)
    return result


def advise(
    data: Source,
    *,
    fbar: str | tuple[int, int] | None = None,
    b_lim: float | str | None = None,
    ssb_error: float = 0.2,
    curve: Names = None,
    years: str | tuple[int | None, int | None] | None = None,
    bayes: bool = False,
    biology_years: int = 10,
    selection_years: int | None = None,
    plus_group: bool | None = None,
    fill_weights: bool = False,
    f_error: float = 0.212,
    f_phi: float = 0.423,
    f_grid: str | tuple[float, float, float] | None = None,
    draws: int = 1000,
    warming: float | Sequence[float] | Source | None = None,
    effect: str | float | tuple[float, float] = "auto",
    temperatures: Source | None = None,
    seed: int = 2010,
    stock: Names = None,
    column: Mapping[str, str] | None = None,
    unit: Mapping[str, str] | None = None,
    recruit_age: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    missing: Codes = None,
) -> "Advice":
    """ICES' reference points for each stock at age of a file, a folder or a DataFrame.

    `fbar` gives the ages of mean F, such as `(3, 6)`. `b_lim` is tonnes, or one of break,
    lowest_good and lowest. `warming` is degrees, or a table of years and temperatures. `effect` is
    own, pooled, none, or a slope and its standard error. docs/advice.md explains the rest.
    """
    result = advice_from(data, dict(locals()))
    _warn([*result.notices, *result.warnings])
    return result


def advice_from(data: Source, settings: Mapping[str, Any]) -> "Advice":
    from gadid.advice.settings import AdviceSettings
    from gadid.advice_result import Advice

    chosen = AdviceSettings.of(settings)
    found = read_stocks_at_age(_source(data), ReadOptions.of(settings))
    # Files and sheets are matched by guesswork, which the user must be able to check.
    guessed = [line for line in found.readings if not line.startswith("Column")]
    return Advice(found.rows, chosen, [*guessed, *found.notices])


def load(data: Source, settings: Mapping[str, Any]) -> Reading:
    table = read_stock_table(_source(data), options=ReadOptions.of(settings))
    rows = by_year_class(table.rows)
    usable = usable_rows(rows, table.notices)
    return Reading(rows, usable.panel, table.readings, usable.notices)


def analyse(reading: Reading, settings: Mapping[str, Any]) -> "StockRecruitFit":
    from gadid.fitting.settings import FitSettings
    from gadid.result import StockRecruitFit

    chosen = FitSettings.of(settings)
    return StockRecruitFit(reading.rows, chosen, reading.notices, bool(settings.get("bayes")))


def _source(data: Source) -> Path | pd.DataFrame:
    if not isinstance(data, str | Path | pd.DataFrame):
        raise GadidError(f"Give a file's path or a pandas DataFrame, not a {type(data).__name__}.")
    return data if isinstance(data, pd.DataFrame) else Path(data).expanduser()


def _warn(notices: Sequence[str]) -> None:
    if notices:
        warnings.warn("\n".join(notices), GadidWarning, stacklevel=3)
