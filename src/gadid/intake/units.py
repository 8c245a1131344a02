"""Units of spawners and recruits, as people write them: a multiplier and a thing counted."""

import re
import unicodedata
from dataclasses import dataclass

MULTIPLIERS = {
    1e9: "billions?|bn|1 000 000 000",
    1e6: "millions?|mill|mio|1 000 000s?|1000000s?",
    1e3: "thousands?|1 000 ?s?|1000 ?s?|000 ?s?|k",
}
# 10^6, 10⁶, 1e6, RAM's E06 and ICES' NE3.
POWER_OF_TEN = r"(?:10 ?|1?e ?0?|ne)([1-9]|1[0-2])|(?:e0)(0)"
TONNES = {
    "t|tonnes?|tons?|mt|metric ton(ne)?s?": ("t", 1.0),
    "kt|kilotonnes?": ("t", 1e3),
    "kg|kilograms?": ("kg", 1.0),
    "lbs?|pounds": ("lb", 1.0),
}
TONNES_PER = {"t": 1.0, "kg": 1e-3, "lb": 0.45359237e-3}
FISH = "n|no|numbers?|counts?|fish|individuals|recruits|spawners|adults|fisheries"
RELATIVE = r"\b(relative|rel|ratio|index|bmsy|per|percent|pct)\b"
NAMES = {1e3: "thousand", 1e6: "million", 1e9: "billion"}


@dataclass(frozen=True)
class Unit:
    """`base` is t, kg, lb, fish, eggs or index, or empty if only a multiplier was given."""

    base: str
    multiplier: float = 1.0

    @property
    def tonnes(self) -> float | None:
        """How many tonnes one of it is, if it is a mass."""
        return self.multiplier * TONNES_PER[self.base] if self.base in TONNES_PER else None

    def __str__(self) -> str:
        if self.multiplier == 1:
            return self.base
        count = NAMES.get(self.multiplier, f"{self.multiplier:.0e}".replace("+", ""))
        return f"{count}s" if self.base == "fish" and count.isalpha() else f"{count} {self.base}"


def words(text: str) -> str:
    """Lower case, with every run of punctuation as one space."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("%", " percent ")
    return re.sub(r"[\W_]+", " ", plain).strip()


def parse_unit(text: str) -> Unit | None:
    """None if any part of the text is not understood."""
    rest = " ".join(re.sub(r"\b(of|in)\b|\bx(?=\b|\d)", " ", words(text)).split())
    rest = re.sub(r"(?<=\d)(?=t\b|mt\b|ton)", " ", rest)
    base, multiplier = "", 1.0
    for pattern, (name, factor) in TONNES.items():
        rest, found = _without(pattern, rest)
        if found:
            base, multiplier = name, factor
            break
    for name, pattern in (("eggs", "eggs"), ("fish", FISH)):
        if not base:
            rest, found = _without(pattern, rest)
            base = name * found
    if power := re.fullmatch(POWER_OF_TEN, rest):
        exponent = int(power[1] or power[2])
        return Unit(base or "fish" * (exponent == 0), multiplier * 10.0**exponent)
    for factor, pattern in MULTIPLIERS.items():
        if re.fullmatch(pattern, rest):
            return Unit(base, multiplier * factor)
    return Unit(base, multiplier) if base and not rest else None


def _without(pattern: str, text: str) -> tuple[str, bool]:
    rest, count = re.subn(rf"\b({pattern})\b", " ", text)
    return " ".join(rest.split()), count > 0
