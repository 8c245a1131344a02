"""The serial model's Gaussian terms as the states of a Kalman filter, and exact draws of them.

The filter takes one region at a time, year by year, or one stock if none are tied together.
State 0 is the year's effect. Each stock then has its walk, which is its departure in alpha plus its
drift, its AR(1) residual, and the departure of each of its slopes.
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
# The filter's cost grows with the square of its states. A region that needs more has so many stocks
# that they fix its year effects well, and those are then sampled.
MOST_STATES = 15
YEAR, WALK, RESIDUAL, SLOPES = range(4)


@dataclass(frozen=True)
class Region:
    """Rows that are tied together, by year and then by stock."""

    rows: np.ndarray  # their positions in the panel
    seen: np.ndarray  # by row, the states that it adds up: YEAR, WALK, RESIDUAL, and any slopes
    is_new_year: np.ndarray

    @property
    def states(self) -> int:
        return int(self.seen.max()) + 1


def samples_years(rows: Rows) -> bool:
    """Whether there are year effects that the filter leaves to the sampler."""
    if not rows.model.shared_years:
        return False
    stocks = np.bincount(rows.region[rows.first]).max()
    return bool(1 + stocks * (1 + len(rows.alpha.by_stock)) > MOST_STATES)


def filters_years(rows: Rows) -> bool:
    return rows.model.shared_years and not samples_years(rows)


def rough_year_effects(rows: Rows) -> np.ndarray:
    """Two rows: each year effect by least squares, and its precision. They guide the sampler."""
    columns = np.vstack([rows.alpha.matrix[:, 1:].T, rows.ssb_t, rows.y])
    *terms, ssb, y = columns - rows.mean(columns)[:, rows.index]
    squares = np.maximum(rows.total(ssb**2), 1e-12)
    left = np.array([x - ssb * (rows.total(x * ssb) / squares)[rows.index] for x in [*terms, y]]).T
    residuals = left[:, -1] - left[:, :-1] @ np.linalg.lstsq(left[:, :-1], left[:, -1])[0]
    weights = 1 / rows.mean(residuals**2).clip(0.05)[rows.index]
    precisions = np.bincount(rows.region_year, weights)
    return np.array([np.bincount(rows.region_year, weights * residuals) / precisions, precisions])


def loadings(rows: Rows) -> np.ndarray:
    """By row, what each state that it sees is multiplied by."""
    slopes = list(rows.alpha.by_stock.values())[1:]
    return np.column_stack([np.ones((len(rows.y), SLOPES)), *slopes])


def regions_of(rows: Rows) -> list[Region]:
    years = rows.table.year_class.to_numpy()
    group = rows.region if filters_years(rows) else rows.index
    each, regions = 1 + len(rows.alpha.by_stock), []
    for number in range(group.max() + 1):
        own = np.flatnonzero(group == number)
        own = own[years[own].argsort(kind="stable")]
        of_stock = 1 + each * pd.factorize(rows.index[own])[0][:, None] + np.arange(each)
        seen = np.column_stack([0 * own, of_stock])
        regions.append(Region(own, seen, np.append(True, np.diff(years[own]) > 0)))
    return regions


def draw_states(posterior: xr.Dataset, rows: Rows, seed: int) -> xr.Dataset:
    """Add alpha, drift and year effects, drawn from their exact Gaussian given the rest."""
    draws, rng = joined(posterior), stream(seed, "states given the rest")
    alpha = np.repeat(draws["alpha_mean"][:, None], len(rows.stocks), axis=1)
    regions, parts = regions_of(rows), []
    for part in Posterior(rows, draws | {"alpha": alpha}).parts(DRAWS_AT_ONCE):
        series = _Series.of(part)
        states = np.empty_like(series.added)
        for region in regions:
            states[region.rows] = series.of_region(region).draw(region.seen, rng)
        parts.append(_kept(rows, states.T))
    drawn = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    alpha[..., rows.alpha.random_at] += drawn["alpha"]
    drawn["alpha"] = alpha
    shape = posterior.sizes["chain"], posterior.sizes["draw"]
    if len(drawn) > 1:
        posterior = posterior.assign_coords(row=range(len(rows.y)))
    return posterior.assign(
        {
            name: (
                ("chain", "draw", *(("stock", "term") if name == "alpha" else ("row",))),
                values.reshape(*shape, *values.shape[1:]),
            )
            for name, values in drawn.items()
        }
    )


def _kept(rows: Rows, states: np.ndarray) -> dict[str, np.ndarray]:
    """From states by draw, kind and row. Those for `alpha` are the stocks' departures."""
    departures = np.delete(states[..., rows.first], [YEAR, RESIDUAL], axis=1).mT
    found = {"alpha": departures}
    if rows.model.drift:
        found["drift"] = states[:, WALK] - departures[:, rows.index, 0]
    if filters_years(rows):
        found["year_effect"] = states[:, YEAR].copy()
    return found


