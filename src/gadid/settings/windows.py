"""Which windows of months are searched."""

import re
from typing import Any

from gadid.settings.declaration import Group, setting
from gadid.settings.values import as_list, wrong

FURTHEST_LAG = 10


def _lags(given: Any) -> tuple[int, int]:
    text = ":".join(map(str, as_list(given)))
    if found := re.fullmatch(r"(-?\d{1,2})(?: ?[-:–] ?(-?\d{1,2}))?", text):
        first, last = int(found[1]), int(found[2] or found[1])
        if -FURTHEST_LAG <= first <= last <= FURTHEST_LAG:
            return first, last
    remedy = f"the least and most years of lag, within {FURTHEST_LAG}, such as 0-2 or --lags=-1:1"
    raise wrong("--lags", given, remedy)


class WindowsGroup(Group):
    TITLE = "Searching"
    SECTION = "windows"

    lags: tuple[int, int] = setting(
        "0-2",
        "The years that are searched, counted back from the year class. -1 is the year after.",
        "FIRST-LAST",
        takes=str | int | tuple[int, int],
        parse=_lags,
    )
    longest: int = setting(12, "The most months in a window.", "N", minimum=1, maximum=12)
    surrogates: int = setting(
        999,
        "The number of surrogate series behind the corrected p-value.",
        "N",
        minimum=19,
        maximum=99_999,
    )
