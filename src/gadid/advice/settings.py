"""The settings of advice, checked against the curves that there are."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Self

from gadid.fitting.settings import known_curves
from gadid.settings.advice import MOST_WARMING_C as MOST_WARMING_C
from gadid.settings.advice import WARMING_C as WARMING_C
from gadid.settings.advice import AdviceGroup
from gadid.settings.declaration import keys_of

ADVICE_KEYS = keys_of(AdviceGroup)


class AdviceSettings(AdviceGroup):
    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> Self:
        chosen = super().of(settings)
        return replace(chosen, curves=known_curves(chosen.curves))
