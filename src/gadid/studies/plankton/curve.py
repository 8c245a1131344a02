"""The plankton study's rows and curves.

    log(R/S) = a0 − a1·T + log((1 − Z)·exp(−b·s) + Z / (1 + exp(c)·s))

s is SSB over its maximum, T is standardised temperature, and Z is the plankton index scaled to 0-1.
The paper's model 1 misplaces its brackets; this is its model 2 plus the temperature term.
"""

from collections.abc import Mapping
from types import ModuleType
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError, suggest

# Each model's parameters. With only log_b it is Ricker, and with only c Beverton-Holt.
MODELS = {
    "1": ("a0", "a1", "log_b", "c"),
    "2": ("a0", "log_b", "c"),
    "3": ("a0", "log_b"),
    "4": ("a0", "c"),
    "ricker_temperature": ("a0", "a1", "log_b"),
    "beverton_holt_temperature": ("a0", "a1", "c"),
}
PAPER_MODELS = ["1", "2", "3", "4"]
MIN_YEARS = 10


def log_survival(theta: Mapping[str, Any], s: Any, t: Any, z: Any, backend: ModuleType = np) -> Any:
    """log(R/S) under the model whose parameters are in `theta`."""
    level = theta["a0"] - theta.get("a1", 0) * t
    if "c" not in theta:
        return level - backend.exp(theta["log_b"]) * s
    beverton_holt = -backend.log1p(backend.exp(theta["c"]) * s)
    if "log_b" not in theta:
        return level + beverton_holt
    ricker = -backend.exp(theta["log_b"]) * s
    with np.errstate(divide="ignore"):  # the log of a zero weight rightly drops its term
        return level + backend.logaddexp(np.log(1 - z) + ricker, np.log(z) + beverton_holt)


def study_rows(panel: pd.DataFrame, index: pd.DataFrame, stock: str) -> pd.DataFrame:
    """The stock's year classes that have both an index and a temperature."""
    if stock not in set(panel.stock):
        raise GadidError(
            f"config.yaml: plankton.stock: unknown. {suggest(stock, panel.stock.unique())}"
        )
    rows = panel[panel.stock == stock].merge(index, left_on="year_class", right_on="year")
    rows = rows.dropna(subset=["index", "temperature_c"]).sort_values("year_class")
    if len(rows) < MIN_YEARS or rows[["index", "temperature_c"]].nunique().min() < 2:
        raise GadidError(
            f"{stock} shares {len(rows)} year classes with the plankton index. The study needs "
            f"{MIN_YEARS}, over which index and temperature vary. Check plankton in config.yaml."
        )
    raw, temperature = rows["index"], rows.temperature_c
    return rows[
        ["stock", "year_class", "ssb_t", "recruits_thousands", "temperature_c", "index"]
    ].assign(
        y=np.log(rows.recruits_thousands / rows.ssb_t),
        s=rows.ssb_t / rows.ssb_t.max(),
        t=(temperature - temperature.mean()) / temperature.std(),
        z=(raw - raw.min()) / (raw.max() - raw.min()),
    )


def simulated_index(panel: pd.DataFrame, seed: int) -> pd.DataFrame:
    """For the `example` dataset: an index that has no effect on its recruits."""
    years = np.unique(panel.year_class)
    return pd.DataFrame(
        {"year": years, "index": np.random.default_rng(seed).beta(2, 4, len(years))}
    )
