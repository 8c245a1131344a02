"""Whether a live series is a newer assessment of the same stock as its frozen series.

The limits were chosen on the stocks that have two frozen assessments. docs/updating.md says how
often they err.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from gadid.panel.linking import agreement_by_shift, usable

AMOUNTS = {"ssb_t": "SSB", "recruits_thousands": "recruitment"}
# Of yearly changes in log SSB, and in log recruits.
LEAST_CORRELATION = 0.5
# How many times the frozen level a live series may be. A new assessment can move it 20-fold, and a
# wrong unit 1,000-fold. Where the units are assumed, only a close level confirms them.
WIDEST_IF_STATED, WIDEST_IF_ASSUMED = 100, 3
# The same for a single year, beyond the level of the rest.
WIDEST_IN_ONE_YEAR = 30


def refusals(live: pd.DataFrame, frozen: pd.DataFrame, about: Mapping[str, Any]) -> Iterator[str]:
    """Why it cannot take the frozen one's place. Both are by year class; `about` is its attrs."""
    new, old = usable(live), usable(frozen)
    if new.index.max() < old.index.max():
        yield f"it runs to year class {old.index.max()}, and the live one only to {new.index.max()}"
    if len(new) < len(old) / 2:
        yield f"it has {len(old)} year classes, and the live one only {len(new)}"
    widest = WIDEST_IF_ASSUMED if about.get("is_assumed") else WIDEST_IF_STATED
    for column, name in AMOUNTS.items():
        level = _level(new[column], old[column])
        if not 1 / widest < level < widest:
            doubt = "it may be only a part" if about.get("component") else "the unit is in doubt"
            yield f"the live {name} is {_times(level)} its own, so {doubt}"
        if len(odd := _odd_years(new[column] / level, old[column])):
            yield f"the live {name} of {odd.index[0]} is {_times(odd.iloc[0])} what the rest imply"
        if not (found := agreement_by_shift(live, frozen, column)[0]) >= LEAST_CORRELATION:
            yield (
                f"its yearly changes in {name} correlate with the live ones at only {found:.2f}, "
                "so that may be another stock, or out of step"
            )


def cautions(live: pd.DataFrame, frozen: pd.DataFrame, about: Mapping[str, Any]) -> Iterator[str]:
    """What a user should know of a live series that is taken."""
    new, old = usable(live), usable(frozen)
    if component := about.get("component"):
        yield f"the live series is ICES' one component '{component}', taken for the whole stock"
    if len(lost := old.index.difference(new.index)):
        yield f"the live series lacks {len(lost)} frozen year classes, from {lost.min()}"
    for column, name in AMOUNTS.items():
        level = _level(new[column], old[column])
        if not 1 / WIDEST_IF_ASSUMED < level < WIDEST_IF_ASSUMED:
            yield f"the live {name} is {_times(level)} the frozen one"
    if shift := agreement_by_shift(live, frozen, "ssb_t").idxmax():
        yield f"the live SSB matches the frozen one best at a shift of {shift:+d} in year"


def _level(new: pd.Series, old: pd.Series) -> float:
    return (new / old).median()


def _odd_years(rescaled: pd.Series, old: pd.Series) -> pd.Series:
    """Their ratios to the frozen series or, in a year that it lacks, to its nearest value."""
    nearest = rescaled.clip(old.min(), old.max())
    ratios = rescaled / old.reindex(rescaled.index).fillna(nearest)
    return ratios[~ratios.between(1 / WIDEST_IN_ONE_YEAR, WIDEST_IN_ONE_YEAR)]


def _times(ratio: float) -> str:
    return f"{float(f'{ratio:.2g}'):,g} times"
