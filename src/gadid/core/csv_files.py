"""gadid's own CSV tables, in which text stays text."""

import re
from pathlib import Path
from typing import TextIO

import pandas as pd

# Columns of users' names, which may look like numbers or like "NA".
NAMES = dict.fromkeys(["stock", "name", "species", "first", "second", "model"], str)
# A spreadsheet would run such a cell or header as a formula, unless an apostrophe comes first.
FORMULA = r"'*[=+\-@\t\r]"


def write_csv(table: pd.DataFrame, target: Path | TextIO) -> None:
    safe = _replaced(table, f"^({FORMULA})", r"'\1")
    safe.to_csv(target, index=False, float_format="%.10g", lineterminator="\n")


def read_csv(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, dtype=NAMES, keep_default_na=False, na_values=[""])
    return _replaced(table, f"^'({FORMULA})", r"\1")


def _replaced(table: pd.DataFrame, pattern: str, replacement: str) -> pd.DataFrame:
    """In the text of cells and headers alike."""
    return table.replace(pattern, replacement, regex=True).rename(
        columns=lambda name: re.sub(pattern, replacement, name) if isinstance(name, str) else name
    )
