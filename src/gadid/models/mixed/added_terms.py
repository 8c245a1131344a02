"""What further fixed terms would add to a mixed fit, with its variances held as they are.

This is generalised least squares, so a thousand sets of terms cost less than one refit.
"""

from typing import NamedTuple

import numpy as np

from gadid.models.mixed.covariance import Blocks, RegionYears, inverse_within_stocks, solve
from gadid.models.mixed.design import MixedFit


class Added(NamedTuple):
    """By set of terms. `gain` is twice the rise in log-likelihood, which is the score statistic."""

    slopes: np.ndarray
    covariance: np.ndarray
    gain: np.ndarray


class HeldVariances:
    """`controls` are further columns, by row, that the terms must do better than."""

    def __init__(self, fit: MixedFit, controls: np.ndarray | None = None) -> None:
        rows, columns = fit.rows, fit.columns
        years = rows.table.year_class.to_numpy(int)
        self.y, self.blocks = columns.y, Blocks(rows.counts)
        self.within_stocks = _within_stocks(fit, years, self.blocks)
        self.grid, self.year_variance = None, fit.serial.get("year", 0.0) ** 2
        if rows.model.shared_years:
            self.grid = RegionYears(self.blocks, rows.region, years, np.unique(years))
        x = np.column_stack([*columns.fixed.values(), *([] if controls is None else [controls])])
        self.x, self.triangle = np.linalg.qr(x)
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
        return self._weighted(columns) - self.weighted_x @ self._explained(columns)

    def coefficients(self, responses: np.ndarray) -> np.ndarray:
        """Those of the model's own columns, for each column of responses."""
        return np.linalg.solve(self.triangle, self._explained(responses))

    def left_out(self) -> tuple[np.ndarray, np.ndarray]:
        """Each row's error and its SD, when it is predicted from all the others."""
        solved = solve(self.blocks, self.within_stocks, self.x, self.grid, self.year_variance)
        inverse = inverse_within_stocks(self.blocks, solved, self.grid)
        explained = np.linalg.solve(self.x.T @ self.weighted_x, self.weighted_x.T).T
        precision = inverse[self.blocks.left == self.blocks.right]
        precision -= (self.weighted_x * explained).sum(axis=1)
        # A row that has a term to itself cannot be predicted at all.
        precision[precision < 1e-9] = np.nan
        return self.unexplained(self.y[:, None])[:, 0] / precision, precision**-0.5

    def _explained(self, columns: np.ndarray) -> np.ndarray:
        return np.linalg.solve(self.x.T @ self.weighted_x, self.weighted_x.T @ columns)

    def _weighted(self, columns: np.ndarray) -> np.ndarray:
        return solve(
            self.blocks, self.within_stocks, columns, self.grid, self.year_variance
        ).weighted


def _within_stocks(fit: MixedFit, years: np.ndarray, blocks: Blocks) -> np.ndarray:
    """The covariance of each pair of one stock's rows, as in `time_series`."""
    rows, left, right, stock = fit.rows, blocks.left, blocks.right, blocks.stock
    z = np.column_stack(list(fit.columns.random.values()))
    of_effects = ((z @ fit.random_covariance.to_numpy())[left] * z[right]).sum(axis=1)
    of_residuals = fit.sigma[stock] ** 2 * fit.phi[stock] ** np.abs(years[left] - years[right])
    walked = np.minimum(years[left], years[right]) - years[rows.first][stock]
    return of_effects + of_residuals + fit.serial.get("drift", 0.0) ** 2 * walked
