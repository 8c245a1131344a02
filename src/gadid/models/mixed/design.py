"""What the two fitters of linear models share: their columns, and the form of their result."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.models.observations import Rows, covariate_column

Method = Literal["ML", "REML"]
DENSITY = "density_intercept"
LAG = "lag"


@dataclass(frozen=True)
class MixedFit:
    """A fitted model, with SSB in thousand tonnes as in the paper."""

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

    @property
    def aic(self) -> float:
        return 2 * self.df - 2 * self.loglik


def design(rows: Rows, table: pd.DataFrame | None = None) -> dict[str, np.ndarray]:
    """The fixed-effect columns of the rows, or of other years of their stocks on the same centres.

    Ricker's density slope is −1/beta, per thousand tonnes. The power curve, R ∝ S^(1 + slope), has
    in its place log SSB about the stock's own mean.
    """
    stock = rows.index if table is None else pd.Index(rows.stocks).get_indexer(table.stock)
    model, table = rows.model, rows.table if table is None else table
    temperature_c, density = table.temperature_c.to_numpy(float), table.ssb_t.to_numpy(float) / 1e3
    if model.form.straight_in is None:
        raise GadidError(f"the {model.form.label} curve is not linear, so it needs a Bayesian fit")
    if model.form.straight_in == "log_ssb":
        density = np.log(density) - rows.mean(np.log(rows.ssb_t / 1e3))[stock]
    blocks = [
        ("alpha", model.alpha_terms, rows.alpha_basis(temperature_c).T),
        ("density", model.habitat_terms, rows.habitat_basis(rows.habitat_km2)[stock].T * density),
        ("density_t", model.beta_temperature_terms, rows.beta_basis(temperature_c).T * density),
    ]
    if model.lagged_survival:
        blocks.append(
            (
                LAG,
                tuple(rows.stocks),
                np.eye(len(rows.stocks))[:, stock] * table.previous_y.to_numpy(),
            )
        )
    others = {name: table[name].to_numpy(float) for name in map(covariate_column, model.covariates)}
    return {
        f"{prefix}_{term}": column
        for prefix, terms, block in blocks
        for term, column in zip(terms, block, strict=True)
    } | others


def random_terms(rows: Rows) -> list[str]:
    alpha = [f"alpha_{term}" for term in rows.model.random_alpha_terms]
    return [alpha[0], DENSITY, *alpha[1:], *map(covariate_column, rows.model.random_covariates)]


def column_scales(rows: Rows, columns: dict[str, np.ndarray]) -> pd.Series:
    """Each column's typical size, by which the optimiser divides it."""
    x = np.column_stack(list(columns.values()))
    scale = np.sqrt((x**2).mean(axis=0))
    if rows.model.form.is_linear_in_b:
        scale[list(columns).index(DENSITY)] = rows.typical_ssb_t / 1e3
    if not scale.all() or np.linalg.matrix_rank(x / scale) < len(columns):
        raise GadidError("the data cannot tell the model's terms apart")
    return pd.Series(scale, list(columns))
