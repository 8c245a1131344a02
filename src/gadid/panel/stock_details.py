"""What the user's stocks.csv says of the stocks in their table."""

from collections.abc import Mapping, Sequence

import pandas as pd

from gadid.core.notices import Notice
from gadid.sources.stocks import Stock

DETAILS = {"species": "species", "name": "name", "region": "region", "spr0_kg": "SPR"}


def listed_stocks(stocks: Sequence[Stock]) -> dict[str, Stock]:
    """The filled cells of the rows that have no source. The others describe built-in series."""
    return {stock["stock"]: stock["stated"] for stock in stocks if not stock["source"]}


def with_details(
    rows: pd.DataFrame, listed: Mapping[str, Stock]
) -> tuple[pd.DataFrame, list[Notice]]:
    """The list fills what the table leaves empty. Where the two disagree, the table stands."""
    rows, notices, taken = rows.copy(), [], []
    for column, words in DETAILS.items():
        stated = {stock: own[column] for stock, own in listed.items() if column in own}
        own = rows[rows.stock.isin(stated)].groupby("stock")[column].first()
        for stock, value in own.dropna().items():
            if _plain(value) != _plain(stated[str(stock)]):
                text = (
                    f"{stock}: its {words} is {value} in the table, and {stated[str(stock)]} in "
                    "stocks.csv. The table's is used."
                )
                notices.append(Notice.warning("listed_value_not_used", text, stock))
        if own.isna().any():
            is_empty = rows.stock.isin(own.index[own.isna()])
            rows.loc[is_empty, column] = rows.stock[is_empty].map(stated)
            taken.append(f"{words} of {', '.join(own.index[own.isna()])}")
    if taken:
        notices.append(Notice("details_from_list", f"From stocks.csv: {'; '.join(taken)}."))
    return rows, notices


def _plain(value: object) -> str:
    """stocks.csv writes Blue whiting as blue_whiting."""
    return f"{value:.6g}" if isinstance(value, float) else str(value).casefold().replace("_", " ")
