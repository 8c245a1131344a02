"""What a season is called. It is apart from the grids' code, which is slow to import."""

import calendar
from collections.abc import Sequence


def season_name(months: Sequence[int]) -> str:
    """Such as Mar-May, or Apr."""
    return "-".join(dict.fromkeys(calendar.month_abbr[m] for m in (months[0], months[-1])))
