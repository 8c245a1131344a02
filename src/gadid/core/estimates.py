"""Small helpers for tables of estimates."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.stored_fits import interval

BOUNDS = ["estimate", "lower", "upper"]


def estimate_columns(name: str, draws: np.ndarray) -> dict[str, np.ndarray]:
    """The median as NAME, and the 95% interval as NAME_lower and NAME_upper."""
    middle, lower, upper = interval(draws).values()
    return {name: middle, f"{name}_lower": lower, f"{name}_upper": upper}


def findings_table(found: Mapping[str, Any]) -> pd.DataFrame:
    """A study's key figures by name, which the scorecard and the report quote.

    A value is a number, an (estimate, lower, upper) tuple, or an array of draws.
    """
    rows = []
    for key, value in found.items():
        if isinstance(value, np.ndarray) and value.ndim:
            value = tuple(interval(value).values())
        bounds = value if isinstance(value, tuple) else (value, np.nan, np.nan)
        rows.append((key, *map(float, bounds)))
    return pd.DataFrame(rows, columns=["key", *BOUNDS])


def triple(row: Any, name: str = "estimate") -> tuple[float, float, float]:
    """The estimate and interval that a table's row holds under `name`."""
    prefix = "" if name == "estimate" else f"{name}_"
    return row[name], row[f"{prefix}lower"], row[f"{prefix}upper"]


def stacked(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables, ignore_index=True)
