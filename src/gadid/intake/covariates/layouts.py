"""Find the table in a sheet of covariates, and give it headers where its makers give none."""

import re
from collections import Counter
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from gadid.core.errors import GadidError
from gadid.intake.cells import Cells, cells_under
from gadid.intake.covariates.dates import date_parts, time_role
from gadid.intake.numbers import MISSING, PATTERNS
from gadid.intake.sheets import HEADER_WITHIN_ROWS, Row, Sheet
from gadid.settings.joining import MONTH_NAMES, month_number

# The header of a series that has no name.
VALUE = "value"
# By the number of columns.
USUAL_HEADERS = {
    2: ["year", VALUE],
    3: ["year", "month", VALUE],
    4: ["year", "month", "day", VALUE],
    13: ["year", *MONTH_NAMES],
    14: ["year", *MONTH_NAMES, "annual"],
}
FEWEST_YEARS_ACROSS = 5
# In columns of fixed width, a long negative number touches the one before: 0.52-99.99.
TOUCHING = re.compile(r"(?<=\d)(?=-\d+\.\d)")


def is_telling(cell: str) -> bool:
    """Whether the cell suggests that its row was cut at the right delimiter."""
    return bool(is_number(cell) or date_parts(cell) or time_role(cell) or month_number(cell))


def is_number(cell: Any) -> bool:
    text = str(cell).replace("−", "-")
    return any(pattern.fullmatch(text) for pattern in PATTERNS.values())


def month_columns(headers: list[str]) -> dict[str, tuple[str, int]]:
    """Each header such as Mar, 3 or sst_mar, with its series and month. A series needs three."""
    found = {}
    for header in headers:
        parts = re.fullmatch(r"(?:(.*?)[ _.-]+|[XMm](?=\d))??([^\W\d_]+\.?|\d\d?)", header)
        if parts and (month := month_number(parts[2])):
            found[header] = (parts[1] or VALUE, month)
    counts = Counter(name for name, _ in found.values())
    # Numbers may be ages or depths, unless all twelve are there.
    return {
        header: (VALUE if time_role(name) else name, month)
        for header, (name, month) in found.items()
        if counts[name] >= (12 if header[-1].isdecimal() else 3) and name != "column"
    }


def covariate_cells(sheet: Sheet) -> tuple[Cells, list[str]] | None:
    """The table and the missing codes that the file states. None if no row has a year."""
    rows = [(number, _apart(cells, sheet.delimiter)) for number, cells in sheet.rows]
    rows, codes = _within_psl_frame(rows)
    if (across := _years_across(rows)) is not None:
        cells = cells_under(replace(sheet, rows=_turned(rows[across:])), 0)
        return replace(cells, places="year " + cells.table.iloc[:, 0].astype(str)), codes
    dated = [k for k, (_, cells) in enumerate(rows) if _is_data(cells)]
    if not dated:
        return None
    width = Counter(len(_trimmed(rows[k][1])) for k in dated).most_common(1)[0][0]
    if (position := _header_position(rows, dated, width, sheet.delimiter)) is None:
        position = next(k for k in dated if date_parts(rows[k][1][0]) or k == dated[-1])
        width = 13 if 4 < width < 13 and sheet.delimiter != " " else width
        if width not in USUAL_HEADERS:
            raise GadidError(
                f"{sheet.where} has {width} columns and no header. Add a first row that names "
                "them, such as: year month NAO"
            )
        rows.insert(position, (0, USUAL_HEADERS[width]))
    elif sheet.delimiter and len(header := rows[position][1]) == width - 1:
        # Neither NOAA nor R gives a header to the years or row names in the first column.
        rows[position] = (rows[position][0], ["", *header])
    if sheet.delimiter == " ":
        _refuse_short_rows(sheet.where, [rows[position], *filter(_has_data, rows[position + 1 :])])
    return cells_under(replace(sheet, rows=rows), position), codes


