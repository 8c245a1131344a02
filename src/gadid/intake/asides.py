"""The rows of a table that are not data: units, remarks, and lead or summary rows."""

import re
from dataclasses import replace

import pandas as pd

from gadid.intake.cells import Cells
from gadid.intake.headers import AMOUNTS, UNITS, stated_age, unit_in_brackets
from gadid.intake.numbers import MISSING
from gadid.intake.roles import Roles

SUMMARY = r"(?i)(total|sum|mean|average|avg|geo\w*mean|median|min|max)\w*\b"
SPLIT_YEAR = r"^(\d{4})\s*[/–-]\s*(\d{2}|\d{4})$"
MOST_LISTED = 10


def without_asides(cells: Cells, roles: Roles, notices: list[str]) -> Cells:
    """The data rows, cleared of footnote marks. A row of units goes into `roles`."""
    years = [roles.source[name] for name in ("year_class", "year") if name in roles.source]
    measured = {name: text for name, text in roles.source.items() if name in (*AMOUNTS, *UNITS)}
    if cells.table.empty:
        return cells
    cells = _without_unit_row(cells, roles, years, measured)
    texts, year = cells.table.astype(str), cells.table[years[0]].astype(str)
    numeric = texts[[*years, *measured.values()]]
    has_number = numeric.apply(lambda column: column.str.match(r"[-+−.,]?\d")).any(axis=1)
    undated = year.str.lower().isin(MISSING)
    is_summary = texts[undated].apply(lambda column: column.str.match(SUMMARY)).any(axis=1)
    aside = (
        ~has_number
        | texts.iloc[:, 0].str.match(r"# |//")
        | (year.str.match(r"[^\W\d]{2}") & ~undated)
        | is_summary.reindex(year.index, fill_value=False)
    )
    if aside.any():
        labels = [
            f"{number} ({next(filter(None, row), '')[:20]})"
            for number, row in zip(texts.index[aside], texts[aside].to_numpy(), strict=True)
        ]
        more = f" and {len(labels) - MOST_LISTED} more" * (len(labels) > MOST_LISTED)
        shown = ", ".join(labels[:MOST_LISTED])
        notices.append(f"Rows that hold no year's data are passed over: {shown}{more}.")
    cells = cells.only(~aside)
    table = cells.table.copy()
    for text in numeric:
        marked = texts[text][~aside].str.fullmatch(r".*\d ?[*^†]+")
        if marked.any():
            table.loc[marked, text] = texts[text].str.rstrip("*^† ")
            notices.append(f"Column '{text}': footnote marks are ignored, in {marked.sum()} rows.")
    for text in years:
        parts = table[text].astype(str).str.extract(SPLIT_YEAR).astype(float)
        if (is_split := (parts[0] + 1) % 100 == parts[1] % 100).any():
            table.loc[is_split, text] = parts[0]
            notices.append(f"Column '{text}': a year such as 1990/91 is read as its first, 1990.")
    return replace(cells, table=table)


def _without_unit_row(
    cells: Cells, roles: Roles, years: list[str], measured: dict[str, str]
) -> Cells:
    first = cells.table.iloc[0].astype(str)
    units = {name: first[text] for name, text in measured.items()}
    units = {name: unit for name, unit in units.items() if unit.lower() not in MISSING}
    undated = not any(re.search(r"\d", first[text]) for text in years)
    if not (
        undated and units and all(re.search(r"[^\d.,\seE+-]", unit) for unit in units.values())
    ):
        return cells
    for name, unit in units.items():
        said = roles.said[name]
        age = stated_age(unit)
        if age is None:
            age = said.age
        else:
            unit = unit_in_brackets(f"({re.sub('[()]', ' ', unit)})")
        roles.said[name] = replace(said, unit=unit or said.unit, age=age)
    return cells.only(pd.Series(cells.table.index != first.name, cells.table.index))
