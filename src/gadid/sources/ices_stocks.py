"""One species' stocks in ICES' Stock Assessment Graphs, with word of each choice that is made."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from gadid.core.errors import GadidError, suggest
from gadid.core.layout import BUNDLE
from gadid.core.notices import Notice
from gadid.intake.area_names import fao_codes
from gadid.intake.databases import NOT_ABSOLUTE, SPAWNERS
from gadid.intake.units import words
from gadid.sources.species import Species
from gadid.sources.stocks import THOUSANDS, TONNES, Stock

# Each stock's label, and what its key or ICES' table does not say, or says wrongly.
EXCEPTIONS_FILE = BUNDLE / "resources" / "ices_stocks.csv"
# Some relative series are labelled as tonnes. No assessed stock has always been as small as this.
LEAST_SSB_T = 100
SAG_COLUMNS = [
    *("fishstock", "AssessmentKey", "AssessmentYear", "Purpose", "Year"),
    *("SSB", "stockSizeDescription", "stockSizeUnits"),
    *("recruitment", "high_recruitment", "recruitment_age"),
]


@dataclass(frozen=True)
class IcesStocks:
    """`table` is as a user would give it. `assumed` has, by stock, its areas, limits and months."""

    table: pd.DataFrame
    assumed: dict[str, Stock]
    notices: list[Notice]


def ices_stocks(
    species: Species, files: Sequence[Path], listed: Mapping[str, Stock], wanted: Sequence[str] = ()
) -> IcesStocks:
    """`listed` has what the user's stocks.csv says of any stock, and `wanted` those of --stock."""
    rows = pd.concat(map(_read, files), ignore_index=True)
    rows = rows[rows.fishstock.str.startswith(f"{species.code}.")]
    keys, exceptions = sorted(rows.fishstock.unique()), _exceptions()
    for stock in listed:
        if stock.lower().startswith(f"{species.code}.") and stock not in keys:
            raise GadidError(f"stocks.csv: ICES has no stock '{stock}'. {suggest(stock, keys)}")
    chosen: dict[str, pd.DataFrame] = {}
    assumed: dict[str, Stock] = {}
    reasons: dict[str, str] = {}
    for stock in keys:
        told = exceptions.get(stock, {}) | listed.get(stock, {})
        try:
            chosen[stock] = _choose(rows[rows.fishstock == stock], told)
            assumed[stock] = _assumptions(stock, species, exceptions.get(stock, {}), told)
        except _Unusable as reason:
            reasons[stock] = str(reason)
    reasons |= _superseded(rows, assumed, listed)
    notices = [
        Notice("stock_left_out", f"{stock} is left out: {reasons[stock]}.", stock)
        for stock in sorted(reasons)
    ]
    asked = {stock.casefold() for stock in wanted}
    for notice in (notice for notice in notices if str(notice.stock).casefold() in asked):
        raise GadidError(f"{notice} Ask for another --stock.")
    kept = [stock for stock in keys if stock not in reasons]
    if not kept:
        lead = f"ICES' assessments have no stock of {species.name} with SSB and recruits."
        raise GadidError("\n  ".join([f"{lead} Give your own table with --data.", *notices]))
    tables = []
    for stock in kept:
        own, told = chosen[stock], exceptions.get(stock, {}) | listed.get(stock, {})
        tables.append(_series(own, told).assign(species=species.name))
        notices += _account(own, rows[rows.fishstock == stock], told)
    assumed = {stock: assumed[stock] for stock in kept}
    table = pd.concat(tables, ignore_index=True)
    known = {name.casefold() for name in {*table.stock, *table["name"]}}
    for stock in (stock for stock in wanted if stock.casefold() not in known):
        raise GadidError(f"--stock: ICES has no {species.name} '{stock}'. {suggest(stock, kept)}")
    return IcesStocks(table, assumed, [*notices, *_overlaps(assumed)])


class _Unusable(Exception):
    """Why a stock is left out."""


def _read(file: Path) -> pd.DataFrame:
    try:
        rows = pd.read_csv(file, encoding="latin-1", usecols=SAG_COLUMNS, low_memory=False)
    except ValueError as error:
        raise GadidError(
            f"{file} is not in the sag format ({error}). Check config/sources.yaml."
        ) from None
    texts = ["fishstock", "stockSizeDescription", "stockSizeUnits"]
    return rows.assign(**{column: rows[column].fillna("").astype(str) for column in texts})


