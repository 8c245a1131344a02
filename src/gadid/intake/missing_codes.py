"""Numbers and words that stand for a missing value, such as -999."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from gadid.core.notices import Notice
from gadid.intake.cells import MAY_BE_MISSING, Cells

NINES = r"-9+(\.9+|\.0)|9{3,}(\.9+|\.0)|-?1e\+[23]\d"
# A code lies this many times the range of the true values outside them.
RANGES_APART = 2
# Files of climate indices also use 99.99 and -0.999E+34, and -9.9 not far outside their range.
INDEX_NINES = rf"{NINES}|99\.9+|-?9\.9+\d*e\+[23]\d"
INDEX_RANGES_APART = 0.5
FAR_FROM_THE_REST = f"is far from the rest. If it is real, give --missing NA. {MAY_BE_MISSING}"


def without_codes(
    cells: Cells, columns: Sequence[str], codes: Sequence[str], notices: list[Notice]
) -> Cells:
    """With the user's codes left empty in those columns. -999 is also -999.0."""
    if not codes:
        return cells
    table = cells.table.copy()
    numbers = _as_numbers(pd.Series(codes)).dropna()
    for column in columns:
        texts = table[column].astype(str)
        is_code = texts.isin(codes) | _as_numbers(texts).isin(numbers)
        if is_code.any():
            table.loc[is_code, column] = ""
            notices.append(
                Notice(
                    "missing_codes",
                    f"Column '{column}': --missing empties {is_code.sum()} of its cells.",
                )
            )
    return replace(cells, table=table)


def looks_like_a_code(values: pd.Series, stocks: pd.Series) -> pd.Series:
    """Values such as -999 that are far from their stock's others, or its only negative ones."""
    is_nines = values.map(str).str.fullmatch(NINES)
    others = values.mask(is_nines).groupby(stocks)
    low, high = others.transform("min"), others.transform("max")
    reach = RANGES_APART * (high - low)
    return is_nines & ((values < low - reach) | (values > high + reach) | (values < 0) & (low >= 0))


def index_codes(values: pd.Series) -> pd.Series:
    """The codes in one series of an index, which may be of either sign."""
    is_nines = values.map(str).str.fullmatch(INDEX_NINES)
    low, high = values[~is_nines].min(), values[~is_nines].max()
    reach = INDEX_RANGES_APART * (high - low)
    is_near = values.between(low - reach, high + reach) & ~((values < 0) & (low >= 0))
    return is_nines & ~is_near


def _as_numbers(texts: pd.Series) -> pd.Series:
    return pd.to_numeric(texts.str.replace("−", "-").str.replace(",", "."), errors="coerce")
