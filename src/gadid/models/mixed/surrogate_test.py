"""A test of a covariate that holds its level where years and stocks are not independent.

The real covariate is ranked among its surrogates by what it adds to the model without it. That
does not need the model's residuals to be right, only the surrogates to be like the real series.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.stats import chi2

from gadid.core.random_streams import stream
from gadid.models.mixed.added_terms import Added, HeldVariances
from gadid.models.mixed.design import MixedFit
from gadid.models.surrogates import surrogates

SURROGATES = 999
LEVEL = 0.05
# So many sets of terms are held in memory at a time.
BATCH = 100
# From the covariate's values by set and row, its terms by set, row and term.
Terms = Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True)
class SurrogateTest:
    """What the `real` covariate adds, as one set of terms, and what each of the `others` adds."""

    real: Added
    others: Added

    @classmethod
    def of(
        cls,
        without: MixedFit,
        values: np.ndarray,
        terms: Terms,
        seed: int,
        controls: np.ndarray | None = None,
        count: int = SURROGATES,
    ) -> "SurrogateTest":
        """`values` are the covariate's, in the order of the rows of the fit `without` it."""
        series = surrogates(without.rows, values, count, stream(seed, "surrogates"))
        return cls.among(without, values, series, terms, controls)

    @classmethod
    def among(
        cls,
        without: MixedFit,
        values: np.ndarray,
        series: np.ndarray,
        terms: Terms,
        controls: np.ndarray | None = None,
    ) -> "SurrogateTest":
        """`series` holds the surrogates of the `values`."""
        held, cuts = HeldVariances(without, controls), range(BATCH, len(series), BATCH)
        batches = [held.add(terms(part)) for part in np.split(series, cuts)]
        others = Added(*map(np.concatenate, zip(*batches, strict=True)))
        return cls(held.add(terms(values[None])), others)

    @property
    def p_value(self) -> float:
        """It is never below 1 / (surrogates + 1)."""
        return (1 + (self.others.gain >= self.real.gain).sum()) / (1 + len(self.others.gain))

    @property
    def false_alarms(self) -> float:
        """The share of surrogates in which the usual chi-squared test finds an effect at LEVEL."""
        return (self.others.gain > chi2.isf(LEVEL, self.others.slopes.shape[1])).mean()
