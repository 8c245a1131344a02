"""Numbers as people write them. One that could mean two things is refused, never guessed."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from gadid.intake.cells import Cells

MISSING = ["", "na", "n/a", "nan", "null", "none", "-", "--", "–", "—", ".", "_", "#n/a", "<na>"]
MARKS = {".": ",", ",": "."}


def parse_numbers(
    cells: Cells, columns: Sequence[str], decimal: str | None = None, or_else: str = ""
) -> pd.DataFrame:
    """The columns as floats. Without `decimal`, the file's unambiguous numbers show its mark.

    `or_else` is one more remedy for a cell that is not a number.
    """
    texts, typed = {}, {}
    for column in columns:
        values = cells.table[column]
        is_text = values.map(type) == str  # noqa: E721 (elementwise)
        text = values[is_text].astype(str).str.replace("−", "-")
        texts[column], typed[column] = text[~text.str.lower().isin(MISSING)], values[~is_text]
    fits = {
        column: {mark: text.str.fullmatch(_pattern(mark)) for mark in MARKS}
        for column, text in texts.items()
    }
    shown = {
        column: {mark for mark, other in MARKS.items() if (fit[mark] & ~fit[other]).any()}
        for column, fit in fits.items()
    }
    in_file = set().union(*shown.values())

    parsed = {}
    for column, text in texts.items():
        fit = fits[column]
        is_number = fit["."] | fit[","]
        problem = f"is not a number. Correct it, or leave it empty. {or_else}"
        cells.refuse(~is_number, column, problem.strip())
        marks = {decimal} if decimal else shown[column] or in_file
        mark = min(marks) if len(marks) == 1 else "."
        if len(marks) != 1 and not shown[column]:
            # Where commas separate the cells, or nothing does, a point is a decimal point.
            doubtful = "," if cells.delimiter in (",", " ") else "[.,]"
            remedy = "could be a decimal or thousands. Remove any thousands separators, "
            remedy += "or give the decimal mark: --decimal . or --decimal ,"
            cells.refuse_file(is_number & text.str.contains(doubtful), column, remedy)
        problem = f"does not have the decimal mark '{mark}'. Use one mark throughout."
        cells.refuse_file(is_number & ~fit[mark], column, problem)
        plain = (
            text[is_number]
            .str.replace(f"[{MARKS[mark]} '’]", "", regex=True)
            .str.replace(mark, ".")
        )
        numbers = pd.concat([plain.astype(float), typed[column].astype(float)]).reindex(
            cells.table.index
        )
        cells.refuse(np.isinf(numbers), column, "is too large. Correct it.")
        parsed[column] = numbers
    return pd.DataFrame(parsed, cells.table.index)


def is_numeric(values: pd.Series) -> bool:
    """Whether the cells hold numbers, and nothing else but marks of a missing value."""
    given = [cell for cell in values.unique() if str(cell).lower() not in MISSING]
    texts = (cell.replace("−", "-") for cell in given if isinstance(cell, str))
    either = re.compile("|".join(map(_pattern, MARKS)))
    return bool(given) and all(map(either.fullmatch, texts))


def _pattern(mark: str) -> str:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{MARKS[mark]} '’][0-9]{{3}})+"
    return rf"[+-]?(?:(?:{grouped}|[0-9]+)(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]+)?"
