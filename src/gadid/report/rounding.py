"""Numbers as a reader should see them, with no more digits than the evidence supports."""

import math
import numbers
import re
from itertools import count
from typing import Any

import pandas as pd

WHOLE_NUMBERS = ("year", "first_year", "last_year", "year_class")
# Outside these sizes, a number is written with a power of ten.
SMALLEST, LARGEST = 1e-4, 1e9


def with_interval(estimate: float, lower: float, upper: float, unit: str = "") -> str:
    """Such as -0.17 (-0.29 to -0.07)."""
    middle, low, high = to_precision(estimate, lower, upper)
    return f"{middle}{unit} ({low} to {high})"


def to_precision(estimate: float, lower: float, upper: float, null: float = 0) -> list[str]:
    """All three, to the first significant figure of the interval's reach, or the second if
    that reach starts with less than 3.5.

    A lopsided interval goes by its short side, and its far end gets fewer figures. An end never
    rounds to zero or to `null`, the value of no effect, which would hide the side that it is on.
    Figures are added where the estimate would otherwise round to outside its interval.
    """
    sides = [abs(estimate - end) for end in (lower, upper) if math.isfinite(estimate - end)]
    reach = max(min(sides), sum(sides) / 20) if sides else 0
    if not reach:
        return [rounded(value) for value in (estimate, lower, upper)]
    usual = _magnitude(reach / 3.5)
    # This ends, because an end is never rounded further than a part of its way to the estimate.
    for place in count(usual, -1):
        texts = _rounded_at(place, estimate, lower, upper, null)
        middle, low, high = (float(text.replace(",", "")) for text in texts)
        if not ((lower <= estimate and middle < low) or (estimate <= upper and middle > high)):
            break
    return texts


def _rounded_at(place: int, estimate: float, lower: float, upper: float, null: float) -> list[str]:
    def end_text(end: float) -> str:
        if not end or not math.isfinite(end):
            return f"{end + 0.0:g}"
        own = max(place, _magnitude((end - estimate) / 35)) if end != estimate else place
        return _to_place(end, min(own, _magnitude(end), _magnitude(end - null or end)))

    return [_to_place(estimate, place) if estimate else "0", end_text(lower), end_text(upper)]


def rounded(value: float) -> str:
    """Three significant figures."""
    near = float(f"{value:.3g}")
    return f"{near:,.0f}" if 1000 <= abs(near) < LARGEST else f"{value:.3g}"


def number(value: Any) -> str:
    """Three significant figures, or one decimal from 100 up so that criteria can be compared."""
    if pd.isna(value):
        return "–"
    size = abs(value)
    if size >= 1e4 or size % 1 == 0:
        return typeset(f"{value:,.0f}")
    if size >= 100:
        return typeset(f"{value:,.1f}")
    return typeset(f"{value:.3g}" if size >= 1e-3 else f"{value:.1e}")


def estimate_text(
    estimate: float, lower: float, upper: float, unit: str = "", null: float = 0
) -> str:
    """For the page: the estimate and, if it has one, its interval."""
    if pd.isna(estimate) or pd.isna(lower):
        return f"{number(estimate)}{unit}"
    middle, low, high = map(typeset, to_precision(estimate, lower, upper, null))
    return f"{middle}{unit} ({low} to {high})"


def typeset(figures: str) -> str:
    return figures.replace("-", "−").replace("inf", "∞").replace("nan", "–")


def typeset_text(text: str) -> str:
    """The same for the numbers in text that was written for a terminal."""
    return re.sub(r"(?<![^\s(])(-\d|-?inf\b)", lambda match: typeset(match[0]), text)


def cell(value: Any, column: str = "") -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, numbers.Real) and not pd.isna(value) and column in WHOLE_NUMBERS:
        return f"{value:.0f}"
    return number(value) if isinstance(value, numbers.Real) else str(value)


def compact(table: pd.DataFrame) -> pd.DataFrame:
    """Fold each estimate and its interval into one column, and drop empty columns."""
    table = table.dropna(axis=1, how="all").copy()
    for lower in [name for name in table if name.endswith("lower")]:
        prefix = lower.removesuffix("lower")
        name, upper = _estimate_column(list(table), prefix), f"{prefix}upper"
        if name and upper in table:
            table[name] = [estimate_text(*row) for row in table[[name, lower, upper]].to_numpy()]
            table = table.drop(columns=[lower, upper])
    return table


def _estimate_column(columns: list[str], prefix: str) -> str | None:
    """That named by the prefix of its ends, or else one like it that stands just before them."""
    if prefix == "f_msy_":  # Its ends are a range of good yields, and no interval of error.
        return None
    if (named := prefix.removesuffix("_") or "estimate") in columns:
        return named
    before = columns[columns.index(f"{prefix}lower") - 1]
    return before if before.startswith(prefix) and not before.endswith("upper") else None


def _magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value)))


def _to_place(value: float, place: int) -> str:
    """Rounded to a multiple of 10**place."""
    if not math.isfinite(value):
        return f"{value}"
    near = round(value, -place) + 0.0  # Adding zero takes the sign from -0.
    if near and not SMALLEST <= abs(near) < LARGEST:
        return f"{near:.{min(max(_magnitude(near) - place, 0), 5)}e}"
    return f"{near:,.{max(-place, 0)}f}" if near or place >= _magnitude(SMALLEST) else "0"
