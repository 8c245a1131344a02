"""The table that says what was left out of a panel, and why."""

from collections.abc import Sequence

import pandas as pd


def notice_table(notices: Sequence[str], found: pd.DataFrame | None = None) -> pd.DataFrame:
    """What was left out or kept frozen, and why."""
    return pd.DataFrame({"notice": [*([] if found is None else found.notice), *notices]}, dtype=str)
