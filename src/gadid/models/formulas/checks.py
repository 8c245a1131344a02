"""Say in a sentence why a formula's terms cannot be estimated from some rows."""

from collections import Counter

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.models.formulas.columns import Columns, Part
from gadid.models.formulas.terms import Formula

FEWEST_STOCKS_FOR_SLOPES = 5
# A column is collinear if the earlier ones leave less than this share of it. R's lm has the same.
COLLINEAR = 1e-7


def check_names(formula: Formula) -> None:
    for name, count in Counter(term.name for term in formula.fixed).items():
        if count > 1:
            raise GadidError(f"The model has a term '{name}' of its own. Write I({name}).")


def check_columns(part: Part, table: pd.DataFrame) -> None:
    """`table` has the stock and year class of each row, in the order of its stocks."""
    fixed, by_stock, stock = part.fixed, part.by_stock, pd.factorize(table.stock)[0]
    for name, values in list((fixed | by_stock).items())[1:]:
        if (is_bad := ~np.isfinite(values)).any():
            row = table[is_bad].iloc[0]
            raise GadidError(
                f"{name} has no finite value for {is_bad.sum()} year classes, such as {row.stock} "
                f"in {row.year_class}. A log needs values above zero, and a divisor cannot be zero."
            )
        if np.ptp(values) <= 1e-12 * np.abs(values).max():
            raise GadidError(f"The term {name} is constant. Take it out of the formula.")
    check_independent(fixed)

    stocks = stock.max() + 1
    between = [name for name, values in fixed.items() if not varies_within(values, stock).any()]
    if len(between) >= stocks:
        raise GadidError(
            f"{len(between) - 1} of the terms differ only between stocks, such as {between[-1]}, "
            f"and {stocks} stocks can bear at most {stocks - 2}. Each stock has its own intercept "
            "already. Take some out."
        )
    for name, values in list(by_stock.items())[1:]:
        if (count := varies_within(values, stock).sum()) < FEWEST_STOCKS_FOR_SLOPES:
            raise GadidError(
                f"A slope by stock needs {FEWEST_STOCKS_FOR_SLOPES} stocks within which {name} "
                f"varies, and there are {count}. Keep it as a term that all stocks share."
            )


def check_independent(columns: Columns) -> None:
    """Name the first column that the earlier ones add up to, and those."""
    x, names = np.column_stack(list(columns.values())), list(columns)
    lengths = np.linalg.norm(x, axis=0)
    triangle = np.linalg.qr(x / np.where(lengths > 0, lengths, 1)).R
    left = np.pad(np.abs(triangle.diagonal()), (0, max(0, len(names) - len(x))))
    for position in np.flatnonzero(left < COLLINEAR)[:1]:
        weights = np.linalg.solve(triangle[:position, :position], triangle[:position, position])
        others = [name for name, weight in zip(names, weights, strict=False) if abs(weight) > 1e-6]
        remedy = "Take one out, or centre a column whose values are all far from zero"
        if names[position].count("[") > 1:
            remedy = "Write a * b for a:b, and merge levels that the other factor lacks"
        raise GadidError(
            f"the data cannot tell the model's terms apart: {names[position]} is collinear with "
            f"{', '.join(others[:6]) or 'the rest'}. {remedy}."
        )


def varies_within(values: np.ndarray, stock: np.ndarray) -> np.ndarray:
    """By stock, whose rows lie together."""
    first = np.flatnonzero(np.diff(stock, prepend=-1))
    ranges = np.maximum.reduceat(values, first) - np.minimum.reduceat(values, first)
    return ranges > 1e-10 * np.ptp(values)
