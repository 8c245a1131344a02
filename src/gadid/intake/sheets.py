"""The rows of cells in a text file, a workbook, an R or Parquet file, or a DataFrame."""

import csv
import io
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.core.text import check_file, check_size, decode, readable
from gadid.intake.stored_panels import as_given, is_parquet, read_parquet

DELIMITERS = [",", ";", "\t", "|", " "]
HEADER_WITHIN_ROWS = 100
MOST_CELLS = 30_000_000
R_SUFFIXES = (".rds", ".rda", ".rdata")
# The head of the stock-recruit table in Stock Synthesis' Report.sso, which a blank line ends.
SPAWN_RECRUIT = re.compile(
    r"^SPAWN_RECRUIT\b(?s:.*?)^((?i:yr|year) +\w+ +exp.recr.*\n(?:.*\S.*\n)+)", re.MULTILINE
)
Row = tuple[int, list[Any]]
Recognise = Callable[[str], bool]


@dataclass(frozen=True)
class Sheet:
    """Rows by their number in the file. Text is trimmed, an empty cell is "", numbers stay so."""

    where: str  # what to call it in a message
    name: str
    rows: list[Row]
    delimiter: str | None = None
    encoding: str | None = None
    caveats: list[Notice] = field(default_factory=list)


def read_sheets(
    source: Path | pd.DataFrame, recognise: Recognise, encoding: str | None = None
) -> list[Sheet]:
    """A text file's delimiter is that under which `recognise` accepts the most of one row."""
    if isinstance(source, pd.DataFrame):
        return [_frame_sheet("The DataFrame", "stock", source)]
    path, suffix = source, source.suffix.lower()
    check_file(path)
    if suffix in R_SUFFIXES:
        from gadid.intake.r_files import read_r_frames

        return _named(path, {name: _frame_rows(f) for name, f in read_r_frames(path).items()})
    if is_parquet(path):
        return [_frame_sheet(readable(str(path)), "", read_parquet(path, MOST_CELLS))]
    if zipfile.is_zipfile(path):
        return _named(path, _workbook_rows(path))
    if suffix in (".xls", ".xlsx", ".ods", ".gz", ".numbers"):
        raise GadidError(
            f"{path} is damaged, or in a format that is not read. Save it as .xlsx or .csv."
        )
    text, encoding = decode(path, encoding)
    if table := SPAWN_RECRUIT.search(text := text.replace("\r\n", "\n") + "\n"):
        text = "\n" * text.count("\n", 0, table.start(1)) + table[1]
    head = text.lstrip("\n")[: 2**20]
    delimiter = max(DELIMITERS, key=lambda mark: _fit_of(mark, head, recognise))
    rows = list(_text_rows(path, text, delimiter))
    return [Sheet(readable(str(path)), "", rows, delimiter, encoding)]


def header_row(rows: list[Row], recognise: Recognise) -> tuple[int, int]:
    """How many names the best of the early rows has, and its position.

    If none has any, that is the first of the fullest rows.
    """
    head = [cells for _, cells in rows[:HEADER_WITHIN_ROWS]] or [[]]
    scores = [len({cell for cell in cells if recognise(str(cell))}) for cells in head]
    ranks = scores if any(scores) else [sum(cell != "" for cell in cells) for cells in head]
    return max(scores), ranks.index(max(ranks))


def _named(path: Path, tables: dict[str, list[Row]]) -> list[Sheet]:
    where = readable(str(path))
    if len(tables) == 1:
        return [Sheet(where, name, rows) for name, rows in tables.items()]
    return [Sheet(f"{where}, sheet '{name}'", name, rows) for name, rows in tables.items()]


