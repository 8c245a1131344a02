"""Read a file of covariates into series by stock, year and month."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from gadid.core.errors import GadidError, suggest
from gadid.core.notices import Notice
from gadid.intake.asides import MOST_LISTED
from gadid.intake.cells import MAY_BE_MISSING, UNNAMED, Cells
from gadid.intake.covariates.dates import date_parts, dates_of, time_role
from gadid.intake.covariates.layouts import (
    VALUE,
    covariate_cells,
    is_number,
    is_telling,
    month_columns,
)
from gadid.intake.headers import parse_header
from gadid.intake.missing_codes import index_codes, without_codes
from gadid.intake.numbers import MISSING, parse_numbers
from gadid.intake.options import ReadOptions
from gadid.intake.roles import listed
from gadid.intake.sheets import read_sheets
from gadid.intake.units import words
from gadid.settings.joining import Join

# The stock of values that serve every stock.
ALL_STOCKS = ""
# Headers that name no series. PSL's CSV files put a whole note in theirs.
NAMELESS = r"(?i)values?|val|data|mean|index|column \d+|\d|.*missing value.*"
# The header of a long table's column that names the series of each row.
VARIABLE = r"variable|var|series|indicator|index|parameter|covariate"
# A month of a daily series needs this many days.
FEWEST_DAYS = 15
KEYS = ["stock", "year", "month"]


@dataclass(frozen=True)
class Series:
    """`values` has KEYS and `value`, where one is known. A yearly series has month 0."""

    name: str
    where: str
    values: pd.DataFrame
    is_nameless: bool = False

    @property
    def is_monthly(self) -> bool:
        return bool(self.values.month.any())

    def of_stock(self, stock: str) -> pd.DataFrame:
        return self.values[self.values.stock.isin([stock, ALL_STOCKS])]


def read_covariates(
    join: Join, options: ReadOptions, stocks: Mapping[str, str], notices: list[Notice]
) -> list[Series]:
    """Every series of every sheet. `stocks` gives the stock that each name, as `words`, means."""
    source = _as_frame(join.source) if not isinstance(join.source, Path) else join.source
    sheets = read_sheets(source, is_telling, options.encoding)
    found = []
    for sheet in sheets:
        if not isinstance(source, Path):
            sheet = replace(sheet, where="The joined DataFrame")
        if not (table := covariate_cells(sheet)):
            if len(sheets) > 1:
                notices.append(Notice("unused_sheets", f"{sheet.where} has no years to join."))
            continue
        own = list(_series_of(*table, options, stocks, notices))
        if len(sheets) > 1 and (stock := stocks.get(words(sheet.name))):
            own = [replace(one, values=one.values.assign(stock=stock)) for one in own]
        elif len(sheets) > 1:
            own = [_nameless(one, sheet.name) for one in own]
        found += own
    if not found:
        raise GadidError(
            f"{sheets[0].where}: there is nothing to join. Give a column of years or dates, with "
            "each year in full, and a column of numbers."
        )
    stem = source.stem if isinstance(source, Path) else "joined"
    return _as_told([_nameless(one, stem) for one in _over_sheets(found)], join)


def first_few(numbers: Collection[int]) -> str:
    more = f" and {len(numbers) - MOST_LISTED} more" * (len(numbers) > MOST_LISTED)
    return ", ".join(map(str, sorted(numbers)[:MOST_LISTED])) + more


def _name_from(stem: str) -> str:
    """One that a formula can use: nao.long gives nao_long."""
    return re.sub(r"^(?=\d|$)", "x", re.sub(r"\W+", "_", stem).strip("_"))


def _as_frame(given: pd.DataFrame) -> pd.DataFrame:
    frame = pd.DataFrame(given)
    if isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex):
        return frame.set_axis(frame.index.astype(str)).rename_axis("date").reset_index()
    return frame


def _nameless(series: Series, stem: str) -> Series:
    if series.is_nameless or not re.fullmatch(NAMELESS, series.name):
        return series
    return replace(series, name=_name_from(stem), is_nameless=True)


def _over_sheets(found: list[Series]) -> Iterator[Series]:
    """Sheets that are each named after a stock make one series."""
    for name in dict.fromkeys(one.name for one in found):
        alike = [one for one in found if one.name == name]
        values = pd.concat([one.values for one in alike], ignore_index=True)
        if len(alike) > 1 and values.stock.nunique() >= len(alike):
            yield replace(alike[0], values=values, where=alike[0].where.split(", sheet '")[0])
        else:
            yield from alike


def _as_told(found: list[Series], join: Join) -> list[Series]:
    """The user's name is for the only series, or picks one of several."""
    if not join.name:
        return found
    picked = [one for one in found if words(one.name) == words(join.name)] or found
    if len(picked) > 1:
        raise GadidError(
            f"{found[0].where} has {len(found)} series, so '{join.name}' must be one of them. "
            f"{suggest(join.name, [one.name for one in found])}"
        )
    return [replace(picked[0], name=join.name, is_nameless=False)]


