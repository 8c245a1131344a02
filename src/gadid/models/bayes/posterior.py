"""A fitted hierarchical model, as arrays with a row for each posterior draw."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import xarray as xr

from gadid.core.errors import GadidError
from gadid.core.stored_fits import draws_of
from gadid.models.bayes.priors import temperature_on_beta
from gadid.models.bayes.stored_rows import STORED_COLUMNS as STORED_COLUMNS
from gadid.models.bayes.stored_rows import covariates_as_terms, rows_of
from gadid.models.bayes.stored_rows import with_rows as with_rows
from gadid.models.bayes.terms import beta_columns
from gadid.models.curve_draws import CurveDraws, PartDraws
from gadid.models.curves import density_loss
from gadid.models.observations import Rows

DRAWS_IN_A_PART = 100


@dataclass(frozen=True)
class Posterior:
    """Where a method takes `stock`, it is an array of positions in `rows.stocks`."""

    rows: Rows
    draws: dict[str, np.ndarray]

    @classmethod
    def of(cls, fit: xr.DataTree) -> "Posterior":
        draws = draws_of(fit)
        rows = rows_of(fit)
        return cls(rows, covariates_as_terms(draws, rows) if rows.model.covariates else draws)

    def parts(self, size: int = DRAWS_IN_A_PART) -> Iterator["Posterior"]:
        """A few draws at a time. Arrays by draw and row then fit in the processor's cache."""
        for first in range(0, len(self.draws["alpha"]), size):
            own = slice(first, first + size)
            yield Posterior(self.rows, {name: values[own] for name, values in self.draws.items()})

    def alpha(self, stock: np.ndarray, temperature_c: np.ndarray) -> np.ndarray:
        return self._alpha_from(stock, self._temperature_basis(temperature_c))

    def _alpha_from(self, stock: np.ndarray, basis: np.ndarray) -> np.ndarray:
        terms = self.draws["alpha"]
        linear = terms[:, stock, 0]
        for k in range(1, basis.shape[1]):
            linear += terms[:, stock, k] * basis[:, k]
        return self._link(linear)

    @property
    def covariate_slopes(self) -> np.ndarray:
        """By draw, stock and covariate."""
        first = len(self.rows.model.alpha_terms)
        return self.draws["alpha"][..., first : first + len(self.rows.model.covariates)]

    def species_alpha(self, temperature_c: np.ndarray) -> np.ndarray:
        """Alpha of a stock with no departure from the means."""
        basis = self._temperature_basis(temperature_c)
        return self._link(self.draws["alpha_mean"][:, : basis.shape[-1]] @ basis.T)

    def beta_t(self, stock: np.ndarray, temperature_c: np.ndarray) -> np.ndarray:
        beta_t = self.draws["beta_t"][:, stock]
        if "beta_temperature" not in self.draws:
            return beta_t
        return beta_t * np.exp(
            self.draws["beta_temperature"] @ self.rows.beta_basis(temperature_c).T
        )

    def beta_on_model_scale(self) -> np.ndarray:
        """Each stock's beta over the typical SSB, logged unless its distribution is normal."""
        beta = self.draws["beta_t"] / self.rows.typical_ssb_t
        return beta if self.rows.model.beta_distribution == "normal" else np.log(beta)

    def beta_departure(self) -> np.ndarray:
        """The part of each stock's beta that habitat does not explain, on the model's scale."""
        habitat = self.rows.habitat_basis(self.rows.habitat_km2)
        return self.beta_on_model_scale() - self.draws["beta_mean"] @ habitat.T

    def log_survival(
        self, stock: np.ndarray, ssb_t: np.ndarray, temperature_c: np.ndarray
    ) -> np.ndarray:
        """Expected log(R·SPR/S) on the stock-recruit curve."""
        crowding = ssb_t / self.beta_t(stock, temperature_c)
        return self.alpha(stock, temperature_c) - density_loss(self.rows.model.curve, crowding)

    def fitted(self) -> np.ndarray:
        """The expected response of each fitted row."""
        rows = self.rows
        beta_t = self.beta_t(rows.index, rows.temperature_c)
        if rows.model.beta:
            is_own = ~np.isin(rows.beta.names, temperature_on_beta(rows))
            within = beta_columns(rows)[1]
            shift = self.draws["beta_mean"] @ within[:, is_own].T
            for position, k in enumerate(rows.beta.random_at[1:]):
                shift += self.draws["beta_slope_departure"][:, rows.index, position] * within[:, k]
            beta_t = beta_t * np.exp(shift)
        loss = density_loss(rows.model.curve, rows.ssb_t / beta_t)
        mean = self._alpha_from(rows.index, rows.alpha.matrix) - loss
        if rows.model.lagged_survival:
            mean += self.draws["lag"][:, rows.index] * rows.table.previous_y.to_numpy()
        return mean + self.draws.get("drift", 0) + self.draws.get("year_effect", 0)

    def curve_draws(self) -> CurveDraws:
        """For a model of formulas."""
        rows, draws, count = self.rows, self.draws, len(self.draws["sigma"])
        alpha_mean, beta_mean = draws["alpha_mean"], draws["beta_mean"].copy()
        departure = (draws["alpha"] - alpha_mean[:, None])[..., rows.alpha.random_at]
        alpha = PartDraws(alpha_mean[:, : len(rows.alpha.fixed)], draws["alpha_spread"], departure)

        beta_mean[:, 0] += np.log(rows.typical_ssb_t)
        by_stock = beta_columns(rows)[0]
        slopes = draws.get("beta_slope_departure", np.empty((count, len(rows.stocks), 0)))
        level = np.log(draws["beta_t"]) - beta_mean @ by_stock.T
        level -= (slopes * by_stock[:, rows.beta.random_at[1:]]).sum(axis=-1)
        spreads = [draws["beta_spread"], draws.get("beta_slope_spread", np.empty((count, 0)))]
        beta = PartDraws(
            beta_mean[:, : len(rows.beta.fixed)],
            np.column_stack(spreads),
            np.dstack([level, slopes]),
        )
        none = np.zeros((count, 1))
        return CurveDraws(
            rows,
            is_slope=False,
            alpha=alpha,
            beta=beta,
            sigma=draws["sigma"],
            phi=draws.get("phi", none)[:, 0],
            **{name: draws.get(name, none[:, 0]) for name in ("drift_sd", "year_sd")},
            **{name: draws.get(name, none) for name in ("drift", "year_effect")},
        )

    def given_previous(self) -> tuple[np.ndarray, np.ndarray]:
        """Each row's mean and SD given the stock's row before, which matters under AR(1)."""
        rows, mean = self.rows, self.fitted()
        sigma = self.draws["sigma"][:, rows.index]
        if "phi" not in self.draws:
            return mean, sigma
        carried = (rows.gaps > 0) * self.draws["phi"][:, rows.index] ** rows.gaps
        return mean + carried * np.roll(rows.y - mean, 1, axis=1), sigma * np.sqrt(1 - carried**2)

    def given_the_rest(self) -> tuple[np.ndarray, np.ndarray]:
        """Each row's mean and SD given all the others. Under AR(1), the next row counts too."""
        rows, (mean, sd) = self.rows, self.given_previous()
        if "phi" not in self.draws:
            return mean, sd
        carried = (rows.gaps > 0) * self.draws["phi"][:, rows.index] ** rows.gaps
        weighted = (rows.y - mean) / sd**2
        # A stock's first row carries nothing, so its last has nothing to add.
        precision = sd**-2 + np.roll((carried / sd) ** 2, -1, axis=1)
        pull = weighted - np.roll(carried * weighted, -1, axis=1)
        return rows.y - pull / precision, precision**-0.5

    def departure_ahead(self, stock: np.ndarray, lead: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The mean and SD of the departure from the curve, `lead` years after the stock's last."""
        draws, last = self.draws, (self.rows.first + self.rows.counts - 1)[stock]
        mean, variance = np.zeros((len(draws["sigma"]), len(stock))), draws["sigma"][:, stock] ** 2
        if "phi" in draws:
            carried = draws["phi"][:, stock] ** lead
            mean, variance = (
                carried * (self.rows.y - self.fitted())[:, last],
                variance * (1 - carried**2),
            )
        if "drift" in draws:
            mean, variance = (
                mean + draws["drift"][:, last],
                variance + np.outer(draws["drift_sd"] ** 2, lead),
            )
        if "year_sd" in draws:
            variance = variance + draws["year_sd"][:, None] ** 2
        return mean, np.sqrt(variance)

    def _temperature_basis(self, temperature_c: np.ndarray) -> np.ndarray:
        if self.rows.model.has_formula:
            raise GadidError(
                "This fit has formulas of its own, so temperature alone does not fix its curves. "
                "Use predict() on the result of gadid.fit_hierarchy."
            )
        return self.rows.alpha_basis(temperature_c)

    def _link(self, linear: np.ndarray) -> np.ndarray:
        return np.exp(linear) if self.rows.model.alpha_temperature == "inverse" else linear
