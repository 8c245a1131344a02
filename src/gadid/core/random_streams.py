"""Random numbers that one seed fixes, with a stream for each use."""

import hashlib

import numpy as np


def stream(seed: int, *use: object) -> np.random.Generator:
    """The stream named by `use`, which shares no numbers with any other of the same seed."""
    digest = hashlib.sha256("\0".join(map(str, use)).encode()).digest()
    return np.random.default_rng([int(seed), int.from_bytes(digest[:16])])
