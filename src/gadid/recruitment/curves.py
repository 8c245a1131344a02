"""The Ricker and Beverton-Holt curves, with recruits counted as replacement spawners.

alpha is the log slope at the origin. beta is the SSB of peak recruitment (Ricker), or of half the
maximum (Beverton-Holt). Both follow Mantzouni et al. (2010), equations 1-4.
"""

from types import ModuleType
from typing import Any

import numpy as np

from gadid.recruitment.model import Curve


def density_loss(curve: Curve, crowding: Any, backend: ModuleType = np) -> Any:
    """What density takes from log(R/S), where `crowding` is S / beta."""
    return crowding if curve == "ricker" else backend.log1p(crowding)
