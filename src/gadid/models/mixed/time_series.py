"""Linear mixed models whose rows are tied through time or across stocks, and their forecasts.

    cov(y_it, y_js) = [i = j]·(z_itᵀ·D·z_is + sigma_i²·phi_i^|t−s| + drift²·min(t, s))
                      + [i and j share a region]·[t = s]·year_sd²

Years in the drift term count from the stock's first. The gradient is analytic.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import OptimizeResult, minimize

from gadid.models.mixed.covariance import Blocks, RegionYears, Solved, inverse_within_stocks, solve
from gadid.models.mixed.design import DENSITY, Conditioned, Linear, Method, MixedFit
from gadid.models.mixed.optima import DensityAxis
from gadid.models.observations import Rows

GRADIENT_TOLERANCE = 0.05
SMALLEST_LOG_SD = -9.0
BOUNDARY_SD = 0.005
# The objective where it cannot be computed. A line search backs away from this, but not from NaN.
WALL = 1e10
# With `shrink`, each stock's log sigma and atanh(phi) are held near their means by these SDs.
SHRINK_SD = {"sigma": 0.35, "phi": 0.35}
DENSITY_AXIS = DensityAxis(1, np.log, np.exp)
# Drift, runs and the stocks' own curves can each explain slow change, which gives several optima.
OTHER_STARTS = (
    {"drift": 0.02, DENSITY: 1.0},
    {"drift": 0.3, DENSITY: 0.02},
    {"drift": 0.1, DENSITY: 0.05, "alpha_intercept": 0.05},
    {"drift": 0.02, DENSITY: 0.02, "year": 0.05},
)


@dataclass(frozen=True)
class _Parameters:
    """The variance of each component, and each stock's residual SD and autocorrelation."""

    variances: np.ndarray
    sigma: np.ndarray
    phi: np.ndarray


@dataclass(frozen=True)
class _Profile:
    """The likelihood at given variances, with the fixed effects at their best."""

    deviance: float
    fixed: np.ndarray
    fixed_covariance: np.ndarray
    solved: Solved

    @property
    def to_residual(self) -> np.ndarray:
        """The weights that turn the columns [X y] into y − X·b."""
        return np.append(-self.fixed, 1)


