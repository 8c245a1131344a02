"""Users' small tables of numbers: a plankton index, lengths at age, early-life indices."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from gadid.core.errors import GadidError
from gadid.intake.cells import read_cells
from gadid.intake.numbers import parse_numbers
from gadid.intake.units import words


def read_numbers(
    path: Path, keys: Sequence[str], values: Sequence[str], optional: Sequence[str] = ()
) -> pd.DataFrame:
    """The named columns as numbers. `keys` are whole numbers that identify a row."""
    known = {words(name): name for name in [*keys, *values, *optional]}
    wanted = ", ".join(known.values())
    cells = read_cells(path, lambda header: words(header) in known, wanted)
    cells.refuse_overlong()
    headers = {known[words(header)]: header for header in cells.table}
    if len(headers) <= len(keys) or not {*keys, *values} <= set(headers):
        raise GadidError(f"{path}: a column is missing. Name the columns {wanted}.")
    table = parse_numbers(cells, list(headers.values()))
    for name, header in headers.items():
        cells.refuse(table[header] < 0, header, "is negative. Leave a missing value empty.")
        if name in keys:
            cells.refuse(table[header] % 1 != 0, header, "is not a whole number. Correct it.")
    table = table.set_axis(list(headers), axis=1)
    cells.refuse(table.duplicated(list(keys)), headers[keys[0]], "is repeated. Keep one row.")
    return table.astype(dict.fromkeys(keys, int)).reset_index(drop=True)
