"""Each model's test of temperature, with a p-value from surrogate temperatures.

The usual likelihood-ratio test takes its model's word for how years and stocks hang together, and
so finds effects that are not there. docs/methods/temperature-test.md gives the method.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtri

from gadid.core.errors import GadidError
from gadid.core.notes import NOT_CONVERGED
from gadid.models.description import Model
from gadid.models.mixed.design import MixedFit, design
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.mixed.surrogate_test import LEVEL, SurrogateTest
from gadid.models.observations import Rows, select_rows

# The temperature at which `warm_slope` is the change of alpha for each °C.
WARM_C = 8.0
Z_95 = ndtri(1 - LEVEL / 2)
COLUMNS = [
    *("model", "ratio", "p_nominal", "p_surrogate"),
    *("warm_slope", "warm_slope_lower", "warm_slope_upper", "is_headline"),
    *("df", "n", "stocks", "aic", "nominal_false_alarms", "extrapolated", "converged", "skipped"),
]
Descriptions = Mapping[str, Mapping[str, Any]]


def without_temperature(model: Model) -> Model:
    return replace(model, alpha_temperature="none", beta_temperature="none")


class TemperatureTest:
    """A mixed model by ML, against the same one with no temperature."""

    def __init__(self, panel: pd.DataFrame, model: Model, seed: int) -> None:
        self.rows, self.seed = select_rows(panel, model), seed
        self.without = fit_mixed(Rows(self.rows.table, without_temperature(model)))
        self.fit = fit_mixed(self.rows, nested=self.without)
        self.names = list(self.fit.fixed.index.difference(self.without.fixed.index, sort=False))
        self.ratio, self.df = max(2 * (self.fit.loglik - self.without.loglik), 0), len(self.names)
        self.converged = self.fit.converged and self.without.converged

    @cached_property
    def surrogates(self) -> SurrogateTest:
        return SurrogateTest.of(self.without, self.rows.temperature_c, self._terms, self.seed)

    def record(self) -> dict[str, Any]:
        observed = self.rows.temperature_c
        return {
            "ratio": self.ratio,
            "p_nominal": chdtrc(self.df, self.ratio),
            "p_surrogate": self.surrogates.p_value,
            **self._warm_slope(),
            "df": self.df,
            "n": len(observed),
            "stocks": len(self.rows.stocks),
            "aic": self.fit.aic,
            "nominal_false_alarms": self.surrogates.false_alarms,
            "extrapolated": not observed.min() <= WARM_C <= observed.max(),
            "converged": self.converged,
        }

    def _terms(self, temperatures_c: np.ndarray) -> np.ndarray:
        """Surrogates keep each stock's mean, so every set has the same centre."""
        rows = self.rows
        alpha = rows.alpha_basis(temperatures_c)[..., 1:]
        if not rows.model.beta_temperature_terms:
            return alpha
        density = design(rows)["density_intercept"]
        return np.concatenate([alpha, rows.beta_basis(temperatures_c) * density[:, None]], axis=-1)

    def _warm_slope(self) -> dict[str, float]:
        slope = error = np.nan
        if self.rows.model.alpha_temperature != "none":
            slope, error = slope_at(self.fit, WARM_C)
        return {
            "warm_slope": slope,
            "warm_slope_lower": slope - Z_95 * error,
            "warm_slope_upper": slope + Z_95 * error,
        }


def slope_at(fit: MixedFit, temperature_c: float) -> tuple[float, float]:
    """The change of alpha for each °C there, and its standard error."""
    names = [f"alpha_{term}" for term in fit.rows.model.alpha_terms]
    below, above = fit.rows.alpha_basis(temperature_c + np.array([-0.5, 0.5]))
    weights = above - below
    variance = weights @ fit.fixed_covariance.loc[names, names] @ weights
    return weights @ fit.fixed[names], np.sqrt(variance)


def temperature_test_table(
    panel: pd.DataFrame, models: Descriptions, headline: str, seed: int
) -> pd.DataFrame:
    """A row for each of the `models` that the data support."""
    records = []
    for name, terms in models.items():
        try:
            records.append({"model": name, **TemperatureTest(panel, Model(**terms), seed).record()})
        except GadidError as error:
            records.append({"model": name, "skipped": str(error)})
    table = pd.DataFrame(records).reindex(columns=COLUMNS)
    return flagged(table.assign(is_headline=table.model == headline))


def flagged(table: pd.DataFrame) -> pd.DataFrame:
    if table.converged.eq(False).any():
        table.attrs["note"] = f"{NOT_CONVERGED}: a test of temperature"
    return table
