"""Weighted GAMs of haddock abundance: Table 3 and Figures 6-7 of Bellier (2022)."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from statsmodels.gam.api import BSplines, GLMGam

from gadid.studies.barents.dynamics import Dynamics
from gadid.studies.barents.estimates import DRAWS
from gadid.studies.barents.stock_data import JUVENILE_AGES

PENALTIES = np.geomspace(1e-3, 1e4, 15)
BASIS_SIZE = 6


def gam_points(cod: xr.DataTree, haddock: xr.DataTree) -> pd.DataFrame:
    """Each year's log numbers of haddock at age against a covariate, with the smooth through them.

    Cod's inter-cohort term is its density-dependent mortality, summed over the juvenile ages. As in
    the paper, weights come from that term's uncertainty, or for temperature from the response's.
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
    """A penalised cubic spline, with the penalty that minimises GCV."""
    weights = weights / weights.mean()
    spline = BSplines(((x - x.mean()) / x.std())[:, None], df=[BASIS_SIZE], degree=[3])
    fits = []
    for penalty in PENALTIES:
        fit = GLMGam(y, np.ones((len(y), 1)), spline, alpha=penalty).fit(weights=weights)
        design = fit.model.exog
        leverage = ((design @ np.asarray(fit.normalized_cov_params)) * design).sum(axis=1)
        fitted, edf = design @ np.asarray(fit.params), weights @ leverage
        squares = weights @ (y - fitted) ** 2
        fits.append((len(y) * squares / (len(y) - edf) ** 2, fitted, leverage, edf, squares))
    gcv, fitted, leverage, edf, squares = min(fits, key=lambda fit: fit[0])
    margin = 1.96 * np.sqrt(leverage * squares / (len(y) - edf))
    total = weights @ (y - np.average(y, weights=weights)) ** 2
    return {
        "smooth": fitted,
        "smooth_lower": fitted - margin,
        "smooth_upper": fitted + margin,
        "deviance_percent": 100 * (1 - squares / total),
        "gcv": gcv,
        "edf": edf,
        "trend": np.polyfit(x, fitted, 1, w=np.sqrt(weights))[0],
    }


def gam_table(points: pd.DataFrame) -> pd.DataFrame:
    """Table 3."""
    columns = ["deviance_percent", "gcv", "edf", "trend"]
    return points.groupby(["covariate", "age"])[columns].first().reset_index()
