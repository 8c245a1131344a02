"""A table with a row for each year and age, and a column for each quantity."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.folding import ColumnRole
from gadid.core.notices import Notice
from gadid.intake.at_age.quantities import PER_STOCK, QUANTITIES, Found, role_of
from gadid.intake.cells import MAY_BE_MISSING, Cells
from gadid.intake.headers import conversion, parse_header
from gadid.intake.missing_codes import without_codes
from gadid.intake.numbers import parse_numbers
from gadid.intake.options import ReadOptions, flag
from gadid.intake.roles import NoTable, find_header, listed
from gadid.intake.units import words

# The columns that say which row this is, and those that hold for a stock, by their other names.
LABELS = {
    "stock": ("stock", "stockid", "stock id", "fishstock", "stock name", "cname"),
    "species": ("species",),
    "year": ("year", "yr"),
    "age": ("age",),
    **{column: (words(column),) for column in PER_STOCK},
}
TEXT = ("stock", "species")
TRUTH = {"true": 1, "yes": 1, "false": 0, "no": 0}


@cache
def column_role(header: str) -> tuple[str, str] | None:
    """The role that a header names, and its unit."""
    name = words(header)
    if label := next((role for role, names in LABELS.items() if name in names), None):
        return label, ""
    said = parse_header(header)
    if said and said.column == "temperature_c":
        return said.column, said.unit
    return role_of(header)


@dataclass(frozen=True)
class LongTable:
    """`headers` and `units` are by role."""

    cells: Cells
    headers: dict[str, str]
    units: dict[str, str]

    def by_stock(self, default: str) -> Iterator[tuple[str, "LongTable"]]:
        """`default` names the stock if no column does."""
        if "stock" not in self.headers:
            yield default, self
            return
        header = self.headers["stock"]
        stocks = self.cells.table[header].astype(str)
        self.cells.refuse(stocks == "", header, "names no stock. Fill it in on every row.")
        for stock in stocks.unique():
            yield stock, replace(self, cells=self.cells.only(stocks == stock))

    def read(self, stock: str, options: ReadOptions, notices: list[Notice]) -> Found:
        cells, headers = self.cells, self.headers
        rows = _numbers(cells, headers, options, notices).assign(stock=stock)
        if "species" in headers:
            rows["species"] = cells.table[headers["species"]].astype(str)
        if "temperature_c" in headers:
            unit = options.units.get("temperature_c", self.units["temperature_c"])
            rows["temperature_c"] = in_celsius(rows.temperature_c, unit, cells)
        if unused := [header for header in cells.table if header not in headers.values()]:
            notices.append(
                Notice(
                    "unused_columns",
                    f"These columns have no role, and are not used: {listed(unused)}.",
                )
            )
        readings: list[Notice] = [ColumnRole(header, role) for role, header in headers.items()]
        stated = {role: unit for role, unit in self.units.items() if unit and role in QUANTITIES}
        return Found(rows.reset_index(drop=True), stated, readings)


def find_table(cells: Cells, options: ReadOptions, needed: list[str]) -> LongTable:
    cells = _from_flr(cells)
    headers, units = _assign(cells, options)
    if missing := [role for role in ("year", "age", *needed) if role not in headers]:
        flags = " ".join(flag("column", role, "HEADER") for role in missing)
        raise NoTable(
            f"{cells.path}: no column for {' or '.join(missing)}. A stock at age has a row for "
            f"each year and age. Its columns are {listed(list(cells.table))}. Name the right ones "
            f"with flags like these: {flags}",
            len(headers),
        )
    cells.refuse_overlong()
    if cells.table.empty:
        raise NoTable(f"{cells.path}: there are no rows under the header. Check the file.")
    return LongTable(cells, headers, units)


def in_celsius(values: pd.Series, unit: str, cells: Cells) -> pd.Series:
    if found := conversion("temperature_c", unit):
        return values * found[0] + found[1]
    raise GadidError(
        f"{cells.path}: the temperature's unit '{unit}' is not known. "
        f"Give one such as: {flag('unit', 'temperature_c', 'C')}"
    )


def _assign(cells: Cells, options: ReadOptions) -> tuple[dict[str, str], dict[str, str]]:
    """Each role's header and unit. The user's word comes first."""
    headers, units = {}, {}
    for role, wanted in options.headers.items():
        if wanted:
            headers[role] = header = find_header(cells, role, wanted)
            in_brackets = "".join(re.findall(r"[(\[]([^()\[\]]*)", header)[-1:])
            units[role] = (column_role(header) or ("", in_brackets))[1]
    for header in cells.table:
        role, unit = column_role(re.sub(r" #\d+$", "", header)) or ("", "")
        if not role or role in options.headers:
            continue
        if role in headers:
            raise GadidError(
                f"{cells.path}: columns '{headers[role]}' and '{header}' both look like {role}. "
                f"Say which it is, such as: {flag('column', role, headers[role])}"
            )
        headers[role], units[role] = header, unit
    return headers, units


def _numbers(
    cells: Cells, headers: dict[str, str], options: ReadOptions, notices: list[Notice]
) -> pd.DataFrame:
    table, numeric = cells.table.copy(), {k: v for k, v in headers.items() if k not in TEXT}
    year, age = headers["year"], headers["age"]
    table[age] = table[age].map(lambda cell: cell.strip("+ ") if isinstance(cell, str) else cell)
    if plus := headers.get("plus_group"):
        table[plus] = table[plus].map(lambda cell: TRUTH.get(str(cell).lower(), cell))
    places = table.index.to_series().map("row {}".format)
    places += " (" + table[year].astype(str) + ", age " + table[age].astype(str) + ")"
    columns = list(dict.fromkeys(numeric.values()))
    cells = replace(cells, table=table, places=places)
    cells = without_codes(cells, columns, options.missing, notices)
    parsed = parse_numbers(cells, columns, options.decimal, MAY_BE_MISSING)
    rows = pd.DataFrame({role: parsed[header] for role, header in numeric.items()})
    for role, lowest, highest in (("year", 0, 3000), ("age", 0, 200)):
        is_sound = (rows[role] % 1 == 0) & rows[role].between(lowest, highest)
        cells.refuse(~is_sound, headers[role], f"is not a whole {role}. Correct it.")
    is_repeated = rows[["year", "age"]].duplicated()
    cells.refuse(is_repeated, age, "is repeated in that year. Keep one row, or add a stock column.")
    return rows.astype({"year": int, "age": int})


def _from_flr(cells: Cells) -> Cells:
    """as.data.frame of an FLStock has a row for each slot too."""
    table = cells.table
    if not {"slot", "age", "year", "data"} <= set(table):
        return cells
    keys = [column for column in ("cname", "year", "age") if column in table]
    table = table[table.age.astype(str).str.isdecimal()]
    if table.duplicated([*keys, "slot"]).any():
        raise GadidError(
            f"{cells.path}: a slot has two values for one year and age. Keep one unit, season, "
            "area and iteration, or save the FLStock itself with saveRDS."
        )
    wide = table.pivot(index=keys, columns="slot", values="data").fillna("").reset_index()
    return replace(cells, table=wide.astype(object))
