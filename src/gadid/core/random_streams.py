"""Random numbers that one seed fixes, with a stream for each use."""

import hashlib

import numpy as np
from numpy.typing import ArrayLike


def stream(seed: int, *use: object) -> np.random.Generator:
    """The stream named by `use`, which shares no numbers with any other of the same seed."""
    digest = hashlib.sha256("\0".join(map(str, use)).encode()).digest()
    return np.random.default_rng([int(seed), int.from_bytes(digest[:16])])


def red_noise(
    rng: np.random.Generator,
    size: int | tuple[int, ...],
    correlation: ArrayLike,
    years: np.ndarray | None = None,
    axis: int = 0,
) -> np.ndarray:
    """Stationary AR(1) with unit variance, in which time runs along `axis`.

    Each series can have its own `correlation`. Where `years` has a gap, the correlation decays
    over it.
    """
    noise, phi = rng.standard_normal(size), np.asarray(correlation)
    by_year = np.moveaxis(noise, axis, 0)
    gaps = np.ones(max(len(by_year) - 1, 0), int) if years is None else np.diff(years)
    for year, gap in enumerate(gaps, start=1):
        carried = phi**gap
        by_year[year] = carried * by_year[year - 1] + np.sqrt(1 - carried**2) * by_year[year]
    return noise
