"""The rows that a user asks a hierarchy to predict, under the fit's own columns and units."""

from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.columns import OTHER
from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.fitting.hierarchy.variables import MEANINGS, is_as_in_the_file
from gadid.models.formulas.columns import names_of, source_of
from gadid.models.observations import Rows

NEW_STOCK = "new"
ALIKE = 0.85


def as_fitted(
    rows: Rows, given: pd.DataFrame | Mapping[str, Any], headers: Mapping[str, str]
) -> tuple[pd.DataFrame, list[Notice]]:
    """What is constant for a fitted stock is filled in. `headers` are those of the fitted file."""
    fitted, formula = rows.table, rows.model.own_formula
    needed = {
        name: source_of(name, fitted) or name
        for name in ("ssb_t", "year_class", "spr0_kg", *formula.variables)
    }
    new = _from_headers(fitted, _as_table(given), headers, {*needed.values(), "stock"})
    table, notices = pd.DataFrame({"stock": new.get("stock", NEW_STOCK)}, new.index).astype(str), []
    for name, source in needed.items():
        if source == "stock":
            continue
        spellings = (source, name, *names_of([source]))
        header = next((spelling for spelling in spellings if spelling in new), None)
        table[source], by_stock = new[header] if header else np.nan, fitted.groupby("stock")[source]
        if not header and by_stock.nunique().max() <= 1:
            table[source] = table.stock.map(by_stock.first())
            for near in get_close_matches(spellings[-1], list(map(str, new)), 1, ALIKE):
                text = f"predict() does not use '{near}'. Did you mean '{spellings[-1]}'?"
                notices.append(Notice.warning("unused_column", text))
        if fitted[source].dtype.kind in "fi":
            table[source] = _numbers(table[source], header or name)
    for one in formula.inputs:
        if one.kind == "call" and one.text in new:
            table[OTHER + one.text] = _numbers(new[one.text], one.text)
    if not (table.ssb_t > 0).all():
        raise GadidError("Give predict() `ssb_t` for every row, in tonnes and above zero.")
    return table, [*notices, *_of_new_stocks(rows, table)]


def _from_headers(
    fitted: pd.DataFrame, new: pd.DataFrame, headers: Mapping[str, str], needed: set[str]
) -> pd.DataFrame:
    """A column under the fitted file's own header is in that file's unit."""
    for header, role in headers.items():
        column = "year_class" if role == "year" else role
        if header not in new or column in new or column not in needed:
            continue
        if column == "ssb_t" and fitted.ssb_factor.nunique() == 1:
            new = new.assign(ssb_t=_numbers(new[header], header) * fitted.ssb_factor.iloc[0])
        elif is_as_in_the_file(column, fitted) or header in names_of(["habitat_km2", "spr0_kg"]):
            new = new.assign(**{column: new[header]})
        else:
            raise GadidError(
                f"'{header}' may have been converted. Give predict() `{column}` too, which is "
                f"{MEANINGS[column]}."
            )
    return new


def _of_new_stocks(rows: Rows, table: pd.DataFrame) -> Iterator[Notice]:
    new, known = table[~table.stock.isin(rows.stocks)], {s.casefold(): s for s in rows.stocks}
    for stock in new.stock.unique():
        for near in get_close_matches(stock.casefold().strip(), known, 1, ALIKE):
            text = f"'{stock}' is predicted as a new stock. Did you mean '{known[near]}'?"
            yield Notice.warning("new_stock", text, stock)
    if rows.table.spr0_kg.notna().any() and new.spr0_kg.isna().any():
        yield Notice("no_spr", "A new stock has only `log_survival`. For recruits, give `spr0_kg`.")


def _as_table(new: pd.DataFrame | Mapping[str, Any]) -> pd.DataFrame:
    try:
        if not isinstance(new, pd.DataFrame):
            new = pd.DataFrame(dict(new), None if any(map(np.ndim, new.values())) else [0])
    except (AttributeError, TypeError, ValueError):
        raise GadidError(
            "Give predict() a DataFrame, or a dictionary whose values are each one value or "
            "equally many."
        ) from None
    if new.empty:
        raise GadidError("There are no rows to predict. Give at least one.")
    return new


def _numbers(values: pd.Series, name: str) -> pd.Series:
    try:
        return values.astype(float)
    except (TypeError, ValueError):
        raise GadidError(f"Give predict() numbers for `{name}`.") from None
