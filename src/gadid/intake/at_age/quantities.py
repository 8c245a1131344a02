"""The quantities of a stock at age, what people call them, and the values that they can take."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from gadid.core.notices import Notice
from gadid.intake.units import parse_unit, words

THOUSANDS, KG = "thousands", "kg"
KG_PER = {"kg": 1.0, "g": 1e-3, "grams": 1e-3, "t": 1e3, "tonnes": 1e3, "lb": 0.45359237}
# No assessment estimates more. A larger value is a percentage, a code or another column.
HIGHEST_MORTALITY = 20
MOST_NAMED = 3


@dataclass(frozen=True)
class Quantity:
    """`names` are those of its column, file, sheet or FLR slot. `unit` is the one it is held in."""

    label: str
    names: str
    unit: str = ""
    highest: float = np.inf


# By role, which is also the column of the tidy table.
QUANTITIES = {
    "numbers": Quantity(
        "abundance", "number, n, stock n, stock numbers, abundance, naa, natage", THOUSANDS
    ),
    "f": Quantity("F", "harvest, fishing mortality, faa, fatage, fmort", "", HIGHEST_MORTALITY),
    "m": Quantity("M", "natural mortality, nm, natmor, natmort", "", HIGHEST_MORTALITY),
    "maturity": Quantity("maturity", "mat, mo, matprop, mature, proportion mature", "", 1),
    "stock_weight": Quantity("stock weight", "stock wt, stock weights, sw, west, wstock", KG),
    "catch_weight": Quantity("catch weight", "catch wt, catch weights, cw, weca, wcatch", KG),
    "landings_weight": Quantity("landings weight", "landings wt, landing weight, lw, wela", KG),
    "catch_numbers": Quantity("catch numbers", "catch n, cn, canum, catage", THOUSANDS),
    "landings_numbers": Quantity("landings numbers", "landings n, ln, lanum", THOUSANDS),
    "discards_numbers": Quantity(
        "discards numbers", "discards n, discard numbers, dn, dinum", THOUSANDS
    ),
    "landed_share": Quantity("the landed share", "lf, landed fraction, landings fraction"),
    "f_before_spawning": Quantity(
        "the share of F before spawning", "harvest spwn, pf, fprop, propf, prop f", "", 1
    ),
    "m_before_spawning": Quantity(
        "the share of M before spawning", "m spwn, pm, mprop, propm, prop m", "", 1
    ),
}
FOR_SSB = ["numbers", "maturity", "stock_weight"]
FOR_ADVICE = ["numbers", "f", "m", "maturity", "stock_weight", "catch_weight"]
# What holds for a whole stock, and may be a column of a long table.
PER_STOCK = ["fbar_from", "fbar_to", "b_lim_t", "plus_group"]


@dataclass
class Found:
    """What a reader found, before any conversion or check.

    `rows` has stock, year, age and any of the roles. `units` are by role, as they were written.
    """

    rows: pd.DataFrame
    units: dict[str, str] = field(default_factory=dict)
    readings: list[Notice] = field(default_factory=list)


def named(role: str) -> str:
    """For a message: its label and, where that does not make it plain, its role."""
    label = QUANTITIES[role].label
    return label if words(role) == label.lower() else f"{label} ({role})"


def places(rows: pd.DataFrame) -> str:
    """For a message: such as "in 1995 at age 3", for the first few rows."""
    first = [f"in {row.year} at age {row.age}" for row in rows[:MOST_NAMED].itertuples()]
    return ", ".join(first) + f" and in {len(rows) - MOST_NAMED} more" * (len(rows) > MOST_NAMED)


def names_of(role: str) -> list[str]:
    return [words(role), *QUANTITIES[role].names.split(", ")]


def role_of(text: str) -> tuple[str, str] | None:
    """The role that a header names, and its unit as written. Anything in brackets is a unit."""
    name = re.sub(r" at age\b", "", words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)))
    if not re.search("[a-z]", name):  # The search for the header tries every number too.
        return None
    in_brackets = words("".join(re.findall(r"[(\[](.*)", text)))
    for role in QUANTITIES:
        for alias in filter(name.startswith, names_of(role)):
            unit = name.removeprefix(alias).strip()
            if f"{name} ".startswith(f"{alias} ") and (
                unit in ("", in_brackets) or factor_of(role, unit)
            ):
                return role, unit
    return None


def factor_of(role: str, unit: str) -> float | None:
    """What turns a value in `unit` into one in the role's own, if the unit is known."""
    held = QUANTITIES[role].unit
    if held == KG:
        return KG_PER.get(words(unit))
    if held == THOUSANDS:
        parsed = parse_unit("fish" if unit == "1" else unit)
        return parsed.multiplier / 1e3 if parsed and parsed.base in ("fish", "") else None
    return None
