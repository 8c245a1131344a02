"""Reference points and curves from a stored fit, today and under warming.

Recruits count as replacement spawners, and the curve is the median one.
"""

from collections.abc import Iterable
from functools import partial

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.errors import GadidError
from gadid.core.estimates import estimate_columns
from gadid.core.stored_fits import interval
from gadid.fitting.warmed_table import Prediction, Temperatures, warmed_table
from gadid.models.bayes.posterior import Posterior
from gadid.models.curves import maximum_yield, steepness
from gadid.panel.present import present, warming_steps


def reference_points(fit: xr.DataTree, warming_c: float) -> pd.DataFrame:
    """By stock, at present and warmer temperature.

    `extrapolated`: the stock never met that temperature, or S_MSY is above any SSB that it had.
    `beyond_ssb`: S_MSY or beta lies outside its observed SSB, on either side.
    """
    if not np.isfinite(warming_c):
        raise GadidError(f"The warming is {warming_c}. Give it in °C.")
    return _points(fit, [0, warming_c])


def warmed_points(fit: xr.DataTree, warming_c: float) -> pd.DataFrame:
    """The same, at each step of warming."""
    return _points(fit, warming_steps(warming_c)).assign(converged=bool(fit.attrs["converged"]))


def warmed_curves(fit: xr.DataTree, warming_c: float) -> pd.DataFrame:
    """Each stock's median recruits by SSB, at each step of warming."""
    posterior, steps = Posterior.of(fit), warming_steps(warming_c)
    rows, tables = posterior.rows, []
    for position, today in present(rows.table).iterrows():
        own = rows.table[rows.index == position]
        met = Temperatures(today.temperature_c, own.temperature_c.min(), own.temperature_c.max())
        predict = partial(_predict, posterior, np.array([position]), today)
        tables.append(warmed_table(today.stock, predict, steps, own.ssb_t.to_numpy(), [met]))
    return pd.concat(tables, ignore_index=True).assign(converged=bool(fit.attrs["converged"]))


def _predict(
    posterior: Posterior, stock: np.ndarray, today: pd.Series, ssb_t: np.ndarray, warming_c: float
) -> Prediction:
    present_c = np.array([today.temperature_c])
    survival = np.exp(posterior.log_survival(stock, ssb_t, present_c + warming_c))
    recruits = ssb_t * survival / (1 if pd.isna(today.spr0_kg) else today.spr0_kg)
    change = posterior.alpha(stock, present_c + warming_c) - posterior.alpha(stock, present_c)
    return Prediction(interval(recruits).values(), interval(np.exp(change).ravel()).values())


def _points(fit: xr.DataTree, warmings_c: Iterable[float]) -> pd.DataFrame:
    posterior = Posterior.of(fit)
    rows, tables = posterior.rows, []
    if rows.table.spr0_kg.isna().any():
        raise GadidError("Reference points need SPR. Add an spr column to your table, and refit.")
    stocks, highest_t = np.arange(len(rows.stocks)), np.maximum.reduceat(rows.ssb_t, rows.first)
    for warming in dict.fromkeys(warmings_c) if rows.model.uses_temperature else [0]:
        temperature_c = present(rows.table).temperature_c.to_numpy() + warming
        alpha, beta_t = (
            posterior.alpha(stocks, temperature_c),
            posterior.beta_t(stocks, temperature_c),
        )
        s_msy_t, harvest_rate = maximum_yield(rows.model.curve, alpha, beta_t)
        medians = np.median([s_msy_t, beta_t], axis=1)
        columns = {
            "species": rows.table.species[0],
            "stock": rows.stocks,
            "name": rows.names,
            "warming_c": warming,
            "temperature_c": temperature_c,
            **estimate_columns("steepness", steepness(rows.model.curve, alpha)),
            **estimate_columns("s_msy_t", s_msy_t),
            **estimate_columns("harvest_rate", harvest_rate),
            "p_cannot_replace": (alpha <= 0).mean(axis=0),
            "extrapolated": rows.beyond("temperature_c", temperature_c) | (medians[0] > highest_t),
            "beyond_ssb": rows.beyond("ssb_t", medians).any(axis=0),
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables).sort_values(["stock", "warming_c"], ignore_index=True)
