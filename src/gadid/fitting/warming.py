"""One stock's own curve under warming, where temperature is among its covariates."""

import numpy as np
import pandas as pd

from gadid.models.single.curve_fit import CurveFit
from gadid.panel.present import PRESENT_YEARS, ssb_grid, warming_steps

ENDS = ("", "_lower", "_upper")


def warmed_curves(
    fit: CurveFit, warming_c: float, ssb_factor: float, recruit_factor: float
) -> pd.DataFrame:
    """Median recruits by SSB, at each step of warming from the mean of the last ten year classes.

    The factors turn the file's units into the panel's. Other covariates stay at their means.
    """
    series = fit.series
    observed = {term.covariate: term.observed for term in series.terms if term.is_temperature}
    ssb, tables = ssb_grid(series.ssb.max()), []
    today = {name: np.full(len(ssb), c[-PRESENT_YEARS:].mean()) for name, c in observed.items()}
    for warming in warming_steps(warming_c) if observed else ():
        warmed = {name: temperature_c + warming for name, temperature_c in today.items()}
        found = fit.predict(ssb, warmed)
        recruits = (recruit_factor * found[name] for name in ("median", "lower", "upper"))
        is_met = [c.min() <= warmed[name][0] <= c.max() for name, c in observed.items()]
        columns = {
            "stock": series.stock,
            "warming_c": warming,
            "temperature_c": next(iter(warmed.values())),
            "ssb_t": ssb_factor * ssb,
            **{f"recruits_thousands{end}": x for end, x in zip(ENDS, recruits, strict=True)},
            **{
                f"recruit_factor{end}": x
                for end, x in zip(ENDS, fit.factor(today, warmed), strict=True)
            },
            "extrapolated": series.is_beyond(ssb),
            "beyond_temperature": not all(is_met),
            "curve": fit.curve,
            "residuals": "ar1" if fit.ar1 else "independent",
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()
