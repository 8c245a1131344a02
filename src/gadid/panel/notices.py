"""The table that says what was left out of a panel, and why."""

from collections.abc import Sequence

import pandas as pd

from gadid.core.notices import from_table, to_table


def notice_table(
    notices: Sequence[str],
    found: pd.DataFrame | None = None,
    series: pd.DataFrame | None = None,
    profiles: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """What was left out or kept frozen, and what became of the user's own temperatures."""
    tables = [table for table in (series, profiles, found) if table is not None]
    told = [notice for table in tables for notice in from_table(table)]
    return to_table([*told, *notices])