def _apart(cells: list[Any], delimiter: str | None) -> list[Any]:
    if delimiter != " ":
        return cells
    parts = [part for cell in cells for part in TOUCHING.split(cell)]
    return parts[1:] if parts[0] in ("#", "%") and time_role([*parts, ""][1]) else parts


def _trimmed(cells: list[Any]) -> list[Any]:
    return cells[: max(k + 1 for k, cell in enumerate(cells) if cell != "")]


def _is_data(cells: list[Any]) -> bool:
    """A year or a date, and a value or the mark of a missing one."""
    if str(cells[0]).startswith(("#", "%", "//")) or not any(map(date_parts, cells)):
        return False
    filled = [str(cell) for cell in cells if cell != ""]
    return sum(is_number(c) or bool(date_parts(c)) or c.lower() in MISSING for c in filled) > 1


def _has_data(row: Row) -> bool:
    return _is_data(row[1]) and any(map(date_parts, row[1][:3]))


def _within_psl_frame(rows: list[Row]) -> tuple[list[Row], list[str]]:
    """NOAA PSL's files open with their first and last year, and close with a code and notes."""
    if len(rows) < 2 or len(ends := _trimmed(rows[0][1])) != 2 or len(rows[1][1]) < 13:
        return rows, []
    if not all(map(date_parts, ends)) or not date_parts(rows[1][1][0]):
        return rows, []
    for position, (_, cells) in enumerate(rows):
        if len(_trimmed(cells)) == 1 and is_number(cells[0]) and not date_parts(cells[0]):
            return rows[1:position], [str(cells[0])]
    return rows[1:], []


def _years_across(rows: list[Row]) -> int | None:
    """The position of a header that is a label and then a run of years."""
    for position, (_, cells) in enumerate(rows[:HEADER_WITHIN_ROWS]):
        years = [str(cell).removeprefix("X") for cell in _trimmed(cells)[1:]]
        if len(years) >= FEWEST_YEARS_ACROSS and not is_number(cells[0]):
            are_years = all(year.isdecimal() and date_parts(year) for year in years)
            if are_years and max(map(int, years)) - min(map(int, years)) < 2 * len(years):
                return position
        if _is_data(cells):
            break
    return None


def _turned(rows: list[Row]) -> list[Row]:
    years = ["year", *(str(cell).removeprefix("X") for cell in rows[0][1][1:])]
    columns = zip_longest(years, *(cells for _, cells in rows[1:]), fillvalue="")
    return [(k, list(cells)) for k, cells in enumerate(columns, start=1) if any(cells)]


def _header_position(
    rows: list[Row], dated: list[int], width: int, delimiter: str | None
) -> int | None:
    """The early row that best names the dates, or else a row of words just above the data."""

    def fits(cells: list[Any]) -> bool:
        # Spaces cut a title into words too.
        return len(cells) in (width - 1, width) if delimiter == " " else len(_trimmed(cells)) > 1

    def score(cells: list[Any]) -> int:
        texts = list(map(str, cells))
        if _is_data(cells) or not fits(cells):
            return 0
        return len(set(filter(None, map(time_role, texts)))) + len(month_columns(texts))

    scores = [score(cells) for _, cells in rows[: min(dated[-1], dated[0] + HEADER_WITHIN_ROWS)]]
    if any(scores):
        return scores.index(max(scores))
    above = _trimmed(rows[dated[0] - 1][1]) if dated[0] else []
    if len(above) >= width and fits(above) and not any(map(is_telling, map(str, above))):
        return None if delimiter == " " and width > 4 else dated[0] - 1
    return None


def _refuse_short_rows(where: str, rows: list[Row]) -> None:
    """Only the last year may stop early. Elsewhere, spaces cannot show which cell is empty."""
    (_, header), *body = rows
    for number, cells in body[:-1]:
        if len(cells) < len(header):
            raise GadidError(
                f"{where}: row {number} has {len(cells)} of {len(header)} cells, and spaces do not "
                "show which is missing. Write NA for each missing value."
            )
