"""Numbers as people write them. One that could mean two things is refused, never guessed."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from gadid.intake.cells import Cells

MISSING = ["", "na", "n/a", "nan", "null", "none", "-", "--", "–", "—", ".", "_", "#n/a", "<na>"]
MARKS = {".": ",", ",": "."}
# A number with each decimal mark. Its thousands may be set apart by the other.
PATTERNS = {
    mark: re.compile(
        rf"[+-]?(?:(?:[1-9][0-9]{{0,2}}(?:[{other} '’][0-9]{{3}})+|[0-9]+)(?:[{mark}][0-9]*)?"
        rf"|[{mark}][0-9]+)(?:[eE][+-]?[0-9]+)?"
    )
    for mark, other in MARKS.items()
}


def parse_numbers(
    cells: Cells, columns: Sequence[str], decimal: str | None = None, or_else: str = ""
) -> pd.DataFrame:
    """The columns as floats. Without `decimal`, the file's unambiguous numbers show its mark.

    `or_else` is one more remedy for a cell that is not a number.
    """
    found = {column: _Column(cells.table[column]) for column in columns}
    in_file = set().union(*(own.shown for own in found.values()))
    parsed = {}
    for column, own in found.items():
        if faulty := own.texts.keys() - own.numbers:
            problem = f"is not a number. Correct it, or leave it empty. {or_else}"
            cells.refuse(own.rows_of(faulty), column, problem.strip())
        marks = {decimal} if decimal else own.shown or in_file
        mark = min(marks) if len(marks) == 1 else "."
        if len(marks) != 1 and not own.shown:
            # Where commas separate the cells, or nothing does, a point is a decimal point.
            doubtful = {","} if cells.delimiter in (",", " ") else {".", ","}
            if faulty := {cell for cell in own.numbers if doubtful & set(cell)}:
                remedy = "could be a decimal or thousands. Remove any thousands separators, "
                remedy += "or give the decimal mark: --decimal . or --decimal ,"
                cells.refuse_file(own.rows_of(faulty), column, remedy)
        if faulty := own.numbers - own.fitting[mark]:
            problem = f"does not have the decimal mark '{mark}'. Use one mark throughout."
            cells.refuse_file(own.rows_of(faulty), column, problem)
        parsed[column] = own.floats(mark)
        if (is_infinite := np.isinf(parsed[column])).any():
            rows = pd.Series(is_infinite, cells.table.index)
            cells.refuse(rows, column, "is too large. Correct it.")
    return pd.DataFrame(parsed, cells.table.index)


class _Column:
    """Its distinct texts, by the marks that they fit. Sets cost far less a column than pandas."""

    def __init__(self, values: pd.Series) -> None:
        self.values, self.cells = values, values.tolist()
        written = {cell for cell in self.cells if isinstance(cell, str)}
        texts = {cell: cell.replace("−", "-") for cell in written}
        self.texts = {cell: text for cell, text in texts.items() if text.lower() not in MISSING}
        self.fitting = {
            mark: {cell for cell, text in self.texts.items() if pattern.fullmatch(text)}
            for mark, pattern in PATTERNS.items()
        }
        self.numbers = set().union(*self.fitting.values())
        self.shown = {
            mark for mark, other in MARKS.items() if self.fitting[mark] - self.fitting[other]
        }

    def rows_of(self, texts: set[str]) -> pd.Series:
        return self.values.isin(texts)

    def floats(self, mark: str) -> np.ndarray:
        plain = str.maketrans(mark, ".", f"{MARKS[mark]} '’")
        read = {cell: float(self.texts[cell].translate(plain)) for cell in self.numbers}
        return np.array(
            [read.get(cell, np.nan) if isinstance(cell, str) else cell for cell in self.cells],
            dtype=float,
        )


def is_numeric(values: pd.Series) -> bool:
    """Whether the cells hold numbers, and nothing else but marks of a missing value."""
    given = [cell for cell in values.unique() if str(cell).lower() not in MISSING]
    texts = (cell.replace("−", "-") for cell in given if isinstance(cell, str))
    return bool(given) and all(
        PATTERNS["."].fullmatch(text) or PATTERNS[","].fullmatch(text) for text in texts
    )
