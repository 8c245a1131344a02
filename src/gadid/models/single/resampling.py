"""A curve fitted by maximum likelihood to each of many resamples at once.

The ranges are those of `Surface`, and Ricker's b is held positive, since a stock with a negative
one would grow without limit. The hockey stick breaks within each resample's own SSB.
"""

from itertools import product

import numpy as np
import pandas as pd

from gadid.models.single.series import StockSeries
from gadid.models.single.surface import SMALLEST_SD, Surface

FIRST_STEP = 0.1
# By the number of parameters searched. With two, the search has to follow a ridge.
ROUNDS = {0: 0, 1: 24, 2: 80}


def fit_resamples(
    series: StockSeries, curve: str, ssb: np.ndarray, log_recruits: np.ndarray
) -> pd.DataFrame:
    """a, b, c, sigma and AIC for each row of `ssb` and `log_recruits`, which come from `series`."""
    surface = Surface(series, curve, ar1=False, held_positive=True)
    axes, count = surface.whole_range(), len(ssb)
    lowest, highest = (np.array([axis[end] for axis in axes.values()]) for end in (0, -1))
    if surface.form.has_break:
        lowest, highest = (np.log(end(ssb, axis=1, keepdims=True)) for end in (np.min, np.max))
    best, least = np.zeros((count, len(axes))), np.full(count, np.inf)

    def residuals(points: np.ndarray) -> np.ndarray:
        return log_recruits - surface.offsets(ssb, dict(zip(axes, points.T, strict=True)))

    def try_points(points: np.ndarray) -> np.ndarray:
        """Keep those that are the best so far, and say which they are."""
        points = np.broadcast_to(points, best.shape).clip(lowest, highest)
        variance = residuals(points).var(axis=1)
        is_better = variance < least
        best[is_better], least[is_better] = points[is_better], variance[is_better]
        return is_better

    for point in product(*axes.values()):
        try_points(np.array(point))
    step = np.full((count, 1), FIRST_STEP)
    directions = [way for way in product((-1, 0, 1), repeat=len(axes)) if any(way)]
    for _ in range(ROUNDS[len(axes)]):
        has_moved = np.any([try_points(best + step * way) for way in directions], axis=0)
        step[~has_moved] /= 2

    shape = dict.fromkeys("bc", np.nan) | dict(zip(axes, np.exp(best.T), strict=True))
    aic = ssb.shape[1] * np.log(np.maximum(least, SMALLEST_SD**2)) + 2 * len(axes)
    a = np.exp(residuals(best).mean(axis=1))
    return pd.DataFrame({"curve": curve, "a": a, **shape, "sigma": np.sqrt(least), "aic": aic})