class SerialModel:
    """The free vector holds the components' log SDs, then log sigma, then atanh(phi)."""

    def __init__(
        self,
        rows: Rows,
        method: Method = "REML",
        shrink: bool = False,
        linear: Linear | None = None,
    ) -> None:
        model, self.linear = rows.model, linear or Linear.of(rows)
        self.rows, self.method, self.shrink = rows, method, shrink
        self.columns, self.random = Conditioned.of(rows, self.linear), list(self.linear.random)
        self.components = [*self.random, *["drift"] * model.drift, *["year"] * model.shared_years]
        self.x, self.z = self.columns.x, self.columns.z
        self.data = np.column_stack([self.x, self.linear.y])
        self.constant = self.columns.offset(method)

        every = np.arange(len(rows.stocks))
        self.sigma_at = len(self.components) + every * (model.variance == "stock")
        self.phi_at = self.sigma_at.max() + 1 + every * (model.residuals == "ar1_by_stock")
        self.size = (self.sigma_at if model.residuals == "independent" else self.phi_at).max() + 1
        self.bounds = [(SMALLEST_LOG_SD, 3.0)] * (self.sigma_at.max() + 1)
        self.bounds += [(-3, 3)] * (self.size - len(self.bounds))

        self.years = rows.table.year_class.to_numpy()
        self.blocks = Blocks(rows.counts)
        self.grid = self._grid(np.unique(self.years))
        left, right, stock = self.blocks.left, self.blocks.right, self.blocks.stock
        self.shapes = self._shapes(
            stock, self.z[left], self.z[right], self.years[left], self.years[right]
        )
        lag = np.abs(self.years[left] - self.years[right])
        self.lags = np.arange(lag.max() + 1)
        self.stock_and_lag = stock * len(self.lags) + lag

    def optimise(self, nested: MixedFit | None = None) -> tuple[np.ndarray, bool]:
        """The best free vector from a plain start and from the optimum of a `nested` model."""
        return self._best(self._optima(nested, is_thorough=False))

    def objective(self, theta: np.ndarray) -> tuple[float, np.ndarray]:
        """Minus the log-likelihood, and its gradient."""
        parameters = self._unpack(theta)
        try:
            profile = self._profile(parameters, self.grid)
        except np.linalg.LinAlgError:
            return WALL, np.zeros(self.size)
        deviance, gradient = profile.deviance, self._gradient(parameters, profile)
        for name, at in (("sigma", self.sigma_at), ("phi", self.phi_at)):
            if self.shrink and at.min() < at.max() < self.size:
                score = (theta[at] - theta[at].mean()) / SHRINK_SD[name]
                deviance += score @ score
                gradient[at] -= score / SHRINK_SD[name]
        return deviance / 2, -gradient

    def fit(self, nested: MixedFit | None = None, is_thorough: bool = False) -> MixedFit:
        optima = self._optima(nested, is_thorough)
        theta, converged = self._best(optima)
        parameters = self._unpack(theta)
        profile = self._profile(parameters, self.grid)
        rows, names, phi = self.rows, list(self.linear.fixed), parameters.phi
        variances = pd.Series(parameters.variances, self.components)
        random_variances = variances[self.random].to_numpy()
        random_scale = self.columns.z_scale
        fixed, fixed_covariance = self.columns.named(names, profile.fixed, profile.fixed_covariance)
        weighted_residual = profile.solved.weighted @ profile.to_residual
        scores = rows.total(self.z * weighted_residual[:, None], axis=0)
        serial = dict(np.sqrt(variances.drop(self.random)))
        if rows.model.residuals == "ar1":
            serial["phi"] = phi[0]
        elif rows.model.residuals == "ar1_by_stock":
            serial |= {f"phi {stock}": value for stock, value in zip(rows.stocks, phi, strict=True)}
        return MixedFit(
            rows=rows,
            method=self.method,
            loglik=-profile.deviance / 2,
            df=len(names) + self.size,
            fixed=fixed,
            fixed_covariance=fixed_covariance,
            random=pd.DataFrame(scores * random_variances / random_scale, rows.stocks, self.random),
            random_covariance=pd.DataFrame(
                np.diag(random_variances / random_scale**2), self.random, self.random
            ),
            sigma=parameters.sigma,
            converged=converged,
            boundary=tuple(variances.index[variances < BOUNDARY_SD**2]),
            serial=serial,
            linear=self.linear,
            rival_gap=DENSITY_AXIS.rival_gap(optima),
        )

    def forecast(self, theta: np.ndarray, later: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
        """The mean and SD of the response in later years, with the fixed effects' uncertainty."""
        parameters, later_years = self._unpack(theta), later.year_class.to_numpy()
        all_years = np.union1d(self.years, later_years)
        grid = self._grid(all_years)
        profile = self._profile(parameters, grid)
        solved, year_effects = profile.solved, profile.solved.year_effects
        blocks = list(self.blocks.each(solved.block_inverses))
        ahead = Linear.of(self.rows, later)
        later_x = np.column_stack(list(ahead.fixed.values())) @ self.columns.to_named
        later_z = np.column_stack(list(ahead.random.values())) / self.columns.z_scale
        stocks = pd.Index(self.rows.stocks).get_indexer(later.stock)

        means, variances = [], []
        for stock, x, z, year in zip(stocks, later_x, later_z, later_years, strict=True):
            past, inverse = blocks[stock]
            zs, years = np.vstack([self.z[past], z]), np.append(self.years[past], year)
            shapes = self._shapes(stock, zs, z, years, year)
            residual = parameters.sigma[stock] ** 2 * parameters.phi[stock] ** np.abs(years - year)
            covariances = parameters.variances[: len(shapes)] @ shapes + residual
            with_past, variance = covariances[:-1], covariances[-1]
            weights = inverse @ with_past
            variance -= weights @ with_past
            # What the random terms carry forward of each column of [X y].
            carried = with_past @ solved.weighted[past]
            if grid and year_effects:
                region, position = grid.region[past.start], np.searchsorted(all_years, year)
                loading = np.zeros(len(all_years))
                loading[position] = 1
                loading[grid.year[past]] -= weights
                variance += loading @ year_effects.covariance[region] @ loading
                carried += year_effects.means[region, position]
            unexplained = x - carried[:-1]
            means.append(x @ profile.fixed + carried @ profile.to_residual)
            variances.append(variance + unexplained @ profile.fixed_covariance @ unexplained)
        return np.array(means), np.sqrt(variances)

    def _optima(self, nested: MixedFit | None, is_thorough: bool) -> list[OptimizeResult]:
        starts = [self._plain_start(), *([self._start_from(nested)] if nested else [])]
        stretch = np.ones(self.size)
        if is_thorough and (self.rows.model.drift or self.rows.model.shared_years):
            starts += map(self._other_start, OTHER_STARTS)
        elif is_thorough and self.rows.model.residuals != "independent":
            stretch = self._precisions() ** 0.5
        optima = [self._search(start, stretch) for start in starts]
        best = min(optima, key=lambda optimum: optimum.fun)
        further = DENSITY_AXIS.starts(best, self._loss) if is_thorough else []
        return optima + [self._search(start, stretch, best) for start in further]

    def _precisions(self) -> np.ndarray:
        """Rough ones, which even out a search's steps. They hold only for AR(1) alone."""
        precisions = np.bincount(self.sigma_at, 2 * self.rows.counts, self.size)
        precisions += np.bincount(self.phi_at, self.rows.counts / 2, self.size)
        precisions[: len(self.components)] = len(self.rows.stocks) / 2
        return precisions

    def _search(
        self, start: np.ndarray, stretch: np.ndarray, known: OptimizeResult | None = None
    ) -> OptimizeResult:
        """On the free vector times `stretch`. It gives up once it is on its way to `known`."""

        def objective(stretched: np.ndarray) -> tuple[float, np.ndarray]:
            value, gradient = self.objective(stretched / stretch)
            return value, gradient / stretch

        def give_up(intermediate_result: OptimizeResult) -> None:
            point, value = intermediate_result.x / stretch, intermediate_result.fun
            if known and value >= known.fun and not DENSITY_AXIS.are_apart(point, known.x):
                raise StopIteration

        options = {"ftol": 1e-9, "gtol": 1e-2 / stretch.max(), "maxcor": 30}
        bounds = self.bounds * stretch[:, None]
        found = minimize(
            objective, start * stretch, jac=True, bounds=bounds, callback=give_up, options=options
        )
        found.x, found.jac = found.x / stretch, found.jac * stretch
        return found

    def _best(self, optima: list[OptimizeResult]) -> tuple[np.ndarray, bool]:
        best = min(optima, key=lambda optimum: optimum.fun)
        inside = ~np.isclose(best.x[:, None], self.bounds, rtol=1e-12).any(axis=1)
        return best.x, bool(np.abs(best.jac[inside]).max() < GRADIENT_TOLERANCE)

    def _loss(self, theta: np.ndarray) -> float:
        try:
            return self._profile(self._unpack(theta), self.grid).deviance / 2
        except np.linalg.LinAlgError:
            return WALL

    def _plain_start(self) -> np.ndarray:
        rows, count = self.rows, len(self.components)
        start = np.full(self.size, 0.3)
        start[:count] = np.log([0.7, *[0.2] * (count - 1)])
        start[self.sigma_at] = np.log((rows.y - rows.mean(rows.y)[rows.index]).std() * 0.8 + 0.01)
        return start

    def _other_start(self, sds: dict[str, float]) -> np.ndarray:
        start = self._plain_start()
        for position, name in enumerate(self.components):
            start[position] = np.log(sds[name]) if name in sds else start[position]
        return start

    def _start_from(self, nested: MixedFit) -> np.ndarray:
        spreads = pd.Series(np.sqrt(np.diag(nested.random_covariance)), nested.random.columns)
        known = {
            **spreads.reindex(self.random, fill_value=0) * self.columns.z_scale,
            **nested.serial,
        }
        sds = [max(known.get(name, 0), 2e-4) for name in self.components]
        start = np.zeros(self.size)
        start[: len(sds)] = np.log(sds)
        start[self.sigma_at] = np.log(nested.sigma)
        if self.rows.model.residuals != "independent":
            phi = [known.get(f"phi {stock}", known.get("phi", 0)) for stock in self.rows.stocks]
            start[self.phi_at] = np.arctanh(phi)
        return start

    def _grid(self, years: np.ndarray) -> RegionYears | None:
        rows = self.rows
        if not rows.model.shared_years:
            return None
        return RegionYears(self.blocks, rows.region, self.years, years)

    def _shapes(
        self,
        stock: np.ndarray,
        left_z: np.ndarray,
        right_z: np.ndarray,
        left_year: np.ndarray,
        right_year: np.ndarray,
    ) -> np.ndarray:
        """For pairs of rows of one stock, what each component but `year` adds per unit variance."""
        shapes = [left_z[..., k] * right_z[..., k] for k in range(len(self.random))]
        if self.rows.model.drift:
            shapes.append(np.minimum(left_year, right_year) - self.years[self.rows.first][stock])
        return np.array(shapes, float)

    def _unpack(self, theta: np.ndarray) -> _Parameters:
        independent = self.rows.model.residuals == "independent"
        return _Parameters(
            variances=np.exp(2 * theta[: len(self.components)]),
            sigma=np.exp(theta[self.sigma_at]),
            phi=np.zeros(len(self.phi_at)) if independent else np.tanh(theta[self.phi_at]),
        )

    def _autocovariances(self, parameters: _Parameters) -> np.ndarray:
        """Of the residuals, by stock and lag."""
        powers = np.vander(parameters.phi, len(self.lags), increasing=True)
        return parameters.sigma[:, None] ** 2 * powers

    def _profile(self, parameters: _Parameters, grid: RegionYears | None) -> _Profile:
        within_stocks = parameters.variances[: len(self.shapes)] @ self.shapes
        within_stocks += self._autocovariances(parameters).ravel()[self.stock_and_lag]
        year_variance = parameters.variances[-1] if grid else 0.0
        solved = solve(self.blocks, within_stocks, self.data, grid, year_variance)
        products = self.data.T @ solved.weighted
        x_by_x, x_by_y, y_by_y = products[:-1, :-1], products[:-1, -1], products[-1, -1]
        fixed_covariance = np.linalg.inv(x_by_x)
        fixed = fixed_covariance @ x_by_y
        deviance = len(self.data) * np.log(2 * np.pi) + solved.log_determinant
        deviance += y_by_y - fixed @ x_by_y
        if self.method == "REML":
            deviance -= 2 * self.constant
            deviance -= np.linalg.slogdet(2 * np.pi * fixed_covariance)[1]
        return _Profile(deviance, fixed, fixed_covariance, solved)

    def _gradient(self, parameters: _Parameters, profile: _Profile) -> np.ndarray:
        """Of the log-likelihood, by the free vector."""
        # Twice d loglik / d V is U·mixing·Uᵀ − V⁻¹, where U is V⁻¹·[X y].
        mixing = np.outer(profile.to_residual, profile.to_residual)
        if self.method == "REML":
            mixing[:-1, :-1] += profile.fixed_covariance
        solved, variances = profile.solved, parameters.variances
        slope = self.blocks.outer(solved.weighted @ mixing, solved.weighted)
        slope -= inverse_within_stocks(self.blocks, solved, self.grid)

        by_component = variances[: len(self.shapes)] * (self.shapes @ slope)
        if effects := solved.year_effects:
            squares = np.vdot(effects.means @ mixing, effects.means)
            by_year_sd = squares / variances[-1] - effects.degrees_of_freedom
            by_component = np.append(by_component, by_year_sd)
        gradient = np.zeros(self.size)
        gradient[: len(by_component)] = by_component

        autocovariances = self._autocovariances(parameters)
        by_lag = np.bincount(self.stock_and_lag, slope, autocovariances.size)
        by_lag = by_lag.reshape(autocovariances.shape)
        np.add.at(gradient, self.sigma_at, (by_lag * autocovariances).sum(axis=1))
        if self.rows.model.residuals != "independent":
            by_phi = (by_lag[:, 1:] * autocovariances[:, :-1]) @ self.lags[1:]
            np.add.at(gradient, self.phi_at, by_phi * (1 - parameters.phi**2) / 2)
        return gradient
