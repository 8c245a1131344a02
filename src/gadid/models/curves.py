"""The stock-recruit curves. An entry of FORMS is all that gadid knows of one.

Other code asks a Form what it needs, and does not tell curves apart by name. The command line's
help lists the curves from here, so this module does not load scipy or pandas.
"""

import re
from collections import ChainMap
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any, Literal

import numpy as np

from gadid.core import palette
from gadid.core.errors import GadidError, suggest

# The data cannot tell the best curve from one that is this close to it in AICc.
RIVAL_AICC = 2
# With fewer, AICc favours the simplest curve whatever the truth.
FEW_YEAR_CLASSES = 10

Curve = str
Array = np.ndarray


@dataclass(frozen=True)
class Hierarchy:
    """A curve as log(R·SPR/S) = alpha − density_loss(S / beta): Mantzouni et al. (2010), eqs 1-4.

    Recruits count as replacement spawners, alpha is log a, and beta is the SSB of the bend.
    `density_loss` takes its functions from its second argument, which is numpy or PyTensor.
    `loss_equation` prints it. The module's functions of the same names explain the other fields.
    """

    density_loss: Callable[[Any, ModuleType], Any]
    loss_equation: str
    maximum_recruitment: Callable[[Array, Array], Array]
    equilibrium: Callable[[Array, Array], Array]
    steepness: Callable[[Array], Array]
    maximum_yield: Callable[[Array, Array], tuple[Array, Array]]


@dataclass(frozen=True)
class Form:
    """A curve as R = a·shape(S; b, c), in any units. `log_shape` takes S, b and c.

    `parameters` lists those of b and c that the shape has. Both are positive, and c has no unit.
    `bend` names the SSB that b fixes, which is b itself if `b_is_ssb`, and otherwise 1/b.
    """

    label: str
    equation: str
    log_shape: Callable[[Array, Array, Array], Array]
    parameters: tuple[str, ...] = ("b",)
    bend: str = ""
    b_is_ssb: bool = False
    colour: str = palette.SKY
    other_names: tuple[str, ...] = ()
    # The shape is min(S, b). Its likelihood has a corner at each SSB, and needs its own search.
    has_break: bool = False
    # What log(R/S) is a straight line in, if anything. A linear mixed model needs one.
    straight_in: Literal["ssb", "log_ssb"] | None = None
    # A Bayesian hierarchy needs this.
    hierarchy: Hierarchy | None = None

    @property
    def is_linear_in_b(self) -> bool:
        """Whether log(R/S) = log a − b·S."""
        return self.straight_in == "ssb"


def proportional_loss(crowding: Any, backend: ModuleType = np) -> Any:
    return crowding


def saturating_loss(crowding: Any, backend: ModuleType = np) -> Any:
    return backend.log1p(crowding)


def _ricker_yield(alpha: Array, beta: Array) -> tuple[Array, Array]:
    from scipy.special import lambertw

    rate = (1 - lambertw(np.exp(1 - alpha)).real).clip(0)
    return beta * rate, rate


