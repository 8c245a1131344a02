"""Small helpers for tables of estimates."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gadid.core.stored_fits import interval

BOUNDS = ["estimate", "lower", "upper"]
# Monte Carlo errors are those at the default limit of convergence, which most fits far exceed.
LOWEST_ESS = 400
# The standard errors of a normal posterior's median, and of the ends of its 95% interval, in SDs.
MEDIAN_ERROR, END_ERROR = np.array([1.25, 2.67]) / np.sqrt(LOWEST_ESS)
WIDTH_IN_SDS = 3.92


class Finding(NamedTuple):
    """`mc_error` is how far another run of the sampler would typically move it."""

    estimate: float
    lower: float = np.nan
    upper: float = np.nan
    mc_error: float = np.nan


def estimate_columns(name: str, draws: np.ndarray) -> dict[str, np.ndarray]:
    """The median as NAME, and the 95% interval as NAME_lower and NAME_upper."""
    middle, lower, upper = interval(draws).values()
    return {name: middle, f"{name}_lower": lower, f"{name}_upper": upper}


def findings_table(found: Mapping[str, Any]) -> pd.DataFrame:
    """A study's key figures by name, which the scorecard and the report quote.

    A value is a number, a Finding or its first three fields, or an array of posterior draws.
    """
    rows = []
    for key, value in found.items():
        if isinstance(value, np.ndarray) and value.ndim:
            value = sampled(interval(value))
        finding = Finding(*value) if isinstance(value, tuple) else Finding(value)
        rows.append((key, *map(float, finding)))
    return pd.DataFrame(rows, columns=["key", *Finding._fields])


def sampled(row: Any, name: str = "estimate") -> Finding:
    """The posterior median and interval that a table's row holds under `name`."""
    estimate, lower, upper = triple(row, name)
    return Finding(estimate, lower, upper, END_ERROR * (upper - lower) / WIDTH_IN_SDS)


def triple(row: Any, name: str = "estimate") -> tuple[float, float, float]:
    """The estimate and interval that a table's row holds under `name`."""
    prefix = "" if name == "estimate" else f"{name}_"
    return row[name], row[f"{prefix}lower"], row[f"{prefix}upper"]


def stacked(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables, ignore_index=True)
