"""Tables that the field's tools lay out in their own way, rearranged to a row a stock and year."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.intake.at_age.tidying import SSB_IS_COMPUTED, spawning_biomass
from gadid.intake.cells import Cells, cells_of
from gadid.intake.headers import stated_age
from gadid.intake.numbers import MISSING, parse_numbers
from gadid.intake.sheets import Recognise, Sheet
from gadid.intake.spanning import without_spans
from gadid.intake.units import words

FLR_QUANTITY = ("slot", "qname")
FLR_SPAWNERS = {
    "stock.n": "numbers",
    "stock.wt": "stock_weight",
    "mat": "maturity",
    "m": "m",
    "harvest": "f",
    "m.spwn": "m_before_spawning",
    "harvest.spwn": "f_before_spawning",
}
SMART_ROWS = {
    "stock name": "stockname",
    "assessment year": "assessmentyear",
    "parameter": "metric",
    "description": "description",
    "unit": "units",
}
SMART_COLUMNS = {"year", "value", *SMART_ROWS.values()}
LAYOUT_WORDS = {*FLR_QUANTITY, "data", "iter", *SMART_COLUMNS, *SMART_ROWS}


def plain_table(sheet: Sheet, recognise: Recognise, notices: list[Notice]) -> Cells:
    """The sheet's table, with a column for each quantity."""
    cells = _stock_smart_columns(sheet) or cells_of(sheet, recognise)
    named = {words(header).replace(" ", ""): header for header in cells.table}
    if set(named) >= SMART_COLUMNS:
        return _stock_smart(cells, named)
    if {"year", "data"} <= set(named) and set(FLR_QUANTITY) & set(named):
        return _flr(cells, named, notices)
    if {"predrecr", "era"} <= set(named):
        return _stock_synthesis(cells, named, notices)
    return without_spans(cells, notices)


def _stock_synthesis(cells: Cells, named: dict[str, str], notices: list[Notice]) -> Cells:
    """Its SPAWN_RECRUIT table. A recruitment with no deviation is the model's own curve."""
    table = cells.table.astype(str)
    year = table[named.get("yr", named.get("year", table.columns[0]))]
    era = table[named["era"]].str.lower()
    unestimated = era.str.match("fore|init|fixed")
    if "dev" in named:
        deviation = table[named["dev"]].str.lower()
        unestimated |= deviation.isin(MISSING) | pd.to_numeric(deviation, "coerce").eq(0)
    if count := (unestimated & year.str.isdecimal()).sum():
        notices.append(
            Notice(
                "unestimated_years",
                f"{count} years are passed over, in which Stock Synthesis forecast or assumed "
                "recruitment. It estimated the rest about its own curve, which pulls fits "
                "toward that.",
            )
        )
    return replace(cells.only(~unestimated & year.str.isdecimal()), overlong_rows=[])


def _flr(cells: Cells, named: dict[str, str], notices: list[Notice]) -> Cells:
    """as.data.frame of an FLSR, of FLQuants named ssb and rec, or of an FLStock."""
    quantity = next(named[name] for name in FLR_QUANTITY if name in named)
    long = cells.table.rename(columns={header: name for name, header in named.items()})
    long = long.assign(
        quantity=cells.table[quantity].astype(str).str.lower(),
        stock=long.get("cname", long.get("stock", "")),
        year=long.year.astype(str),
        age=pd.to_numeric(long.get("age", long.get("quant", np.nan)), errors="coerce"),
        data=parse_numbers(cells, [named["data"]]).iloc[:, 0],
    ).replace({"quantity": {"recruitment": "rec", "recruits": "rec", "r": "rec"}})
    for name in {"unit", "season", "area"} & set(long):
        if long[name].nunique() > 1:
            raise GadidError(
                f"{cells.path}: it has more than one {name}. Sum over them in FLR, and save again."
            )
    keys = ["stock", "year"]
    if "iter" in long and long["iter"].nunique() > 1:
        notices.append(
            Notice(
                "median_of_iterations",
                f"Each value is the median of {long['iter'].nunique()} iterations.",
            )
        )
    elif long.duplicated([*keys, "quantity", "age"]).any():
        raise GadidError(f"{cells.path}: a quantity has two values for one year. Keep one run.")
    long = long.groupby([*keys, "quantity", "age"], dropna=False).data.median().reset_index()
    found = dict(list(long.set_index(keys).groupby("quantity")))
    if {"ssb", "rec"} <= set(found):
        ssb, recruits = found["ssb"].data, found["rec"]
    elif set(FLR_SPAWNERS) <= set(found):
        at_age = {
            role: found[slot].set_index("age", append=True).data
            for slot, role in FLR_SPAWNERS.items()
        }
        ssb = spawning_biomass(pd.DataFrame(at_age)).groupby(keys).sum(skipna=False)
        numbers = found["stock.n"]
        recruits = numbers[numbers.age == numbers.groupby("stock").age.transform("min")]
        notices.append(SSB_IS_COMPUTED)
    else:
        raise GadidError(
            f"{cells.path}: its quantities are {', '.join(found)}. "
            "Save an FLSR or an FLStock, or FLQuants named ssb and rec."
        )
    # Any other quantity with one value a year may be a covariate.
    others = {name: rows.data for name, rows in found.items() if rows.index.is_unique}
    columns = others | {"ssb": ssb, "rec": recruits.data, "age": recruits.age}
    wide = pd.DataFrame(columns).reset_index()
    return _rearranged(cells, wide if wide.stock.astype(bool).any() else wide.drop(columns="stock"))


def _stock_smart_columns(sheet: Sheet) -> Cells | None:
    """Stock SMART's workbook, with a column a series under rows that describe it, made long."""
    labelled = {words(str(cells[0])).removesuffix("s"): cells for _, cells in sheet.rows[:20]}
    if not set(SMART_ROWS) <= set(labelled):
        return None
    dated = [cells for _, cells in sheet.rows if re.fullmatch(r"\d{4}", str([*cells, ""][1]))]
    described = zip(*(labelled[label][2:] for label in SMART_ROWS), strict=False)
    records = [
        [*about, cells[1], cells[position]]
        for position, about in enumerate(described, start=2)
        for cells in dated
        if position < len(cells) and cells[position] != ""
    ]
    table = pd.DataFrame(records, columns=[*SMART_ROWS.values(), "year", "value"], dtype=object)
    return Cells(sheet.where, table, sheet.delimiter, [], sheet.encoding)


def _stock_smart(cells: Cells, named: dict[str, str]) -> Cells:
    """NOAA's long table. Its abundance is SSB only where the description says so."""
    long = cells.table.rename(columns={header: name for name, header in named.items()})
    keys = {"stockname": "stock", "assessmentyear": "assessment year", "year": "year"}
    if "assessmentid" in long:
        keys["assessmentid"] = "assessment key"

    def series(metric: str, **columns: str) -> pd.DataFrame:
        rows = long[long.metric.astype(str).str.lower() == metric]
        return rows[[*keys, *columns]].rename(columns=keys | columns)

    spawners = series(
        "abundance", value="ssb", units="ssb unit", description="stock size description"
    )
    recruits = series("recruitment", value="recruits", units="recruit unit", description="age")
    recruits["age"] = recruits.age.astype(str).map(stated_age)
    return _rearranged(cells, spawners.merge(recruits, how="outer", on=list(keys.values())))


def _rearranged(cells: Cells, table: pd.DataFrame) -> Cells:
    table = table.astype(object).where(table.notna(), "")
    return replace(cells, table=table, overlong_rows=[], places="year " + table.year.astype(str))
