"""Parquet files, and among them the panels that gadid's own runs store."""

from pathlib import Path

import pandas as pd

from gadid.core import notes
from gadid.core.columns import COLUMNS, LABEL, OTHER
from gadid.core.errors import GadidError
from gadid.core.notices import Level, Notice

# The units in which a run's table came. Its panel's values are already converted from them.
RECORDS = ["ssb_unit", "recruit_unit", "ssb_factor", "recruit_factor", "temperature_converted"]
HELD_IN = {"ssb_held_in": "ssb_unit", "recruits_held_in": "recruit_unit"}


def is_parquet(path: Path) -> bool:
    return path.suffix.lower() in (".parquet", ".pq")


def read_parquet(path: Path, most_cells: int) -> pd.DataFrame:
    from pyarrow import ArrowException, parquet

    try:
        with path.open("rb") as file:
            size = parquet.read_metadata(file)
            if size.num_rows * size.num_columns > most_cells:
                raise GadidError(f"{path} has over {most_cells:,} cells. Save fewer of its rows.")
            return pd.read_parquet(file)
    except (OSError, ValueError, ArrowException):
        raise GadidError(f"{path} is not a sound Parquet file. Save it again.") from None


def as_given(table: pd.DataFrame) -> tuple[pd.DataFrame, list[Notice]]:
    """A stored panel as a user would give it, and the caveats that it carries.

    Any other table is left as it is.
    """
    if not set(COLUMNS) <= set(table.columns) or not table.columns.is_unique:
        return table, []
    caveats = []
    if "note" in table and table["note"].nunique(dropna=False) == 1:
        for note in notes.split("".join(map(str, table["note"].dropna()[:1]))):
            level = Level.WARNING if notes.is_warning(note) else Level.INFO
            caveats.append(Notice("stored_note", f"{note}.", level=level))
        table = table.drop(columns="note")
    if HELD_IN.keys() <= set(table.columns):
        table = table.drop(columns=RECORDS, errors="ignore").rename(columns=HELD_IN)
    headers = {text: text.removeprefix(OTHER).removeprefix(LABEL) for text in map(str, table)}
    free = {old: new for old, new in headers.items() if new not in table}
    return table.rename(columns=free), caveats
