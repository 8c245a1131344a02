"""The forecasts to beat. Each gives the mean and SD of one stock's log recruits in `later`."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from gadid.models.single.series import whiten

Forecast = tuple[np.ndarray, np.ndarray]
RECENT_YEARS = 5
PHI_GRID = np.linspace(-0.95, 0.95, 39)


def long_term_mean(past: pd.DataFrame, later: pd.DataFrame) -> Forecast:
    logs, ones = np.log(past.recruits_thousands.to_numpy()), np.ones(len(later))
    return logs.mean() * ones, logs.std(ddof=1) * np.sqrt(1 + 1 / len(logs)) * ones


def last_five(past: pd.DataFrame, later: pd.DataFrame) -> Forecast:
    """The geometric mean of the last five year classes. Its SD is the size of its own past errors.

    The stock's variance counts as two more errors, so that a short record gives a sound SD.
    """
    logs = np.log(past.recruits_thousands.to_numpy())
    means = np.convolve(logs, np.ones(RECENT_YEARS) / RECENT_YEARS, "valid")
    sds = []
    for lead in later.year_class - past.year_class.iloc[-1]:
        outcomes = logs[RECENT_YEARS - 1 + lead :]
        errors = outcomes - means[: len(outcomes)]
        sds.append(np.sqrt((errors @ errors + 2 * logs.var(ddof=1)) / (len(errors) + 2)))
    return np.full(len(later), means[-1]), np.array(sds)


def ricker(past: pd.DataFrame, later: pd.DataFrame, phis: np.ndarray | None = None) -> Forecast:
    """One stock's Ricker curve by generalised least squares, at the phi of highest REML.

    `past` is in year order, and `later` follows it.
    """
    years, ssb_t = (
        np.append(past[column].to_numpy(), later[column].to_numpy())
        for column in ("year_class", "ssb_t")
    )
    n = len(past)
    x = np.column_stack([np.ones(len(years)), ssb_t / ssb_t[:n].mean()])
    y = np.log(past.recruits_thousands.to_numpy() / ssb_t[:n])
    phi = np.zeros(1) if phis is None else phis

    whitened, log_determinant = whiten(np.vstack([x[:n].T, y]), years[:n], phi)
    white_x, white_y = whitened[:, :2].mT, whitened[:, 2]
    covariance = np.linalg.pinv(white_x.mT @ white_x, hermitian=True)
    coefficients = np.matvec(covariance, np.vecmat(white_y, white_x))
    scale = ((white_y - np.matvec(white_x, coefficients)) ** 2).sum(axis=1) / (n - 2)
    best = ((n - 2) * np.log(scale) + log_determinant - np.linalg.slogdet(covariance)[1]).argmin()

    gain = phi[best] ** (years[n:] - years[n - 1])
    unexplained = x[n:] - np.outer(gain, x[n - 1])
    variance = 1 - gain**2 + np.vecdot(unexplained @ covariance[best], unexplained)
    mean = unexplained @ coefficients[best] + gain * y[-1]
    return mean + np.log(ssb_t[n:]), np.sqrt(scale[best] * variance)


BASELINES: dict[str, Callable[[pd.DataFrame, pd.DataFrame], Forecast]] = {
    "long-term mean": long_term_mean,
    "last five": last_five,
    "single-stock Ricker": ricker,
    "single-stock Ricker, AR(1)": lambda past, later: ricker(past, later, PHI_GRID),
}
