"""Reference points and curves from a stored fit, today and under warming.

Recruits count as replacement spawners, and the curve is the median one.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.errors import GadidError
from gadid.core.estimates import estimate_columns
from gadid.models.bayes.posterior import Posterior
from gadid.models.curves import maximum_yield, steepness
from gadid.panel.present import present, ssb_grid, warming_steps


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
    """Each stock's median recruits by SSB, at each step of warming.

    `recruit_factor` sets those at low SSB against today's.
    """
    posterior = Posterior.of(fit)
    rows, tables = posterior.rows, []
    for position, today in present(rows.table).iterrows():
        stock = np.array([position])
        ssb_t = ssb_grid(rows.ssb_t[rows.index == position].max())
        spr0_kg = 1 if pd.isna(today.spr0_kg) else today.spr0_kg
        alpha_today = posterior.alpha(stock, np.array([today.temperature_c]))
        for warming in warming_steps(warming_c):
            temperature_c = np.array([today.temperature_c + warming])
            survival = np.exp(posterior.log_survival(stock, ssb_t, temperature_c))
            factor = np.exp(posterior.alpha(stock, temperature_c) - alpha_today)
            columns = {
                "stock": today.stock,
                "warming_c": warming,
                "temperature_c": temperature_c.item(),
                "ssb_t": ssb_t,
                **estimate_columns("recruits_thousands", ssb_t * survival / spr0_kg),
                **estimate_columns("recruit_factor", factor.ravel()),
                "extrapolated": rows.beyond("ssb_t", ssb_t, stock),
                "beyond_temperature": rows.beyond("temperature_c", temperature_c, stock).item(),
                "converged": bool(fit.attrs["converged"]),
            }
            tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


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
