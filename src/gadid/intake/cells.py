"""Find the table in a CSV or Excel file, however it was saved."""

import csv
import io
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path
from typing import Any

import openpyxl
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.text import check_size, decode

DELIMITERS = [",", ";", "\t", "|", " "]
HEADER_WITHIN_ROWS = 100
Row = tuple[int, list[Any]]
Recognise = Callable[[str], bool]


@dataclass(frozen=True)
class Cells:
    """The recognised columns under their own headers, indexed by row number in the file.

    Text is trimmed and an empty cell is "". A workbook's numbers stay numbers.
    """

    path: Path
    table: pd.DataFrame
    delimiter: str | None
    overlong_rows: list[int]
    encoding: str | None = None

    def error(self, row: int, column: str, problem: str) -> GadidError:
        return GadidError(f"{self.path}: row {row}, column '{column}': {problem}")

    def refuse(self, bad: pd.Series, column: str, problem: str) -> None:
        """Stop at the first bad row, if there is one, and quote its cell."""
        if bad.any():
            row = bad.idxmax()
            raise self.error(row, column, f"'{str(self.table.at[row, column])[:40]}' {problem}")

    def refuse_overlong(self) -> None:
        if self.overlong_rows:
            raise GadidError(
                f"{self.path}: row {self.overlong_rows[0]} has more cells than the header. "
                "Put quotes around any value that holds the separator."
            )


def read_cells(path: Path, recognise: Recognise, wanted: str) -> Cells:
    """The header is the early row with the most names that `recognise` accepts."""
    if path.is_file() and zipfile.is_zipfile(path):
        return _from_workbook(path, recognise, wanted)
    if path.suffix.lower() in (".xls", ".xlsx", ".ods", ".gz", ".numbers") and path.is_file():
        raise GadidError(
            f"{path} is damaged, or in a format that is not read. Save it as .xlsx or .csv."
        )
    text, encoding = decode(path)
    headers = {d: _header(_head(text[: 2**20], d), recognise) for d in DELIMITERS}
    delimiter = max(headers, key=lambda d: headers[d][0])
    cells = _collect(path, _text_rows(path, text, delimiter), recognise, wanted, delimiter)
    return replace(cells, encoding=encoding)


def _reader(text: str, delimiter: str, strict: bool) -> Any:
    lines = io.StringIO(text, newline=None)
    trimmed = (line.strip(" \n") + "\n" for line in lines) if delimiter == " " else lines
    return csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _head(text: str, delimiter: str) -> list[Row]:
    try:
        return list(enumerate(islice(_reader(text, delimiter, False), HEADER_WITHIN_ROWS)))
    except csv.Error:
        return []


def _text_rows(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    # A space after a closing quote is harmless, but a strict reader would stop at it.
    if delimiter != " ":
        text = re.sub(f'" +(?=[{re.escape(delimiter)}\r\n]|$)', '"', text)
    reader, start = _reader(text, delimiter, True), 1
    try:
        for cells in reader:
            yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise GadidError(f"{path}: row {start}: {error}. Check the quotes in that row.") from None


def _from_workbook(path: Path, recognise: Recognise, wanted: str) -> Cells:
    check_size(path, path.stat().st_size)
    try:
        with zipfile.ZipFile(path) as archive:
            check_size(path, sum(item.file_size for item in archive.infolist()), unpacked=True)
        with path.open("rb") as file:
            sheets = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets
            scores = [
                _header(list(islice(_sheet_rows(s), HEADER_WITHIN_ROWS)), recognise)[0]
                for s in sheets
            ]
            best = [
                sheet for sheet, score in zip(sheets, scores, strict=True) if score == max(scores)
            ]
            if len(best) > 1 and max(scores) > 1:
                raise GadidError(
                    f"{path}: sheets '{best[0].title}' and '{best[1].title}' both hold such a "
                    "table. Put all rows in one sheet, or keep only one."
                )
            return _collect(path, _sheet_rows(best[0]), recognise, wanted, None)
    except (KeyError, OSError, SyntaxError, ValueError, zipfile.BadZipFile):
        raise GadidError(
            f"{path} is not a sound Excel workbook. Save it as .xlsx or .csv."
        ) from None


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs record the wrong extent
    for number, cells in enumerate(sheet.iter_rows(values_only=True), start=1):
        yield number, list(cells)


def _header(rows: list[Row], recognise: Recognise) -> tuple[int, int]:
    """How many names the best row has, and its position."""
    scores = [sum(recognise(str(_clean(cell))) for cell in cells) for _, cells in rows] or [0]
    return max(scores), scores.index(max(scores))


def _collect(
    path: Path, rows: Iterator[Row], recognise: Recognise, wanted: str, delimiter: str | None
) -> Cells:
    head = list(islice(rows, HEADER_WITHIN_ROWS))
    score, position = _header(head, recognise)
    if not score:
        raise GadidError(f"{path}: no header was found. Name the columns {wanted}.")
    header = [str(_clean(cell)) for cell in head[position][1]]
    kept = [k for k, name in enumerate(header) if recognise(name)]
    names = [header[k] for k in kept]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise GadidError(f"{path}: two columns are named '{repeated[0]}'. Keep one of them.")
    numbers, table, overlong = [], [], []
    for number, cells in chain(head[position + 1 :], rows):
        picked = [_clean(cells[k]) if k < len(cells) else "" for k in kept]
        if picked != names and any(cell != "" for cell in picked):
            numbers.append(number)
            table.append(picked)
            if delimiter and any(cell.strip() for cell in cells[len(header) :]):
                overlong.append(number)
    return Cells(path, pd.DataFrame(table, numbers, names, dtype=object), delimiter, overlong)


def _clean(cell: Any) -> Any:
    if isinstance(cell, str):
        if not cell.isascii():
            cell = unicodedata.normalize("NFC", cell).replace("\ufeff", "").replace("\u200b", "")
        return " ".join(cell.split())
    return "" if cell is None else cell if type(cell) in (int, float) else str(cell)
