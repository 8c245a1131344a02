"""Surrogate covariates: series like the real ones, in which the link to recruitment is broken.

Each stock's surrogate keeps the mean, variance and spectrum of its real series, and so its
autocorrelation. Only the phases are new. Every stock's phases are turned by the same random angles
on one grid of years, so that stocks which swing together still do (Prichard and Theiler 1994,
doi:10.1103/PhysRevLett.73.951).
"""

import numpy as np

from gadid.models.observations import Rows


def surrogates(rows: Rows, values: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """By surrogate and row, from the real `values` of each row."""
    years = rows.table.year_class.to_numpy(int)
    years = years - years.min()
    means, grid = rows.mean(values), years.max() + 1
    anomalies = np.zeros((len(rows.stocks), grid))
    anomalies[rows.index, years] = values - means[rows.index]
    spectra = np.fft.rfft(anomalies)
    turns = np.exp(2j * np.pi * rng.random((count, spectra.shape[1])))

    found = np.empty((count, len(values)))
    for stock, own in enumerate(np.split(np.arange(len(values)), rows.first[1:])):
        # Turning spreads a short series over the whole grid, so its own years are scaled back up.
        swings = np.fft.irfft(spectra[stock] * turns, grid)[:, years[own]]
        found[:, own] = means[stock] + values[own].std() * _standardised(swings)
    return found


def with_own_values(rows: Rows, values: np.ndarray, series: np.ndarray) -> np.ndarray:
    """Each stock's real values, put in the order of size that each of the surrogates has."""
    found = np.empty_like(series)
    for own in np.split(np.arange(len(values)), rows.first[1:]):
        found[:, own] = np.sort(values[own])[series[:, own].argsort().argsort()]
    return found


def _standardised(series: np.ndarray) -> np.ndarray:
    spread = series.std(axis=1, keepdims=True)
    return (series - series.mean(axis=1, keepdims=True)) / np.where(spread > 0, spread, 1)
