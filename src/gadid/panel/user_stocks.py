"""A user's table as a panel, with word of all that was left out and of all that looks wrong."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.intake.stock_table import read_stock_table
from gadid.models.survival import log_survival
from gadid.panel.assembly import split_usable
from gadid.panel.available import Available

MIN_YEAR_CLASSES = 5
# R·SPR/S averages between about 1 and 100 in real stocks, so a slip of 1,000 falls outside this.
PLAUSIBLE_REPLACEMENT = (0.1, 300)
# Names of targets and folders, which a species cannot take.
RESERVED = (
    *("all", "data", "report", "verify", "replication", "diagnostics", "comparison"),
    *("plankton", "eggs", "barents", "forecast", "profiles", "trust", "joint"),
)
OPTIONAL = {"spr0_kg": "SPR", "temperature_c": "temperature", "habitat_km2": "habitat area"}


@dataclass(frozen=True)
class OwnPanel:
    panel: pd.DataFrame
    dropped: pd.DataFrame
    notices: list[str]


def read_own(path: Path, decimal: str | None = None) -> tuple[pd.DataFrame, list[str]]:
    """The table's rows by year class, before any are left out."""
    table = read_stock_table(path, decimal)
    rows = table.rows
    if rows.year_class.isna().all():
        keys = ["stock", "year_class"]
        spawned = rows.assign(year_class=rows.year).drop(columns="recruits_thousands")
        recruited = rows.assign(year_class=rows.year - rows.recruit_age)[
            [*keys, "recruits_thousands"]
        ]
        rows = spawned.merge(recruited, on=keys, how="outer")
        constant = ["species", "name", "region", "spr0_kg", "habitat_km2"]
        rows[constant] = rows.groupby("stock")[constant].transform("first")
    rows = rows.assign(
        species=_species_codes(rows.species.fillna("stocks")),
        name=rows["name"].fillna(rows.stock),
        year_class=rows.year_class.astype(int),
    )
    rows = rows.drop(columns=["year", "recruit_age"]).sort_values(
        ["species", "stock", "year_class"]
    )
    return rows.reset_index(drop=True), table.notices


def own_panel(rows: pd.DataFrame, notices: list[str]) -> OwnPanel:
    """A species uses an optional column only if all its stocks have it, so that none is lost."""
    rows, notices = rows.copy(), list(notices)
    for species, own in rows.groupby("species"):
        for column, words in OPTIONAL.items():
            given = own.groupby("stock")[column].count() > 0
            if given.any() and not given.all():
                rows.loc[own.index, column] = np.nan
                notices.append(
                    f"{species}: {words} is not used, because {given.idxmin()} has none."
                )
    panel, dropped = split_usable(rows)
    short = panel.groupby("stock").stock.transform("size") < MIN_YEAR_CLASSES
    reason = f"the stock has fewer than {MIN_YEAR_CLASSES} usable year classes"
    dropped = pd.concat([dropped, panel[short].assign(reason=reason)[dropped.columns]])
    panel = panel[~short].reset_index(drop=True)
    for (stock, reason), years in dropped.groupby(["stock", "reason"]).year_class:
        notices.append(f"{stock}: {spans(years)} left out: {reason}.")
    if panel.empty:
        raise GadidError(
            " ".join([f"No stock has {MIN_YEAR_CLASSES} usable year classes.", *notices[-3:]])
        )
    for stock, own in panel.groupby("stock"):
        between = range(own.year_class.min(), own.year_class.max())
        if (gaps := np.setdiff1d(between, own.year_class)).size:
            notices.append(f"{stock}: a gap at {spans(gaps)}, which no lag crosses.")
        replacement = np.exp(log_survival(own).mean())
        low, high = PLAUSIBLE_REPLACEMENT
        if own.spr0_kg.notna().all() and not low < replacement < high:
            notices.append(
                f"Warning: {stock}: R·SPR/S is about {replacement:.2g}, so a unit may be off by "
                "1,000. SSB should be in tonnes, recruits in thousands and SPR in kg."
            )
    return OwnPanel(panel, dropped, notices)


def spans(years: pd.Series | np.ndarray) -> str:
    """Years as runs: 1980-1982, 1990."""
    ordered = np.sort(years)
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def _species_codes(names: pd.Series) -> pd.Series:
    """Names that are safe as folders and targets, and still distinct."""
    codes: dict[str, str] = {}
    for name in sorted(names.str.casefold().unique()):
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        code = re.sub(r"[^a-z0-9]+", "_", plain)[:40].strip("_")
        if not code[:1].isalpha() or code in RESERVED:
            code = f"species_{code}".strip("_")
        while code in codes.values():
            code += f"_{len(codes)}"
        codes[name] = code
    return names.str.casefold().map(codes)


def survey(
    rows: pd.DataFrame, panel: pd.DataFrame, mapped: Collection[str]
) -> dict[str, Available]:
    """What each species of the panel has. A `mapped` stock gets its ocean data computed."""
    rows = rows[rows.stock.isin(panel.stock)]
    found = {}
    for species, own in rows.groupby("species"):
        given = own.groupby("stock")[list(OPTIONAL)].count() > 0
        computed = given.index.isin(mapped)
        ocean = {
            word: bool(
                (given[column] | computed).all() and (computed.any() or own[column].nunique() > 2)
            )
            for word, column in [("temperature", "temperature_c"), ("habitat", "habitat_km2")]
        }
        found[str(species)] = Available(
            len(given),
            spr=bool(given.spr0_kg.all()),
            regions=bool(own.region.notna().all()),
            **ocean,
        )
    return found
