"""What to fit to each stock, and how far ahead to forecast it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from gadid.core.errors import GadidError
from gadid.settings.declaration import Group, same_as, setting
from gadid.settings.general import General
from gadid.settings.values import Names, as_list, names, wrong

MODIFIER = re.compile(r"(?::(linear|quadratic)|:lag ?=? ?([+-]?\d+)|(\^2))$", re.IGNORECASE)
LONGEST_LAG = 100
FURTHEST_AHEAD = 30


@dataclass(frozen=True)
class Covariate:
    """With a `lag`, a year class takes the value of that many years before it was spawned."""

    header: str
    quadratic: bool = False
    lag: int = 0

    @classmethod
    def parse(cls, text: str) -> "Covariate":
        """Such as `NAO`, `NAO:lag1` or `temperature:quadratic:lag-1`."""
        header, quadratic, lag = text, False, 0.0
        while found := MODIFIER.search(header):
            header = header[: found.start()]
            quadratic |= (found[1] or "").lower() == "quadratic" or bool(found[3])
            lag += float(found[2] or 0)
        if not abs(lag) <= LONGEST_LAG:
            raise wrong("--covariate", text, f"a lag of at most {LONGEST_LAG} years either way.")
        return cls(header.strip(), quadratic, int(lag))

    @property
    def name(self) -> str:
        return f"{self.header}:lag{self.lag}" if self.lag else self.header


def _covariates(given: Any) -> tuple[Covariate, ...]:
    """Each once. A quadratic has the linear term too, so it stands for both."""
    found: dict[str, Covariate] = {}
    for covariate in map(Covariate.parse, names(given)):
        if covariate.quadratic or covariate.name not in found:
            found[covariate.name] = covariate
    return tuple(found.values())


def _ar1(given: Any) -> tuple[bool, ...]:
    if given and given not in (True, "both"):
        raise GadidError(f"ar1 is {given!r}. Give true, false or 'both'.")
    return (False, True) if given == "both" else (bool(given),)


def _years(given: Any) -> tuple[float, float]:
    ends = ["" if end is None else str(end) for end in as_list(given)]
    found = re.fullmatch(r"(\d*) ?[-:–] ?(\d*)", "-".join(ends) or "-")
    first, last = (found[1] or "-inf", found[2] or "inf") if found else ("nan", "nan")
    if not float(first) <= float(last):
        raise wrong("--years", given, "the first and last year class, such as 1990-2020 or 1990-")
    return float(first), float(last)


class FittingGroup(Group):
    """`fitting.settings.FitSettings` adds the check of each curve.

    `ar1` lists whether each kind of residual that is fitted is AR(1).
    """

    TITLE = "Fitting"

    curves: tuple[str, ...] = setting(
        [],
        "Only this curve. By default, all.",
        "NAME",
        key="curve",
        takes=str | Sequence[str],
        parse=names,
    )
    covariates: tuple[Covariate, ...] = setting(
        [],
        f"A numeric column: NAO, NAO:quadratic, or NAO:lag1 with up to {LONGEST_LAG} years of lag.",
        "HEADER",
        key="covariate",
        takes=Names,
        parse=_covariates,
    )
    ar1: tuple[bool, ...] = setting(
        False,
        "AR(1) residuals in place of independent ones.",
        takes=bool | Literal["both"],
        parse=_ar1,
    )
    years: tuple[float, float] = setting(
        None,
        "Only these year classes, such as 1990-2020. Either end may be left open.",
        "FIRST-LAST",
        takes=str | tuple[int | None, int | None] | None,
        parse=_years,
    )
    seed: int = same_as(General, "seed")
    temperature_header: str = ""
    taxon: str | None = setting(
        None,
        "The family or order whose priors a forecast or a stock's own posterior uses. By default, "
        "that of the species.",
        "NAME",
    )


class PosteriorGroup(Group):
    TITLE = FittingGroup.TITLE
    SECTION = None

    bayes: bool = setting(False, "Give the posterior too. To a pipe, that is the table.")


class ForecastGroup(Group):
    TITLE = "Forecasting"
    SECTION = None

    ahead: int = setting(3, "The number of year classes.", "N", minimum=1, maximum=FURTHEST_AHEAD)
