"""The forecasts to beat. Each gives the mean and SD of one stock's log recruits in `later`."""

from collections.abc import Callable

import numpy as np
import pandas as pd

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
    """One stock's Ricker curve by generalised least squares, at the phi of highest REML."""
    years, ssb_t = (np.r_[past[column], later[column]] for column in ("year_class", "ssb_t"))
    n, y = len(past), np.log(past.recruits_thousands / past.ssb_t).to_numpy()
    x = np.column_stack([np.ones(len(years)), ssb_t / ssb_t[:n].mean()])
    phi = np.zeros(1) if phis is None else phis
    correlation = phi[:, None, None] ** np.abs(np.subtract.outer(years, years[:n]))
    inverse = np.linalg.inv(correlation[:, :n])
    covariance = np.linalg.pinv(x[:n].T @ inverse @ x[:n], hermitian=True)
    coefficients = np.matvec(covariance, x[:n].T @ inverse @ y)
    residual = y - coefficients @ x[:n].T
    scale = np.vecdot(residual, np.matvec(inverse, residual)) / (n - 2)
    deviance = (
        (n - 2) * np.log(scale) - np.linalg.slogdet(inverse)[1] - np.linalg.slogdet(covariance)[1]
    )
    best = deviance.argmin()
    cross = correlation[best, n:]
    gain = cross @ inverse[best]
    unexplained = x[n:] - gain @ x[:n]
    variance = 1 - np.vecdot(gain, cross) + np.vecdot(unexplained @ covariance[best], unexplained)
    mean = x[n:] @ coefficients[best] + gain @ residual[best]
    return mean + np.log(ssb_t[n:]), np.sqrt(scale[best] * variance)


BASELINES: dict[str, Callable[[pd.DataFrame, pd.DataFrame], Forecast]] = {
    "long-term mean": long_term_mean,
    "last five": last_five,
    "single-stock Ricker": ricker,
    "single-stock Ricker, AR(1)": lambda past, later: ricker(past, later, PHI_GRID),
}
