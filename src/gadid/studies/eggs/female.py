"""One female's spawning season: equations 1-13 of Scott et al. (1999).

Length is in cm, weight in g, eggs in millions and egg size in mm.
"""

from dataclasses import dataclass

import numpy as np

CONDITIONS = {"poor": 0.9, "average": 1.0, "good": 1.1}


@dataclass(frozen=True)
class Assumptions:
    """What the paper leaves out. docs/settings.md gives the reason for each default."""

    largest_egg_pes: float
    exponent_per_c: float
    temperature_change_c: float
    window_days: float | None


def expected_weight_g(length_cm: np.ndarray) -> np.ndarray:
    """Equation 1."""
    return 0.000547 * length_cm**3.648


def expected_length_cm(weight_g: np.ndarray) -> np.ndarray:
    """Equation 1, inverted."""
    return (weight_g / 0.000547) ** (1 / 3.648)


def traits(
    length_cm: np.ndarray, weight_g: np.ndarray, assumed: Assumptions
) -> dict[str, np.ndarray]:
    """Equations 2-7."""
    exponent = 1 + assumed.exponent_per_c * assumed.temperature_change_c
    return {
        "length_cm": length_cm,
        "weight_g": weight_g,
        "condition_k": 100 * weight_g / length_cm**3,
        "condition_change": 100 * (weight_g - expected_weight_g(length_cm)) / length_cm**3,
        "fecundity_millions": 1.66 * weight_g**2.739 * length_cm**-5.378,
        "largest_egg_mm": 0.67 * weight_g**0.0845,
        "batches": np.maximum(np.rint(14805 * weight_g**1.6 * length_cm**-4.72), 1),
        "start_day": 117.2 - 0.276 * length_cm**exponent,
    }


def batches(
    length_cm: np.ndarray, weight_g: np.ndarray, assumed: Assumptions
) -> dict[str, np.ndarray]:
    """Equations 8-13, with an element for each batch. `female` is its position in the inputs."""
    own = {name: value[:, None] for name, value in traits(length_cm, weight_g, assumed).items()}
    number = np.arange(own["batches"].max())
    spawned = number < own["batches"]
    # Equation 8 as printed has lost the square of its Gaussian, and would not sum to fecundity.
    centred = number - (own["batches"] - 1) / 2
    share = spawned * np.exp(-(centred**2) / (2 * 0.125 * own["length_cm"]))
    share /= share.sum(axis=1, keepdims=True)
    pes = share.cumsum(axis=1)
    interval_h = 48 + (0.001 - 0.0008 * pes) * own["weight_g"] - 50 * own["condition_change"]
    egg_mm = (
        own["largest_egg_mm"] - 0.0025 * own["length_cm"] * (pes - assumed.largest_egg_pes) ** 2
    )
    columns = {
        "female": np.indices(share.shape)[0],
        "day": own["start_day"] + (interval_h.cumsum(axis=1) - interval_h) / 24,
        "eggs_millions": own["fecundity_millions"] * share,
        "pes": pes,
        "interval_h": interval_h,
        "egg_mm": egg_mm,
        "swim_bladder": 1 / (1 + np.exp(18.278 - 12.866 * egg_mm)),
    }
    return {name: values[spawned] for name, values in columns.items()}
