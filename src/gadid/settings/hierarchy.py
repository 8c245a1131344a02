"""One hierarchical model of several stocks."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from gadid.settings.declaration import Group, same_as, setting
from gadid.settings.fitting import FittingGroup
from gadid.settings.general import General
from gadid.settings.values import as_list, floats, names, wrong

# By parameter: the mean, if it is given, and the SD.
Priors = Mapping[str, tuple[float | None, float]]


def _priors(given: Any) -> Priors:
    """The value follows the last =, since a term such as bs(x, df=4)[1] may have one."""
    pairs = (
        given.items()
        if isinstance(given, Mapping)
        else (str(text).rpartition("=")[::2] for text in as_list(given))
    )
    found = {}
    for name, value in pairs:
        *mean, sd = numbers = floats(value, ",") or [math.nan]
        if not str(name).strip() or len(mean) > 1 or not sd > 0 or any(map(math.isnan, numbers)):
            example = "'temperature=0,0.1' for a mean and an SD, or sigma=0.5 for a scale."
            raise wrong("--prior", f"{name}={value}".removeprefix("="), f"such as {example}")
        found[str(name).strip()] = (mean[0] if mean else None, sd)
    return found


class HierarchyGroup(Group):
    """`fitting.hierarchy.selection` adds the check of the formulas and the curve."""

    TITLE = "The model"
    SECTION = "hierarchy"

    alpha: str = setting(
        "",
        "Productivity's terms, as in R: 'temperature + I(temperature^2) + (temperature || stock)'.",
        "FORMULA",
    )
    beta: str = setting(
        "",
        "Terms of density dependence. They act on the slope of SSB in the mixed Ricker fit, and "
        "otherwise on log beta.",
        "FORMULA",
    )
    curve: str = setting("ricker", "ricker or beverton_holt.", "NAME")
    ar1: bool = setting(False, "Residuals that are AR(1) over years.")
    drift: bool = setting(False, "A random walk in each stock's productivity.")
    shared_years: bool = setting(False, "A year effect that the stocks of a region share.")
    common_variance: bool = setting(False, "One residual SD for all stocks.")
    reml: bool = setting(False, "Fit by REML, in place of ML.")
    bayes: bool = setting(False, "Sample the posterior, in place of the mixed fit.")
    priors: Priors = setting(
        [],
        "A Bayesian prior, by its printed name: 'alpha[temperature]=0,0.1' or sigma=0.5.",
        "NAME=[MEAN,]SD",
        key="prior",
        takes=str | Sequence[str] | Mapping[str, str | float | Sequence[float]],
        parse=_priors,
    )
    against: tuple[str, ...] = setting(
        [],
        "Compare with the model that has this formula for alpha, such as 1 for no terms.",
        "FORMULA",
        takes=str | int | Sequence[str | int],
        parse=names,
    )
    species: str | None = setting(None, "Only the stocks of this species.", "NAME")
    years: tuple[float, float] = same_as(FittingGroup, "years")
    seed: int = same_as(General, "seed")


class HierarchySection(HierarchyGroup):
    models: dict[str, HierarchyGroup] = setting(
        {}, "Models for `gadid run` to build, by name. Each has the keys above, and is a target."
    )
