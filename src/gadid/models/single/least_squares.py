"""Each stock on its own, and all stocks as one: the two extremes that a hierarchy lies between."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar
from statsmodels.regression.linear_model import OLS

from gadid.models.description import TERMS
from gadid.models.survival import log_survival

SPARE_ROWS = 3
# Beverton-Holt's beta is sought within this factor of the typical SSB.
BETA_RANGE = 1e3
COLUMNS = [
    *("stock", "curve", "temperature", "n", "status", "alpha", "alpha_se", "beta_t", "beta_se_t"),
    *("density_per_kt", "density_se", "alpha_density_correlation", "sigma", "aic"),
    *("linear", "linear_se", "linear_p", "quadratic", "quadratic_se", "quadratic_p"),
    *("aic_without_temperature", "beyond_ssb"),
]


def single_stock_table(panel: pd.DataFrame) -> pd.DataFrame:
    """Ricker with no, linear and quadratic temperature, and Beverton-Holt, by least squares.

    Temperature is centred on the mean of all stocks, so its terms compare with the hierarchy's.
    Fits with temperature leave out the years that lack it, and `aic_without_temperature` is that
    of the plain curve on the same years.
    """
    panel = panel.assign(t=panel.temperature_c - panel.temperature_c.mean())
    fits = []
    for stock, rows in panel.groupby("stock"):
        measured = rows.dropna(subset="t")
        own = [ricker(rows, 0)]
        for degree in range(1, min(3, measured.t.nunique())):
            plain_aic = ricker(measured, 0).get("aic")
            own.append(ricker(measured, degree) | {"aic_without_temperature": plain_aic})
        for fit in [*own, beverton_holt(rows)]:
            is_within = rows.ssb_t.min() <= fit.get("beta_t", np.nan) <= rows.ssb_t.max()
            fits.append({"stock": stock, **fit, "beyond_ssb": "beta_t" in fit and not is_within})
    return pd.DataFrame(fits, columns=COLUMNS)


def complete_pooling_table(panel: pd.DataFrame) -> pd.DataFrame:
    """One Ricker curve for all stocks."""
    return pd.DataFrame([ricker(panel.assign(t=0), 0)]).drop(columns="temperature")


def ricker(rows: pd.DataFrame, degree: int) -> dict[str, Any]:
    """log(R·SPR/S) = alpha + c₁·t + c₂·t² − S/beta: equation 2 of Mantzouni et al. (2010)."""
    fit = {"curve": "ricker", "temperature": ["none", *TERMS[1:]][degree], "n": len(rows)}
    terms = {TERMS[power]: rows.t**power for power in range(1, degree + 1)}
    x = pd.DataFrame({"alpha": 1.0, "density": -rows.ssb_t / 1e3, **terms})
    if len(rows) < x.shape[1] + SPARE_ROWS or rows.ssb_t.nunique() < 2:
        return fit | {"status": "too few data"}
    ols = OLS(log_survival(rows), x).fit()
    density, errors = ols.params["density"], ols.bse
    for term in terms:
        fit |= {term: ols.params[term], f"{term}_se": errors[term], f"{term}_p": ols.pvalues[term]}
    return fit | {
        "status": "ok" if density > 0 else "meaningless: negative beta",
        "alpha": ols.params["alpha"],
        "alpha_se": errors["alpha"],
        "beta_t": 1e3 / density,
        "beta_se_t": 1e3 * errors["density"] / density**2,
        "density_per_kt": density,
        "density_se": errors["density"],
        "alpha_density_correlation": ols.cov_params().iloc[0, 1] / errors.iloc[:2].prod(),
        "sigma": np.sqrt(ols.scale),
        "aic": ols.aic + 2,
    }


def beverton_holt(rows: pd.DataFrame) -> dict[str, Any]:
    """log(R·SPR/S) = alpha − log(1 + S/beta), with alpha profiled out."""
    fit = {"curve": "beverton_holt", "temperature": "none", "n": len(rows)}
    if len(rows) < 2 + SPARE_ROWS or rows.ssb_t.nunique() < 2:
        return fit | {"status": "too few data"}
    y, ssb_t = log_survival(rows).to_numpy(), rows.ssb_t.to_numpy()

    def variance(log_beta: float) -> float:
        return np.var(y + np.log1p(ssb_t / np.exp(log_beta)))

    grid = np.log(ssb_t).mean() + np.linspace(-1, 1, 57) * np.log(BETA_RANGE)
    best = int(np.argmin([variance(value) for value in grid]))
    inside = 0 < best < len(grid) - 1
    log_beta = (
        minimize_scalar(variance, tuple(grid[best - 1 : best + 2])).x if inside else grid[best]
    )
    beta_t = np.exp(log_beta)
    scale = variance(log_beta) * len(y) / (len(y) - 2)
    slopes = np.column_stack([np.ones(len(y)), ssb_t / (ssb_t + beta_t)])
    errors = np.sqrt(scale * np.diag(np.linalg.pinv(slopes.T @ slopes)))
    return fit | {
        "status": "ok" if inside else f"meaningless: beta runs to {'infinity' if best else 'zero'}",
        "alpha": np.mean(y + np.log1p(ssb_t / beta_t)),
        "alpha_se": errors[0],
        "beta_t": beta_t,
        "beta_se_t": errors[1] * beta_t,
        "sigma": np.sqrt(scale),
        "aic": len(y) * (np.log(2 * np.pi * variance(log_beta)) + 1) + 6,
    }
