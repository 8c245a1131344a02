"""A user's table as a panel, with word of all that was left out and of all that looks wrong."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from gadid.core.columns import COLUMNS, NO_SPECIES, OTHER
from gadid.core.errors import GadidError
from gadid.core.names import RESERVED, safe_names
from gadid.core.notices import Notice
from gadid.intake.amounts import UNIT_RECORD
from gadid.intake.options import ReadOptions
from gadid.intake.stock_table import read_stock_table
from gadid.intake.validity import PER_STOCK
from gadid.panel.assembly import split_usable
from gadid.panel.available import Available
from gadid.panel.doubts import doubts, stocks_on_a_curve
from gadid.panel.joining import with_joined
from gadid.panel.stock_areas import mapped_stocks, with_regions
from gadid.panel.stock_details import with_details
from gadid.sources.stocks import Stock

MIN_YEAR_CLASSES = 5
OPTIONAL = {"spr0_kg": "SPR", "temperature_c": "temperature", "habitat_km2": "habitat area"}


@dataclass(frozen=True)
class OwnPanel:
    panel: pd.DataFrame
    dropped: pd.DataFrame
    notices: list[Notice]


@dataclass(frozen=True)
class OwnTable:
    """`rows` are by year class, before any are left out. `mapped` are the stocks whose areas are
    known, and `at_age` those that allow advice.
    """

    rows: pd.DataFrame
    notices: list[Notice]
    readings: list[Notice]
    mapped: list[Stock]
    at_age: list[str]


def read_table(
    source: Path | pd.DataFrame,
    options: ReadOptions,
    listed: Mapping[str, Stock] | None = None,
    assumed: Mapping[str, Stock] | None = None,
) -> OwnTable:
    """How every command and the workflow read a table, with the files that are joined to it.

    By stock, `listed` is what the user's stocks.csv says, and `assumed` what gadid would assume.
    """
    table = read_stock_table(source, options=options)
    rows, of_details = with_details(table.rows, listed or {})
    rows, of_joins = with_joined(by_year_class(rows), options)
    mapped, of_areas = mapped_stocks(rows, table.areas, listed or {}, assumed or {}, options)
    rows, of_regions = with_regions(rows, mapped)
    notices = [*table.notices, *of_details, *of_joins, *of_areas, *of_regions]
    at_age = list(table.rows.stock.unique()) if table.allows_advice else []
    return OwnTable(rows, notices, table.readings, mapped, at_age)


def read_own(
    path: Path | pd.DataFrame, decimal: str | None = None, options: ReadOptions | None = None
) -> tuple[pd.DataFrame, list[Notice]]:
    """The table's rows by year class, before any are left out."""
    table = read_table(path, options or ReadOptions(decimal=decimal))
    return table.rows, table.notices


def by_year_class(rows: pd.DataFrame) -> pd.DataFrame:
    """Set recruits beside the SSB and covariates of the year in which they were spawned."""
    spawned = rows.assign(year_class=rows.year_class.fillna(rows.year))
    recruited = rows.assign(year_class=rows.year_class.fillna(rows.year - rows.recruit_age))
    paired = spawned.drop(columns=["year", "recruits_thousands"]).merge(
        recruited[["stock", "year_class", "recruits_thousands"]], how="outer"
    )
    constant = [*PER_STOCK, *UNIT_RECORD]
    given = rows.sort_values("ssb_t", key=pd.Series.isna, kind="stable").groupby("stock")
    paired[constant] = given[constant].first().loc[paired.stock].set_axis(paired.index)
    paired = paired.assign(
        species=_species_codes(paired.species.fillna(NO_SPECIES)),
        name=paired["name"].fillna(paired.stock),
        year_class=paired.year_class.astype(int),
    )
    return paired.sort_values(["species", "stock", "year_class"], ignore_index=True)


def usable_rows(rows: pd.DataFrame, notices: Sequence[str]) -> OwnPanel:
    """The year classes with both SSB and recruits, of the stocks that have enough."""
    panel, dropped = split_usable(rows, need_temperature=False)
    short = panel.groupby("stock").stock.transform("size") < MIN_YEAR_CLASSES
    reason = f"the stock has fewer than {MIN_YEAR_CLASSES} usable year classes"
    dropped = pd.concat([dropped, panel[short].assign(reason=reason)[dropped.columns]])
    panel = panel[~short].reset_index(drop=True)
    last = panel.groupby("stock").year_class.max().reindex(dropped.stock).to_numpy()
    is_awaited = (dropped.year_class > last) & dropped.recruits_thousands.isna()
    dropped["reason"] = dropped.reason.mask(is_awaited, "no recruits yet")
    notices = [Notice.of(notice) for notice in notices]
    for (stock, reason), years in dropped.groupby(["stock", "reason"]).year_class:
        code, fate = "years_left_out", "left out"
        if reason == "no recruits yet":
            code, fate = "no_recruits_yet", "kept, but not fitted"
        notices.append(Notice(code, f"{stock}: {spans(years)} {fate}: {reason}.", stock))
    if panel.empty:
        raise GadidError(
            " ".join([f"No stock has {MIN_YEAR_CLASSES} usable year classes.", *notices[-3:]])
        )
    for stock, years in panel.groupby("stock").year_class:
        if (gaps := np.setdiff1d(range(years.min(), years.max()), years)).size:
            notices.append(
                Notice("gap", f"{stock}: a gap at {spans(gaps)}, which no lag crosses.", stock)
            )
    if note := units_note(panel):
        notices.append(Notice("other_units", f"{note}."))
    return OwnPanel(panel, dropped, [*notices, *doubts(panel)])


