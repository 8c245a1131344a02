"""One stock's series, and what would have been known of them at each origin of a forecast.

An origin is the last year class whose recruits are known. Its assessment is as many years later as
the recruits' age, and so knows SSB and covariates up to then.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.intake.options import Covariate
from gadid.panel.present import PRESENT_YEARS

# A lead that no series outlasts: whatever is given is known.
ALL_GIVEN = 10_000
# Each year keeps this share of the last change in log SSB, and of a covariate's last anomaly.
SSB_MOMENTUM, COVARIATE_MEMORY = 0.5, 0.4
# The yearly surprise in log SSB counts as two years of this size, until a stock shows its own.
USUAL_SSB_SURPRISE = 0.15


class Forecast(NamedTuple):
    """Normal, by origin and horizon."""

    mean: np.ndarray
    variance: np.ndarray


@dataclass(frozen=True)
class Targets:
    """`origins` are positions among a history's years."""

    origins: np.ndarray
    horizons: np.ndarray

    @property
    def positions(self) -> np.ndarray:
        return self.origins[:, None] + self.horizons


@dataclass(frozen=True)
class Driver:
    """Log SSB or a covariate, by year class. It is known `lead` years beyond an origin."""

    name: str
    values: np.ndarray
    lead: int
    is_temperature: bool = False

    def last_known(self, targets: Targets) -> np.ndarray:
        """For each target, the position of the latest value that is known, or −1."""
        latest = np.maximum.accumulate(
            np.where(np.isfinite(self.values), np.arange(len(self.values)), -1)
        )
        reach = np.minimum(targets.positions, targets.origins[:, None] + self.lead)
        return latest[reach.clip(max=len(latest) - 1)]

    def is_known(self, targets: Targets) -> np.ndarray:
        return self.last_known(targets) == targets.positions


@dataclass(frozen=True)
class History:
    """Years run without a gap from the first year class that has SSB and recruits."""

    years: np.ndarray
    log_recruits: np.ndarray
    log_ssb: Driver
    covariates: tuple[Driver, ...] = ()

    @cached_property
    def is_observed(self) -> np.ndarray:
        return np.isfinite(self.log_recruits)

    def targets(self, fewest_years: int, horizons: np.ndarray) -> Targets:
        """From every year class that ends a long enough past.

        A covariate's prior is scaled by its first values, so as many of those must be known too.
        """
        is_origin = self.is_observed & (self.is_observed.cumsum() >= fewest_years)
        for covariate in (x for x in self.covariates if not x.is_temperature):
            reach = (np.arange(len(self.years)) + covariate.lead).clip(max=len(self.years) - 1)
            is_origin &= np.isfinite(covariate.values).cumsum()[reach] >= fewest_years
        return Targets(np.flatnonzero(is_origin), horizons)

    def with_all_given(self) -> "History":
        ssb, *covariates = (replace(x, lead=ALL_GIVEN) for x in (self.log_ssb, *self.covariates))
        return replace(self, log_ssb=ssb, covariates=tuple(covariates))


def history_of(
    rows: pd.DataFrame, recruit_age: int, covariates: Mapping[Covariate, str] | None = None
) -> History:
    """One stock's rows by year class. `covariates` gives the column of each."""
    by_year = rows.set_index("year_class")
    ssb_t, recruits = (
        by_year[name].where(by_year[name] > 0).astype(float)
        for name in ("ssb_t", "recruits_thousands")
    )
    recruits = recruits.where(ssb_t.notna())
    longest_lag = max([0, *(covariate.lag for covariate in covariates or ())])
    years = np.arange(recruits.dropna().index.min(), by_year.index.max() + longest_lag + 1)
    drivers = []
    for covariate, column in (covariates or {}).items():
        if recruit_age + covariate.lag < 0:
            raise GadidError(
                f"{covariate.name} is not yet known when recruits of age {recruit_age} are "
                "counted. Give it a later lag, or give --recruit-age."
            )
        values = by_year[column].reindex(years - covariate.lag).to_numpy(float)
        lead, known = recruit_age + covariate.lag, values[np.isfinite(values)]
        if len(known):
            drivers.append(Driver(covariate.name, values, lead, column == "temperature_c"))
            drivers += [
                Driver(f"{covariate.name}^2", (values - known[0]) ** 2, lead)
            ] * covariate.quadratic
    log_ssb = Driver("log SSB", np.log(ssb_t.reindex(years).to_numpy()), recruit_age)
    return History(years, np.log(recruits.reindex(years).to_numpy()), log_ssb, tuple(drivers))


def log_ssb_ahead(ssb: Driver, targets: Targets) -> Forecast:
    """As known, or else on a damped trend from its last value."""
    values = pd.Series(ssb.values).ffill().to_numpy()
    change = np.diff(values, prepend=values[0])
    surprise = change - SSB_MOMENTUM * np.append(0, change[:-1])
    variance = (np.cumsum(surprise**2) + 2 * USUAL_SSB_SURPRISE**2) / (np.arange(len(values)) + 2)
    last = ssb.last_known(targets)
    steps = targets.positions - last
    # What one year's surprise has come to, after each number of years.
    grown = np.cumsum(SSB_MOMENTUM ** np.arange(steps.max(initial=0) + 1))
    mean = values[last] + change[last] * (grown[steps] - 1)
    return Forecast(mean, variance[last] * np.append(0, np.cumsum(grown**2))[steps])


def covariate_ahead(covariate: Driver, targets: Targets) -> Forecast:
    """As known, or else returning from its last value, if it has one, to its recent mean."""
    known = pd.Series(covariate.values).dropna()
    recent, variance = (
        series.reindex(range(-1, len(covariate.values))).to_numpy()
        for series in (known.rolling(PRESENT_YEARS, 1).mean(), known.expanding().var().fillna(0))
    )
    last = covariate.last_known(targets)
    kept = COVARIATE_MEMORY ** (targets.positions - last)
    mean = recent[last + 1] + kept * (covariate.values[last] - recent[last + 1])
    return Forecast(mean, variance[last + 1] * (1 - kept**2))
