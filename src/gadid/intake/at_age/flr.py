"""FLR's FLStock objects, in .RData or .rds files."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from rdata.parser import RObject

from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.intake.at_age.quantities import QUANTITIES, Found, role_of
from gadid.intake.r_files import attributes_of, named_objects, numbers_of, texts_of

DIVISIONS = {2: "unit", 3: "season", 4: "area"}
Slots = Mapping[str, RObject]


def stocks_in(path: Path) -> dict[str, Slots]:
    """The slots of each FLStock, alone or in a list, by its name in the file."""
    found: dict[str, Slots] = {}
    for name, item in named_objects(path):
        slots = attributes_of(item)
        if {"stock.n", "harvest", "range"} <= slots.keys():
            found[f"{name} #{len(found) + 1}" if name in found else name] = slots
    return found


def read_stock(stock: str, slots: Slots, notices: list[Notice]) -> Found:
    limits = dict(
        zip(
            texts_of(attributes_of(slots["range"])["names"]),
            numbers_of(slots["range"]),
            strict=True,
        )
    )
    columns, units = {}, {}
    for slot, item in slots.items():
        if found := role_of(slot):
            role = found[0]
            columns[role] = _by_year_and_age(stock, slot, item, notices)
            units[role] = "".join(texts_of(attributes_of(item)["units"])[:1])
    if units["f"] == "hr":
        raise GadidError(f"{stock}: its harvest is a rate, with the unit 'hr'. Convert it to F.")
    rows = pd.DataFrame(columns).reset_index()
    rows = rows.assign(
        stock=stock,
        fbar_from=limits.get("minfbar", np.nan),
        fbar_to=limits.get("maxfbar", np.nan),
        plus_group=float(np.isfinite(limits.get("plusgroup", np.nan))),
    )
    stated = {
        role: unit for role, unit in units.items() if QUANTITIES[role].unit and "NA" not in unit
    }
    return Found(rows, stated)


def benchmark_values(slots: Slots) -> Iterator[tuple[str, float]]:
    """The official reference points that ICES' WKREF1 attached to its stocks."""
    names = texts_of(attributes_of(slots["benchmark"])["names"])
    for name, column in zip(names, slots["benchmark"].value, strict=True):
        yield name, numbers_of(column)[0]


def _by_year_and_age(stock: str, slot: str, quant: RObject, notices: list[Notice]) -> pd.Series:
    """An FLQuant's dimensions are age, year, unit, season, area and iteration."""
    about = attributes_of(quant)
    values = numbers_of(quant).reshape(about["dim"].value, order="F")
    for axis, division in DIVISIONS.items():
        if values.shape[axis] > 1:
            raise GadidError(
                f"{stock}: {slot} has more than one {division}. Use FLCore's simplify(), "
                "and save it again."
            )
    if (iterations := values.shape[-1]) > 1:
        notices.append(
            Notice(
                "median_of_iterations",
                f"{stock}: each value is the median of {iterations} iterations.",
                stock,
            )
        )
    ages, years = (texts_of(names) for names in about["dimnames"].value[:2])
    if not all(text.isdecimal() for text in [*ages, *years]):
        raise GadidError(f"{stock}: {slot} is not by age and year. Give an age-structured stock.")
    index = pd.MultiIndex.from_product([map(int, ages), map(int, years)], names=["age", "year"])
    return pd.Series(np.median(values, axis=-1).ravel(), index)
