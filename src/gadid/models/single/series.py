"""One stock's data, as its curves are fitted to them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np


@dataclass(frozen=True)
class Term:
    """A covariate less its mean, to a power. So every term is zero at average conditions."""

    covariate: str
    power: int
    observed: np.ndarray
    is_temperature: bool = False

    @property
    def name(self) -> str:
        return self.covariate if self.power == 1 else f"{self.covariate}^{self.power}"

    @property
    def slope_name(self) -> str:
        """Its slope among a fit's parameters. The prefix keeps a covariate called `a` from a."""
        return f"slope:{self.name}"

    @property
    def values(self) -> np.ndarray:
        return self.at(self.observed)

    def at(self, value: np.ndarray) -> np.ndarray:
        return (value - self.observed.mean()) ** self.power

    def is_tested_with(self, term: "Term") -> bool:
        """A term's test drops it and its covariate's higher powers."""
        return self.covariate == term.covariate and self.power >= term.power


@dataclass(frozen=True)
class StockSeries:
    """Rows in year order, in the units of the user's file."""

    stock: str
    years: np.ndarray
    ssb: np.ndarray
    recruits: np.ndarray
    terms: tuple[Term, ...] = field(default=())
    ssb_unit: str = "t"
    recruit_unit: str = "thousands"

    def __len__(self) -> int:
        return len(self.years)

    @cached_property
    def log_recruits(self) -> np.ndarray:
        return np.log(self.recruits)

    @cached_property
    def typical_ssb(self) -> float:
        return float(np.exp(np.log(self.ssb).mean()))

    @property
    def ssb_varies(self) -> bool:
        return bool(np.ptp(self.ssb) > 1e-9 * self.typical_ssb)

    @property
    def covariates(self) -> list[str]:
        return list(dict.fromkeys(term.covariate for term in self.terms))

    def without(self, terms: Iterable[Term]) -> "StockSeries":
        names = {term.name for term in terms}
        return replace(self, terms=tuple(term for term in self.terms if term.name not in names))

    def is_beyond(self, ssb: np.ndarray | float) -> np.ndarray:
        return np.asarray((ssb < self.ssb.min()) | (ssb > self.ssb.max()))

    def beyond_in_words(self, ssb: float) -> str:
        return f"beyond the observed SSB ({'below' if ssb < self.ssb.min() else 'above'} it)"


def whiten(
    columns: np.ndarray, years: np.ndarray, phi: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Take from each year what the one before foretells under AR(1), so the rest is independent.

    Years run along the last axis of the 2-D `columns`. The result has a new first axis for `phi`,
    and comes with the log determinant of each phi's correlation matrix.
    """
    carried = np.zeros((len(phi), 1, len(years)))
    carried[:, 0, 1:] = phi[:, None] ** np.diff(years)
    whitened = np.empty((len(phi), *columns.shape))
    whitened[:] = columns
    if phi.any():
        whitened[..., 1:] -= carried[..., 1:] * columns[:, :-1]
        whitened /= np.sqrt(1 - carried**2)
    return whitened, np.log1p(-(carried**2)).sum(axis=(1, 2))


def lag1_correlation(values: np.ndarray, years: np.ndarray) -> np.ndarray:
    """Of each row, over neighbouring years. It is 0 where nothing varies."""
    firsts = np.flatnonzero(np.diff(years) == 1)
    if len(firsts) < 3:
        return np.zeros(len(values))
    early, late = values[:, firsts], values[:, firsts + 1]
    early, late = early - early.mean(axis=1)[:, None], late - late.mean(axis=1)[:, None]
    scale = np.sqrt(np.vecdot(early, early) * np.vecdot(late, late))
    return np.vecdot(early, late) / np.maximum(scale, 1e-12)
