"""The table of a stock's curve under warming. Each kind of fit gives it only a prediction."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gadid.panel.present import CURVE_POINTS, ssb_grid

RECRUITS = ["recruits_thousands", "recruits_thousands_lower", "recruits_thousands_upper"]
FACTORS = ["recruit_factor", "recruit_factor_lower", "recruit_factor_upper"]


class Prediction(NamedTuple):
    """Each is a median and the ends of its 95% interval.

    `recruit_factor` sets recruits at low SSB against today's.
    """

    recruits_thousands: Iterable[ArrayLike]
    recruit_factor: Iterable[ArrayLike]


class Temperatures(NamedTuple):
    """A stock's present one, and the range that its fitted year classes met."""

    present_c: float
    coldest_c: float
    warmest_c: float

    def is_beyond(self, warming_c: float) -> bool:
        """Where none is known, any change is."""
        if np.isnan(self.present_c):
            return warming_c != 0
        return not self.coldest_c <= self.present_c + warming_c <= self.warmest_c


def warmed_table(
    stock: str,
    predict: Callable[[np.ndarray, float], Prediction],
    warmings_c: Iterable[float],
    fitted_ssb_t: np.ndarray,
    temperatures: Sequence[Temperatures],
    points: int = CURVE_POINTS,
) -> pd.DataFrame:
    """A row for each warming and each of so many `points` of SSB, which `predict` takes in tonnes.

    A fit with temperature at several lags has `temperatures` for each. The table shows the first.
    """
    ssb_t, tables = ssb_grid(fitted_ssb_t.max(), points), []
    for warming_c in warmings_c:
        found = predict(ssb_t, warming_c)
        columns = {
            "stock": stock,
            "warming_c": warming_c,
            "temperature_c": temperatures[0].present_c + warming_c,
            "ssb_t": ssb_t,
            **dict(zip(RECRUITS, found.recruits_thousands, strict=True)),
            **dict(zip(FACTORS, found.recruit_factor, strict=True)),
            "extrapolated": (ssb_t < fitted_ssb_t.min()) | (ssb_t > fitted_ssb_t.max()),
            "beyond_temperature": any(met.is_beyond(warming_c) for met in temperatures),
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)
