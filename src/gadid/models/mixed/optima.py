"""Look for a second optimum along the spread of the stocks' density slopes.

The data may be told either as stocks that share one weak slope, or as stocks that differ much. A
plain start can fall to either, so the likelihood is scanned from the best one found.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import OptimizeResult

# Spreads of the slope on SSB in units of the typical SSB. Below the first, all are as zero.
GRID = np.array([0.01, 0.03, 0.08, 0.2, 0.5, 1.2, 3.0])
# Two spreads are apart if one is this many times the other.
APART = 2.5
# With all else held, a point this far down in log-likelihood may still lead to another optimum.
WORTH_A_SEARCH = 4.0


@dataclass(frozen=True)
class DensityAxis:
    """Its place in the free vector, and the ways between a spread and its free value."""

    position: int
    to_free: Callable[[np.ndarray], np.ndarray]
    to_spread: Callable[[np.ndarray], np.ndarray]

    def starts(self, best: OptimizeResult, loss: Callable[[np.ndarray], float]) -> list[np.ndarray]:
        """At most one on each side of the `best`. `loss` is minus the log-likelihood."""
        own, starts = self._spread(best.x), []
        for side in (GRID[own / APART > GRID], GRID[own * APART < GRID]):
            points = np.tile(best.x, (len(side), 1))
            points[:, self.position] = self.to_free(side)
            losses = np.array([loss(point) for point in points])
            if len(side) and losses.min() < best.fun + WORTH_A_SEARCH:
                starts.append(points[losses.argmin()])
        return starts

    def rival_gap(self, optima: Sequence[OptimizeResult]) -> float:
        """How much lower the best optimum with another spread is. Infinite if there is none."""
        best = min(optima, key=lambda optimum: optimum.fun)
        rivals = [other for other in optima if other.success and self.are_apart(other.x, best.x)]
        return min((other.fun - best.fun for other in rivals), default=np.inf)

    def are_apart(self, first: np.ndarray, second: np.ndarray) -> bool:
        return bool(abs(np.log(self._spread(first) / self._spread(second))) > np.log(APART))

    def _spread(self, free: np.ndarray) -> float:
        return max(abs(float(self.to_spread(free[self.position]))), GRID[0])
