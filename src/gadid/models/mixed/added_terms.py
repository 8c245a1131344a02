"""What further fixed terms would add to a mixed fit, with its variances held as they are.

This is generalised least squares, so a thousand sets of terms cost less than one refit.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from gadid.models.mixed.covariance import Blocks, RegionYears, solve
from gadid.models.mixed.design import MixedFit, design


class Added(NamedTuple):
    """By set of terms. `gain` is twice the rise in log-likelihood, which is the score statistic."""

    slopes: np.ndarray
    covariance: np.ndarray
    gain: np.ndarray


class HeldVariances:
    """`controls` are further columns, by row, that the terms must do better than."""

    def __init__(self, fit: MixedFit, controls: np.ndarray | None = None) -> None:
        rows, columns = fit.rows, pd.DataFrame(design(fit.rows))
        years = rows.table.year_class.to_numpy(int)
        self.y, self.blocks = rows.y, Blocks(rows.counts)
        self.within_stocks = _within_stocks(fit, columns, years, self.blocks)
        self.grid, self.year_variance = None, fit.serial.get("year", 0.0) ** 2
        if rows.model.shared_years:
            self.grid = RegionYears(self.blocks, rows.region, years, np.unique(years))
        x = np.column_stack([columns, *([] if controls is None else [controls])])
        self.x = x / np.sqrt((x**2).mean(axis=0))
        self.weighted_x = self._weighted(self.x)

    def add(self, terms: np.ndarray) -> Added:
        """`terms` is by set, row and term."""
        sets, rows, count = terms.shape
        side_by_side = terms.transpose(1, 0, 2).reshape(rows, sets * count)
        weighted = self.unexplained(side_by_side).reshape(rows, sets, count).transpose(1, 2, 0)
        covariance, scores = np.linalg.inv(weighted @ terms), weighted @ self.y
        slopes = np.einsum("sij,sj->si", covariance, scores)
        return Added(slopes, covariance, (slopes * scores).sum(axis=1))

    def unexplained(self, columns: np.ndarray) -> np.ndarray:
        """V⁻¹ times what the model's own columns leave of these."""
        explained = np.linalg.solve(self.x.T @ self.weighted_x, self.weighted_x.T @ columns)
        return self._weighted(columns) - self.weighted_x @ explained

    def _weighted(self, columns: np.ndarray) -> np.ndarray:
        return solve(
            self.blocks, self.within_stocks, columns, self.grid, self.year_variance
        ).weighted


def _within_stocks(
    fit: MixedFit, columns: pd.DataFrame, years: np.ndarray, blocks: Blocks
) -> np.ndarray:
    """The covariance of each pair of one stock's rows, as in `time_series`."""
    rows, left, right, stock = fit.rows, blocks.left, blocks.right, blocks.stock
    z = columns[fit.random.columns].to_numpy()
    of_effects = ((z @ fit.random_covariance.to_numpy())[left] * z[right]).sum(axis=1)
    phi = np.array(
        [fit.serial.get(f"phi {name}", fit.serial.get("phi", 0)) for name in rows.stocks]
    )
    of_residuals = fit.sigma[stock] ** 2 * phi[stock] ** np.abs(years[left] - years[right])
    walked = np.minimum(years[left], years[right]) - years[rows.first][stock]
    return of_effects + of_residuals + fit.serial.get("drift", 0.0) ** 2 * walked
