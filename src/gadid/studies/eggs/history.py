"""The egg model applied to a real stock's yearly age structure, and tested against its recruits."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar

from gadid.core.resampling import block_resamples
from gadid.sources.assessments import select
from gadid.studies.eggs.female import Assumptions, batches, expected_length_cm

PREDICTORS = ["ssb_t", "eggs", "viable_eggs"]
FEMALE_SHARE = 0.5
BLOCK_YEARS = 8
RESAMPLES = 2000


def yearly_table(
    at_age: pd.DataFrame, measured: pd.DataFrame, series: str, assumptions: Mapping[str, Any]
) -> pd.DataFrame:
    """SSB, eggs and viable eggs (millions) by year, beside that year class's recruits.

    Lengths are either implied by the assessment's weights through equation 1, which leaves out
    condition, or `measured`, in the years that have them, with the implied ones filling gaps.
    """
    fish = select(at_age, "series", series, "The at-age data").merge(measured, how="left")
    youngest = fish[fish.age == fish.age.min()]
    recruits = youngest.numbers_thousands.set_axis(youngest.year - youngest.age)
    implied = expected_length_cm(1e3 * fish.weight_kg)
    surveyed = fish[fish.year.isin(measured.year)]
    variants = {
        "implied by weight": fish.assign(length_cm=implied),
        "measured": surveyed.assign(length_cm=surveyed.length_cm.fillna(implied)),
    }
    tables = [
        _production(rows, Assumptions(**assumptions)).assign(
            lengths=name, recruits_thousands=recruits
        )
        for name, rows in variants.items()
    ]
    return pd.concat(tables).dropna().reset_index(names="year_class")


def _production(fish: pd.DataFrame, assumed: Assumptions) -> pd.DataFrame:
    own = batches(fish.length_cm.to_numpy(), 1e3 * fish.weight_kg.to_numpy(), assumed)
    mature_thousands = fish.numbers_thousands * fish.maturity
    females = FEMALE_SHARE * 1e3 * mature_thousands
    totals = {
        "ssb_t": mature_thousands * fish.weight_kg,
        "eggs": females * np.bincount(own["female"], own["eggs_millions"]),
        "viable_eggs": females
        * np.bincount(own["female"], own["eggs_millions"] * own["swim_bladder"]),
    }
    return pd.DataFrame(totals).groupby(fish.year).sum()


def predictor_table(yearly: pd.DataFrame, seed: int) -> pd.DataFrame:
    """A Ricker curve of log recruits on each predictor. `gain` is SSB's AIC less the predictor's.

    Its interval resamples blocks of years, since good year classes come in runs. `gain_ar1` is the
    same with AR(1) residuals.
    """
    records = []
    for lengths, rows in yearly.groupby("lengths", sort=False):
        log_recruits, n = np.log(rows.recruits_thousands.to_numpy()), len(rows)
        resamples = block_resamples(n, BLOCK_YEARS, RESAMPLES, seed)
        scores = {}
        for name in PREDICTORS:
            x = (rows[name] / rows[name].mean()).to_numpy()
            resampled = np.array([_deviance(log_recruits[years], x[years]) for years in resamples])
            serial = minimize_scalar(
                lambda phi, x=x, y=log_recruits: _deviance(y, x, phi), bounds=(-0.99, 0.99)
            )
            scores[name] = _deviance(log_recruits, x), resampled, serial.fun
        base = scores["ssb_t"]
        for name, (deviance, resampled, ar1) in scores.items():
            lower, upper = np.quantile(base[1] - resampled, [0.025, 0.975])
            gains = base[0] - deviance, lower, upper, base[2] - ar1
            records.append((lengths, name, n, deviance + 6, *gains))
    columns = ["lengths", "predictor", "n", "aic", "gain", "gain_lower", "gain_upper", "gain_ar1"]
    return pd.DataFrame(records, columns=columns)


def _deviance(log_recruits: np.ndarray, x: np.ndarray, phi: float = 0.0) -> float:
    """−2 log-likelihood of log R = a + log x − b·x, with AR(1) residuals of correlation phi."""
    columns = np.column_stack([np.ones(len(x)), x, log_recruits - np.log(x)])
    white = np.vstack([columns[:1] * np.sqrt(1 - phi**2), columns[1:] - phi * columns[:-1]])
    squares = np.linalg.lstsq(white[:, :2], white[:, 2])[1].sum()
    return len(x) * (np.log(2 * np.pi * squares / len(x)) + 1) - np.log(1 - phi**2)
