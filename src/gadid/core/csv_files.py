"""gadid's own CSV tables, in which text stays text."""

from pathlib import Path
from typing import TextIO

import pandas as pd

# Columns of users' names, which may look like numbers or like "NA".
NAMES = dict.fromkeys(["stock", "name", "species", "first", "second", "model"], str)
# A spreadsheet would run such a cell as a formula, unless an apostrophe comes first.
FORMULA = r"'*[=+\-@\t\r]"


def write_csv(table: pd.DataFrame, target: Path | TextIO) -> None:
    safe = table.replace(f"^({FORMULA})", r"'\1", regex=True)
    safe.to_csv(target, index=False, float_format="%.10g", lineterminator="\n")


def read_csv(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, dtype=NAMES, keep_default_na=False, na_values=[""])
    return table.replace(f"^'({FORMULA})", r"\1", regex=True)