def own_panel(rows: pd.DataFrame, notices: Sequence[str]) -> OwnPanel:
    """For models of a whole species, which use an optional column only if all stocks have it."""
    rows, notices = rows.copy(), list(notices)
    for species, own in rows.groupby("species"):
        for column, words in OPTIONAL.items():
            given = own.groupby("stock")[column].count() > 0
            if given.any() and not given.all():
                rows.loc[own.index, column] = np.nan
                notices.append(
                    Notice(
                        "column_not_pooled",
                        f"{species}: the papers' models leave out {words}, because "
                        f"{given.idxmin()} has none.",
                    )
                )
    usable = usable_rows(rows, notices)
    for species, own in usable.panel.groupby("species"):
        if own.temperature_c.notna().any() and (problem := _no_temperature_test(own)):
            usable.notices.append(
                Notice(
                    "temperature_not_tested",
                    f"{species}: temperature is not tested, because {problem}.",
                )
            )
        elif 0 < (lacking := own.temperature_c.isna().sum()) < len(own):
            usable.notices.append(
                Notice(
                    "years_without_temperature",
                    f"{species}: {lacking} year classes have no temperature, so they are left "
                    "out of every model that is compared for temperature's effect.",
                )
            )
    return usable


def pooled_rows(panel: pd.DataFrame, with_temperature: bool) -> pd.DataFrame:
    """The rows that all hierarchical models of a species share."""
    rows = panel[~panel.stock.isin(stocks_on_a_curve(panel))]
    return rows.dropna(subset="temperature_c") if with_temperature else rows


def tidy_table(rows: pd.DataFrame) -> pd.DataFrame:
    """COLUMNS, units that are not those of their names, names, regions, and other numbers."""
    table = rows[COLUMNS].copy()
    if units_note(rows):
        table[["ssb_unit", "recruit_unit"]] = rows[["ssb_held_in", "recruits_held_in"]]
    if "name" in rows and (rows["name"] != rows.stock).any():
        table["name"] = rows["name"]
    if "region" in rows and rows.region.notna().any():
        table["region"] = rows.region
    headers = {column: column.removeprefix(OTHER) for column in rows if column.startswith(OTHER)}
    free = {column: header for column, header in headers.items() if header not in table}
    others = rows[list(headers)].rename(columns=free)
    return pd.concat([table, others], axis=1).reset_index(drop=True)


def units_note(rows: pd.DataFrame) -> str:
    """A caveat, if ssb_t and recruits_thousands hold anything but tonnes and thousands."""
    held = rows.reindex(columns=["ssb_held_in", "recruits_held_in"]).dropna().drop_duplicates()
    others = [pair for pair in held.itertuples(index=False) if pair != ("t", "thousands")]
    if not others:
        return ""
    spawners, recruits = (" or ".join(dict.fromkeys(units)) for units in zip(*others, strict=True))
    some = "For some stocks, spawners" if len(others) < len(held) else "Spawners"
    return f"{some} are in {spawners} and recruits in {recruits}, whatever a label says"


def spans(years: pd.Series | np.ndarray) -> str:
    """Years as runs: 1980-1982, 1990."""
    ordered = np.sort(years)
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def _species_codes(names: pd.Series) -> pd.Series:
    """Names that are safe as folders and targets, and still distinct."""

    def as_target(code: str) -> str:
        is_free = code[:1].isalpha() and code not in RESERVED
        return code if is_free else f"species_{code}".strip("_")

    return names.str.casefold().map(safe_names(names.str.casefold().unique(), as_target))


def survey(
    rows: pd.DataFrame, panel: pd.DataFrame, mapped: Collection[str]
) -> dict[str, Available]:
    """What each species of the panel has. A `mapped` stock gets its ocean data computed.

    `mapped` may be the stocks' `habitat_keys`, which show whether their habitats differ.
    """
    places = mapped if isinstance(mapped, Mapping) else {stock: stock for stock in mapped}
    found = {}
    for species, usable in panel.groupby("species"):
        pooled = pooled_rows(usable, with_temperature=False)
        own = rows[rows.stock.isin(pooled.stock if len(pooled) else usable.stock)]
        given = own.groupby("stock")[list(OPTIONAL)].count() > 0
        computed = given.index.isin(list(mapped))
        has_values = {
            "temperature_c": not _no_temperature_test(usable[usable.stock.isin(own.stock)]),
            "habitat_km2": own.habitat_km2.nunique() > 2,
        }
        temperature, habitat = (
            bool((given[column] | computed).all() and (computed.any() or enough))
            for column, enough in has_values.items()
        )
        habitats = own.habitat_km2.astype(object).fillna(own.stock.map(places))
        found[str(species)] = Available(
            pooled.stock.nunique(),
            temperature,
            habitat and habitats.nunique() > 1,
            spr=bool(given.spr0_kg.all()),
            regions=bool(own.region.notna().all()),
        )
    return found


def _no_temperature_test(panel: pd.DataFrame) -> str | None:
    by_stock = panel.groupby("stock").temperature_c
    if by_stock.count().min() < MIN_YEAR_CLASSES:
        return f"{by_stock.count().idxmin()} has it for only {by_stock.count().min()} year classes"
    if by_stock.nunique().max() < 3:
        return "it is constant within stocks, so its effect cannot be told from the stocks' own"
    return None
