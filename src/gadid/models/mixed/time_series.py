"""Linear mixed models whose rows are tied through time or across stocks, and their forecasts.

    cov(y_it, y_js) = [i = j]·(z_itᵀ·D·z_is + sigma_i²·phi_i^|t−s| + drift²·min(t, s))
                      + [i and j share a region]·[t = s]·year_sd²

Years in the drift term count from the stock's first. Each stock, or each region if years are
shared, is a block of the covariance, and the gradient is analytic.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.linalg import lapack
from scipy.optimize import minimize

from gadid.models.mixed.design import Method, MixedFit, column_scales, design, random_terms
from gadid.models.observations import Rows

GRADIENT_TOLERANCE = 0.05
SMALLEST_LOG_SD = -9.0
BOUNDARY_SD = 0.005
# With `shrink`, each stock's log sigma and atanh(phi) are held near their means by these SDs.
SHRINK_SD = {"sigma": 0.35, "phi": 0.35}


@dataclass(frozen=True)
class _Block:
    """Rows whose covariance is dense, and the parts of it that no parameter changes."""

    rows: np.ndarray
    stock: np.ndarray
    same_stock: np.ndarray
    lag: np.ndarray
    shapes: np.ndarray  # a matrix for each variance component


class SerialModel:
    """The free vector holds the components' log SDs, then log sigma, then atanh(phi)."""

    def __init__(self, rows: Rows, method: Method = "REML", shrink: bool = False) -> None:
        model, columns = rows.model, design(rows)
        self.rows, self.method, self.shrink = rows, method, shrink
        self.scale, self.random = column_scales(rows, columns), random_terms(rows)
        self.components = [*self.random, *["drift"] * model.drift, *["year"] * model.shared_years]
        self.x = (pd.DataFrame(columns) / self.scale).to_numpy()
        self.blocks = self._blocks(rows.table, self.x)
        every = np.arange(len(rows.stocks))
        self.sigma_at = len(self.components) + every * (model.variance == "stock")
        self.phi_at = self.sigma_at.max() + 1 + every * (model.residuals == "ar1_by_stock")
        self.size = (self.sigma_at if model.residuals == "independent" else self.phi_at).max() + 1

    def optimise(self, nested: MixedFit | None = None) -> tuple[np.ndarray, bool]:
        """The best free vector from a plain start and from the optimum of a `nested` model."""
        rows, count = self.rows, len(self.components)
        plain = np.full(self.size, 0.3)
        plain[:count] = np.log([0.7, *[0.2] * (count - 1)])
        plain[self.sigma_at] = np.log((rows.y - rows.mean(rows.y)[rows.index]).std() * 0.8 + 0.01)
        starts = [plain]
        if nested is not None:
            spreads = np.sqrt(np.diag(nested.random_covariance)) * self.scale[nested.random.columns]
            known = {**spreads, **nested.serial}
            warm = np.zeros(self.size)
            warm[:count] = np.log([max(known.get(name, 0), 2e-4) for name in self.components])
            warm[self.sigma_at] = np.log(nested.sigma)
            if rows.model.residuals != "independent":
                warm[self.phi_at] = np.arctanh(
                    [known.get(f"phi {s}", known.get("phi", 0)) for s in rows.stocks]
                )
            starts.append(warm)
        bounds = [(SMALLEST_LOG_SD, 3)] * (self.sigma_at.max() + 1)
        bounds += [(-3, 3)] * (self.size - len(bounds))
        options = {"ftol": 1e-9, "gtol": 1e-2, "maxcor": 30}
        optima = [
            minimize(self.objective, start, jac=True, bounds=bounds, options=options)
            for start in starts
        ]
        best = min(optima, key=lambda optimum: optimum.fun)
        inside = np.not_equal(best.x[:, None], bounds).all(axis=1)
        return best.x, bool(np.abs(best.jac[inside]).max() < GRADIENT_TOLERANCE)

    def objective(self, theta: np.ndarray) -> tuple[float, np.ndarray]:
        """Minus the log-likelihood, and its gradient."""
        deviance, _, fixed_covariance, solved = self._solve(theta)
        variances, sigma, phi = self._unpack(theta)
        gradient = np.zeros(self.size)
        for block, (inverse, weighted_x, weighted_residual) in zip(
            self.blocks, solved, strict=True
        ):
            # Twice d loglik / d V.
            slope = np.outer(weighted_residual, weighted_residual) - inverse
            if self.method == "REML":
                slope += weighted_x @ fixed_covariance @ weighted_x.T
            gradient[: len(variances)] += variances * np.tensordot(block.shapes, slope)
            slope *= block.same_stock * sigma[block.stock] ** 2
            powers = _powers(phi, block)
            np.add.at(
                gradient,
                self.sigma_at[block.stock],
                (slope * powers[block.stock[:, None], block.lag]).sum(axis=1),
            )
            if self.rows.model.residuals != "independent":
                lower = block.lag * powers[block.stock[:, None], block.lag - 1]
                by_phi = (slope * lower).sum(axis=1) * (1 - phi[block.stock] ** 2) / 2
                np.add.at(gradient, self.phi_at[block.stock], by_phi)
        for name, at in (("sigma", self.sigma_at), ("phi", self.phi_at)):
            if self.shrink and at.min() < at.max() < self.size:
                score = (theta[at] - theta[at].mean()) / SHRINK_SD[name]
                deviance += score @ score
                gradient[at] -= score / SHRINK_SD[name]
        return deviance / 2, -gradient

    def fit(self, nested: MixedFit | None = None) -> MixedFit:
        theta, converged = self.optimise(nested)
        deviance, fixed, fixed_covariance, solved = self._solve(theta)
        variances, sigma, phi = self._unpack(theta)
        rows, names, count = self.rows, self.scale.index, len(self.random)
        weighted = np.zeros(len(rows.y))
        for block, parts in zip(self.blocks, solved, strict=True):
            weighted[block.rows] = parts[2]
        z, random_scale = (
            self.x[:, names.get_indexer(self.random)],
            self.scale[self.random].to_numpy(),
        )
        effects = rows.total(z * weighted[:, None], axis=0) * variances[:count] / random_scale
        serial = dict(zip(self.components[count:], np.sqrt(variances[count:]), strict=True))
        if rows.model.residuals == "ar1":
            serial["phi"] = phi[0]
        elif rows.model.residuals == "ar1_by_stock":
            serial |= {f"phi {stock}": value for stock, value in zip(rows.stocks, phi, strict=True)}
        return MixedFit(
            rows=rows,
            method=self.method,
            loglik=-deviance / 2,
            df=len(names) + self.size,
            fixed=fixed / self.scale,
            fixed_covariance=pd.DataFrame(
                fixed_covariance / np.outer(self.scale, self.scale), names, names
            ),
            random=pd.DataFrame(effects, rows.stocks, self.random),
            random_covariance=pd.DataFrame(
                np.diag(variances[:count] / random_scale**2), self.random, self.random
            ),
            sigma=sigma,
            converged=converged,
            boundary=tuple(np.array(self.components)[variances < BOUNDARY_SD**2]),
            serial=serial,
        )

    def forecast(self, theta: np.ndarray, later: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
        """The mean and SD of the response in later years, with the fixed effects' uncertainty."""
        _, fixed, fixed_covariance, solved = self._solve(theta)
        x = (pd.DataFrame(design(self.rows, later)) / self.scale).to_numpy()
        mean, variance, known = x @ fixed, np.zeros(len(later)), len(self.x)
        blocks = self._blocks(
            pd.concat([self.rows.table, later], ignore_index=True), np.vstack([self.x, x])
        )
        for block, (inverse, weighted_x, weighted_residual) in zip(blocks, solved, strict=True):
            new = block.rows >= known
            covariance, at = self._covariance(theta, block)[new], block.rows[new] - known
            cross = covariance[:, ~new]
            mean[at] += cross @ weighted_residual
            unexplained = x[at] - cross @ weighted_x
            variance[at] = (
                np.diag(covariance[:, new])
                - (cross @ inverse * cross).sum(axis=1)
                + (unexplained @ fixed_covariance * unexplained).sum(axis=1)
            )
        return mean, np.sqrt(variance)

    def _blocks(self, table: pd.DataFrame, x: np.ndarray) -> list[_Block]:
        model, years = self.rows.model, table.year_class.to_numpy()
        stocks = pd.Index(self.rows.stocks).get_indexer(table.stock)
        ages = years - years[self.rows.first][stocks]
        z = x[:, self.scale.index.get_indexer(self.random)]
        blocks = []
        for rows in table.groupby("region" if model.shared_years else "stock").indices.values():
            same = np.equal.outer(stocks[rows], stocks[rows])
            lag = np.abs(np.subtract.outer(years[rows], years[rows]))
            shapes = [same * np.outer(column, column) for column in z[rows].T]
            shapes += [same * np.minimum.outer(ages[rows], ages[rows])] * model.drift
            shapes += [lag == 0] * model.shared_years
            blocks.append(_Block(rows, stocks[rows], same, lag, np.array(shapes, float)))
        return blocks

    def _unpack(self, theta: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        independent = self.rows.model.residuals == "independent"
        phi = np.zeros(len(self.phi_at)) if independent else np.tanh(theta[self.phi_at])
        return np.exp(2 * theta[: len(self.components)]), np.exp(theta[self.sigma_at]), phi

    def _covariance(self, theta: np.ndarray, block: _Block) -> np.ndarray:
        variances, sigma, phi = self._unpack(theta)
        residual = (sigma[:, None] ** 2 * _powers(phi, block))[block.stock[:, None], block.lag]
        return np.tensordot(variances, block.shapes, 1) + block.same_stock * residual

    def _solve(
        self, theta: np.ndarray
    ) -> tuple[float, np.ndarray, np.ndarray, list[tuple[np.ndarray, ...]]]:
        """The deviance, the fixed effects and their covariance; and V⁻¹, V⁻¹X and V⁻¹r by block."""
        data = np.column_stack([self.x, self.rows.y])
        deviance, total, parts = len(data) * np.log(2 * np.pi), np.zeros((data.shape[1],) * 2), []
        for block in self.blocks:
            factor, _ = lapack.dpotrf(self._covariance(theta, block), lower=True)
            deviance += 2 * np.log(factor.diagonal()).sum()
            root, _ = lapack.dtrtri(factor, lower=True)
            inverse = root.T @ root
            parts.append((inverse, inverse @ data[block.rows]))
            total += data[block.rows].T @ parts[-1][1]
        fixed_covariance = np.linalg.inv(total[:-1, :-1])
        fixed = fixed_covariance @ total[:-1, -1]
        deviance += total[-1, -1] - fixed @ total[:-1, -1]
        if self.method == "REML":
            deviance += (
                2 * np.log(self.scale.to_numpy()).sum()
                - np.linalg.slogdet(2 * np.pi * fixed_covariance)[1]
            )
        solved = [(inverse, w[:, :-1], w[:, -1] - w[:, :-1] @ fixed) for inverse, w in parts]
        return deviance, fixed, fixed_covariance, list(solved)


def _powers(phi: np.ndarray, block: _Block) -> np.ndarray:
    """phi to the power of each lag in the block, by stock."""
    return np.vander(phi, block.lag.max() + 1, increasing=True)
