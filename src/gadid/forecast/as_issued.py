"""The workflow's test of one species: every model, from what an assessment would have known."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from gadid.fitting.settings import FitSettings
from gadid.forecast.analysis import Forecasts
from gadid.forecast.rolling import KEYS

TARGET = [*KEYS, "horizon"]


def tested_forecasts(
    rows: pd.DataFrame,
    species: str,
    first_origin: int,
    horizons: Sequence[int],
    settings: Mapping[str, Any],
    ages: Mapping[str, Any],
    priors: pd.DataFrame,
    pooled: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The issued forecast and the baselines, and the `pooled` models of `rolling_forecasts`.

    Where there are pooled models, all are scored on the year classes that those could forecast.
    """
    own = rows[rows.species == species]
    table = Forecasts(own, FitSettings.of(settings), horizons, priors=priors, ages=ages).hindcasts
    table = table[table.year_class - table.horizon >= first_origin]
    if pooled is None or pooled.empty:
        return table
    pooled = pooled[pooled.kind != "baseline"].merge(table[TARGET].drop_duplicates())
    pooled = pooled.assign(mean=pooled.mean_at_origin, sd=pooled.sd_at_origin, kind="candidate")
    table = table.merge(pooled[TARGET].drop_duplicates())
    return pd.concat([table, pooled[table.columns]], ignore_index=True)
