"""What a stock's rows must be like."""

import numpy as np
import pandas as pd

from gadid.intake.cells import MAY_BE_MISSING, Cells
from gadid.intake.headers import SEA_TEMPERATURE_C
from gadid.intake.options import OLDEST_RECRUITS, flag
from gadid.intake.roles import Roles

NUMBERS = [
    *("year", "year_class", "ssb_t", "recruits_thousands"),
    *("spr0_kg", "temperature_c", "habitat_km2", "recruit_age"),
]
PER_STOCK = ["species", "name", "region", "recruit_age", "spr0_kg", "habitat_km2"]
PLAUSIBLE = {
    "year": (1000, 2500),
    "year_class": (1000, 2500),
    "recruit_age": (0, OLDEST_RECRUITS),
    "temperature_c": SEA_TEMPERATURE_C,
}


def check_rows(cells: Cells, rows: pd.DataFrame, roles: Roles) -> None:
    source = roles.source
    year = "year" if "year" in source else "year_class"
    cells.refuse(rows[year].isna(), source[year], "is not a year. Fill it in, or delete the row.")
    for column in (name for name in NUMBERS if name in source):
        values, text = rows[column].dropna(), source[column]
        if column in PLAUSIBLE:
            low, high = PLAUSIBLE[column]
            remedy = f"Check the unit, or leave it empty. {MAY_BE_MISSING}"
            if column in ("year", "year_class"):
                remedy = "Write each year in full."
            if column == year and _only_counts(values):
                low = 0
            cells.refuse(~values.between(low, high), text, f"is outside {low} to {high}. {remedy}")
        else:
            cells.refuse(values < 0, text, f"is negative. {MAY_BE_MISSING}")
        if column in ("year", "year_class", "recruit_age"):
            cells.refuse(values % 1 != 0, text, "is not a whole number. Correct it.")
        if column in ("spr0_kg", "habitat_km2"):
            cells.refuse(values == 0, text, "must be above zero. Leave a missing value empty.")
    cells.refuse(rows.duplicated(["stock", year]), source[year], _twice(cells, rows, roles, year))
    for column in (name for name in PER_STOCK if name in source):
        cells.refuse(
            varies_within_stock(rows, column),
            source[column],
            "differs from this stock's earlier rows. Give one value a stock.",
        )


def _only_counts(years: pd.Series) -> bool:
    """Whether years count on from 0 or 1. Those of two digits leap from about 20 to about 80."""
    leaps = np.diff(np.unique(years), prepend=0)
    return bool(years.min() <= 1 and years.max() < 1000 and leaps.max() < 20)


def varies_within_stock(rows: pd.DataFrame, column: str) -> pd.Series:
    first = rows.groupby("stock")[column].transform("first")
    return rows[column].notna() & np.not_equal(rows[column], first)


def _twice(cells: Cells, rows: pd.DataFrame, roles: Roles, year: str) -> str:
    """If another column tells the repeated years apart, it probably names the stocks."""
    problem = "occurs twice for this stock. Keep one row for each year."
    if rows.duplicated(["stock", year]).mean() > 0.2:
        for text in cells.table:
            labels = cells.table[text].astype(str)
            is_free = text not in roles.source.values() or text == roles.source.get("region")
            few = is_free and labels.nunique() <= len(rows) / 4
            if few and not pd.concat([labels, rows[year]], axis=1).duplicated().any():
                return (
                    f"{problem} If these are several stocks, add: {flag('column', 'stock', text)}"
                )
    return problem
