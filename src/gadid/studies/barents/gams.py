"""Weighted GAMs of haddock abundance: Table 3 and Figures 6-7 of Bellier (2022)."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from statsmodels.gam.api import BSplines, GLMGam

from gadid.core.estimates import BOUNDS
from gadid.core.resampling import block_resamples
from gadid.studies.barents.dynamics import Dynamics
from gadid.studies.barents.estimates import DRAWS
from gadid.studies.barents.stock_data import JUVENILE_AGES

PENALTIES = np.geomspace(1e-3, 1e4, 15)
BASIS_SIZE = 6
# Neighbouring years are alike, so they are resampled in runs.
BLOCK_YEARS, RESAMPLES = 5, 2000


def gam_points(cod: xr.DataTree, haddock: xr.DataTree) -> pd.DataFrame:
    """Each year's log numbers of haddock at age against a covariate, with the smooth through them.

    `cod_density` is cod's density-dependent mortality, summed over the juvenile ages. It only
    stands in for the paper's inter-cohort term, equation 17's beta, which has a value for each cod
    age and none for each year. The paper does not say how that becomes one yearly covariate.

    As in the paper, weights come from that term's uncertainty, or for temperature from the
    response's.
    """
    predator, prey = Dynamics.of(cod, DRAWS), Dynamics.of(haddock, DRAWS)
    juveniles = predator.project()[0][..., :JUVENILE_AGES]
    crowding = np.log1p(predator.density[:, None] * juveniles).sum(axis=-1)
    log_numbers, anomaly_c = np.log(prey.project()[0]), prey.setup.anomaly_c
    tables = []
    for covariate, ages in [("temperature", range(1, 7)), ("cod_density", range(6))]:
        for age in ages:
            y = log_numbers[..., age]
            x, error = crowding.mean(axis=0), crowding.std(axis=0)
            if covariate == "temperature":
                x, error = anomaly_c / anomaly_c.std(), y.std(axis=0)
            points = {"covariate": covariate, "age": age, "x": x, "log_thousands": y.mean(axis=0)}
            tables.append(pd.DataFrame(points | smooth(x, y.mean(axis=0), error**-2.0)))
    return pd.concat(tables)


def smooth(x: np.ndarray, y: np.ndarray, weights: np.ndarray) -> dict[str, Any]:
    """A penalised cubic spline, with the penalty that minimises GCV. Rows are in year order."""
    weights = weights / weights.mean()
    spline = BSplines(((x - x.mean()) / x.std())[:, None], df=[BASIS_SIZE], degree=[3])
    fits = []
    for penalty in PENALTIES:
        fit = GLMGam(y, np.ones((len(y), 1)), spline, alpha=penalty).fit(weights=weights)
        design = fit.model.exog
        leverage = ((design @ np.asarray(fit.normalized_cov_params)) * design).sum(axis=1)
        fitted, edf = design @ np.asarray(fit.params), weights @ leverage
        squares = weights @ (y - fitted) ** 2
        fits.append((len(y) * squares / (len(y) - edf) ** 2, fitted, leverage, edf, squares, fit))
    gcv, fitted, leverage, edf, squares, best = min(fits, key=lambda fit: fit[0])
    margin = 1.96 * np.sqrt(leverage * squares / (len(y) - edf))
    design = best.model.exog
    roughness = np.linalg.inv(best.normalized_cov_params) - (design.T * weights) @ design
    rows = np.vstack([np.arange(len(y)), block_resamples(len(y), BLOCK_YEARS, RESAMPLES, seed=0)])
    deviance, trend = _refitted(design[rows], roughness, x[rows], y[rows], weights[rows])
    # A resample repeats years, which flatters a smooth, so its excess is taken off.
    deviances = deviance[1:] - (np.median(deviance[1:]) - deviance[0])
    deviance_ends, trend_ends = np.quantile(
        [deviances.clip(0, 100), trend[1:]], [0.025, 0.975], 1
    ).T
    return {
        "smooth": fitted,
        "smooth_lower": fitted - margin,
        "smooth_upper": fitted + margin,
        "deviance_percent": deviance[0],
        "gcv": gcv,
        "edf": edf,
        "trend": trend[0],
        "deviance_percent_lower": deviance_ends[0],
        "deviance_percent_upper": deviance_ends[1],
        "trend_lower": trend_ends[0],
        "trend_upper": trend_ends[1],
    }


def _refitted(
    design: np.ndarray, roughness: np.ndarray, x: np.ndarray, y: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each set of rows: the percentage of deviance explained, and the smooth's mean slope."""

    def centred(values: np.ndarray) -> np.ndarray:
        return values - np.average(values, axis=1, weights=weights, keepdims=True)

    weighted = design.mT * weights[:, None]
    coefficients = np.matvec(np.linalg.pinv(weighted @ design + roughness), np.matvec(weighted, y))
    fitted = np.matvec(design, coefficients)
    unexplained = np.vecdot(weights, (y - fitted) ** 2) / np.vecdot(weights, centred(y) ** 2)
    trend = np.vecdot(weights, centred(x) * fitted) / np.vecdot(weights, centred(x) ** 2)
    return 100 * (1 - unexplained), trend


def gam_table(points: pd.DataFrame, published: pd.DataFrame | None = None) -> pd.DataFrame:
    """Table 3, with 95% block-bootstrap intervals, beside the paper's."""
    columns = ["deviance_percent", "gcv", "edf", "trend"]
    columns += [f"{name}_{end}" for name in ("deviance_percent", "trend") for end in BOUNDS[1:]]
    table = points.groupby(["covariate", "age"]).first().filter(columns).reset_index()
    return table if published is None else table.merge(published, how="left")
