"""A fitted hierarchical model, as arrays with a row for each posterior draw."""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass

import numpy as np
import xarray as xr

from gadid.core.columns import COLUMNS
from gadid.core.stored_fits import draws_of
from gadid.models.curves import density_loss
from gadid.models.description import Model
from gadid.models.observations import Rows, covariate_column

STORED_COLUMNS = [*COLUMNS, "name", "previous_y"]
DRAWS_IN_A_PART = 100


def with_rows(fit: xr.DataTree, rows: Rows) -> xr.DataTree:
    """Store the data and the model's description with the draws."""
    constant = rows.table.filter(STORED_COLUMNS).rename(columns={"stock": "row_stock"})
    fit["observed_data"] = xr.Dataset({"y": ("row", rows.y)})
    fit["constant_data"] = xr.Dataset(
        {key: ("row", np.asarray(values.tolist())) for key, values in constant.items()}
    )
    if rows.model.covariates:
        fit["constant_data/covariates"] = xr.DataArray(rows.covariates, dims=("row", "covariate"))
    fit.attrs["model"] = json.dumps(asdict(rows.model))
    return fit


@dataclass(frozen=True)
class Posterior:
    """Where a method takes `stock`, it is an array of positions in `rows.stocks`."""

    rows: Rows
    draws: dict[str, np.ndarray]

    @classmethod
    def of(cls, fit: xr.DataTree) -> "Posterior":
        draws = draws_of(fit)
        model, constant = Model(**json.loads(fit.attrs["model"])), fit["constant_data"].to_dataset()
        table = constant.drop_dims("covariate", errors="ignore").to_dataframe()
        table = table.reset_index(drop=True).rename(columns={"row_stock": "stock"})
        table["y"] = fit["observed_data"]["y"].to_numpy()
        for position, name in enumerate(model.covariates):
            table[covariate_column(name)] = constant["covariates"][:, position].to_numpy()
        return cls(Rows(table, model), draws)

    def parts(self, size: int = DRAWS_IN_A_PART) -> Iterator["Posterior"]:
        """A few draws at a time. Arrays by draw and row then fit in the processor's cache."""
        for first in range(0, len(self.draws["alpha"]), size):
            own = slice(first, first + size)
            yield Posterior(self.rows, {name: values[own] for name, values in self.draws.items()})

    def alpha(self, stock: np.ndarray, temperature_c: np.ndarray) -> np.ndarray:
        basis = self.rows.alpha_basis(temperature_c)
        terms = self.draws["alpha"]
        linear = terms[:, stock, 0]
        for k in range(1, basis.shape[1]):
            linear += terms[:, stock, k] * basis[:, k]
        return self._link(linear)

    @property
    def covariate_slopes(self) -> np.ndarray:
        """By draw, stock and covariate."""
        departures = self.draws.get("covariate_departure", np.zeros((len(self.rows.stocks), 1)))
        return self.draws["covariate_slope"][:, None] + departures

    def species_alpha(self, temperature_c: np.ndarray) -> np.ndarray:
        """Alpha of a stock with no departure from the means."""
        return self._link(self.draws["alpha_mean"] @ self.rows.alpha_basis(temperature_c).T)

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
        mean = self.log_survival(rows.index, rows.ssb_t, rows.temperature_c)
        if rows.model.lagged_survival:
            mean += self.draws["lag"][:, rows.index] * rows.table.previous_y.to_numpy()
        if rows.model.covariates:
            mean += np.vecdot(self.covariate_slopes[:, rows.index], rows.covariates)
        return mean + self.draws.get("drift", 0) + self.draws.get("year_effect", 0)

    def given_previous(self) -> tuple[np.ndarray, np.ndarray]:
        """Each row's mean and SD given the stock's row before, which matters under AR(1)."""
        rows, mean = self.rows, self.fitted()
        sigma = self.draws["sigma"][:, rows.index]
        if "phi" not in self.draws:
            return mean, sigma
        carried = (rows.gaps > 0) * self.draws["phi"][:, rows.index] ** rows.gaps
        return mean + carried * np.roll(rows.y - mean, 1, axis=1), sigma * np.sqrt(1 - carried**2)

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

    def _link(self, linear: np.ndarray) -> np.ndarray:
        return np.exp(linear) if self.rows.model.alpha_temperature == "inverse" else linear
