"""Find the table in a sheet, and say where in it a fault lies."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.text import quoted
from gadid.intake.sheets import MOST_CELLS, Recognise, Row, Sheet, header_row, read_sheets

# What a column with no header is called.
UNNAMED = "column {}"
# In the text of a problem, this stands for the cell as one would type it in a shell.
CELL = "<cell>"
MAY_BE_MISSING = f"If it marks a missing value, add: --missing={CELL}"
MOST_COLUMNS = 5000


@dataclass(frozen=True)
class Cells:
    """Columns under their own headers, indexed by row number in the file.

    Text is trimmed and an empty cell is "". A workbook's numbers stay numbers.
    """

    path: Path | str
    table: pd.DataFrame
    delimiter: str | None
    overlong_rows: list[int]
    encoding: str | None = None
    # For a table that was rearranged, what to call each row in place of its number.
    places: pd.Series | None = None
    # Once each row's stock is known, a fault is noted against its stock and stops no other.
    stocks: pd.Series | None = None
    faults: dict[str, str] = field(default_factory=dict)
    # The text above the header.
    preamble: str = ""

    def error(self, row: int, column: str, problem: str) -> GadidError:
        return GadidError(f"{self.path}: {self._place(row)}, column '{column}': {problem}")

    def refuse(self, bad: pd.Series, column: str, problem: str) -> None:
        """Stop at the first bad row, if there is one, and quote its cell."""
        rows = bad.index[bad]
        if self.stocks is None:
            if len(rows):
                raise self.error(rows[0], column, self._quoted(rows[0], column, problem))
            return
        for row, stock in self.stocks[rows].drop_duplicates().items():
            fault = f"column '{column}': {self._quoted(row, column, problem)}"
            self.faults.setdefault(stock, f"{self._place(row)}, {fault}")

    def refuse_file(self, bad: pd.Series, column: str, problem: str) -> None:
        """For a doubt that hangs over every stock."""
        replace(self, stocks=None).refuse(bad, column, problem)

    def refuse_overlong(self) -> None:
        if self.overlong_rows:
            raise GadidError(
                f"{self.path}: row {self.overlong_rows[0]} has more cells than the header. "
                "Put quotes around any value that holds the separator."
            )

    def only(self, kept: pd.Series) -> "Cells":
        """The rows where `kept` is true."""
        table = self.table[kept]
        overlong = [row for row in self.overlong_rows if row in table.index]
        return replace(self, table=table, overlong_rows=overlong)

    def _place(self, row: Any) -> str:
        return f"row {row}" if self.places is None else self.places[row]

    def _quoted(self, row: Any, column: str, problem: str) -> str:
        cell = str(self.table.at[row, column])[:40]
        return f"'{cell}' {problem.replace(CELL, quoted(cell))}"


def read_cells(path: Path, recognise: Recognise, wanted: str) -> Cells:
    """The columns whose names `recognise` accepts, from the one sheet that has most of them."""
    sheets = read_sheets(path, recognise)
    scores = [header_row(sheet.rows, recognise)[0] for sheet in sheets]
    best = [sheet for sheet, score in zip(sheets, scores, strict=True) if score == max(scores)]
    if not max(scores):
        raise GadidError(f"{path}: no header was found. Name the columns {wanted}.")
    if len(best) > 1 and max(scores) > 1:
        raise GadidError(
            f"{path}: sheets '{best[0].name}' and '{best[1].name}' both hold such a "
            "table. Put all rows in one sheet, or keep only one."
        )
    cells = cells_of(best[0], recognise)
    for name in cells.table:
        if recognise(name) and f"{name} #2" in cells.table:
            raise GadidError(f"{path}: two columns are named '{name}'. Keep one of them.")
    cells = replace(cells, table=cells.table[list(filter(recognise, cells.table))])
    return cells.only((cells.table != "").any(axis=1))


def cells_of(sheet: Sheet, recognise: Recognise, has_header: bool = False) -> Cells:
    """Every column under the header, which is the early row with the most recognised names."""
    return cells_under(sheet, header_row(sheet.rows, recognise)[1], has_header)


def cells_under(sheet: Sheet, position: int, has_header: bool = True) -> Cells:
    """Every column under the row at this position."""
    written = sheet.rows[position][1] if sheet.rows else []
    body = [row for row in sheet.rows[position + 1 :] if row[1] != written]
    texts = (str(cell) for cell in written if cell != "NA")
    has_header |= any(re.search(r"[^\W\d]{2}|^[^\W\d]", text) for text in texts)
    if written and not has_header:
        written, body = [""] * len(written), sheet.rows[position:]
    header = [str(cell) for cell in written]
    if sheet.delimiter and _has_row_names(header, body):
        header = ["", *header]
    width = len(header)
    if not sheet.delimiter:
        width = max([width, *(len(cells) for _, cells in body)])
    names = _distinct([*header, *[""] * (width - len(header))])
    # Empty columns are never built, since one stray cell can make thousands of them.
    filled = {k for _, cells in body for k, cell in enumerate(cells) if cell != ""}
    kept = [k for k, name in enumerate(names) if k in filled or name != UNNAMED.format(k + 1)]
    _check_extent(sheet.where, len(body), len(kept))
    table = pd.DataFrame(
        [[cells[k] if k < len(cells) else "" for k in kept] for _, cells in body],
        [number for number, _ in body],
        [names[k] for k in kept],
        dtype=object,
    )
    overlong = [number for number, cells in body if any(cell != "" for cell in cells[width:])]
    preamble = " ".join(str(cell) for _, cells in sheet.rows[:position] for cell in cells if cell)
    return Cells(sheet.where, table, sheet.delimiter, overlong, sheet.encoding, preamble=preamble)


def _check_extent(where: str, rows: int, columns: int) -> None:
    if columns > MOST_COLUMNS or rows * columns > MOST_CELLS:
        raise GadidError(
            f"{where} has {rows:,} rows of {columns:,} columns, and the limits are "
            f"{MOST_COLUMNS:,} columns and {MOST_CELLS:,} cells. Keep only the rows and columns "
            "that are needed."
        )


def _has_row_names(header: list[str], body: list[Row]) -> bool:
    """R's write.table gives no header to the row names, which count the rows or are years.

    Rows that are too long for another reason must not be taken for these.
    """
    names = [str(cells[0]) for _, cells in body]
    if not body or any(len(cells) != len(header) + 1 for _, cells in body):
        return False
    if not all(map(str.isdecimal, names)) or len(set(names)) < len(names):
        return False
    has_years = any(re.search("year|yr|cohort", name, re.IGNORECASE) for name in header)
    return int(names[0]) < 1000 if has_years else all(len(name) == 4 for name in names)


def _distinct(header: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    names = []
    for position, name in enumerate(header, start=1):
        seen[name] += 1
        repeated = f"{name} #{seen[name]}" if seen[name] > 1 else name
        names.append(repeated if name else UNNAMED.format(position))
    return names
