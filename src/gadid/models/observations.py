"""The rows that a model is fitted to, with their covariates centred."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from gadid.core.columns import OTHER
from gadid.core.errors import GadidError
from gadid.models.description import Model
from gadid.models.survival import autocorrelation, log_survival, previous_year

# Equation 9c divides by temperature. Sea water is never colder than −2 °C, so T + 3 stays above 1.
INVERSE_SHIFT_C = 3.0


@dataclass(frozen=True)
class Rows:
    """A panel in stock and year order, with the response `y`, under one model."""

    table: pd.DataFrame
    model: Model

    @cached_property
    def stocks(self) -> list[str]:
        return self.table.stock.unique().tolist()

    @cached_property
    def names(self) -> list[str]:
        """What to call each stock in a figure."""
        return list(self.table.get("name", self.table.stock).iloc[self.first])

    @cached_property
    def index(self) -> np.ndarray:
        """The position in `stocks` of each row's stock."""
        return pd.factorize(self.table.stock)[0]

    @cached_property
    def first(self) -> np.ndarray:
        """The position of each stock's first row."""
        return np.flatnonzero(np.diff(self.index, prepend=-1))

    @cached_property
    def counts(self) -> np.ndarray:
        return np.bincount(self.index)

    @cached_property
    def gaps(self) -> np.ndarray:
        """Years since the stock's row before, and zero at its first."""
        return self.table.groupby("stock").year_class.diff().fillna(0).to_numpy(int)

    @cached_property
    def region(self) -> np.ndarray:
        """A number for each row's region, which is that of its stock's first row."""
        return pd.factorize(self.table.region.iloc[self.first])[0][self.index]

    @cached_property
    def y(self) -> np.ndarray:
        return self.table.y.to_numpy()

    @cached_property
    def ssb_t(self) -> np.ndarray:
        return self.table.ssb_t.to_numpy(float)

    @cached_property
    def temperature_c(self) -> np.ndarray:
        return self.table.temperature_c.to_numpy(float)

    @cached_property
    def habitat_km2(self) -> np.ndarray:
        """One value a stock."""
        return self.table.habitat_km2.to_numpy(float)[self.first]

    @cached_property
    def typical_ssb_t(self) -> float:
        """The geometric mean SSB, which takes the unit out of beta."""
        return float(np.exp(np.log(self.ssb_t).mean()))

    @cached_property
    def covariates(self) -> np.ndarray:
        """A column for each of the model's covariates."""
        return self.table[list(map(covariate_column, self.model.covariates))].to_numpy(float)

    def total(self, values: np.ndarray, axis: int = -1) -> np.ndarray:
        """Sum the rows of each stock."""
        return np.add.reduceat(values, self.first, axis=axis)

    def mean(self, values: np.ndarray) -> np.ndarray:
        """Average the rows of each stock, along the last axis."""
        return self.total(values) / self.counts

    def beyond(
        self, column: str, values: np.ndarray, stock: np.ndarray | None = None
    ) -> np.ndarray:
        """Whether each value is outside its stock's own range. By default there is one a stock."""
        observed = self.table[column].to_numpy(float)
        low, high = (ends.reduceat(observed, self.first) for ends in (np.minimum, np.maximum))
        at = slice(None) if stock is None else stock
        return (values < low[at]) | (values > high[at])

    def alpha_basis(self, temperature_c: np.ndarray) -> np.ndarray:
        """1, t and t² on a new last axis, where t is temperature less the mean of all rows.

        The inverse polynomial swaps t² for t²·(T̄ + 3)/(T + 3). With 1 and t, that spans the same
        curves as 1/(T + 3) does, and it keeps the meaning of t² near the mean.
        """
        basis = self.temperature_powers(temperature_c)[..., : len(self.model.alpha_terms)]
        if self.model.alpha_temperature == "inverse":
            centre = self.temperature_c.mean()
            basis[..., 2] *= (centre + INVERSE_SHIFT_C) / (temperature_c + INVERSE_SHIFT_C)
        return basis

    def beta_basis(self, temperature_c: np.ndarray) -> np.ndarray:
        """The powers of centred temperature that act on beta."""
        degree = len(self.model.beta_temperature_terms)
        return self.temperature_powers(temperature_c)[..., 1 : degree + 1]

    def temperature_powers(self, temperature_c: np.ndarray) -> np.ndarray:
        return _powers(temperature_c - self.temperature_c.mean())

    def habitat_basis(self, habitat_km2: np.ndarray) -> np.ndarray:
        """1, H and H², where H is log area less its mean over stocks."""
        centred = np.log(habitat_km2) - np.log(self.habitat_km2).mean()
        return _powers(centred)[..., : len(self.model.habitat_terms)]


def covariate_column(name: str) -> str:
    return OTHER + name


def select_rows(panel: pd.DataFrame, model: Model) -> Rows:
    """The rows of one species' panel that `model` uses."""
    table = panel.sort_values(["stock", "year_class"], ignore_index=True)
    table["y"] = log_survival(table)
    if model.stocks == "low_autocorrelation":
        table = table[~table.stock.map(autocorrelation(table, table.y).significant)]
    if model.lagged_survival:
        table = table.assign(previous_y=previous_year(table, table.y)).dropna(subset="previous_y")
    needed = model.min_stocks
    if table.stock.nunique() < needed:
        raise GadidError(f"the model needs {needed} stocks, and {table.stock.nunique()} qualify")
    for column, used in (
        ("temperature_c", model.uses_temperature),
        ("habitat_km2", model.habitat != "none"),
    ):
        if used and (table[column].isna().any() or table[column].nunique() < 3):
            raise GadidError(f"the model needs {column} in every row, with 3 values or more")
    if model.shared_years and table.reindex(columns=["region"]).region.isna().any():
        raise GadidError("the model needs the region of every stock")
    return Rows(table.reset_index(drop=True), model)


def _powers(values: np.ndarray) -> np.ndarray:
    values = np.asarray(values, float)
    return np.stack([np.ones_like(values), values, values * values], axis=-1)
