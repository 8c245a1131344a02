"""The lengths at age that Scott et al. (1999) leave out, solved from the constants that they print.

Equations 12 and 13 each scale population 1 to 200,000 recruits. The first constant therefore fixes
that population's eggs, and the second its viable eggs. Two equations give two unknowns, the lengths
at ages 4 and 14, once two things are assumed: how growth bends between them, and when in her season
a female's eggs are largest. None of the paper's results is used.
"""

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from gadid.core.errors import GadidError
from gadid.studies.eggs.female import Assumptions, batches, expected_weight_g
from gadid.studies.eggs.population import (
    AGES,
    FEMALES,
    MORTALITIES,
    PLAUSIBLE_CM,
    females_at_age,
    maturity_at_age,
)

PRINTED_CONSTANTS = np.array([0.59072, 0.94184])
# Half a unit in the constants' last printed digit.
TOLERANCE = 5e-6
# The defaults of `eggs.growth_curve.k` and `eggs.largest_egg_pes`. The lengths do not follow those
# settings, so that changing one shows its own effect on the same fish.
GROWTH_RATE, LARGEST_EGG_PES = 0.1, 0.25


def solved_lengths(
    k: float = GROWTH_RATE, largest_egg_pes: float = LARGEST_EGG_PES
) -> pd.DataFrame:
    """The von Bertalanffy curve of rate `k` that gives both of the paper's constants."""
    assumed = Assumptions(largest_egg_pes, 0, 0, None)
    grown = np.expm1(-k * (AGES - AGES[0])) / np.expm1(-k * (AGES[-1] - AGES[0]))

    def curve(ends_cm: np.ndarray) -> np.ndarray:
        return ends_cm[0] + (ends_cm[1] - ends_cm[0]) * grown

    def misfit(ends_cm: np.ndarray) -> np.ndarray:
        return _constants(curve(ends_cm), assumed) - PRINTED_CONSTANTS

    solution = least_squares(misfit, x0=[60, 120], bounds=PLAUSIBLE_CM)
    if np.abs(solution.fun).max() > TOLERANCE:
        raise GadidError(
            f"No growth curve gives the paper's two constants with k = {k} and largest_egg_pes = "
            f"{largest_egg_pes}. Try values nearer {GROWTH_RATE} and {LARGEST_EGG_PES}."
        )
    return pd.DataFrame({"age": AGES, "length_cm": curve(solution.x)})


def _constants(length_cm: np.ndarray, assumed: Assumptions) -> np.ndarray:
    """The constants of equations 12 and 13 for a population 1 of these lengths."""
    own = batches(length_cm, expected_weight_g(length_cm), assumed)
    spawners = females_at_age(MORTALITIES[0]) * maturity_at_age("average")
    eggs_millions = spawners[own["female"]] * own["eggs_millions"]
    return 2 * FEMALES / np.array([eggs_millions.sum(), eggs_millions @ own["swim_bladder"]])
