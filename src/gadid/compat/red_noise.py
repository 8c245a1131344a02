"""`advice.simulation.red_noise` took a seed and the name of a stream."""

import numpy as np
from numpy.typing import ArrayLike

from gadid.core import random_streams


def red_noise(seed: int, use: str, shape: tuple[int, int], phi: ArrayLike) -> np.ndarray:
    return random_streams.red_noise(random_streams.stream(seed, use), shape, phi)
