"""Reference points and next years' recruitment from a stored fit.

Recruits count as replacement spawners, and the curve is the median one.
"""

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.errors import GadidError, suggest
from gadid.core.estimates import estimate_columns
from gadid.models.bayes.posterior import Posterior
from gadid.models.curves import maximum_yield, steepness

PRESENT_YEARS = 10


def present(table: pd.DataFrame) -> pd.DataFrame:
    """Each stock's last year class, with its temperature averaged over the last ten."""
    ordered = table.sort_values(["stock", "year_class"])
    recent = ordered.groupby("stock").tail(PRESENT_YEARS).groupby("stock").temperature_c.mean()
    return (
        ordered.groupby("stock")
        .tail(1)
        .assign(temperature_c=recent.to_numpy())
        .reset_index(drop=True)
    )


def next_years(table: pd.DataFrame, years: int) -> pd.DataFrame:
    """Rows for each stock's next year classes, at its last SSB and present temperature."""
    rows = present(table).merge(pd.DataFrame({"horizon": range(1, years + 1)}), how="cross")
    return rows.assign(year_class=rows.year_class + rows.horizon)


def reference_points(fit: xr.DataTree, warming_c: float) -> pd.DataFrame:
    """By stock, at present and warmer temperature. `extrapolated`: the stock never met it."""
    posterior = Posterior.of(fit)
    rows, tables = posterior.rows, []
    if rows.table.spr0_kg.isna().any():
        raise GadidError("Reference points need SPR. Add an spr column to your table, and refit.")
    stocks, met = np.arange(len(rows.stocks)), rows.table.groupby("stock").temperature_c
    for warming in dict.fromkeys([0, warming_c * rows.model.uses_temperature]):
        temperature_c = present(rows.table).temperature_c.to_numpy() + warming
        alpha, beta_t = (
            posterior.alpha(stocks, temperature_c),
            posterior.beta_t(stocks, temperature_c),
        )
        s_msy_t, harvest_rate = maximum_yield(rows.model.curve, alpha, beta_t)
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
            "extrapolated": ((temperature_c > met.max()) | (temperature_c < met.min())).to_numpy(),
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables).sort_values(["stock", "warming_c"], ignore_index=True)


def recruitment(
    fit: xr.DataTree,
    years: int,
    stock: str | None = None,
    ssb_t: float | None = None,
    temperature_c: float | None = None,
) -> pd.DataFrame:
    """The posterior predictive recruitment of the next year classes."""
    posterior = Posterior.of(fit)
    rows = posterior.rows
    if rows.model.lagged_survival:
        raise GadidError("A fit with lagged_survival cannot forecast. Use one with residuals: ar1.")
    if stock is not None and stock not in rows.stocks:
        raise GadidError(f"The fit has no stock '{stock}'. {suggest(stock, rows.stocks)}")
    if ssb_t is not None and not ssb_t > 0:
        raise GadidError(f"SSB is {ssb_t:g}. Give it in tonnes, above zero.")
    given = {"ssb_t": ssb_t, "temperature_c": temperature_c}
    later = next_years(rows.table, years).assign(
        **{k: v for k, v in given.items() if v is not None}
    )
    later = later if stock is None else later[later.stock == stock]
    index = pd.Index(rows.stocks).get_indexer(later.stock)
    curve = posterior.log_survival(index, later.ssb_t.to_numpy(), later.temperature_c.to_numpy())
    carried, sd = posterior.departure_ahead(index, later.horizon.to_numpy())
    mean = curve + carried + np.log(later.ssb_t / later.spr0_kg.fillna(1)).to_numpy()
    logs = np.random.default_rng(fit.attrs.get("seed", 0)).normal(mean, sd)
    return recruit_columns(
        later,
        np.exp(mean + sd**2 / 2).mean(axis=0),
        *np.exp(np.quantile(logs, [0.5, 0.05, 0.95], axis=0)),
    )


def recruit_columns(later: pd.DataFrame, *values: np.ndarray) -> pd.DataFrame:
    """The mean of a lognormal year class lies well above its median, so each is labelled."""
    names = ["mean_thousands", "median_thousands", "lower90_thousands", "upper90_thousands"]
    known = later[["species", "stock", "year_class", "ssb_t", "temperature_c"]]
    return known.assign(**dict(zip(names, values, strict=True))).reset_index(drop=True)
