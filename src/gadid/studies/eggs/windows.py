"""The early, middle and late windows of the season, in which alone eggs may survive."""

import numpy as np
import pandas as pd

WINDOWS = ["early", "middle", "late"]
PAPER_WINDOW_DAYS = 20
# The paper's windows can overlap or leave gaps, so one label for each batch cannot hold them.
IS_IN = [f"in_{window}" for window in WINDOWS]


def with_own_windows(season: pd.DataFrame) -> pd.DataFrame:
    """The paper's windows: the first, middle and last 20 days of each scenario's own season.

    `window` only says in which third of that season a batch falls.
    """
    # Every age spawns in every population, so condition alone sets a scenario's days.
    days = season.groupby("condition").day
    elapsed = season.day - days.transform("min")
    length = days.transform("max") - days.transform("min") + 1
    spare = length - PAPER_WINDOW_DAYS
    inside = {
        name: (elapsed - start).between(0, PAPER_WINDOW_DAYS - 1)
        for name, start in zip(IS_IN, [0, spare // 2, spare], strict=True)
    }
    return season.assign(window=np.take(WINDOWS, 3 * elapsed // length), **inside)


def in_windows(season: pd.DataFrame) -> pd.DataFrame:
    """Whether each batch falls in each window, for the paper's windows or for fixed ones."""
    if set(IS_IN) <= set(season.columns):
        return season[IS_IN].set_axis(WINDOWS, axis=1)
    return pd.DataFrame({window: season.window == window for window in WINDOWS})