def _series_of(
    cells: Cells,
    codes: list[str],
    options: ReadOptions,
    stocks: Mapping[str, str],
    notices: list[Notice],
) -> Iterator[Series]:
    times = _time_headers(cells)
    cells = _data_rows(cells, times, notices)
    cells.refuse_overlong()
    free = [text for text in cells.table if text not in times.values()]
    labels = {"stock": _stock_header(cells, free, stocks), "name": _variable_header(cells, free)}
    free = [text for text in free if text not in labels.values()]
    wide = {} if "month" in times else month_columns(free)
    numbers = _numbers(cells, list(wide) or free, codes, options, notices)
    keys = dates_of(cells, times, notices).assign(stock=ALL_STOCKS)
    if header := labels["stock"]:
        names = cells.table[header].astype(str)
        names = names.mask(names == "").ffill().fillna("?")
        keys["stock"] = names.map(words).map(stocks).fillna(names)
    if not keys.duplicated(["stock", "year"]).any() and "month" not in times:
        keys[["month", "day"]] = 0  # One date a year only labels that year.
    _refuse_repeats(cells, keys, times, labels["name"])

    are_stocks = not header and not wide and any(words(text) in stocks for text in numbers)
    parts = []
    for text in numbers:
        part = keys.assign(name=text, value=numbers[text])
        if wide:
            part = part.assign(name=wide[text][0], month=wide[text][1], day=0)
        elif are_stocks:
            part = part.assign(name=VALUE, stock=stocks.get(words(text), text))
        if labels["name"]:
            variable = cells.table[labels["name"]].astype(str)
            is_bare = part.name.str.fullmatch(NAMELESS) | (len(numbers.columns) == 1)
            part["name"] = variable.where(is_bare, variable + "_" + part.name)
        parts.append(part)
    for name, long in pd.concat(parts).groupby("name", sort=False) if parts else ():
        where = f"{cells.path}: '{name}'" if name != VALUE else str(cells.path)
        long = _without_index_codes(long, where, options, notices).dropna(subset="value")
        if len(long):
            yield Series(str(name), str(cells.path), _by_month(long, where, notices))


def _time_headers(cells: Cells) -> dict[str, str]:
    """By role. With no header for a year or a date, the first column that holds them has it."""

    def holds_dates(text: str) -> bool:
        return bool(cells.table[text].head(50).map(date_parts).notna().mean() > 0.5)

    found: dict[str, str] = {}
    for text in cells.table:
        role = time_role(text)
        if role == "month" and holds_dates(text):
            role = "date"
        # A time of day is no date, and an empty column has nothing to say.
        if role and (cells.table[text] != "").any() and (role != "date" or holds_dates(text)):
            found.setdefault(role, text)
    if not found.keys() & {"year", "date"}:
        if not (first := next(filter(holds_dates, cells.table), None)):
            raise GadidError(
                f"{cells.path}: no column has years or dates, such as 1995 or 1995-03-15. Its "
                f"columns are {listed(list(cells.table))}."
            )
        found["year"] = first
    return found


def _data_rows(cells: Cells, times: Mapping[str, str], notices: list[Notice]) -> Cells:
    """Less units, notes and summaries. A year may be written only beside its first month."""
    header = times.get("year") or times["date"]
    table = cells.table.copy()
    if "month" in times:
        is_blank = (table[header] == "") & (table[times["month"]] != "")
        table[header] = table[header].mask(is_blank).ffill().fillna("")
    texts = table[header].astype(str)
    has_numbers = table.drop(columns=header).map(is_number).any(axis=1)
    is_dated = texts.map(date_parts).notna()
    is_comment = table.iloc[:, 0].astype(str).str.match("#|%|//")
    kept = ~is_comment & (is_dated | (texts.str.match(r"\d") & has_numbers))
    if len(rows := table.index[~kept & ~is_comment & has_numbers]):
        text = f"{cells.path}: rows with no year are passed over: {first_few(rows)}."
        notices.append(Notice("rows_passed_over", text))
    return replace(cells, table=table).only(kept)


