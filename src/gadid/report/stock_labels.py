"""What the report calls each stock, and which notices are about it."""

import re
from collections.abc import Iterable, Mapping

import pandas as pd

WARNING = "Warning: "


def stock_labels(
    rows: pd.DataFrame, advised: pd.DataFrame | None, with_species: bool
) -> dict[str, str]:
    """A distinct name for each stock's code. `advised` may have stocks that `rows` lack.

    A built-in stock is named for its sea alone, so it needs its species too.
    """
    first = rows.drop_duplicates("stock").set_index("stock")
    names = first["name"] + " " + first.species if with_species else first["name"]
    if advised is not None:
        names = names.combine_first(advised.groupby("stock")["name"].first())
    names = names.mask(names.duplicated(keep=False), names + " (" + names.index + ")")
    return names.to_dict()


def with_labels(table: pd.DataFrame, labels: Mapping[str, str]) -> pd.DataFrame:
    """The table with each stock's label in place of its code and name."""
    if "stock" not in table or not table.stock.isin(labels).all():
        return table
    return table.assign(stock=table.stock.map(labels)).drop(columns="name", errors="ignore")


def by_stock(notices: Iterable[str], labels: Mapping[str, str]) -> list[tuple[str | None, str]]:
    """Each notice with the label of the stock that it opens with, and reworded to use that."""
    longest_first = sorted(labels, key=len, reverse=True)
    opening = re.compile(
        f"({WARNING})?({'|'.join(map(re.escape, longest_first))})(?=: | is | keeps )"
    )
    found: list[tuple[str | None, str]] = []
    for notice in notices:
        if labels and (match := opening.match(notice)):
            label = labels[match[2]]
            found.append((label, f"{match[1] or ''}{label}{notice[match.end() :]}"))
        else:
            found.append((None, notice))
    return found


def left_out(notices: Iterable[str], read: Iterable[str], fitted: Iterable[str]) -> list[str]:
    """The stocks that have no results, whether they were refused or were read and not fitted."""
    refused = (re.match(f"(?:{WARNING})?(.+?) is left out: ", notice) for notice in notices)
    return sorted({*read, *(match[1] for match in refused if match)} - set(fitted))
