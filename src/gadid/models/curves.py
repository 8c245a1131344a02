"""The stock-recruit curves.

FORMS has each as R = a·shape(S), in any units. The functions are for the hierarchy's two, with
recruits counted as replacement spawners, as in Mantzouni et al. (2010), equations 1-4. There alpha
is log a, and beta is 1/b: the SSB of peak recruitment (Ricker) or of half the maximum.
"""

from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import numpy as np
from scipy.special import lambertw

from gadid.models.description import Curve

# The data cannot tell the best curve from one that is this close to it in AICc.
RIVAL_AICC = 2
# With fewer, AICc favours the simplest curve whatever the truth.
FEW_YEAR_CLASSES = 10


@dataclass(frozen=True)
class Form:
    """`bend` names the SSB that b fixes, which is b itself if `b_is_ssb`, and otherwise 1/b."""

    label: str
    equation: str
    log_shape: Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]
    parameters: tuple[str, ...] = ("b",)
    bend: str = ""
    b_is_ssb: bool = False


FORMS = {
    "ricker": Form(
        "Ricker",
        "{a}·S·exp(−{b}·S)",
        lambda ssb, b, _: np.log(ssb) - density_loss("ricker", b * ssb),
        bend="the peak",
    ),
    "beverton_holt": Form(
        "Beverton-Holt",
        "{a}·S / (1 + {b}·S)",
        lambda ssb, b, _: np.log(ssb) - density_loss("beverton_holt", b * ssb),
        bend="half the maximum",
    ),
    "hockey_stick": Form(
        "Hockey stick",
        "{a}·min(S, {b})",
        lambda ssb, b, _: np.minimum(np.log(ssb), np.log(b)),
        bend="the break",
        b_is_ssb=True,
    ),
    "shepherd": Form(
        "Shepherd",
        "{a}·S / (1 + ({b}·S)^{c})",
        lambda ssb, b, c: np.log(ssb) - density_loss("beverton_holt", (b * ssb) ** c),
        parameters=("b", "c"),
        bend="1/b",
    ),
    "constant": Form("Constant", "{a}", lambda ssb, b, _: 0 * b * ssb, parameters=()),
}


def density_loss(curve: Curve, crowding: Any, backend: ModuleType = np) -> Any:
    """What density takes from log(R/S), where `crowding` is S / beta."""
    return crowding if curve == "ricker" else backend.log1p(crowding)


def maximum_recruitment(curve: Curve, alpha: np.ndarray, beta: np.ndarray) -> np.ndarray:
    """K_max: the peak of the Ricker curve, or the asymptote of Beverton-Holt."""
    return beta * np.exp(alpha - 1 if curve == "ricker" else alpha)


def equilibrium(curve: Curve, alpha: np.ndarray, beta: np.ndarray) -> np.ndarray:
    """K_eq, where R = S. It is zero for a stock that cannot replace itself.

    The paper prints exp(alpha)·(beta − 1) for Beverton-Holt, which does not solve R = S.
    """
    return beta * np.maximum(alpha if curve == "ricker" else np.expm1(alpha), 0)


def steepness(curve: Curve, alpha: np.ndarray) -> np.ndarray:
    """Recruitment at a fifth of the unfished SSB, as a share of that at all of it."""
    return 0.2 * np.exp(0.8 * alpha) if curve == "ricker" else 1 / (1 + 4 * np.exp(-alpha))


def maximum_yield(
    curve: Curve, alpha: np.ndarray, beta: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """S_MSY, where R − S is greatest, and the harvest rate (R − S)/R there. Both can be zero."""
    alpha = np.maximum(alpha, 0)
    if curve == "ricker":
        rate = (1 - lambertw(np.exp(1 - alpha)).real).clip(0)
        return beta * rate, rate
    return beta * np.expm1(alpha / 2), -np.expm1(-alpha / 2)
