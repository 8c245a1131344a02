"""What is known of a stock before its life-cycle model is fitted."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

CATCH = "catch"
EARLY_STAGES = ["eggs", "larvae", "0-group"]
JUVENILE_AGES = 4  # ages 0-3 feel density and predation
FIRST_FISHED_AGE = 3


@dataclass(frozen=True)
class Setup:
    """Arrays run over years, then over ages from 0 to the plus group."""

    biology: pd.DataFrame
    observations: pd.DataFrame
    fixed: Mapping[str, Any]

    @cached_property
    def years(self) -> np.ndarray:
        return np.unique(self.biology.year)

    @cached_property
    def ages(self) -> np.ndarray:
        return np.arange(self.biology.age.max() + 1)

    @cached_property
    def weight_kg(self) -> np.ndarray:
        """Zero below the first age in the data, so biomass leaves those ages out."""
        return self._by_year_and_age("weight_kg")

    @cached_property
    def spawning_kg(self) -> np.ndarray:
        return self.weight_kg * self._by_year_and_age("maturity")

    @cached_property
    def anomaly_c(self) -> np.ndarray:
        temperature = self.biology.groupby("year").temperature_c.first().to_numpy()
        return temperature - temperature.mean()

    @cached_property
    def baseline_m(self) -> np.ndarray:
        """Natural mortality by age, before density and at average predation."""
        adults = [self.fixed["adult_m"]] * (len(self.ages) - JUVENILE_AGES)
        return np.array([*self.fixed["juvenile_m"], *adults], float)

    @cached_property
    def typical_thousands(self) -> np.ndarray:
        """A rough number at each age, from the size of the catch. It only sets scales."""
        catch = self.observations[self.observations.fleet == CATCH]
        at_first_fished = 2 * catch.groupby("year").value.sum().mean()
        loss = self.baseline_m + 0.4 * (self.ages > FIRST_FISHED_AGE)
        before = np.cumsum(loss) - loss
        return at_first_fished * np.exp(before[FIRST_FISHED_AGE] - before)

    @cached_property
    def density_ages(self) -> list[int]:
        """Density at age 0 can be told from that at age 1 only with an index of the 0-group."""
        return list(
            range(0 if self.observations.fleet.isin(EARLY_STAGES).any() else 1, JUVENILE_AGES)
        )

    def store(self, fit: xr.DataTree) -> xr.DataTree:
        """Keep the data with the draws."""
        for group, table in [("constant_data", self.biology), ("observed_data", self.observations)]:
            columns = {f"row_{key}": (group, np.asarray(v.tolist())) for key, v in table.items()}
            fit[group] = xr.Dataset(columns)
        fit.attrs["fixed"] = json.dumps(self.fixed)
        return fit

    @classmethod
    def of(cls, fit: xr.DataTree) -> "Setup":
        biology, observations = (
            pd.DataFrame({str(key)[4:]: values for key, values in fit[group].data_vars.items()})
            for group in ("constant_data", "observed_data")
        )
        return cls(biology, observations, json.loads(fit.attrs["fixed"]))

    def _by_year_and_age(self, column: str) -> np.ndarray:
        wide = self.biology.pivot(index="year", columns="age", values=column)
        return wide.reindex(columns=self.ages, fill_value=0).to_numpy(float)
