"""The covariance of rows tied through time and across stocks, in time linear in the stocks.

    V = B + year_variance·Z·Zᵀ

B has a dense block for each stock, and Z picks each row's region and year. Woodbury's identity
gives V⁻¹ from the blocks' inverses and one matrix of years by years for each region. The blocks
are kept end to end in one flat array, so that a single operation serves every stock.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack


class Blocks:
    """Where each stock's block lies in a flat array, and the two rows behind each element."""

    def __init__(self, counts: np.ndarray) -> None:
        row_ends, element_ends = np.cumsum(counts), np.cumsum(counts**2)
        self.rows = [slice(end - n, end) for n, end in zip(counts, row_ends, strict=True)]
        self.elements = [
            slice(end - n * n, end) for n, end in zip(counts, element_ends, strict=True)
        ]
        self.stock = np.repeat(np.arange(len(counts)), counts**2)
        within = np.arange(element_ends[-1]) - (element_ends - counts**2)[self.stock]
        first_row = (row_ends - counts)[self.stock]
        self.left, self.right = first_row + np.divmod(within, counts[self.stock])

    def each(self, flat: np.ndarray) -> Iterator[tuple[slice, np.ndarray]]:
        """Each stock's rows, and its block as a view of `flat`."""
        for rows, elements in zip(self.rows, self.elements, strict=True):
            yield rows, flat[elements].reshape(rows.stop - rows.start, -1)

    def inverse(self, flat: np.ndarray) -> tuple[np.ndarray, float]:
        """The blocks' inverses, and the log of the product of their determinants."""
        inverses, pivots = [], []
        for _, block in self.each(flat):
            factor, failed = lapack.dpotrf(block, lower=True)
            if failed:
                raise np.linalg.LinAlgError("a stock's covariance is singular to rounding")
            root, _ = lapack.dtrtri(factor, lower=True)
            inverses.append((root.T @ root).ravel())
            pivots.append(factor.diagonal())
        return np.concatenate(inverses), 2 * np.log(np.concatenate(pivots)).sum()

    def times(self, flat: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return np.concatenate([block @ columns[rows] for rows, block in self.each(flat)])

    def outer(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        """The blocks of left·rightᵀ."""
        return np.concatenate([(left[rows] @ right[rows].T).ravel() for rows in self.rows])


class RegionYears:
    """Each row's place on a grid of regions by years. All of a stock's rows share a region."""

    def __init__(
        self, blocks: Blocks, region: np.ndarray, year: np.ndarray, years: np.ndarray
    ) -> None:
        self.region, self.year = region, np.searchsorted(years, year)
        self.shape = region.max() + 1, len(years), len(years)
        pairs = region[blocks.left], self.year[blocks.left], self.year[blocks.right]
        self.element = np.ravel_multi_index(pairs, self.shape)


@dataclass(frozen=True)
class YearEffects:
    """The shared year effects, given the data. Arrays run over regions, and then years."""

    covariance: np.ndarray
    means: np.ndarray  # for each column of the data, taken as the response
    degrees_of_freedom: float


@dataclass(frozen=True)
class Solved:
    """V, applied to columns of data."""

    log_determinant: float
    weighted: np.ndarray  # V⁻¹·data
    block_inverses: np.ndarray  # B⁻¹
    year_effects: YearEffects | None


def solve(
    blocks: Blocks,
    within_stocks: np.ndarray,
    data: np.ndarray,
    grid: RegionYears | None = None,
    year_variance: float = 0.0,
) -> Solved:
    """`within_stocks` is B. With no `grid`, stocks share no years."""
    inverses, log_determinant = blocks.inverse(within_stocks)
    weighted = blocks.times(inverses, data)
    if grid is None:
        return Solved(log_determinant, weighted, inverses, None)

    precision = np.bincount(grid.element, inverses, np.prod(grid.shape)).reshape(grid.shape)
    inflation = np.eye(grid.shape[1]) + year_variance * precision
    covariance = year_variance * np.linalg.inv(inflation)
    totals = np.zeros((*grid.shape[:2], data.shape[1]))
    np.add.at(totals, (grid.region, grid.year), weighted)
    effects = YearEffects(covariance, covariance @ totals, float(np.vdot(covariance, precision)))
    return Solved(
        log_determinant + np.linalg.slogdet(inflation)[1].sum(),
        weighted - blocks.times(inverses, effects.means[grid.region, grid.year]),
        inverses,
        effects,
    )


def inverse_within_stocks(blocks: Blocks, solved: Solved, grid: RegionYears | None) -> np.ndarray:
    """The elements of V⁻¹ that lie in the stocks' blocks, which are all that a gradient needs."""
    if grid is None or solved.year_effects is None:
        return solved.block_inverses
    shared = solved.year_effects.covariance.ravel()[grid.element]
    pairs = zip(blocks.each(solved.block_inverses), blocks.each(shared), strict=True)
    explained = [(inverse @ years @ inverse).ravel() for (_, inverse), (_, years) in pairs]
    return solved.block_inverses - np.concatenate(explained)
