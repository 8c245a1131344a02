"""How a forecast states a year class. Its mean is well above its median, so each is labelled."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

RECRUITS = ["mean_thousands", "median_thousands", "lower90_thousands", "upper90_thousands"]
GIVEN = ["species", "stock", "year_class", "ssb_t", "temperature_c"]


def lognormal(log_mean: np.ndarray, log_sd: np.ndarray) -> np.ndarray:
    """RECRUITS, where their log is normal."""
    reach = ndtri(0.95) * log_sd
    return np.exp([log_mean + log_sd**2 / 2, log_mean, log_mean - reach, log_mean + reach])


def recruit_columns(later: pd.DataFrame, *values: np.ndarray) -> pd.DataFrame:
    """The `values` of RECRUITS, beside whatever of GIVEN the year classes in `later` have."""
    named = dict(zip(RECRUITS, values, strict=True))
    return later.filter(GIVEN).assign(**named).reset_index(drop=True)
