"""What the report calls each stock, and which notices are about it."""

from collections.abc import Iterable, Mapping

import pandas as pd

from gadid.core.notices import Notice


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
    """The table with each stock's label in place of its code and name.

    Notices name their stock in their text too, so they are left for `labelled`.
    """
    if "stock" not in table or "notice" in table or not table.stock.isin(labels).all():
        return table
    return table.assign(stock=table.stock.map(labels)).drop(columns="name", errors="ignore")


def labelled(notices: Iterable[Notice], labels: Mapping[str, str]) -> list[Notice]:
    """The notices with each stock's label in place of its code."""
    return [
        notice.renamed(labels[notice.stock]) if notice.stock and notice.stock in labels else notice
        for notice in notices
    ]


def without_results(
    notices: Iterable[Notice], read: Iterable[str], fitted: Iterable[str]
) -> list[str]:
    """The stocks that have no results, whether they were refused or were read and not fitted."""
    refused = (notice.stock for notice in notices if notice.code == "stock_left_out")
    return sorted({*read, *filter(None, refused)} - set(fitted))
