"""Read stocks at age from a long table, a workbook, a folder or an R file."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from gadid.core.errors import GadidError, known_stock
from gadid.core.notices import Notice
from gadid.core.text import check_file, readable
from gadid.intake.at_age import long_table, matrices
from gadid.intake.at_age.quantities import FOR_ADVICE, FOR_SSB, Found, role_of
from gadid.intake.at_age.tidying import tidy_stock
from gadid.intake.cells import cells_of
from gadid.intake.options import AT_AGE_ROLES, AT_AGE_UNITS, ROLE_OF, ReadOptions
from gadid.intake.roles import NoTable, listed
from gadid.intake.sheets import R_SUFFIXES, Sheet, header_row, read_sheets
from gadid.intake.units import words

Source: TypeAlias = Path | pd.DataFrame
# Each stock's name, and what reads it.
Readers = Iterator[tuple[str, Callable[[], Found]]]
SHARED_ROLES = ("stock", "species", "year", "temperature_c")
MOST_FAULTS = 3


@dataclass(frozen=True)
class StocksAtAge:
    """`rows` has the columns of `tidying.COLUMNS`. `readings` say how each part was read."""

    rows: pd.DataFrame
    notices: list[Notice]
    readings: list[Notice]


def read_stocks_at_age(
    source: Source, options: ReadOptions, needed: Sequence[str] = FOR_ADVICE
) -> StocksAtAge:
    """A stock with a fault is left out, unless all are. A table must have the `needed` roles."""
    _refuse_other_roles(options)
    notices: list[Notice] = []
    readers = list(_readers(source, options, list(needed), notices))
    names = [name for name, _ in readers]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise GadidError(f"Two sheets hold the stock '{twice}'. Keep one, or rename the other.")
    for wanted in options.stocks:
        known_stock(wanted, names)
    tables, readings, faults = [], [], []
    for name, read in readers:
        if options.stocks and name not in options.stocks:
            continue
        try:
            found = read()
            tables.append(tidy_stock(found.rows, found.units, options, notices))
            readings += found.readings
        except GadidError as error:
            faults.append((name, str(error)))
    if not tables:
        reasons = dict.fromkeys(fault for _, fault in faults)
        raise GadidError("\n".join(list(reasons)[:MOST_FAULTS]) or "The table has no rows.")
    notices += [left_out(*fault) for fault in faults]
    rows = pd.concat(tables, ignore_index=True)
    return StocksAtAge(rows, list(dict.fromkeys(notices)), list(dict.fromkeys(readings)))


def left_out(stock: str, fault: str) -> Notice:
    text = f"{stock} is left out: {fault.removeprefix(f'{stock}: ')}"
    return Notice.warning("stock_left_out", text, stock)


def is_at_age(source: Source, options: ReadOptions) -> bool:
    """Whether it looks like a stock at age, however faulty."""
    if isinstance(source, Path) and source.is_dir():
        return True
    if set(FOR_SSB) & options.headers.keys():
        return True
    try:
        if _flr_stocks(source):
            return True
        sheets = read_sheets(source, _recognise, options.encoding)
    except GadidError:
        return False
    headers = [
        sheet.rows[header_row(sheet.rows, _recognise)[1]][1] for sheet in sheets if sheet.rows
    ]
    for names in [[sheet.name for sheet in sheets], *headers]:
        if {found[0] for name in names if (found := role_of(str(name)))} >= set(FOR_SSB):
            return True
    return False


def _readers(
    source: Source, options: ReadOptions, needed: list[str], notices: list[Notice]
) -> Readers:
    if isinstance(source, Path) and source.is_dir():
        files = sorted(file for file in source.iterdir() if file.is_file())
        if not (files := [file for file in files if not file.name.startswith(".")]):
            raise GadidError(f"{source} holds no files. Give the folder of one stock's files.")
        found = matrices.read_files(files, options, needed, notices)
        yield found.rows.stock.iloc[0], lambda: found
    elif stocks := _flr_stocks(source):
        from gadid.intake.at_age.flr import read_stock

        if options.headers:
            raise GadidError("--column does not apply to an FLStock. Leave it out.")
        for name, slots in stocks.items():
            yield name, partial(read_stock, name, slots, notices)
    else:
        yield from _sheet_readers(source, options, needed, notices)


def _sheet_readers(
    source: Source, options: ReadOptions, needed: list[str], notices: list[Notice]
) -> Readers:
    told = {words(header) for header in options.headers.values()}

    def recognise(text: str) -> bool:
        return _recognise(text) or words(text) in told

    sheets = read_sheets(source, recognise, options.encoding)
    if isinstance(source, Path) and _has_a_sheet_a_quantity(sheets, options):
        found = matrices.read_workbook(source, sheets, options, needed, notices)
        yield found.rows.stock.iloc[0], lambda: found
        return
    tables, refusals = {}, {}
    for sheet in sheets:
        try:
            tables[sheet.name] = long_table.find_table(cells_of(sheet, recognise), options, needed)
        except NoTable as error:
            refusals[sheet.name] = error
    if not tables:
        raise max(refusals.values(), key=lambda error: error.found)
    if refusals:
        notices.append(
            Notice("unused_sheets", f"These sheets hold no stock at age: {listed(list(refusals))}.")
        )
    for name, table in tables.items():
        default = readable(source.stem) if isinstance(source, Path) and len(tables) == 1 else name
        for stock, own in table.by_stock(default):
            yield stock, partial(own.read, stock, options, notices)


def _has_a_sheet_a_quantity(sheets: Sequence[Sheet], options: ReadOptions) -> bool:
    named = [
        sheet for sheet in sheets if role_of(sheet.name) or sheet.name in options.headers.values()
    ]
    return len(named) > 2


def _flr_stocks(source: Source) -> dict[str, Any]:
    if not isinstance(source, Path) or source.suffix.lower() not in R_SUFFIXES:
        return {}
    from gadid.intake.at_age.flr import stocks_in

    check_file(source)
    return stocks_in(source)


def _recognise(text: str) -> bool:
    return long_table.column_role(text) is not None


def _refuse_other_roles(options: ReadOptions) -> None:
    for given, roles in (
        (options.headers, (*SHARED_ROLES, *AT_AGE_ROLES)),
        (options.units, ("temperature_c", "recruits_thousands", *AT_AGE_UNITS)),
    ):
        if other := next((column for column in given if column not in roles), None):
            known = ", ".join(ROLE_OF[role] for role in roles)
            raise GadidError(f"A stock at age has no role '{ROLE_OF[other]}'. Use one of: {known}.")
