"""Score every window of months at once, for the real series and for its surrogates.

For stock s, log(R/S) = a_s − b_s·S + slope·x + error, where x is the mean of a window. Each stock's
errors are AR(1), with their own SD. The search is that of the R package climwin, but for its null:
shuffled years would lose their autocorrelation.
"""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.linalg import orth

from gadid.models.description import Model
from gadid.models.observations import Rows
from gadid.models.single.series import whiten
from gadid.models.surrogates import surrogates

PHI_GRID = np.linspace(-0.95, 0.95, 191)
# Surrogates are scored in batches of about this many numbers.
BATCH_NUMBERS = 4_000_000
MOST_STEPS, SETTLED = 100, 1e-6


@dataclass(frozen=True)
class Subject:
    """One stock, by year class. `monthly` has a column for each month that is searched.

    `baseline` has the columns of the model with no window, the intercept included.
    """

    stock: str
    years: np.ndarray
    log_survival: np.ndarray
    baseline: np.ndarray
    monthly: np.ndarray

    @cached_property
    def phi(self) -> float:
        """By REML with no window, so that the real series and its surrogates meet the same one."""
        columns = np.vstack([orth(self.baseline).T, self.log_survival])
        whitened, log_determinant = whiten(columns, self.years, PHI_GRID)
        sizes = np.abs(np.linalg.qr(whitened.mT).R.diagonal(axis1=1, axis2=2))
        spare = len(self.years) - len(columns) + 1
        deviance = 2 * np.log(sizes[:, :-1]).sum(axis=1) + 2 * spare * np.log(sizes[:, -1])
        return float(PHI_GRID[np.argmin(deviance + log_determinant)])

    @cached_property
    def whitening(self) -> np.ndarray:
        return whiten(np.eye(len(self.years)), self.years, np.array([self.phi]))[0][0].T

    @cached_property
    def unexplained(self) -> np.ndarray:
        """The matrix that whitens a column, and takes from it what the baseline explains."""
        basis = orth(self.whitening @ self.baseline)
        return self.whitening - basis @ (basis.T @ self.whitening)

    @cached_property
    def residuals(self) -> np.ndarray:
        return self.unexplained @ self.log_survival

    def left_by(self, effect: np.ndarray) -> np.ndarray:
        """The plain residuals of the model that has this effect too."""
        return np.linalg.solve(self.whitening, self.residuals - self.unexplained @ effect)


@dataclass(frozen=True)
class Scores:
    """By series and window. `ratio` is twice the gain in log-likelihood."""

    slope: np.ndarray
    ratio: np.ndarray


def scores(subjects: Sequence[Subject], monthly: Sequence[np.ndarray], spans: np.ndarray) -> Scores:
    """`monthly` is for each stock, by series, year and month. A span is a start and an end."""
    sums = [_sums(*pair, spans) for pair in zip(subjects, monthly, strict=True)]
    xx, xy = map(np.array, zip(*sums, strict=True))
    yy = np.array([one.residuals @ one.residuals for one in subjects])[:, None, None]
    counts = np.array([len(one.years) for one in subjects])[:, None, None]
    squares, ratio = yy, np.zeros(xx.shape[1:])
    # The slope and the stocks' SDs are each the best for the other, in turn.
    for _ in range(MOST_STEPS):
        weights = counts / squares
        information = (weights * xx).sum(axis=0)
        slope = (weights * xy).sum(axis=0) / np.where(information > 0, information, np.inf)
        squares = np.maximum(yy - slope * (2 * xy - slope * xx), 1e-12 * yy)
        before, ratio = ratio, (counts * np.log(yy / squares)).sum(axis=0)
        if len(subjects) == 1 or np.abs(ratio - before).max() < SETTLED * (1 + ratio.max()):
            break
    return Scores(slope, ratio)


def best_by_chance(
    subjects: Sequence[Subject], spans: np.ndarray, count: int, rng: np.random.Generator
) -> np.ndarray:
    """The largest ratio that the same search finds in each of `count` surrogates."""
    batches = _surrogate_batches(subjects, len(spans), count, rng)
    return np.concatenate([scores(subjects, one, spans).ratio.max(axis=1) for one in batches])


def _sums(subject: Subject, monthly: np.ndarray, spans: np.ndarray) -> tuple[np.ndarray, ...]:
    """Of each window's squares, and of its products with the residuals."""
    (start, end), lengths = spans.T, np.diff(spans)[:, 0]
    anomalies = subject.unexplained @ (monthly - monthly.mean(axis=1, keepdims=True))
    totals = np.pad(anomalies.cumsum(axis=2), [(0, 0), (0, 0), (1, 0)])
    squares, products = totals.mT @ totals, subject.residuals @ totals
    xx = squares[:, end, end] + squares[:, start, start] - 2 * squares[:, start, end]
    # A window that never varies, such as summer ice, is left with only rounding.
    varies = xx > 1e-12 * squares.max() + 1e-24 * (monthly**2).max()
    return varies * xx / lengths**2, varies * (products[:, end] - products[:, start]) / lengths


def _surrogate_batches(
    subjects: Sequence[Subject], windows: int, count: int, rng: np.random.Generator
) -> Iterator[list[np.ndarray]]:
    """All months turn by the same angles, so windows that overlap stay as alike as they are."""
    tables = [pd.DataFrame({"stock": one.stock, "year_class": one.years}) for one in subjects]
    rows = Rows(pd.concat(tables, ignore_index=True), Model())
    monthly = np.vstack([one.monthly for one in subjects])
    size = max(1, BATCH_NUMBERS // max(monthly.size, len(subjects) * windows))
    for done in range(0, count, size):
        own, batch = rng.spawn(1)[0], min(size, count - done)
        turned = [surrogates(rows, month, batch, deepcopy(own)) for month in monthly.T]
        yield np.split(np.stack(turned, axis=2), rows.first[1:], axis=1)
