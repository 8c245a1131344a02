"""What the two fitters of linear models share: their columns, and the form of their result."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from gadid.core.columns import OTHER
from gadid.core.errors import GadidError
from gadid.models.curve_draws import SSB_UNIT_T
from gadid.models.formulas.checks import check_independent
from gadid.models.formulas.columns import Columns, Part
from gadid.models.observations import Rows

Method = Literal["ML", "REML"]
DENSITY = "density_intercept"
LAG = "lag"


@dataclass(frozen=True)
class Linear:
    """y = fixed·b + random·u(stock) + error. Beta's columns are its terms times `density`."""

    y: np.ndarray
    fixed: Columns
    random: Columns
    density: np.ndarray

    @classmethod
    def of(cls, rows: Rows, table: pd.DataFrame | None = None) -> "Linear":
        """Of the rows or, with no response, of other years of their stocks.

        Ricker's density slope is −1/beta. The power curve, R ∝ S^(1 + slope), has in its place
        log SSB about the stock's own mean.
        """
        model = rows.model
        if model.form.straight_in is None:
            raise GadidError(f"the {model.form.label} curve is not linear in its terms")
        if table is None:
            table, y, stock, parts = rows.table, rows.y, rows.index, (rows.alpha, rows.beta)
        else:
            y, stock = np.full(len(table), np.nan), pd.Index(rows.stocks).get_indexer(table.stock)
            parts = rows.parts(rows.data_of(table.assign(habitat_km2=rows.habitat_km2[stock])))
        density = table.ssb_t.to_numpy(float) / SSB_UNIT_T
        if model.form.straight_in == "log_ssb":
            density = np.log(density) - rows.mean(np.log(rows.ssb_t / SSB_UNIT_T))[stock]
        fixed, random = named_columns(*parts, density)
        if model.lagged_survival:
            lags = np.eye(len(rows.stocks))[:, stock] * table.previous_y.to_numpy()
            fixed |= {f"{LAG}_{name}": own for name, own in zip(rows.stocks, lags, strict=True)}
        return cls(y, fixed, random, density)


@dataclass(frozen=True)
class MixedFit:
    """A fitted model. If its curve is not linear, `linear` is that curve's tangent at the fit."""

    rows: Rows
    method: Method
    loglik: float
    df: int
    fixed: pd.Series
    fixed_covariance: pd.DataFrame
    random: pd.DataFrame
    random_covariance: pd.DataFrame
    sigma: np.ndarray
    converged: bool
    boundary: tuple[str, ...]
    engine: str = "gadid"
    serial: dict[str, float] = field(default_factory=dict)
    linear: Linear | None = None
    rival_gap: float = np.inf  # in log-likelihood, to an optimum with other density slopes

    @property
    def aic(self) -> float:
        return 2 * self.df - 2 * self.loglik

    @property
    def phi(self) -> np.ndarray:
        """The autocorrelation of each stock's residuals."""
        common = self.serial.get("phi", 0.0)
        return np.array([self.serial.get(f"phi {stock}", common) for stock in self.rows.stocks])

    @property
    def columns(self) -> Linear:
        return self.linear or Linear.of(self.rows)


@dataclass(frozen=True)
class Conditioned:
    """The columns as an optimiser needs them: fixed ones orthogonal, and all of about size 1.

    The coefficients of `x` become those of the named columns by `to_named`, and those of `z` by
    division by `z_scale`.
    """

    x: np.ndarray
    to_named: np.ndarray
    z: np.ndarray
    z_scale: np.ndarray

    @classmethod
    def of(cls, rows: Rows, linear: Linear, kept: Collection[str] = ()) -> "Conditioned":
        """The fixed columns that are `kept` are only scaled."""
        check_independent(linear.fixed)
        x, z = (np.column_stack(list(own.values())) for own in (linear.fixed, linear.random))
        to_named = np.diag(1 / _sizes(rows, linear.fixed))
        mixed = np.flatnonzero([name not in kept for name in linear.fixed])
        triangle = np.linalg.qr((x @ to_named)[:, mixed], mode="r") / np.sqrt(len(x))
        to_named[:, mixed] = to_named[:, mixed] @ np.linalg.inv(triangle)
        z_scale = _sizes(rows, linear.random)
        return cls(x @ to_named, to_named, z / z_scale, z_scale)

    def offset(self, method: Method) -> float:
        """What the log-likelihood gains on the named columns. REML depends on their scale."""
        return np.linalg.slogdet(self.to_named)[1] if method == "REML" else 0.0

    def named(
        self, names: list[str], fixed: np.ndarray, covariance: np.ndarray
    ) -> tuple[pd.Series, pd.DataFrame]:
        named_covariance = self.to_named @ covariance @ self.to_named.T
        return pd.Series(self.to_named @ fixed, names), pd.DataFrame(named_covariance, names, names)


def design(rows: Rows, table: pd.DataFrame | None = None) -> Columns:
    """The fixed-effect columns of the rows, or of other years of their stocks."""
    return Linear.of(rows, table).fixed


def random_terms(rows: Rows) -> list[str]:
    return list(named_columns(rows.alpha, rows.beta, 1.0)[1])


def named_columns(alpha: Part, beta: Part, density: np.ndarray | float) -> tuple[Columns, Columns]:
    """The fixed and the random columns. Those of beta act through `density`."""

    def both(of_alpha: Columns, of_beta: Columns) -> Columns:
        return {alpha_name(name): values for name, values in of_alpha.items()} | {
            beta_name(name): values * density for name, values in of_beta.items()
        }

    random = both(alpha.by_stock, beta.by_stock)
    intercepts = {name: random[name] for name in (alpha_name("intercept"), DENSITY)}
    return both(alpha.fixed, beta.fixed), intercepts | random


def alpha_name(term: str) -> str:
    return term if term.startswith(OTHER) else f"alpha_{term}"


def beta_name(term: str) -> str:
    return f"density_{term}"


def column_scales(rows: Rows, columns: Columns) -> pd.Series:
    """Each column's typical size."""
    check_independent(columns)
    return pd.Series(_sizes(rows, columns), list(columns))


def _sizes(rows: Rows, columns: Columns) -> np.ndarray:
    sizes = np.sqrt([(values**2).mean() for values in columns.values()])
    if rows.model.form.is_linear_in_b:
        sizes[list(columns).index(DENSITY)] = rows.typical_ssb_t / SSB_UNIT_T
    return sizes
