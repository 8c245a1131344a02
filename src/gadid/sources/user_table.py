"""Users' own tables."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from gadid.errors import GadidError


def read_numbers(path: Path, keys: Sequence[str], values: Sequence[str]) -> pd.DataFrame:
    """The named columns as numbers. `keys` identify a row."""
    table = pd.read_csv(path).rename(columns=lambda name: name.strip().lower())
    try:
        table = table[[*keys, *values]].astype(float).dropna().astype(dict.fromkeys(keys, int))
    except (KeyError, ValueError):
        raise GadidError(
            f"{path}: give numbers in columns {', '.join([*keys, *values])}."
        ) from None
    if table.duplicated(keys).any():
        raise GadidError(f"{path}: a {' and '.join(keys)} is repeated. Keep one row for each.")
    return table
