"""The settings of a fit, checked against the curves that there are."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Self

from gadid.intake.options import ReadOptions
from gadid.models.curves import FORMS, curve_name
from gadid.settings.declaration import keys_of
from gadid.settings.fitting import FittingGroup

FITTING_KEYS = keys_of(FittingGroup)


class FitSettings(FittingGroup):
    """With no curve named, it has them all."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "curves", self.curves or tuple(FORMS))

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> Self:
        chosen = super().of(settings)
        header = ReadOptions.of(settings).headers.get("temperature_c", "")
        return replace(chosen, curves=known_curves(chosen.curves), temperature_header=header)


def known_curves(spelt: Iterable[str]) -> tuple[str, ...]:
    """Each once, by its name in FORMS."""
    return tuple(dict.fromkeys(map(curve_name, spelt)))
