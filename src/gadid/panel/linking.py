"""Put a newer assessment on the scale of the frozen one, without splicing the two."""

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.models.survival import log_survival

MIN_SHARED = 5
SHIFTS = range(-4, 5)


def linked_spr(new: pd.DataFrame, frozen: pd.DataFrame) -> float:
    """The SPR that gives both series one mean log(R·SPR/S) over the year classes that they share.

    Recruitment age, M and borders change between assessments, so the old SPR cannot be reused.
    """
    old, unscaled = (log_survival(usable(rows)) for rows in (frozen, new.assign(spr0_kg=1.0)))
    gaps = (old - unscaled).dropna()
    if len(gaps) < MIN_SHARED:
        raise GadidError(
            f"{new.stock.iloc[0]} shares {len(gaps)} year classes with its frozen series, too few "
            "to link their SPR. Give spr0_kg in assessments.csv."
        )
    return float(np.exp(gaps.mean()))


def best_shift(new: pd.DataFrame, frozen: pd.DataFrame) -> int | None:
    """The shift in years at which changes in the two series' recruits agree best, if they overlap.

    Anything but zero means that the newer one's year or recruitment age is not what it seems.
    """
    scores = agreement_by_shift(new, frozen, "recruits_thousands")
    return None if np.isnan(scores[0]) else int(scores.idxmax())


def agreement_by_shift(new: pd.DataFrame, frozen: pd.DataFrame, column: str) -> pd.Series:
    """The correlation of the two series' yearly changes in log, with the new one moved."""
    old, changes = (np.log(usable(rows)[column]).diff() for rows in (frozen, new))
    return pd.Series(
        {k: old.corr(changes.set_axis(changes.index + k), min_periods=MIN_SHARED) for k in SHIFTS}
    )


def usable(rows: pd.DataFrame) -> pd.DataFrame:
    is_usable = (rows.ssb_t > 0) & (rows.recruits_thousands > 0) & rows.get("in_range", True)
    return rows[is_usable].set_index("year_class")
