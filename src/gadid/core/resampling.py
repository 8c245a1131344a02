"""Resampling that keeps runs of years together."""

import numpy as np

from gadid.core.random_streams import stream


def block_resamples(years: int, block: int, count: int, seed: int) -> np.ndarray:
    """Positions for a circular block bootstrap, with a row for each of `count` resamples."""
    starts = stream(seed, "block bootstrap").integers(years, size=(count, years // block + 1, 1))
    return ((starts + np.arange(block)) % years).reshape(count, -1)[:, :years]
