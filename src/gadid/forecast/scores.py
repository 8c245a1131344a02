"""Score forecasts of log recruitment."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri, stdtrit

from gadid.core.estimates import findings_table, triple
from gadid.core.random_streams import stream
from gadid.core.resampling import block_resamples
from gadid.forecast.simple import LAST_FIVE, MEAN

GROUP = ["species", "model", "kind", "horizon"]
SKILL = [*GROUP, "n", "rmse", "crps", "coverage90"]
ENDS = ("", "_lower", "_upper")
# Working groups use these two, so the gain over each is always shown.
CONVENTIONS = {"gain_over_mean_percent": MEAN, "gain_over_last_five_percent": LAST_FIVE}
OVER_CONVENTIONS = [name + end for name in CONVENTIONS for end in ENDS]
GAIN = [*GROUP, "against", "years", *(f"gain_percent{end}" for end in ENDS), *OVER_CONVENTIONS]
RECORD = ["stock", "horizon", "past_forecasts", "past_coverage90", *OVER_CONVENTIONS]
BLOCK_YEARS, FEWEST_BLOCKS = 3, 3
# With fewer years, one stock's gain says too little to be given.
FEWEST_OWN_YEARS = 12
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


def conditional_skill_table(forecasts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """No real forecast knows this much, so these scores flatter the models that use it."""
    return skill_table(forecasts).assign(given="the target year's true SSB and temperature")


def gain_table(
    forecasts: Sequence[pd.DataFrame],
    seed: int,
    after: int | None = None,
    sampled: str | None = None,
    against: str | None = None,
) -> pd.DataFrame:
    """How far each model's CRPS is below the best baseline's, or that of the model `against`.

    The interval resamples blocks of whole years, since stocks share good and bad years and runs.
    It resamples the groups in the column `sampled` too, if those stand for others like them.
    """
    records = []
    for (species, horizon), rows in _scored(forecasts, after).groupby(["species", "horizon"]):
        kinds = rows.groupby("model").kind.first()
        keys = [rows.model, rows[sampled] if sampled else np.zeros(len(rows)), rows.year_class]
        codes, labels = zip(*(pd.factorize(key, sort=True) for key in keys), strict=True)
        cells = np.zeros(list(map(len, labels)))
        np.add.at(cells, codes, rows.crps)
        totals = dict(zip(kinds.index, _totals(cells, seed), strict=True))
        best = against or min(kinds.index[kinds == "baseline"], key=lambda model: totals[model][0])
        for model in kinds.index.drop(best):
            gains = (
                _gain(totals[model], totals.get(other), cells.shape[-1])
                for other in (best, *CONVENTIONS.values())
            )
            key = species, model, kinds[model], horizon, best, cells.shape[-1]
            records.append((*key, *np.concatenate(list(gains))))
    return pd.DataFrame(records, columns=GAIN)


def track_record(forecasts: pd.DataFrame, seed: int) -> pd.DataFrame:
    """By stock and horizon: how the headline did, against the conventions."""
    rows = _scored(
        [forecasts[(forecasts.kind == "headline") | forecasts.model.isin(CONVENTIONS.values())]],
        None,
    )
    rows = rows.assign(model=rows.model.mask(rows.kind == "headline", ""))
    wide = rows.pivot(
        index=["stock", "horizon", "year_class"], columns="model", values=["crps", "covered"]
    )
    wide = wide.reindex(
        columns=[("covered", ""), *(("crps", model) for model in ("", *CONVENTIONS.values()))]
    )
    values, records = wide.to_numpy(float), []
    for key, positions in wide.groupby(["stock", "horizon"]).indices.items():
        covered, *by_model = values[positions].T
        ours, *others = _totals(np.array(by_model)[:, None], seed)
        gains = np.concatenate([_gain(ours, other, len(positions)) for other in others])
        if len(positions) < FEWEST_OWN_YEARS:
            gains[:] = np.nan
        records.append((*key, len(positions), covered.mean(), *gains))
    return pd.DataFrame(records, columns=RECORD).astype({"stock": str, "horizon": int})


def _totals(cells: np.ndarray, seed: int) -> np.ndarray:
    """From scores by model, group and year: each model's total, and then that of each resample.

    Too few years give no resamples.
    """
    _, groups, years = cells.shape
    whole = cells.sum(axis=(1, 2))[:, None]
    if years < FEWEST_BLOCKS * BLOCK_YEARS:
        return whole
    picked = (
        stream(seed, "groups").multinomial(groups, np.full(groups, 1 / groups), RESAMPLES)
        if groups > 1
        else np.ones((1, 1))
    )
    return np.hstack([whole, ((cells @ _year_counts(years, seed)) * picked.T).sum(axis=1)])


@cache
def _year_counts(years: int, seed: int) -> np.ndarray:
    """By year and resample, how often the year is picked."""
    counts = np.zeros((years, RESAMPLES))
    np.add.at(
        counts, (block_resamples(years, BLOCK_YEARS, RESAMPLES, seed).T, np.arange(RESAMPLES)), 1
    )
    return counts


def _gain(totals: np.ndarray, others: np.ndarray | None, years: int) -> np.ndarray:
    """The percentage by which the first is lower, and its 95% interval.

    A few blocks give resamples that are too alike, so the interval is widened by Student's t.
    """
    if others is None:
        return np.full(3, np.nan)
    logs = np.log(totals / others)
    whole = logs[0]
    reach, blocks = np.full(2, np.nan), years / BLOCK_YEARS
    if len(logs) > 1:
        widening = stdtrit(blocks - 1, 0.975) / ndtri(0.975) * np.sqrt(blocks / (blocks - 1))
        reach = widening * np.quantile(logs[1:] - whole, [0.975, 0.025])
    return -100 * np.expm1(whole + np.append(0, reach))


def findings(
    skill: pd.DataFrame, gains: pd.DataFrame, later_gains: pd.DataFrame | None = None
) -> pd.DataFrame:
    """The headline's figures, by species and horizon. Too few held-out years give none."""
    found: dict[str, Any] = {}
    for row in skill[skill.kind == "headline"].itertuples():
        found[f"coverage:{row.species}:{row.horizon}"] = 100 * row.coverage90
    for _, row in gains[gains.kind == "headline"].iterrows():
        for column in gains.columns.intersection(["gain_percent", *CONVENTIONS]):
            found[f"{column.removesuffix('_percent')}:{row.species}:{row.horizon}"] = triple(
                row, column
            )
    if later_gains is not None:
        for _, row in (
            later_gains[later_gains.kind == "headline"]
            .dropna(subset="gain_percent_lower")
            .iterrows()
        ):
            found[f"later_gain:{row.species}:{row.horizon}"] = triple(row, "gain_percent")
    return findings_table(found)


def _scored(forecasts: Sequence[pd.DataFrame], after: int | None) -> pd.DataFrame:
    table = pd.concat(forecasts).astype({"observed": float, "mean": float, "sd": float})
    table = table if after is None else table[table.year_class > after]
    error = table.observed - table["mean"]
    return table.assign(
        square=error**2, crps=crps(error, table.sd), covered=error.abs() <= ndtri(0.95) * table.sd
    )
