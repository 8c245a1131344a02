"""Run a population forward year by year, with recruitment feeding back from its spawners."""

from dataclasses import dataclass, replace

import numpy as np
import xarray as xr

from gadid.core.stored_fits import draws_of
from gadid.studies.barents.stock_data import FIRST_FISHED_AGE, JUVENILE_AGES, Setup


@dataclass(frozen=True)
class Dynamics:
    """All that determines a trajectory. Arrays run over draws, then years, then ages."""

    setup: Setup
    first_year: np.ndarray  # thousands at each age
    log_survival: np.ndarray  # log 0-group per SSB: productivity, temperature and process error
    density: np.ndarray  # per thousand fish, at the juvenile ages
    f: np.ndarray
    predation: np.ndarray  # per million tonnes of predator, at the juvenile ages
    predator_mt: np.ndarray
    juvenile_m: np.ndarray

    @classmethod
    def of(cls, fit: xr.DataTree, count: int | None = None) -> "Dynamics":
        """The fitted dynamics, for `count` evenly spaced draws or for all."""
        setup, draws = Setup.of(fit), thinned(fit, count)
        numbers = np.exp(draws["log_numbers"])
        count, years, ages = numbers.shape
        selectivity = np.ones((count, ages)) * (setup.ages >= FIRST_FISHED_AGE)
        partly = slice(FIRST_FISHED_AGE, setup.fixed["fully_selected_age"])
        selectivity[:, partly] = np.exp(draws["log_selectivity"])
        density = np.zeros((count, JUVENILE_AGES))
        density[:, setup.density_ages] = (
            draws["density"] / setup.typical_thousands[setup.density_ages]
        )
        predation = draws.get("predation", np.zeros((count, JUVENILE_AGES)))
        predator_mt = draws.get("predator_mt", np.zeros((count, years)))
        return cls(
            setup,
            first_year=numbers[:, 0],
            log_survival=np.log(numbers[..., 0] / ssb_t(setup, numbers)),
            density=density,
            f=np.exp(draws["log_effort"])[..., None] * selectivity[:, None],
            predation=predation,
            predator_mt=predator_mt,
            juvenile_m=juvenile_mortality(setup, predation, predator_mt),
        )

    def with_predator(self, predator_mt: np.ndarray) -> "Dynamics":
        """The same fish among another biomass of predators. Equation 7's constant is kept."""
        change = np.exp((predator_mt - self.predator_mt)[..., None] * self.predation[:, None])
        return replace(self, predator_mt=predator_mt, juvenile_m=self.juvenile_m * change)

    def project(self) -> tuple[np.ndarray, np.ndarray]:
        """Numbers in thousands, and total mortality."""
        numbers = np.zeros(self.f.shape)
        z = self.f + self.setup.baseline_m * (self.setup.ages >= JUVENILE_AGES)
        now = self.first_year.copy()
        for year, spawning_kg in enumerate(self.setup.spawning_kg):
            now[:, 0] = now @ spawning_kg * np.exp(self.log_survival[:, year])
            crowding = np.log1p(self.density * now[:, :JUVENILE_AGES])
            z[:, year, :JUVENILE_AGES] += self.juvenile_m[:, year] + crowding
            numbers[:, year] = now
            survivors = now * np.exp(-z[:, year])
            now = np.roll(survivors, 1, axis=1)
            now[:, -1] += survivors[:, -1]
        return numbers, z


def thinned(fit: xr.DataTree, count: int | None) -> dict[str, np.ndarray]:
    draws = draws_of(fit)
    total = len(draws["log_numbers"])
    chosen = np.linspace(0, total - 1, count or total).round().astype(int)
    return {name: values[chosen] for name, values in draws.items()}


def juvenile_mortality(setup: Setup, predation: np.ndarray, predator_mt: np.ndarray) -> np.ndarray:
    """Equations 6 and 7 without density: predation scales the baseline, and averages one."""
    pressure = np.exp(predator_mt[..., None] * predation[:, None])
    return setup.baseline_m[:JUVENILE_AGES] * pressure / pressure.mean(axis=1, keepdims=True)


def ssb_t(setup: Setup, numbers: np.ndarray) -> np.ndarray:
    return (numbers * setup.spawning_kg).sum(axis=-1)


def biomass_t(setup: Setup, numbers: np.ndarray) -> np.ndarray:
    return (numbers * setup.weight_kg).sum(axis=-1)
