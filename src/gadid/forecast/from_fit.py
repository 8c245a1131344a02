"""Next years' recruitment from a stored Bayesian fit."""

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.errors import GadidError, suggest
from gadid.models.bayes.posterior import Posterior
from gadid.panel.present import next_years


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