def _reader(text: str, delimiter: str, strict: bool) -> Any:
    lines = io.StringIO(text, newline=None)
    trimmed = (line.strip(" \n") + "\n" for line in lines) if delimiter == " " else lines
    return csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _fit_of(delimiter: str, text: str, recognise: Recognise) -> tuple[bool, bool, int, int]:
    """What ranks a delimiter: whether it cuts most rows, and how many names it lays bare."""
    try:
        rows = list(islice(_reader(text, delimiter, False), HEADER_WITHIN_ROWS))
    except csv.Error:
        return False, False, 0, 0
    # Spaces that only follow another delimiter cut nothing.
    rows = [[cell for cell in cells if not cell.endswith((",", ";", "|"))] for cells in rows]
    names = header_row([(0, list(map(_clean, cells))) for cells in rows], recognise)[0]
    widths = [len(cells) for cells in rows if re.search(r"\d", "".join(cells))] or [0]
    width = int(np.median(widths))
    # Spaces find names within any header of several words, so they come last.
    return width > 1, delimiter != " " and names > 1, names, width


def _text_rows(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    # A space after a closing quote is harmless, but a strict reader would stop at it.
    if delimiter != " ":
        text = re.sub(f'" +(?=[{re.escape(delimiter)}\r\n]|$)', '"', text)
    reader, start = _reader(text, delimiter, True), 1
    try:
        for cells in reader:
            if any(cleaned := list(map(_clean, cells))):
                yield start, cleaned
            start = reader.line_num + 1
    except csv.Error as error:
        raise GadidError(f"{path}: row {start}: {error}. Check the quotes in that row.") from None


def _workbook_rows(path: Path) -> dict[str, list[Row]]:
    import openpyxl

    tables: dict[str, list[tuple[int, Sequence[Any]]]] = {}
    spanned = 0
    try:
        with zipfile.ZipFile(path) as archive:
            check_size(path, sum(item.file_size for item in archive.infolist()), unpacked=True)
        with path.open("rb") as file:
            for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # some programs record the wrong extent
                for number, cells in enumerate(sheet.values, start=1):
                    # The empty cells before a far one take no room in the file, but they do here.
                    if (spanned := spanned + max(len(cells), 1)) > MOST_CELLS:
                        raise GadidError(
                            f"{path} spans more than {MOST_CELLS:,} cells, which is the limit. "
                            f"Row {number} of sheet '{sheet.title}' reaches column {len(cells):,}. "
                            "Copy the table alone to a new workbook."
                        )
                    if cells:
                        tables.setdefault(sheet.title, []).append((number, cells))
    except (KeyError, OSError, SyntaxError, ValueError, zipfile.BadZipFile):
        raise GadidError(
            f"{path} is not a sound Excel workbook. Save it as .xlsx or .csv."
        ) from None
    filled = {name: _filled(rows) for name, rows in tables.items()}
    return {name: rows for name, rows in filled.items() if rows} or {"": []}


def _frame_sheet(where: str, name: str, frame: pd.DataFrame) -> Sheet:
    frame, caveats = as_given(frame)
    return Sheet(where, name, _frame_rows(frame), caveats=caveats)


def _frame_rows(frame: pd.DataFrame) -> list[Row]:
    """Its index becomes a column, unless it only counts the rows."""
    index = frame.index
    if any(index.names) or pd.to_numeric(index, errors="coerce").min() > 1000:
        frame = frame.reset_index(names=[n or "" for n in index.names], allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return _filled(enumerate([list(map(str, frame.columns)), *cells]))


def _filled(rows: Any) -> list[Row]:
    cleaned = ((number, list(map(_clean, cells))) for number, cells in rows)
    return [(number, cells) for number, cells in cleaned if any(cell != "" for cell in cells)]


def _clean(cell: Any) -> Any:
    if isinstance(cell, str):
        if not cell.isascii():
            cell = unicodedata.normalize("NFC", cell).replace("\ufeff", "").replace("\u200b", "")
        return " ".join(cell.split())
    if isinstance(cell, np.number):
        cell = cell.item()
    if type(cell) is float and cell.is_integer():
        return int(cell)  # so that a stock numbered 101 is not named 101.0
    return "" if cell is None else cell if type(cell) in (int, float) else str(cell)
