"""The rows that a model is fitted to, and the columns of its terms."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from gadid.core.columns import OTHER
from gadid.core.errors import GadidError
from gadid.models.description import BETA_TEMPERATURE, HABITAT, Model
from gadid.models.description import INVERSE_SHIFT_C as INVERSE_SHIFT_C
from gadid.models.formulas.checks import check_columns, check_names
from gadid.models.formulas.columns import Data, Learned, Part
from gadid.models.formulas.terms import INTERCEPT, Term
from gadid.models.survival import autocorrelation, log_survival, previous_year


@dataclass(frozen=True)
class Rows:
    """A panel in stock and year order, with the response `y`, under one model.

    A lag may reach into the year classes of `history`, which are not fitted.
    """

    table: pd.DataFrame
    model: Model
    history: pd.DataFrame | None = None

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
    def region_year(self) -> np.ndarray:
        """A number for each row's region and year class."""
        return self.table.groupby([self.region, "year_class"]).ngroup().to_numpy()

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

    @cached_property
    def learned(self) -> Learned:
        """The means, knots and levels that the formulas take from these rows."""
        return self._own_columns[0]

    @property
    def alpha(self) -> Part:
        return self._own_columns[1]

    @property
    def beta(self) -> Part:
        return self._own_columns[2]

    def data_of(self, table: pd.DataFrame, learned: Learned | None = None) -> Data:
        """Any rows as the formulas read them: by default, with what these rows taught them."""
        whole = table
        if self.model.own_formula.has_lags:
            known = self.table if self.history is None else self.history
            whole = pd.concat([table, known], ignore_index=True)
        return Data(whole, len(table), self.learned if learned is None else learned)

    def parts(self, data: Data) -> tuple[Part, Part]:
        """The columns of alpha and of beta."""
        return Part.of(self.model.alpha_formula, data), Part.of(self.model.beta_formula, data)

    def alpha_basis(self, temperature_c: np.ndarray) -> np.ndarray:
        """1, t and t² on a new last axis, where t is temperature less the mean of all rows."""
        return self._basis(self.model.temperature_terms, "temperature_c", temperature_c)

    def beta_basis(self, temperature_c: np.ndarray) -> np.ndarray:
        """The powers of centred temperature that act on beta."""
        terms = BETA_TEMPERATURE[: len(self.model.beta_temperature_terms)]
        return self._basis(terms, "temperature_c", temperature_c)[..., 1:]

    def temperature_powers(self, temperature_c: np.ndarray) -> np.ndarray:
        return replace(self, model=Model(alpha_temperature="quadratic")).alpha_basis(temperature_c)

    def habitat_basis(self, habitat_km2: np.ndarray) -> np.ndarray:
        """1, H and H², where H is log area less its mean over stocks."""
        return self._basis(HABITAT[: len(self.model.habitat_terms) - 1], "habitat_km2", habitat_km2)

    def _basis(self, terms: Sequence[Term], column: str, values: np.ndarray) -> np.ndarray:
        """The intercept and some terms of one column, at values of any shape."""
        data = Data({column: np.ravel(values).astype(float)}, np.size(values), self.learned)
        columns = data.columns([INTERCEPT, *terms]).values()
        return np.stack(list(columns), axis=-1).reshape(*np.shape(values), len(columns))

    @cached_property
    def _own_columns(self) -> tuple[Learned, Part, Part]:
        data = self.data_of(self.table, learned={})
        return data.learned, *self.parts(data)


def covariate_column(name: str) -> str:
    return OTHER + name


def is_complete(
    panel: pd.DataFrame, model: Model, history: pd.DataFrame | None = None
) -> np.ndarray:
    """Whether each row has every value that the model's formulas need."""
    data, complete = Rows(panel, model, history).data_of(panel, {}), np.ones(len(panel), bool)
    for needed in model.own_formula.inputs:
        complete &= pd.notna(data.values(needed)).reshape(len(panel), -1).all(axis=1)
    return complete


def select_rows(panel: pd.DataFrame, model: Model, history: pd.DataFrame | None = None) -> Rows:
    """The rows of one species' panel that `model` uses. By default its lags come from the panel."""
    table = panel.sort_values(["stock", "year_class"], ignore_index=True)
    table["y"] = log_survival(table)
    if model.stocks == "low_autocorrelation":
        table = table[~table.stock.map(autocorrelation(table, table.y).significant)]
    if model.lagged_survival:
        table = table.assign(previous_y=previous_year(table, table.y)).dropna(subset="previous_y")
    if model.has_formula:
        history = panel if history is None else history
        table = table[is_complete(table, model, history)]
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
    rows = Rows(table.reset_index(drop=True), model, history)
    if model.alpha:
        check_names(model.alpha_formula)
        check_columns(rows.alpha, rows.table)
    if model.beta:
        check_names(model.beta_formula)
        check_columns(rows.beta, rows.table)
    return rows
