"""The forms in which `--join` and `--months` may come."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gadid.settings.values import as_list, table, wrong

if TYPE_CHECKING:
    from pandas import DataFrame

MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
MONTH_NUMBERS = {
    name[:length].lower(): number
    for number, name in enumerate(MONTH_NAMES, start=1)
    for length in (3, 4, None)
}
MONTHS_REMEDY = "the first and last month, such as 3-5, or 12-2 for December to February."


@dataclass(frozen=True)
class Join:
    """A file of covariates, and the user's name for its series, if any."""

    source: "Path | DataFrame"
    name: str = ""


@dataclass(frozen=True)
class Months:
    """Months in their order, such as (12, 1, 2). `named` is by stock or by joined series."""

    default: tuple[int, ...] = ()
    named: Mapping[str, tuple[int, ...]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.default or self.named)

    def given_for(self, name: str) -> tuple[int, ...]:
        """Those given for this name alone, in any letter case."""
        folded = {key.casefold(): months for key, months in self.named.items()}
        return folded.get(name.casefold(), ())


def joins(given: Any) -> tuple[Join, ...]:
    if isinstance(given, Mapping):
        return tuple(Join(_source(item), str(name)) for name, item in given.items())
    return tuple(map(_join, [given] if _is_frame(given) else as_list(given)))


def seasons(given: Any) -> Months:
    """From "3-5", (3, 5), [12, 1, 2], ["3-5", "cod=4-6"] or {"cod": "4-6"}."""
    if isinstance(given, Mapping):
        pairs = [(str(name), item) for name, item in given.items()]
    elif _are_whole(items := as_list(given)):
        pairs = [("", items)]
    else:
        pairs = [(name, item) for name, _, item in (str(one).rpartition("=") for one in items)]
    found: dict[str, tuple[int, ...]] = {}
    for name, item in pairs:
        if found.setdefault(name.strip(), window := season(item)) != window:
            raise wrong("--months", given, "one season for all, and any others as STOCK=3-5.")
    return Months(found.pop("", ()), found)


def season(given: Any, flag: str = "--months") -> tuple[int, ...]:
    """Every month from the first to the last. A longer list must be such a run itself."""
    parts = [part for item in as_list(given) for part in re.split(r"[-–:,]| to ", str(item))]
    numbers = [month_number(part) or 0 for part in parts]
    if not numbers or not all(numbers):
        raise wrong(flag, given, MONTHS_REMEDY)
    first, last = numbers[0], numbers[-1]
    run = tuple((first - 1 + step) % 12 + 1 for step in range((last - first) % 12 + 1))
    is_list = len(numbers) > 2 or (isinstance(given, str) and "," in given)
    if is_list and tuple(numbers) != run:
        raise wrong(flag, given, MONTHS_REMEDY)
    return run


def month_number(text: str) -> int | None:
    """Of 3, 03, Mar or March."""
    word = text.strip().lower().removesuffix(".0").removesuffix(".")
    if re.fullmatch(r"0?[1-9]|1[0-2]", word):
        return int(word)
    return MONTH_NUMBERS.get(word)


def _join(given: Any) -> Join:
    named = re.fullmatch(r"([^=/\\]+)=(.+)", given) if isinstance(given, str) else None
    if named and not Path(given).exists():
        return Join(_source(named[2]), named[1].strip())
    return Join(_source(given))


def _source(given: Any) -> "Path | DataFrame":
    if not (_is_frame(given) or (given and isinstance(given, str | Path))):
        raise wrong("--join", type(given).__name__, "a file's path or a pandas DataFrame.")
    source: Path | DataFrame = table(given)
    return source


def _is_frame(given: Any) -> bool:
    """Settings are read before pandas is loaded."""
    return hasattr(given, "iloc")


def _are_whole(items: Sequence[Any]) -> bool:
    return bool(items) and all(isinstance(item, Integral) for item in items)
