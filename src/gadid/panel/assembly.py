"""Assemble the panel: a row for each stock and year class, in common units."""

import numpy as np
import pandas as pd

from gadid.core.columns import COLUMNS
from gadid.sources.stocks import THOUSANDS, TONNES, Stock

# It marks the years that a joined file adds for the sake of lags. They were never the stock's own.
JOINED_ONLY = "is_joined_only"


def pair_year_classes(series: pd.DataFrame, stock: Stock, spr0_kg: float) -> pd.DataFrame:
    """Set recruits beside the spawners of their year class. The shift moves recruits only."""
    by_year = series.set_index("year")
    recruits = by_year.recruits.set_axis(by_year.index + stock["year_shift"])
    paired = pd.DataFrame(
        {
            "ssb_t": by_year.ssb * TONNES[stock["ssb_unit"]],
            "recruits_thousands": recruits * THOUSANDS[stock["recruit_unit"]],
        }
    ).dropna(how="all")
    first, last = stock["first_year"] or -np.inf, stock["last_year"] or np.inf
    paired = paired.reset_index(names="year_class")
    return paired.assign(
        species=stock["species"],
        stock=stock["stock"],
        name=stock["name"],
        region=stock["region"],
        spr0_kg=spr0_kg,
        in_range=paired.year_class.between(first, last),
    )


def split_usable(
    rows: pd.DataFrame, need_temperature: bool = True
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The panel, and every row left out of it with the first reason that applies."""
    if JOINED_ONLY in rows:
        rows = rows[~rows[JOINED_ONLY].eq(True)].drop(columns=JOINED_ONLY)
    has_temperature = rows.temperature_c.notna().groupby(rows.species).transform("any")
    reasons = {
        "outside the stock's years": ~rows.get("in_range", pd.Series(True, rows.index)),
        "no SSB": rows.ssb_t.isna(),
        "no recruits": rows.recruits_thousands.isna(),
        "zero SSB": rows.ssb_t <= 0,
        "zero recruits": rows.recruits_thousands <= 0,
        "no temperature": rows.temperature_c.isna() & has_temperature & need_temperature,
    }
    reason = np.select(list(reasons.values()), list(reasons), default="")
    extra = [column for column in rows if column not in [*COLUMNS, "in_range"]]
    panel = rows.loc[reason == "", [*COLUMNS, *extra]]
    dropped = rows[COLUMNS[:5]].assign(reason=reason)[reason != ""]
    panel.attrs = rows.attrs
    return panel.reset_index(drop=True), dropped.reset_index(drop=True)
