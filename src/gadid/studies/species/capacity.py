"""Beta and carrying capacity by stock: Tables S1 and S2 of Mantzouni et al. (2010)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.estimates import estimate_columns
from gadid.models.bayes.posterior import Posterior
from gadid.models.curves import equilibrium, maximum_recruitment
from gadid.studies.species.parameters import warming_range

QUANTITIES = {
    "beta": lambda curve, alpha, beta: beta,
    "k_max": maximum_recruitment,
    "k_eq": equilibrium,
}


def capacity_table(fits: Sequence[xr.DataTree], quantity: str, warming_c: float) -> pd.DataFrame:
    """`quantity` at each stock's mean temperature, per km², over its years, and under warming.

    `beyond_ssb` marks a stock whose beta lies outside its observed SSB.
    """
    tables = [_of_one_fit(Posterior.of(fit), quantity, warming_c) for fit in fits]
    return pd.concat(tables, ignore_index=True)


def _of_one_fit(posterior: Posterior, quantity: str, warming_c: float) -> pd.DataFrame:
    rows = posterior.rows

    def at(stock: np.ndarray, temperature_c: np.ndarray) -> np.ndarray:
        alpha, beta_t = (
            posterior.alpha(stock, temperature_c),
            posterior.beta_t(stock, temperature_c),
        )
        return QUANTITIES[quantity](rows.model.curve, alpha, beta_t)

    stocks, mean_c = np.arange(len(rows.stocks)), rows.mean(rows.temperature_c)
    now, warmed = at(stocks, mean_c), at(stocks, mean_c + warming_c)
    yearly = pd.Series(np.median(at(rows.index, rows.temperature_c), axis=0)).groupby(rows.index)
    # A draw with no equilibrium today has nothing to lose, so it counts as no change.
    ratio = np.divide(warmed, now, out=np.ones_like(now), where=now > 0)
    table = pd.DataFrame(
        {
            "stock": rows.stocks,
            "name": rows.names,
            "curve": rows.model.curve,
            **estimate_columns("tonnes", now),
            "minimum_t": yearly.min(),
            "maximum_t": yearly.max(),
            **estimate_columns("t_per_km2", now / rows.habitat_km2),
            **estimate_columns("change_percent", 100 * (ratio - 1)),
        }
    )
    beyond_ssb = rows.beyond("ssb_t", np.median(posterior.beta_t(stocks, mean_c), axis=0))
    return table.join(warming_range(posterior, warming_c)).assign(beyond_ssb=beyond_ssb)
