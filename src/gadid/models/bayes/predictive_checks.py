"""Posterior predictive checks of a hierarchical fit."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.random_streams import stream
from gadid.models.bayes.posterior import Posterior
from gadid.models.observations import Rows


def predictive_check_table(fit: xr.DataTree, seed: int) -> pd.DataFrame:
    """By stock, a statistic of the standardised residuals against that of replicated data.

    `p_value` is the share of draws in which the replicate's is the larger: near 0 or 1 is a misfit.
    """
    posterior = Posterior.of(fit)
    rows = posterior.rows
    mean, sd = posterior.given_previous()
    observed = (rows.y - mean) / sd
    replicated = stream(seed, "predictive checks").standard_normal(observed.shape)
    tables = []
    for name, statistic in STATISTICS.items():
        seen, expected = statistic(rows, observed), statistic(rows, replicated)
        columns = {
            "stock": rows.stocks,
            "name": rows.names,
            "statistic": name,
            "observed": np.median(seen, axis=0),
            "replicated_lower": np.quantile(expected, 0.025, axis=0),
            "replicated_upper": np.quantile(expected, 0.975, axis=0),
            "p_value": (expected > seen).mean(axis=0),
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


def _skewness(rows: Rows, residual: np.ndarray) -> np.ndarray:
    squares = residual**2  # numpy's cube goes through `pow`, which is far slower than a product.
    return rows.mean(squares * residual) / rows.mean(squares) ** 1.5


def _lag1(rows: Rows, residual: np.ndarray) -> np.ndarray:
    follows = rows.gaps == 1
    return rows.total(residual * np.roll(residual, 1, axis=1) * follows) / rows.total(residual**2)


STATISTICS: dict[str, Callable[[Rows, np.ndarray], np.ndarray]] = {
    "spread": lambda rows, residual: np.sqrt(rows.mean(residual**2)),
    "skewness": _skewness,
    "lag-1 autocorrelation": _lag1,
}