def _exceptions() -> dict[str, Stock]:
    kinds: dict[str, Any] = {"min_lat": float, "max_lat": float, "recruit_lag": int}
    with EXCEPTIONS_FILE.open(encoding="utf-8", newline="") as file:
        return {
            row["stock"]: {key: kinds.get(key, str)(cell) for key, cell in row.items() if cell}
            for row in csv.DictReader(file)
        }


def _choose(rows: pd.DataFrame, told: Stock) -> pd.DataFrame:
    """The assessment that the user names, or else the latest for advice that has no fault."""
    if "merged_into" in told:
        raise _Unusable(f"stocks.csv says that it is assessed within {told['merged_into']}")
    if "left_out" in told and "source_id" not in told:
        raise _Unusable(told["left_out"])
    rows = rows.sort_values(["AssessmentYear", "AssessmentKey"], ascending=False, kind="stable")
    by_key = {str(key): own for key, own in rows.groupby("AssessmentKey", sort=False)}
    if key := told.get("source_id"):
        where = f"stocks.csv: {told['stock']}: source_id"
        if key not in by_key:
            known = ", ".join(f"{k} ({own.AssessmentYear.iloc[0]})" for k, own in by_key.items())
            raise GadidError(f"{where}: it has no assessment {key}. Use one of: {known}.")
        if fault := _fault(by_key[key], told):
            raise GadidError(f"{where}: in assessment {key}, {fault}. Choose another.")
        return by_key[key]
    for_advice = [own for own in by_key.values() if own.Purpose.iloc[0] == "Advice"]
    for own in for_advice:
        if not _fault(own, told):
            return own
    raise _Unusable(
        _fault(for_advice[0], told) if for_advice else "it has no assessment for advice"
    )


def _fault(rows: pd.DataFrame, told: Stock) -> str:
    measure, unit = rows.stockSizeDescription.iloc[0], rows.stockSizeUnits.iloc[0]
    if rows.SSB.isna().all():
        return "it has no estimates of SSB"
    if re.search(NOT_ABSOLUTE, words(f"{measure} {unit}")):
        return f"its stock size is a relative index ({measure or unit})"
    if unit not in ("", "tonnes"):
        return f"its stock size is in '{unit}', not tonnes"
    if rows.SSB.max() * TONNES[told.get("ssb_unit", "t")] < LEAST_SSB_T:
        return f"its stock size is at most {rows.SSB.max():.2g}, so it is a relative index"
    if measure and not re.search(SPAWNERS, words(measure)):
        return f"its stock size is '{measure}', not SSB"
    if rows.recruitment.isna().all():
        return "it has no estimates of recruits"
    if rows.Year.duplicated().any():
        return "it has several series for each year, which ICES' table does not tell apart"
    if rows.recruitment_age.isna().all() and "recruit_age" not in told:
        return "its recruits' age is not stated. Give recruit_age in stocks.csv"
    return ""


def _assumptions(stock: str, species: Species, exception: Stock, told: Stock) -> Stock:
    limits: Stock = {key: exception[key] for key in ("min_lat", "max_lat") if key in exception}
    months = {"months": exception.get("months", species.months)}
    if "areas" in told and told["areas"] != exception.get("areas"):
        return months  # The user's areas are not cut to gadid's latitudes.
    try:
        codes = fao_codes(exception.get("areas", stock.partition(".")[2]))
    except GadidError:
        raise _Unusable("its key names no areas. Give its areas in stocks.csv") from None
    return {"areas": " ".join(codes), **limits, **months}


def _superseded(
    rows: pd.DataFrame, assumed: Mapping[str, Stock], listed: Mapping[str, Stock]
) -> dict[str, str]:
    """A stock that is no longer assessed, where one that came later has taken all of its areas."""
    years = rows.groupby("fishstock").AssessmentYear
    first, last = years.min(), years.max()
    return {
        old: f"since {first[new]} its areas are assessed within {new}"
        for old, own in assumed.items()
        for new, other in assumed.items()
        if first[new] > last[old]
        and "source_id" not in listed.get(old, {})
        and (codes := own.get("areas", "").split())
        and codes == _within(own, other)
    }


