"""How catches and indices follow from the population: equations 10-12 and 21 of Bellier (2022)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from gadid.studies.barents.stock_data import CATCH, EARLY_STAGES, Setup


@dataclass(frozen=True)
class Links:
    """Index arrays that tie each observation to cells of the year-by-age table, flattened."""

    setup: Setup

    @cached_property
    def catch(self) -> pd.DataFrame:
        return self._rows(self.setup.observations.fleet == CATCH)

    @cached_property
    def index(self) -> pd.DataFrame:
        """Survey rows, with the labels of their `catchability`, `error` and shared year effect."""
        rows = self._rows(self.setup.observations.fleet != CATCH)
        early = rows.fleet.isin(EARLY_STAGES)
        return rows.assign(
            catchability=rows.fleet + ", age " + rows.age.astype(str),
            error=rows.fleet.where(early, "age " + rows.age.astype(str)),
            cruise=rows.groupby(["fleet", "year"]).ngroup(),
            # With a single age, a year effect is just more error.
            shares_year=~early,
            # Temperature acts between the larval and the 0-group survey.
            before_temperature=rows.fleet.isin(EARLY_STAGES[:2]) * self.setup.anomaly_c[rows.step],
        )

    @cached_property
    def parts(self) -> pd.DataFrame:
        """A row for each age within each index row, since a plus group sums several."""
        rows = self.index
        parts = rows.loc[rows.index.repeat(rows.last_age - rows.age + 1)].reset_index(names="row")
        return parts.assign(cell=parts.cell + parts.groupby("row").cumcount())

    def _rows(self, chosen: pd.Series) -> pd.DataFrame:
        rows = self.setup.observations[chosen].sort_values(
            ["fleet", "age", "year"], ignore_index=True
        )
        step = rows.year - self.setup.years[0]
        return rows.assign(step=step, cell=step * len(self.setup.ages) + rows.age)

    def expected_log_catch(self, numbers: np.ndarray, f: np.ndarray, z: np.ndarray) -> np.ndarray:
        """Baranov's equation. The arguments run over draws, years and ages."""
        caught = numbers * f / z * -np.expm1(-z)
        return np.log(caught.reshape(len(caught), -1)[:, self.catch.cell])

    def expected_log_index(
        self, numbers: np.ndarray, z: np.ndarray, temperature_effect: np.ndarray
    ) -> np.ndarray:
        """The log of what each survey meets, before catchability."""
        numbers, z = (
            values.reshape(len(values), -1)[:, self.parts.cell] for values in (numbers, z)
        )
        present = numbers * np.exp(-z * self.parts.timing.to_numpy())
        firsts = np.flatnonzero(np.diff(self.parts.row, prepend=-1))
        warmth = np.outer(temperature_effect, self.index.before_temperature)
        return np.log(np.add.reduceat(present, firsts, axis=1)) - warmth
