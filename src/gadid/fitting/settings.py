"""What to fit, from the keys that the flags, the Python functions and config.yaml share."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gadid.core.errors import GadidError, suggest
from gadid.intake.options import Covariate, ReadOptions, as_list

CURVES = ("ricker", "beverton_holt", "hockey_stick", "shepherd", "constant")
FITTING_KEYS = ("curve", "covariate", "ar1", "years", "taxon")
OTHER_NAMES = {"bh": "beverton_holt", "bevholt": "beverton_holt", "segreg": "hockey_stick"}


@dataclass(frozen=True)
class FitSettings:
    """`ar1` lists whether each kind of residual that is fitted is AR(1)."""

    curves: tuple[str, ...] = CURVES
    covariates: tuple[Covariate, ...] = ()
    ar1: tuple[bool, ...] = (False,)
    years: tuple[float, float] = (-float("inf"), float("inf"))
    seed: int = 2010
    temperature_header: str = ""
    taxon: str | None = None

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "FitSettings":
        ar1 = settings.get("ar1") or False
        if ar1 not in (True, False, "both"):
            raise GadidError(f"ar1 is {ar1!r}. Give true, false or 'both'.")
        reading = ReadOptions.of(settings)
        covariates: dict[str, Covariate] = {}
        for covariate in reading.covariates:
            if covariate.quadratic or covariate.name not in covariates:
                covariates[covariate.name] = covariate
        return cls(
            curves=tuple(dict.fromkeys(map(curve_name, as_list(settings.get("curve"))))) or CURVES,
            covariates=tuple(covariates.values()),
            ar1=(False, True) if ar1 == "both" else (bool(ar1),),
            years=_years(settings.get("years")),
            seed=settings.get("seed", cls.seed),
            taxon=str(settings["taxon"]) if settings.get("taxon") else None,
            temperature_header=reading.headers.get("temperature_c", ""),
        )


def curve_name(text: str) -> str:
    name = re.sub(r"[\W_]+", "_", str(text).lower())
    if (name := OTHER_NAMES.get(name, name)) not in CURVES:
        raise GadidError(f"There is no curve '{text}'. {suggest(name, CURVES)}")
    return name


def _years(given: Any) -> tuple[float, float]:
    ends = ["" if end is None else str(end) for end in as_list(given)]
    found = re.fullmatch(r"(\d*) ?[-:–] ?(\d*)", "-".join(ends) or "-")
    first, last = (found[1] or "-inf", found[2] or "inf") if found else ("nan", "nan")
    if not float(first) <= float(last):
        raise GadidError(
            f"--years is {given!r}. Give the first and last year class, such as 1990-2020 or 1990-"
        )
    return float(first), float(last)
