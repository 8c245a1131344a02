"""The functions of `gadid` itself. They start no workflow and write nothing."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import pandas as pd

from gadid.advice.settings import AdviceSettings
from gadid.core.errors import GadidError, GadidWarning
from gadid.fitting.settings import FitSettings
from gadid.intake.at_age.reading import read_stocks_at_age
from gadid.intake.options import ReadOptions
from gadid.intake.stock_table import read_stock_table
from gadid.panel.user_stocks import by_year_class, tidy_table, units_note, usable_rows

if TYPE_CHECKING:
    from gadid.advice_result import Advice
    from gadid.forecast_result import RecruitForecast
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
    taxon: str | None = None,
    seed: int = FitSettings.seed,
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
    posterior in the summary, under the priors of the family or order `taxon`.
    The rest are as for `read`.
    """
    settings = dict(locals())
    result = analyse(load(data, settings), settings)
    _warn(result.notices)
    return result


def forecast_recruits(
    data: Source,
    *,
    ahead: int = 3,
    covariate: Names = None,
    years: str | tuple[int | None, int | None] | None = None,
    taxon: str | None = None,
    seed: int = FitSettings.seed,
    stock: Names = None,
    column: Mapping[str, str] | None = None,
    unit: Mapping[str, str] | None = None,
    recruit_age: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    missing: Codes = None,
) -> "RecruitForecast":
    """Forecast each stock's next `ahead` year classes, and test that forecast on its own past.

    Any later SSB and covariates in the table are used. With no `covariate`, temperature is one if
    the table has it. `taxon` names the family or order whose priors to use.
    The rest are as for `read`.
    """
    result = forecast_from(data, dict(locals()), ahead)
    _warn(result.notices)
    return result


def forecast_from(data: Source, settings: Mapping[str, Any], ahead: int) -> "RecruitForecast":
    from gadid.forecast.analysis import horizons_to
    from gadid.forecast_result import RecruitForecast

    horizons, chosen, reading = horizons_to(ahead), FitSettings.of(settings), load(data, settings)
    # The forecast has its own column for the recruits' unit.
    notices = [line for line in reading.notices if line != f"{units_note(reading.usable)}."]
    return RecruitForecast(reading.rows, chosen, horizons, notices)


def advise(
    data: Source,
    *,
    fbar: str | tuple[int, int] | None = None,
    b_lim: float | str | None = None,
    ssb_error: float = AdviceSettings.ssb_error,
    curve: Names = None,
    years: str | tuple[int | None, int | None] | None = None,
    bayes: bool = False,
    biology_years: int = AdviceSettings.biology_years,
    selection_years: int | None = None,
    plus_group: bool | None = None,
    fill_weights: bool = False,
    f_error: float = AdviceSettings.f_error,
    f_phi: float = AdviceSettings.f_phi,
    f_grid: str | tuple[float, float, float] | None = None,
    draws: int = AdviceSettings.draws,
    warming: float | Sequence[float] | Source | None = None,
    effect: str | float | tuple[float, float] = "auto",
    temperatures: Source | None = None,
    seed: int = FitSettings.seed,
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
    from gadid.advice_result import Advice

    chosen = AdviceSettings.of(settings)
    found = read_stocks_at_age(_source(data), ReadOptions.of(settings))
    # Files and sheets are matched by guesswork, which the user must be able to check.
    guessed = [line for line in found.readings if not line.startswith("Column")]
    may_pool = found.rows.species.notna().any() and found.rows.temperature_c.notna().any()
    if settings.get("stock") and may_pool and chosen.effect == "auto":
        guessed.append(
            "Warning: only the chosen stocks inform the effect of temperature. To pool it over the "
            "file, leave out --stock, and give each B_lim in a column b_lim_t."
        )
    return Advice(found.rows, chosen, [*guessed, *found.notices])


def load(data: Source, settings: Mapping[str, Any]) -> Reading:
    table = read_stock_table(_source(data), options=ReadOptions.of(settings))
    rows = by_year_class(table.rows)
    usable = usable_rows(rows, table.notices)
    return Reading(rows, usable.panel, table.readings, usable.notices)


def analyse(reading: Reading, settings: Mapping[str, Any]) -> "StockRecruitFit":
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
