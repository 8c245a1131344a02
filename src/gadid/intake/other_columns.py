"""The columns that have no role. They are kept, as possible covariates and factors."""

from contextlib import suppress
from dataclasses import replace

import pandas as pd

from gadid.core.columns import LABEL, OTHER
from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.intake.cells import MAY_BE_MISSING, UNNAMED, Cells
from gadid.intake.missing_codes import FAR_FROM_THE_REST, looks_like_a_code
from gadid.intake.numbers import MISSING, is_numeric, parse_numbers
from gadid.intake.options import ReadOptions
from gadid.intake.roles import Roles, listed
from gadid.intake.units import words
from gadid.intake.validity import NUMBERS

TRUTH = {"True": 1, "TRUE": 1, "true": 1, "False": 0, "FALSE": 0, "false": 0}
# The column that gives each stock its season of a monthly series.
MONTHS_HEADER = "months"


def other_numbers(
    cells: Cells, roles: Roles, options: ReadOptions, notices: list[Notice]
) -> pd.DataFrame:
    """Numbers go under OTHER and their header, and the other columns as text under LABEL.

    A fault is an error only in a column that is to be used.
    """
    free = [text for text in cells.table if text not in roles.source.values()]
    wanted = {words(covariate.header) for covariate in options.covariates}
    table = cells.table.copy()
    table[free] = table[free].map(lambda cell: TRUTH.get(cell, cell)).astype(object)
    assert cells.stocks is not None
    strict, stocks = replace(cells, table=table, stocks=None), cells.stocks[table.index]
    # With these in view, their decimal mark settles that of a doubtful column.
    company = [roles.source[c] for c in NUMBERS if c in roles.source and cells.delimiter != ","]

    def numbers(text: str) -> pd.Series:
        return parse_numbers(strict, [text, *company], options.decimal, MAY_BE_MISSING)[text]

    others = {}
    for text in free:
        if words(text) in wanted:
            others[OTHER + text] = values = numbers(text)
            if not options.missing:
                strict.refuse(looks_like_a_code(values, stocks), text, FAR_FROM_THE_REST)
        elif text != UNNAMED.format(1) and is_numeric(table[text]):
            with suppress(GadidError):
                others[OTHER + text] = numbers(text)
    for text in free:
        if OTHER + text not in others and text != UNNAMED.format(1):
            labels = cells.table[text].astype(str)
            others[LABEL + text] = labels.mask(labels.str.lower().isin(MISSING))
    used = {*wanted, *map(words, options.variables), *[MONTHS_HEADER] * bool(options.join)}
    if unused := [text for text in free if words(text) not in used]:
        use = " A numeric one can be a --covariate." * any(OTHER + t in others for t in unused)
        notices.append(
            Notice("unused_columns", f"These columns have no role: {listed(unused)}.{use}")
        )
    return pd.DataFrame(others, table.index)
