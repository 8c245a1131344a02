"""One stock's own curve under warming, where temperature is among its covariates."""

import numpy as np
import pandas as pd

from gadid.fitting.stock_fits import RESIDUALS
from gadid.fitting.warmed_table import Prediction, Temperatures, warmed_table
from gadid.models.single.curve_fit import CurveFit
from gadid.panel.present import PRESENT_YEARS, warming_steps


def warmed_curves(
    fit: CurveFit, warming_c: float, ssb_factor: float, recruit_factor: float
) -> pd.DataFrame:
    """Median recruits by SSB, at each step of warming from the mean of the last ten year classes.

    The factors turn the file's units into the panel's. Other covariates stay at their means.
    """
    series = fit.series
    observed = {term.covariate: term.observed for term in series.terms if term.is_temperature}
    if not observed:
        return pd.DataFrame()
    met = {
        k: Temperatures(c[-PRESENT_YEARS:].mean(), c.min(), c.max()) for k, c in observed.items()
    }

    def predict(ssb_t: np.ndarray, step_c: float) -> Prediction:
        today = {name: np.full(len(ssb_t), own.present_c) for name, own in met.items()}
        warmed = {name: temperature_c + step_c for name, temperature_c in today.items()}
        found = fit.predict(ssb_t / ssb_factor, warmed)
        recruits = [recruit_factor * found[name] for name in ("median", "lower", "upper")]
        return Prediction(recruits, fit.factor(today, warmed))

    steps, ssb_t = warming_steps(warming_c), ssb_factor * series.ssb
    table = warmed_table(series.stock, predict, steps, ssb_t, list(met.values()))
    return table.assign(curve=fit.curve, residuals=RESIDUALS[fit.ar1])