@dataclass(frozen=True)
class _Series:
    """Arrays with the row first and the draw last. Between them come the states that a row sees."""

    departure: np.ndarray  # of y from the species' curve
    loadings: np.ndarray  # the same for every draw
    kept: np.ndarray  # the share of each state that remains from its last row
    added: np.ndarray  # the variance that each state gains

    @classmethod
    def of(cls, posterior: Posterior) -> "_Series":
        """As if each row began a new year."""
        rows, draws, weights = posterior.rows, posterior.draws, loadings(posterior.rows)
        gaps, spreads = rows.gaps[:, None], draws["alpha_spread"].T
        kept, added = np.zeros((2, *weights.shape, spreads.shape[1]))
        kept[:, WALK] = kept[:, SLOPES:] = 1
        if "phi" in draws:
            kept[:, RESIDUAL] = (gaps > 0) * draws["phi"].T[rows.index] ** gaps
        if filters_years(rows):
            added[:, YEAR] = draws["year_sd"] ** 2
        added[:, WALK] = gaps * draws.get("drift_sd", 0) ** 2
        added[:, RESIDUAL] = draws["sigma"].T[rows.index] ** 2 * (1 - kept[:, RESIDUAL] ** 2)
        added[rows.first, WALK], added[rows.first, SLOPES:] = spreads[0] ** 2, spreads[1:] ** 2
        return cls((rows.y - posterior.fitted()).T, weights, kept, added)

    def of_region(self, region: Region) -> "_Series":
        own = _Series(*(values[region.rows] for values in vars(self).values()))
        own.kept[~region.is_new_year, YEAR], own.added[~region.is_new_year, YEAR] = 1, 0
        return own

    def draw(self, seen: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Each row's states. Steps from the prior are corrected by what they leave of y."""
        steps = np.sqrt(self.added) * rng.standard_normal(self.added.shape)
        left = self.departure - (self._follow(seen, steps) * self.loadings[..., None]).sum(axis=1)
        return self._follow(seen, steps + replace(self, departure=left)._expected_steps(seen))

    def _follow(self, seen: np.ndarray, steps: np.ndarray) -> np.ndarray:
        """The states of each row, from their steps."""
        state, path = np.zeros((seen.max() + 1, steps.shape[-1])), np.empty_like(steps)
        for row, own in enumerate(seen):
            path[row] = state[own] = self.kept[row] * state[own] + steps[row]
        return path

    def _expected_steps(self, seen: np.ndarray) -> np.ndarray:
        """The steps' mean given the departures: the filter, and then the disturbance smoother."""
        size, draws = seen.max() + 1, self.departure.shape[-1]
        mean, covariance = np.zeros((size, draws)), np.zeros((size, size, draws))
        gains, weighted = np.empty((len(seen), size, draws)), np.empty_like(self.departure)
        for row, (own, weights) in enumerate(zip(seen, self.loadings, strict=True)):
            mean[own] *= self.kept[row]
            covariance[own] *= self.kept[row, :, None]
            covariance[:, own] *= self.kept[row]
            covariance[own, own] += self.added[row]
            line = weights @ covariance[:, own]
            variance, error = weights @ line[own], self.departure[row] - weights @ mean[own]
            gains[row], weighted[row] = line / variance, error / variance
            mean += gains[row] * error
            covariance -= gains[row, :, None] * line
        pull, steps = np.zeros((size, draws)), np.empty_like(self.added)
        for row, own in reversed(list(enumerate(seen))):
            pull[own] += self.loadings[row, :, None] * (weighted[row] - (gains[row] * pull).sum(0))
            steps[row] = self.added[row] * pull[own]
            pull[own] *= self.kept[row]
        return steps
