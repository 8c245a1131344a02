"""Yearly means over a season, which may span the new year."""

from calendar import month_abbr
from collections.abc import Sequence

import numpy as np
import pandas as pd


def season_means(monthly: pd.DataFrame, months: Sequence[int]) -> pd.DataFrame:
    """Yearly means of complete seasons. In [12, 1, 2], December is that of the year before."""
    chosen = monthly[monthly.index.month.isin(months)]
    seasons = chosen.groupby(season_year(chosen.index.year, chosen.index.month, months))
    return seasons.mean().where(seasons.count() == len(months)).rename_axis("year")


def season_year(year: np.ndarray, month: np.ndarray, months: Sequence[int]) -> np.ndarray:
    """The year in which the season of each date ends."""
    wraps = np.flatnonzero(np.diff(months) < 0)
    return np.asarray(year) + np.isin(month, months[: wraps[-1] + 1] if wraps.size else [])


def window_name(first_month: int, last_month: int, lag: int) -> str:
    """Such as "Mar-May, lag 1"."""
    months = dict.fromkeys(month_abbr[month] for month in (first_month, last_month))
    return f"{'-'.join(months)}, lag {lag}"