FORMS = {
    "ricker": Form(
        "Ricker",
        "{a}·S·exp(−{b}·S)",
        lambda ssb, b, _: np.log(ssb) - proportional_loss(b * ssb),
        bend="the peak",
        colour=palette.BLUE,
        straight_in="ssb",
        hierarchy=Hierarchy(
            proportional_loss,
            "{ssb} / {beta}",
            maximum_recruitment=lambda alpha, beta: beta * np.exp(alpha - 1),
            equilibrium=lambda alpha, beta: beta * alpha,
            steepness=lambda alpha: 0.2 * np.exp(0.8 * alpha),
            maximum_yield=_ricker_yield,
        ),
    ),
    "beverton_holt": Form(
        "Beverton-Holt",
        "{a}·S / (1 + {b}·S)",
        lambda ssb, b, _: np.log(ssb) - saturating_loss(b * ssb),
        bend="half the maximum",
        colour=palette.ORANGE,
        other_names=("bh", "bevholt"),
        hierarchy=Hierarchy(
            saturating_loss,
            "log(1 + {ssb} / {beta})",
            maximum_recruitment=lambda alpha, beta: beta * np.exp(alpha),
            # The paper prints exp(alpha)·(beta − 1), which does not solve R = S.
            equilibrium=lambda alpha, beta: beta * np.expm1(alpha),
            steepness=lambda alpha: 1 / (1 + 4 * np.exp(-alpha)),
            maximum_yield=lambda alpha, beta: (beta * np.expm1(alpha / 2), -np.expm1(-alpha / 2)),
        ),
    ),
    "hockey_stick": Form(
        "Hockey stick",
        "{a}·min(S, {b})",
        lambda ssb, b, _: np.minimum(np.log(ssb), np.log(b)),
        bend="the break",
        b_is_ssb=True,
        colour=palette.GREEN,
        other_names=("segreg",),
        has_break=True,
    ),
    "shepherd": Form(
        "Shepherd",
        "{a}·S / (1 + ({b}·S)^{c})",
        lambda ssb, b, c: np.log(ssb) - saturating_loss((b * ssb) ** c),
        parameters=("b", "c"),
        bend="1/b",
        colour=palette.PINK,
    ),
    "constant": Form(
        "Constant", "{a}", lambda ssb, b, _: 0 * b * ssb, parameters=(), colour=palette.GREY
    ),
}
# Not among the curves that each stock is fitted with.
_ONLY_POOLED = {
    "power": Form(
        "Power",
        "{a}·S^{c}",
        lambda ssb, _, c: c * np.log(ssb),
        parameters=("c",),
        straight_in="log_ssb",
    ),
}
# What a model of several stocks may name as its curve.
MODEL_FORMS = ChainMap(_ONLY_POOLED, FORMS)


def curve_name(text: str) -> Curve:
    """The key in FORMS of a curve as someone spelt it, such as "Beverton-Holt" or "bh"."""
    spelt = re.sub(r"[\W_]+", "_", str(text).lower())
    for name, form in FORMS.items():
        if spelt in (name, *form.other_names):
            return name
    raise GadidError(f"There is no curve '{text}'. {suggest(spelt, tuple(FORMS))}")


def model_curves() -> list[Curve]:
    """Those that a mixed or a Bayesian model of several stocks can fit."""
    return [name for name, form in MODEL_FORMS.items() if form.straight_in or form.hierarchy]


def hierarchy_of(curve: Curve) -> Hierarchy:
    able = {name: form.hierarchy for name, form in FORMS.items() if form.hierarchy}
    if curve not in able:
        raise GadidError(
            f"A Bayesian hierarchy cannot have the curve '{curve}'. Choose {' or '.join(able)}."
        )
    return able[curve]


def density_loss(curve: Curve, crowding: Any, backend: ModuleType = np) -> Any:
    """What density takes from log(R/S), where `crowding` is S / beta."""
    return hierarchy_of(curve).density_loss(crowding, backend)


def maximum_recruitment(curve: Curve, alpha: Array, beta: Array) -> Array:
    """K_max: the curve's peak or asymptote."""
    return hierarchy_of(curve).maximum_recruitment(alpha, beta)


def equilibrium(curve: Curve, alpha: Array, beta: Array) -> Array:
    """K_eq, where R = S. It is zero for a stock that cannot replace itself."""
    return hierarchy_of(curve).equilibrium(np.maximum(alpha, 0), beta)


def steepness(curve: Curve, alpha: Array) -> Array:
    """Recruitment at a fifth of the unfished SSB, as a share of that at all of it."""
    return hierarchy_of(curve).steepness(alpha)


def maximum_yield(curve: Curve, alpha: Array, beta: Array) -> tuple[Array, Array]:
    """S_MSY, where R − S is greatest, and the harvest rate (R − S)/R there. Both can be zero."""
    return hierarchy_of(curve).maximum_yield(np.maximum(alpha, 0), beta)
