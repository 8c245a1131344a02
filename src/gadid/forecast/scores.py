"""Score forecasts of log recruitment."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from gadid.core.estimates import findings_table, triple
from gadid.core.resampling import block_resamples

GROUP = ["species", "model", "kind", "horizon"]
SKILL = [*GROUP, "n", "rmse", "crps", "coverage90"]
GAIN = [*GROUP, "against", "years", "gain_percent", "gain_percent_lower", "gain_percent_upper"]
BLOCK_YEARS = 3
RESAMPLES = 4000


def crps(error: np.ndarray, sd: np.ndarray) -> np.ndarray:
    """The continuous ranked probability score of a normal forecast."""
    z = error / sd
    return sd * (z * (2 * ndtr(z) - 1) + np.sqrt(2 / np.pi) * np.exp(-(z**2) / 2) - np.pi**-0.5)


def skill_table(
    forecasts: Sequence[pd.DataFrame], by_stock: bool = False, after: int | None = None
) -> pd.DataFrame:
    """RMSE, CRPS and the coverage of 90% intervals, over the year classes later than `after`."""
    stock = ["stock"] * by_stock
    table = (
        _scored(forecasts, after)
        .groupby([*GROUP, *stock])
        .agg(
            n=("crps", "size"),
            rmse=("square", "mean"),
            crps=("crps", "mean"),
            coverage90=("covered", "mean"),
        )
    )
    table = table.assign(rmse=np.sqrt(table.rmse)).reset_index()
    return table.sort_values(["species", *stock, "horizon", "crps"])[[*SKILL, *stock]]


def gain_table(
    forecasts: Sequence[pd.DataFrame], seed: int, after: int | None = None
) -> pd.DataFrame:
    """How far each model's CRPS is below the best baseline's.

    The interval resamples blocks of whole years, since stocks share good and bad years and runs.
    """
    records = []
    for (species, horizon), rows in _scored(forecasts, after).groupby(["species", "horizon"]):
        yearly = rows.pivot_table("crps", "year_class", "model", "sum")
        kinds = rows.groupby("model").kind.first()
        best, n = yearly.sum()[kinds == "baseline"].idxmin(), len(yearly)
        totals = yearly.to_numpy()[block_resamples(n, BLOCK_YEARS, RESAMPLES, seed)].sum(axis=1)
        ratios = totals / totals[:, [yearly.columns.get_loc(best)]]
        lower, upper = np.quantile(100 * (1 - ratios), [0.025, 0.975], axis=0)
        gains = 100 * (1 - yearly.sum() / yearly[best].sum())
        for k, model in enumerate(yearly):
            if model != best:
                ends = (lower[k], upper[k]) if n >= 2 * BLOCK_YEARS else (np.nan, np.nan)
                records.append(
                    (species, model, kinds[model], horizon, best, n, gains[model], *ends)
                )
    return pd.DataFrame(records, columns=GAIN)


def findings(skill: pd.DataFrame, gains: pd.DataFrame, later_gains: pd.DataFrame) -> pd.DataFrame:
    """The headline's figures, by species and horizon. Too few held-out years give none."""
    found: dict[str, Any] = {}
    for row in skill[skill.kind == "headline"].itertuples():
        found[f"coverage:{row.species}:{row.horizon}"] = 100 * row.coverage90
    for name, table in [("gain", gains), ("later_gain", later_gains.dropna())]:
        for _, row in table[table.kind == "headline"].iterrows():
            found[f"{name}:{row.species}:{row.horizon}"] = triple(row, "gain_percent")
    return findings_table(found)


def _scored(forecasts: Sequence[pd.DataFrame], after: int | None) -> pd.DataFrame:
    table = pd.concat(forecasts).astype({"observed": float, "mean": float, "sd": float})
    table = table if after is None else table[table.year_class > after]
    error = table.observed - table["mean"]
    return table.assign(
        square=error**2, crps=crps(error, table.sd), covered=error.abs() <= ndtri(0.95) * table.sd
    )
