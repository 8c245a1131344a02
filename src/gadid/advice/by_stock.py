"""The workflow's job for one stock."""

from collections.abc import Sequence

import pandas as pd

from gadid.advice.groundwork import Groundwork
from gadid.advice.official import plain_points


def stock_parts(
    groundwork: Groundwork, tables: Sequence[str], official: pd.DataFrame | None = None
) -> dict[str, pd.DataFrame]:
    """Its part of each of the `tables`, and `plain` if there are `official` values to compare with.

    `groundwork` is of one stock. If that was left out, every part is empty.
    """
    parts = {name: pd.DataFrame() for name in [*tables, *["plain"] * (official is not None)]}
    for stock in groundwork.stocks:
        own = groundwork.tables_of(stock)
        parts |= {name: getattr(own, name) for name in tables}
        if official is not None:
            parts["plain"] = plain_points(stock, official, groundwork.settings)
    return parts