def _within(stock: Stock, other: Stock) -> list[str]:
    """Those of a stock's areas that lie in the other's."""
    souths = [own.get("min_lat", -90) for own in (stock, other)]
    if max(souths) >= min(own.get("max_lat", 90) for own in (stock, other)):
        return []
    outer = tuple(f"{code}." for code in other.get("areas", "").split())
    return [code for code in stock.get("areas", "").split() if f"{code}.".startswith(outer)]


def _overlaps(assumed: Mapping[str, Stock]) -> Iterator[Notice]:
    for stock, own in assumed.items():
        for name, other in assumed.items():
            if stock < name and (shared := sorted({*_within(own, other), *_within(other, own)})):
                yield Notice(
                    "areas_overlap",
                    f"{stock} and {name} share {' '.join(shared)}. ICES assesses them apart, so "
                    "both are kept, and that sea floor is habitat of each.",
                    stock,
                )


def _assumed_years(rows: pd.DataFrame) -> pd.Series:
    """Years whose recruits are set for the forecast: from that of the assessment on, and before it
    any last ones that lack the interval of the rest, or repeat the value that follows.
    """
    rows = rows.dropna(subset="recruitment").sort_values("Year", ascending=False)
    is_bare = rows.high_recruitment.isna()
    is_filled = is_bare if not is_bare.all() else rows.recruitment.diff() == 0
    return rows.Year[(is_filled | (rows.Year >= rows.AssessmentYear)).cummin()]


def _years_from_spawning(rows: pd.DataFrame, told: Stock) -> int:
    if "recruit_age" in told:
        return told["recruit_age"]
    return int(rows.recruitment_age.max()) + told.get("recruit_lag", 0)


def _series(rows: pd.DataFrame, told: Stock) -> pd.DataFrame:
    """A row a year class, in tonnes and thousands."""
    recruits = rows[~rows.Year.isin(_assumed_years(rows))].set_index("Year").recruitment
    recruits.index -= _years_from_spawning(rows, told)
    series = pd.DataFrame(
        {
            "ssb_t": rows.set_index("Year").SSB * TONNES[told.get("ssb_unit", "t")],
            "recruits_thousands": recruits * THOUSANDS[told.get("recruit_unit", "thousands")],
        }
    )
    series = (
        series.dropna(how="all").sort_index().loc[told.get("first_year") : told.get("last_year")]
    )
    stock = rows.fishstock.iloc[0]
    return series.reset_index(names="year_class").assign(
        stock=stock,
        name=told.get("name", stock),
        recruit_age=_years_from_spawning(rows, told),
    )


def _account(rows: pd.DataFrame, every: pd.DataFrame, told: Stock) -> Iterator[Notice]:
    first = rows.iloc[0]
    stock, lag = first.fishstock, _years_from_spawning(rows, told)
    text = (
        f"{stock}: ICES' assessment of {first.AssessmentYear} (key {first.AssessmentKey}), whose "
        f"recruits are paired with the SSB of {_years_before(lag)}."
    )
    if "recruit_lag" in told and "recruit_age" not in told:
        text += " It spawns in autumn, and ICES counts its age in winter rings."
    later = every[(every.AssessmentYear > first.AssessmentYear) & (every.Purpose == "Advice")]
    if len(later) and "source_id" not in told:
        latest = later[later.AssessmentKey == later.AssessmentKey.max()]
        text += f" In that of {latest.AssessmentYear.iloc[0]}, {_fault(latest, told)}."
    if len(years := sorted(_assumed_years(rows))):
        listed = ", ".join(map(str, years))
        text += f" The recruits of {listed} are left out, as assumed or barely estimated."
    if ends := [f"{key} {told[key]}" for key in ("first_year", "last_year") if key in told]:
        text += f" stocks.csv limits its year classes: {', '.join(ends)}."
    yield Notice("assessment_used", text, stock)
    if not first.stockSizeDescription or not first.stockSizeUnits:
        text = f"{stock}: ICES' table does not label its stock size in full. It is read as SSB."
        yield Notice("assumed_unit", text, stock)
    for key, what, usual in ("ssb_unit", "SSB", "t"), ("recruit_unit", "recruits", "thousands"):
        if told.get(key, usual) != usual:
            text = f"{stock}: the unit of its {what} is taken as {told[key]}, not {usual}."
            yield Notice("unit_corrected", text, stock)


def _years_before(years: int) -> str:
    return {0: "the same year", 1: "the year before"}.get(years, f"{years} years before")
