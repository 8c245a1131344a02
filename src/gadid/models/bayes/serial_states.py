"""The serial model's Gaussian terms as the states of a Kalman filter, and exact draws of them.

The filter takes one region at a time, year by year. State 0 is the year's effect. Each stock then
has two: its walk, which is its departure in alpha plus its drift, and its AR(1) residual.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.random_streams import stream
from gadid.core.stored_fits import joined
from gadid.models.bayes.posterior import Posterior
from gadid.models.observations import Rows

# The filter loops over rows in Python, so each pass must serve many draws.
DRAWS_AT_ONCE = 500


@dataclass(frozen=True)
class Region:
    """A region's rows, by year and then by stock."""

    rows: np.ndarray  # their positions in the panel
    walk: np.ndarray  # the state that holds each row's walk; the next holds its residual
    is_new_year: np.ndarray

    @property
    def states(self) -> int:
        return int(self.walk.max()) + 2


def regions_of(rows: Rows) -> list[Region]:
    years = rows.table.year_class.to_numpy()
    regions = []
    for number in range(rows.region.max() + 1):
        own = np.flatnonzero(rows.region == number)
        own = own[years[own].argsort(kind="stable")]
        walk = 1 + 2 * pd.factorize(rows.index[own])[0]
        regions.append(Region(own, walk, np.append(True, np.diff(years[own]) > 0)))
    return regions


def draw_states(posterior: xr.Dataset, rows: Rows, seed: int) -> xr.Dataset:
    """Add alpha, drift and year effects, drawn from their exact Gaussian given the rest."""
    draws, rng = joined(posterior), stream(seed, "states given the rest")
    alpha = np.repeat(draws["alpha_mean"][:, None], len(rows.stocks), axis=1)
    regions, parts = regions_of(rows), []
    for part in Posterior(rows, draws | {"alpha": alpha}).parts(DRAWS_AT_ONCE):
        series = _Series.of(part)
        states = np.empty((2, *series.departure.shape))
        for region in regions:
            states[:, region.rows] = series.of_region(region).draw(region, rng)
        parts.append(states)
    year_effect, walk = np.concatenate(parts, axis=-1).transpose(0, 2, 1)
    level = walk[:, rows.first]
    alpha[..., 0] += level
    drawn = {
        "alpha": (("stock", "term"), alpha),
        "drift": (("row",), walk - level[:, rows.index]),
        "year_effect": (("row",), year_effect),
    }
    shape = posterior.sizes["chain"], posterior.sizes["draw"]
    return posterior.assign_coords(row=range(len(rows.y))).assign(
        {
            name: (("chain", "draw", *dims), values.reshape(*shape, *values.shape[1:]))
            for name, (dims, values) in drawn.items()
        }
    )


@dataclass(frozen=True)
class _Series:
    """Arrays with the row first and the draw last. Between them come the three states of a row."""

    departure: np.ndarray  # of y from the species' curve
    kept: np.ndarray  # the share of each state that remains from its last row
    added: np.ndarray  # the variance that each state gains

    @classmethod
    def of(cls, posterior: Posterior) -> "_Series":
        """As if each row began a new year."""
        rows, draws = posterior.rows, posterior.draws
        gaps = rows.gaps[:, None]
        carried = (gaps > 0) * draws["phi"].T[rows.index] ** gaps
        step = np.where(gaps > 0, gaps * draws["drift_sd"] ** 2, draws["alpha_spread"][:, 0] ** 2)
        innovation = draws["sigma"].T[rows.index] ** 2 * (1 - carried**2)
        kept = np.broadcast_arrays(0.0, 1.0, carried)
        added = np.broadcast_arrays(draws["year_sd"] ** 2, step, innovation)
        return cls((rows.y - posterior.fitted()).T, np.stack(kept, axis=1), np.stack(added, axis=1))

    def of_region(self, region: Region) -> "_Series":
        own = _Series(self.departure[region.rows], self.kept[region.rows], self.added[region.rows])
        own.kept[~region.is_new_year, 0], own.added[~region.is_new_year, 0] = 1, 0
        return own

    def draw(self, region: Region, rng: np.random.Generator) -> np.ndarray:
        """Year effects and walks. Steps from the prior are corrected by what they leave of y."""
        seen = np.column_stack([0 * region.walk, region.walk, region.walk + 1])
        steps = np.sqrt(self.added) * rng.standard_normal(self.added.shape)
        left = self.departure - self._follow(seen, steps).sum(axis=1)
        steps += replace(self, departure=left)._expected_steps(seen)
        return self._follow(seen, steps).transpose(1, 0, 2)[:2]

    def _follow(self, seen: np.ndarray, steps: np.ndarray) -> np.ndarray:
        """The three states of each row, from their steps."""
        state, path = np.zeros((seen.max() + 1, steps.shape[-1])), np.empty_like(steps)
        for row, own in enumerate(seen):
            path[row] = state[own] = self.kept[row] * state[own] + steps[row]
        return path

    def _expected_steps(self, seen: np.ndarray) -> np.ndarray:
        """The steps' mean given the departures: the filter, and then the disturbance smoother."""
        size, draws = seen.max() + 1, self.departure.shape[-1]
        mean, covariance = np.zeros((size, draws)), np.zeros((size, size, draws))
        gains, weighted = np.empty((len(seen), size, draws)), np.empty_like(self.departure)
        for row, own in enumerate(seen):
            mean[own] *= self.kept[row]
            covariance[own] *= self.kept[row, :, None]
            covariance[:, own] *= self.kept[row]
            covariance[own, own] += self.added[row]
            line = covariance[own].sum(axis=0)
            variance, error = line[own].sum(axis=0), self.departure[row] - mean[own].sum(axis=0)
            gains[row], weighted[row] = line / variance, error / variance
            mean += gains[row] * error
            covariance -= gains[row, :, None] * line
        pull, steps = np.zeros((size, draws)), np.empty_like(self.added)
        for row, own in reversed(list(enumerate(seen))):
            pull[own] += weighted[row] - (gains[row] * pull).sum(axis=0)
            steps[row] = self.added[row] * pull[own]
            pull[own] *= self.kept[row]
        return steps
