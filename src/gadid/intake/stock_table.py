"""Read a user's table of stocks, years, SSB and recruits into gadid's columns and units."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.intake.cells import Cells, read_cells
from gadid.intake.headers import RELATIVE, UNITS, Header, conversion, parse_header, words
from gadid.intake.numbers import MISSING, parse_numbers

WANTED = "stock, year_class (or year and recruit_age), ssb and recruits"
TEXT = ["stock", "name", "species", "region"]
NUMBERS = ["year", "year_class", *UNITS]
UNIT_COLUMNS = {"ssb_t": "ssb_unit", "recruits_thousands": "recruit_unit"}
PER_STOCK = ["species", "name", "region", "recruit_age", "spr0_kg", "habitat_km2"]
PLAUSIBLE = {
    "year": (1000, 2500),
    "year_class": (1000, 2500),
    "recruit_age": (0, 50),
    "temperature_c": (-3, 40),
}


@dataclass(frozen=True)
class StockTable:
    """Rows with every column of TEXT and NUMBERS, empty where the file has none."""

    rows: pd.DataFrame
    notices: list[str]


def read_stock_table(path: Path, decimal: str | None = None) -> StockTable:
    cells = read_cells(path, lambda text: parse_header(text) is not None, WANTED)
    cells, headers, notices = _without_asides(cells, _headers(cells))
    if cells.encoding == "cp1252":
        notices.append("The file is read as Windows-1252. If names look wrong, save it as UTF-8.")
    source = {header.column: text for text, header in headers.items()}
    if "assessment" in source and "measure" in source:
        cells = _usable_in_ices_export(cells, source, notices)
    else:
        cells.refuse_overlong()
    if cells.table.empty:
        raise GadidError(" ".join([f"{path} has no usable rows under its header.", *notices[:3]]))

    numeric = [column for column in NUMBERS if column in source]
    rows = parse_numbers(cells, [source[column] for column in numeric], decimal)
    rows = rows.set_axis(numeric, axis=1).reindex(columns=NUMBERS)
    for column in numeric:
        rows[column] = _in_own_unit(cells, rows[column], headers[source[column]], source, notices)
    for column in TEXT:
        text = (
            cells.table[source[column]].astype(str)
            if column in source
            else pd.Series("", rows.index)
        )
        rows[column] = text.mask(text == "")
    if "stock" not in source:
        rows["stock"] = rows["name"] if "name" in source else path.stem
    if (age := headers[source["recruits_thousands"]].age) is not None:
        rows["recruit_age"] = rows.recruit_age.fillna(age)
    _check(cells, rows, source)
    rows[PER_STOCK] = rows.groupby("stock")[PER_STOCK].transform("first")
    if "year_class" not in source and rows.recruit_age.isna().any():
        raise GadidError(
            f"{path}: column '{source['year']}': the recruitment age of "
            f"{rows.stock[rows.recruit_age.isna()].iloc[0]} is needed to pair recruits with their "
            "spawners. Add a recruit_age column or, if each row is already one year class, rename "
            "this column year_class."
        )
    return StockTable(rows, notices)


def _headers(cells: Cells) -> dict[str, Header]:
    headers = {text: header for text in cells.table if (header := parse_header(text))}
    seen: dict[str, str] = {}
    for text, header in headers.items():
        if seen.setdefault(header.column, text) != text:
            raise GadidError(
                f"{cells.path}: columns '{seen[header.column]}' and '{text}' both look like "
                f"{header.column}. Remove or rename one."
            )
    year = "year" if "year" in seen else "year_class"
    if missing := [name for name in (year, *UNIT_COLUMNS) if name not in seen]:
        found = ", ".join(f"'{text}'" for text in headers)
        raise GadidError(
            f"{cells.path}: no column for {missing[0]}; only {found}. Name them {WANTED}."
        )
    return headers


def _without_asides(
    cells: Cells, headers: dict[str, Header]
) -> tuple[Cells, dict[str, Header], list[str]]:
    """Take out a row of units under the header, and rows of remarks, which hold no number."""
    table, notices = cells.table, []
    numeric = [text for text, header in headers.items() if header.column in NUMBERS]
    years = [text for text in numeric if headers[text].column.startswith("year")]
    if len(table):
        first = table.iloc[0].astype(str)
        units = {
            text: first[text]
            for text in numeric
            if text not in years and first[text].lower() not in MISSING
        }
        undated = not any(re.search(r"\d", first[text]) for text in years)
        if undated and units and all(re.search(r"[^\d.,\s]", unit) for unit in units.values()):
            headers = headers | {
                text: replace(headers[text], unit=unit) for text, unit in units.items()
            }
            table = table[1:]
    texts = table[numeric].astype(str)
    has_number = texts.apply(lambda column: column.str.match(r"[-+−.,]?\d")).any(axis=1)
    remark = ~has_number | table.iloc[:, 0].astype(str).str.match(r"# |//")
    if remark.any():
        notices.append(
            f"Rows with no data were passed over: {', '.join(map(str, table.index[remark][:10]))}."
        )
    overlong = sorted(set(cells.overlong_rows) - set(table.index[remark]))
    return replace(cells, table=table[~remark], overlong_rows=overlong), headers, notices


def _usable_in_ices_export(cells: Cells, source: dict[str, str], notices: list[str]) -> Cells:
    """An export holds every kind of assessment, so an unusable stock is left out, not an error.

    Its overlong rows come from commas in the custom columns, after all those that are read.
    """
    table = cells.table.rename(columns={text: name for name, text in source.items()}).astype(str)
    if "purpose" in table:
        table = table[table.purpose.str.lower() == "advice"]
    if "assessment_year" in table:
        table = table[
            table.assessment_year == table.groupby("stock").assessment_year.transform("max")
        ]
    kept = []
    for stock, rows in table.groupby("stock"):
        first = rows.iloc[0]
        units = [(column, first.get(unit, "")) for column, unit in UNIT_COLUMNS.items()]
        if not re.search(r"\bssb$|spawning stock biomass", words(first.measure)):
            problem = f"its stock size is '{first.measure}', not SSB"
        elif rows.recruits_thousands.str.lower().isin(MISSING).all():
            problem = "it has no recruits"
        elif not all(unit and conversion(column, unit) for column, unit in units):
            problem = (
                f"its units, {[unit for _, unit in units]}, are blank, relative or not of fish"
            )
        elif first.get("recruit_age", "").lower() in MISSING:
            problem = "it has no recruitment age"
        elif rows.assessment.nunique() > 1:
            problem = "it has several assessments in one year"
        else:
            kept += list(rows.index)
            continue
        notices.append(f"{stock} is left out: {problem}.")
    return replace(cells, table=cells.table.loc[sorted(kept)])


def _in_own_unit(
    cells: Cells, values: pd.Series, header: Header, source: dict[str, str], notices: list[str]
) -> pd.Series:
    column, place = header.column, source.get(UNIT_COLUMNS.get(header.column, ""))
    units = pd.Series(header.unit, values.index)
    if place:
        own = cells.table[place].astype(str)
        units = own.mask(own.str.lower().isin(MISSING), units)
    converted = values.copy()
    for unit in units[values.notna()].unique():
        rows = (units == unit) & values.notna()
        found = conversion(column, unit)
        if found is None or (header.unit and found != conversion(column, header.unit)):
            problem = "is not known, or differs from the header's"
            if re.search(RELATIVE, words(unit)):
                problem = "is relative, and the models need absolute values"
            remedy = f"Give the values as {column}, or leave the stock out."
            raise cells.error(
                rows.idxmax(), place or source[column], f"the unit '{unit}' {problem}. {remedy}"
            )
        if not unit and column in UNIT_COLUMNS:
            notices.append(f"Column '{source[column]}' states no unit, and is read as {column}.")
        converted[rows] = values[rows] * found[0] + found[1]
    return converted


def _check(cells: Cells, rows: pd.DataFrame, source: dict[str, str]) -> None:
    year = "year_class" if "year_class" in source else "year"
    named = source.get("stock", source.get("name", source[year]))
    cells.refuse(rows.stock.isna(), named, "names no stock. Fill it in on every row.")
    cells.refuse(rows[year].isna(), source[year], "is not a year. Fill it in, or delete the row.")
    for column in (name for name in NUMBERS if name in source):
        values, text = rows[column].dropna(), source[column]
        if column in PLAUSIBLE:
            low, high = PLAUSIBLE[column]
            problem = (
                f"is outside {low} to {high}. Check the unit, and leave a missing value empty."
            )
            cells.refuse(~values.between(low, high), text, problem)
        else:
            cells.refuse(values < 0, text, "is negative. Leave a missing value empty.")
        if column in ("year", "year_class", "recruit_age"):
            cells.refuse(values % 1 != 0, text, "is not a whole number. Correct it.")
        if column in ("spr0_kg", "habitat_km2"):
            cells.refuse(values == 0, text, "must be above zero. Leave a missing value empty.")
    spelling = rows.groupby(rows.stock.str.casefold()).stock.transform("first")
    cells.refuse(
        rows.stock != spelling, named, "is spelt in another letter case above. Use one spelling."
    )
    repeated = rows.duplicated(["stock", year])
    cells.refuse(repeated, source[year], "occurs twice for this stock. Keep one row for each year.")
    for column in (name for name in PER_STOCK if name in source):
        first = rows.groupby("stock")[column].transform("first")
        differs = rows[column].notna() & np.not_equal(rows[column], first)
        cells.refuse(
            differs,
            source[column],
            "differs from this stock's earlier rows. Give one value a stock.",
        )