def _stock_header(cells: Cells, free: list[str], stocks: Mapping[str, str]) -> str | None:
    """The column that names most of the stocks, or else one whose header says that it does."""
    said = [text for text in free if (role := parse_header(text)) and role.column == "stock"]
    texts = [text for text in free if text in said or not _is_mostly_numbers(cells.table[text])]
    counts = {
        text: len({words(str(cell)) for cell in cells.table[text].unique()} & stocks.keys())
        for text in texts
    }
    return max(counts, key=counts.__getitem__) if any(counts.values()) else next(iter(said), None)


def _variable_header(cells: Cells, free: list[str]) -> str | None:
    named = (text for text in free if re.fullmatch(VARIABLE, words(text)))
    return next((text for text in named if not _is_mostly_numbers(cells.table[text])), None)


def _is_mostly_numbers(column: pd.Series) -> bool:
    given = [cell for cell in column.unique() if str(cell).lower() not in MISSING]
    return bool(given) and 2 * sum(map(is_number, given)) >= len(given)


def _numbers(
    cells: Cells, columns: list[str], codes: list[str], options: ReadOptions, notices: list[Notice]
) -> pd.DataFrame:
    """Of the columns that hold numbers. R's row names are no series."""
    cells = without_codes(cells, columns, codes, [])
    emptied: list[Notice] = []
    cells = without_codes(cells, columns, options.missing, emptied)
    if emptied:
        text = f"{cells.path}: --missing empties cells in {len(emptied)} of its columns."
        notices.append(Notice("missing_codes", text))
    numeric = [t for t in columns if t != UNNAMED.format(1) and _is_mostly_numbers(cells.table[t])]
    # --decimal is the main table's mark too, so it only settles what this file leaves in doubt.
    with suppress(GadidError):
        return parse_numbers(cells, numeric)
    return parse_numbers(cells, numeric, options.decimal, MAY_BE_MISSING)


def _refuse_repeats(
    cells: Cells, keys: pd.DataFrame, times: Mapping[str, str], variable: str | None
) -> None:
    """Several values for one date are often of several places or depths."""
    written = cells.table[[*times.values(), *filter(None, [variable])]].astype(str)
    written = pd.concat([keys.stock, written], axis=1, ignore_index=True)
    if not (repeated := written.duplicated()).any():
        return
    remedy = "Keep one row for each date, or name each row's stock in a column `stock`."
    for text in cells.table:
        labels = cells.table[text].astype(str)
        is_few = labels.nunique() <= len(labels) / 4
        if is_few and not written.assign(label=labels).duplicated().any():
            remedy = f"Column '{text}' tells the rows apart. Keep one of its values, or name each "
            remedy += "row's stock in a column `stock`."
            break
    cells.refuse(repeated, times.get("date") or times["year"], f"is repeated. {remedy}")


def _without_index_codes(
    long: pd.DataFrame, where: str, options: ReadOptions, notices: list[Notice]
) -> pd.DataFrame:
    long = long.reset_index(drop=True)
    if "NA" in options.missing or not (is_code := index_codes(long.value)).any():
        return long
    codes = " and ".join(f"{code:g}" for code in long.value[is_code].unique())
    text = f"{where}: {codes} is taken for a missing value, in {is_code.sum()} cells."
    notices.append(Notice("missing_codes", f"{text} If it is real, give --missing NA."))
    return long[~is_code]


def _by_month(long: pd.DataFrame, where: str, notices: list[Notice]) -> pd.DataFrame:
    """The mean of each month's values. A daily series must cover much of the month."""
    months = long.groupby(KEYS).agg(value=("value", "mean"), days=("day", "nunique"))
    if months.days.median() >= FEWEST_DAYS:
        is_short = months.days < FEWEST_DAYS
        dates = months.index.to_frame()[["year", "month"]].assign(day=1)
        is_partial = months.days < pd.to_datetime(dates).dt.days_in_month
        if is_partial.any():
            text = (
                f"{where}: days are missing in {is_partial.sum()} of {len(months)} months. A month "
                f"is the mean of its days if it has {FEWEST_DAYS}, and {is_short.sum()} have fewer."
            )
            notices.append(Notice("missing_days", text))
        months = months[~is_short]
    elif len(months) < len(long):
        text = f"{where}: a month with several values has their mean."
        notices.append(Notice("monthly_means", text))
    return months.value.reset_index()
