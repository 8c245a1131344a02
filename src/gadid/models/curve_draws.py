"""A fitted hierarchy as draws, in one form for the mixed and the Bayesian fitter."""

from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any, Self

import numpy as np

from gadid.models.curves import density_loss
from gadid.models.formulas.columns import Part
from gadid.models.observations import Rows

# The slope of SSB is per thousand tonnes, as in the paper.
SSB_UNIT_T = 1e3


@dataclass(frozen=True)
class PartDraws:
    """Alpha's or beta's, with the draw first."""

    shared: np.ndarray  # by fixed column
    spread: np.ndarray  # by column that varies by stock
    departure: np.ndarray  # by stock and such column

    def at(self, columns: Part, stock: np.ndarray | None = None) -> np.ndarray:
        """By draw and row. With no `stock`, it is that of a stock with no departure."""
        total = self.shared @ np.array(list(columns.fixed.values()))
        for k, values in enumerate(() if stock is None else columns.by_stock.values()):
            total += self.departure[:, stock, k] * values
        return total

    def with_new_stocks(self, count: int, rng: np.random.Generator) -> "PartDraws":
        """Their departures come in opposite pairs, so that each has a mean of zero."""
        draws, _, terms = self.departure.shape
        scores = rng.standard_normal(((draws + 1) // 2, count, terms))
        new = self.spread[:, None] * np.concatenate([scores, -scores])[:draws]
        return replace(self, departure=np.concatenate([self.departure, new], axis=1))


@dataclass(frozen=True)
class CurveDraws:
    """Beta's terms give the slope of SSB if `is_slope`, and otherwise the log of beta in tonnes.

    A term that the model lacks is zero.
    """

    rows: Rows
    is_slope: bool
    alpha: PartDraws
    beta: PartDraws
    sigma: np.ndarray  # by stock
    phi: np.ndarray
    drift_sd: np.ndarray
    year_sd: np.ndarray
    drift: np.ndarray  # by row
    year_effect: np.ndarray  # by row

    def mean(self) -> Self:
        """One draw, at the mean of each parameter."""
        return _each(self, lambda values: values.mean(axis=0, keepdims=True))

    def thinned(self, most: int) -> Self:
        return _each(self, lambda values: values[:: -(-len(values) // most)])

    def loss(self, beta: np.ndarray, ssb_t: np.ndarray) -> np.ndarray:
        """What density takes from log(R/S), given the sum of beta's terms."""
        if self.is_slope:
            return -beta * ssb_t / SSB_UNIT_T
        return density_loss(self.rows.model.curve, ssb_t * np.exp(-beta))

    def beta_t(self, beta: np.ndarray) -> np.ndarray:
        """It rises with the sum of beta's terms, and is infinite unless a slope is negative."""
        with np.errstate(divide="ignore", over="ignore"):
            return SSB_UNIT_T / np.maximum(-beta, 0.0) if self.is_slope else np.exp(beta)

    def fitted(self) -> np.ndarray:
        """The expected response of each fitted row, with its drift and year effect."""
        rows = self.rows
        loss = self.loss(self.beta.at(rows.beta, rows.index), rows.ssb_t)
        return self.alpha.at(rows.alpha, rows.index) - loss + self.drift + self.year_effect


def _each(draws: Any, change: Any) -> Any:
    """The same draws, with each of their arrays changed."""
    changed = {}
    for member in fields(draws):
        value = getattr(draws, member.name)
        if isinstance(value, np.ndarray):
            changed[member.name] = change(value)
        elif is_dataclass(value) and member.name != "rows":
            changed[member.name] = _each(value, change)
    return replace(draws, **changed)
