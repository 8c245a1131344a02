"""Headers that span several columns, such as SSB over Low, Value and High."""

import re
from dataclasses import replace
from itertools import takewhile

import pandas as pd

from gadid.core.notices import Notice
from gadid.intake.cells import UNNAMED, Cells
from gadid.intake.numbers import is_numeric
from gadid.intake.units import words

CENTRAL = r"value|est|estimated?|median|mean|mle|point|best|total|all|both|50 percent"
BOUND = r".*\b(lo|low|lower|hi|high|upper|min|max|cv|sd|se|ci|cl|percent|[lu]c[il])\b.*"


def without_spans(cells: Cells, notices: list[Notice]) -> Cells:
    """The spanning name goes to the column of the estimate or the total, if there is one.

    The others get it with their own label, so that the user can name one.
    """
    table = cells.table.copy()
    heads = list(takewhile(lambda row: _has_no_number(table.loc[row]), table.index))
    names: dict[str, str] = {}
    for parent, span in _spans(table).items() if heads else ():
        labels = table.loc[heads[0], span].astype(str)
        if (labels[1:] == "").any() or labels.nunique() < len(span):
            continue
        names |= {column: f"{parent} {label}" for column, label in labels.items()}
        main = _main_column(parent, labels)
        table.loc[heads[0], [column for column in span if column != main]] = ""
        if main is not None:
            names[main] = parent
            notices.append(
                Notice(
                    "spanning_header",
                    f"'{parent}' spans {len(span)} columns. That of '{labels[main]}' is read.",
                )
            )
            if _is_central(parent, labels[main]):
                table.loc[heads[0], main] = ""
            # A unit below the labels may span them too.
            for row in heads[1:]:
                table.loc[row, main] = table.loc[row, main] or table.loc[row, span[0]]
    return replace(cells, table=table.rename(columns=names)) if names else cells


def _has_no_number(row: pd.Series) -> bool:
    return not any(is_numeric(pd.Series([cell])) for cell in row)


def _spans(table: pd.DataFrame) -> dict[str, list[str]]:
    """Each header, with the columns after it whose own is empty or the same."""
    spans: dict[str, list[str]] = {}
    parent = None
    for column in table:
        if parent and re.fullmatch(UNNAMED.format(r"\d+") + f"|{re.escape(parent)} #\\d+", column):
            spans.setdefault(parent, [parent]).append(column)
        else:
            parent = column
    return spans


def _is_central(parent: str, label: str) -> bool:
    return bool(re.fullmatch(CENTRAL, words(label))) or words(parent).startswith(words(label))


def _main_column(parent: str, labels: pd.Series) -> str | None:
    central = [column for column, label in labels.items() if label and _is_central(parent, label)]
    others = [column for column, label in labels.items() if not re.fullmatch(BOUND, words(label))]
    return str(central[0]) if central else str(others[0]) if len(others) == 1 else None
