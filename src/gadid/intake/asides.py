"""The rows of a table that are not data: units, remarks, and lead or summary rows."""

import re
from dataclasses import replace
from itertools import takewhile

import pandas as pd

from gadid.core.notices import Notice
from gadid.intake.cells import Cells
from gadid.intake.headers import AGE, AMOUNTS, UNITS, conversion, derived, stated_age
from gadid.intake.numbers import MISSING
from gadid.intake.roles import Roles
from gadid.intake.units import RELATIVE, parse_unit, words

SUMMARY = r"(?i)(total|sum|mean|average|avg|geo\w*mean|median|min|max)\w*\b"
# The label of a row whose bare numbers are multipliers.
SCALE = r"(?i)scal(ar|e)|multiplier|units?"
SPLIT_YEAR = r"^(\d{4})\s*[/–-]\s*(\d{2}|\d{4})$"
MOST_LISTED = 10


def without_asides(cells: Cells, roles: Roles, notices: list[Notice]) -> Cells:
    """The data rows, cleared of footnote marks. Rows of units go into `roles`."""
    years = [roles.source[name] for name in ("year_class", "year") if name in roles.source]
    measured = {name: text for name, text in roles.source.items() if name in (*AMOUNTS, *UNITS)}
    if cells.table.empty:
        return cells
    cells = _without_unit_rows(cells, roles, years, measured, notices)
    texts, year = cells.table.astype(str), cells.table[years[0]].astype(str)
    numeric = texts[[*years, *measured.values()]]
    has_number = numeric.apply(lambda column: column.str.match(r"[-+−.,]?\d")).any(axis=1)
    undated = year.str.lower().isin(MISSING)
    is_summary = texts[undated].apply(lambda column: column.str.match(SUMMARY)).any(axis=1)
    aside = (
        ~has_number
        | texts.iloc[:, 0].str.match(r"# |//")
        | (year.str.match(r"[^\W\d]{2}") & ~undated)
        | _spans_years(year)
        | is_summary.reindex(year.index, fill_value=False)
    )
    if aside.any():
        labels = [
            f"{number} ({next(filter(None, row), '')[:20]})"
            for number, row in zip(texts.index[aside], texts[aside].to_numpy(), strict=True)
        ]
        more = f" and {len(labels) - MOST_LISTED} more" * (len(labels) > MOST_LISTED)
        shown = ", ".join(labels[:MOST_LISTED])
        notices.append(
            Notice(
                "rows_passed_over", f"Rows that hold no year's data are passed over: {shown}{more}."
            )
        )
    cells = cells.only(~aside)
    table = cells.table.copy()
    for text in numeric:
        marked = texts[text][~aside].str.fullmatch(r".*\d ?[*^†]+")
        if marked.any():
            table.loc[marked, text] = texts[text].str.rstrip("*^† ")
            notices.append(
                Notice(
                    "footnote_marks",
                    f"Column '{text}': footnote marks are ignored, in {marked.sum()} rows.",
                )
            )
    for text in years:
        parts = table[text].astype(str).str.extract(SPLIT_YEAR).astype(float)
        if (is_split := (parts[0] + 1) % 100 == parts[1] % 100).any():
            table.loc[is_split, text] = parts[0]
            notices.append(
                Notice(
                    "split_years",
                    f"Column '{text}': a year such as 1990/91 is read as its first, 1990.",
                )
            )
    return replace(cells, table=table)


def _spans_years(year: pd.Series) -> pd.Series:
    """Such as 2001-2010, beside a mean. 2001-2002 is one year that crosses January."""
    ends = year.str.extract(SPLIT_YEAR).astype(float)
    return ((ends[1] - ends[0]) % 100 > 1) & (year.str.isdecimal().mean() > 0.5)


def _without_unit_rows(
    cells: Cells, roles: Roles, years: list[str], measured: dict[str, str], notices: list[Notice]
) -> Cells:
    """The undated rows of words under the header. Together they give each column's unit and age."""

    def describes(row: pd.Series) -> bool:
        if any(re.search(r"\d", row[text]) for text in years):
            return False
        given = [row[text] for text in measured.values() if row[text].lower() not in MISSING]
        has_only_words = all(re.search(r"[^\d.,\seE+-]", cell) for cell in given)
        return has_only_words or bool(re.fullmatch(SCALE, row.iloc[0]))

    rows = list(takewhile(describes, (row.astype(str) for _, row in cells.table.iterrows())))
    for name, text in measured.items():
        said = roles.said[name]
        texts = [row[text] for row in rows if row[text].lower() not in MISSING]
        age = next((age for age in map(stated_age, texts) if age is not None), said.age)
        units = list(filter(words, map(_without_age, texts)))
        known = [unit for unit in units if _is_unit(name, unit)]
        roles.said[name] = replace(said, unit=" ".join(known or units) or said.unit, age=age)
    if len(rows) > 1:
        notices.append(
            Notice(
                "header_rows",
                f"Rows {rows[0].name}-{rows[-1].name} are read as part of the header.",
            )
        )
    return cells.only(pd.Series(range(len(cells.table)), cells.table.index) >= len(rows))


def _without_age(text: str) -> str:
    return text if stated_age(text) is None else words(AGE.sub("", words(text)))


def _is_unit(column: str, text: str) -> bool:
    if column not in AMOUNTS:
        return bool(conversion(column, text))
    return bool(parse_unit(text) or re.search(RELATIVE, words(text)) or derived(text))
