"""Read a user's table of stocks, years, SSB and recruits into gadid's columns and units."""

from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from gadid.core.columns import LABEL
from gadid.core.errors import GadidError, suggest
from gadid.core.folding import ColumnRole
from gadid.core.notices import Notice
from gadid.core.text import quoted, readable
from gadid.intake.amounts import IS_ASSUMED, UNIT_COLUMNS, assumed_units, in_own_units
from gadid.intake.area_column import stated_areas
from gadid.intake.asides import without_asides
from gadid.intake.at_age.quantities import FOR_ADVICE, FOR_SSB
from gadid.intake.at_age.reading import is_at_age, read_stocks_at_age
from gadid.intake.at_age.tidying import SSB_IS_COMPUTED, yearly
from gadid.intake.cells import MAY_BE_MISSING, Cells
from gadid.intake.databases import usable_assessments
from gadid.intake.headers import AMOUNTS, parse_header
from gadid.intake.layouts import LAYOUT_WORDS, plain_table
from gadid.intake.missing_codes import FAR_FROM_THE_REST, looks_like_a_code, without_codes
from gadid.intake.numbers import MISSING, parse_numbers
from gadid.intake.options import ROLE_OF, ROLES, ReadOptions, flag
from gadid.intake.other_columns import other_numbers
from gadid.intake.roles import NoTable, Roles, assign_roles, listed
from gadid.intake.sheets import Sheet, read_sheets
from gadid.intake.units import words
from gadid.intake.validity import NUMBERS, PER_STOCK, check_rows, varies_within_stock

TEXT = ["stock", "name", "species", "region"]
MOST_FAULTS = 3


@dataclass(frozen=True)
class StockTable:
    """Rows with the columns of NUMBERS, TEXT and UNIT_RECORD, and then the other ones.

    A row has either a `year`, that of both its SSB and its recruits, or a `year_class`.
    `readings` say how each column was read. A stock at age with F and catches `allows_advice`.
    `areas` has the FAO codes of each stock for which the table gives any.
    """

    rows: pd.DataFrame
    notices: list[Notice]
    readings: list[Notice] = field(default_factory=list)
    allows_advice: bool = False
    areas: dict[str, list[str]] = field(default_factory=dict)


def read_stock_table(
    path: Path | pd.DataFrame, decimal: str | None = None, options: ReadOptions | None = None
) -> StockTable:
    """A stock with a fault is left out, unless all are. A stock at age gives its own table."""
    options = options or ReadOptions(decimal=decimal)
    try:
        return _read_sheets(path, options)
    except GadidError:
        if not is_at_age(path, options):
            raise
    stocks = read_stocks_at_age(path, options, FOR_SSB)
    table = _read_sheets(
        yearly(stocks.rows, stocks.notices).dropna(axis=1, how="all"), ReadOptions()
    )
    notices = [*stocks.notices, SSB_IS_COMPUTED, *table.notices]
    allows_advice = bool(stocks.rows[FOR_ADVICE].notna().any().all())
    return StockTable(table.rows, notices, stocks.readings, allows_advice)


def _read_sheets(path: Path | pd.DataFrame, options: ReadOptions) -> StockTable:
    """Every sheet that holds a table of spawners and recruits."""
    if other := next(
        (c for c in [*options.headers, *options.units] if c not in ROLES.values()), None
    ):
        raise GadidError(f"'{other}' is a role of a stock at age only. {suggest(other, ROLES)}")
    known = LAYOUT_WORDS | {words(header) for header in options.headers.values() if header}

    def recognise(text: str) -> bool:
        return parse_header(text) is not None or words(text) in known

    notices: list[Notice] = []
    usable: list[tuple[Cells, Roles, str]] = []
    refusals: list[tuple[Sheet, NoTable]] = []
    for sheet in read_sheets(path, recognise, options.encoding):
        try:
            cells = plain_table(sheet, recognise, notices)
            roles = assign_roles(cells, options, notices)
        except NoTable as error:
            refusals.append((sheet, error))
            continue
        notices += sheet.caveats
        usable.append((without_asides(cells, roles, notices), roles, sheet.name))
    if not usable:
        raise max((error for _, error in refusals), key=lambda error: error.found)
    found = []
    for cells, roles, name in usable:
        default = readable(path.stem) if isinstance(path, Path) and len(usable) == 1 else name
        found.append((replace(cells, stocks=_stock_names(cells, roles, default, notices)), roles))
    if refusals:
        names = listed([sheet.name for sheet, _ in refusals])
        notices.append(
            Notice(
                "unused_sheets",
                f"These sheets lack a year, SSB or recruits, and are not read: {names}.",
            )
        )
    if encoding := {"cp1252": "Windows-1252", "mixed": "UTF-8, but for stray bytes"}.get(
        found[0][0].encoding or ""
    ):
        notices.append(
            Notice(
                "guessed_encoding",
                f"The file is read as {encoding}. If names look wrong, give --encoding.",
            )
        )

    found = _chosen(found, options)
    _refuse_stocks_in_two_sheets([cells for cells, _ in found])
    readings: list[Notice] = []
    areas: dict[str, list[str]] = {}
    tables = [_read(cells, roles, options, notices, readings, areas) for cells, roles in found]
    faults = [(cells.path, *fault) for cells, _ in found for fault in cells.faults.items()]
    rows = pd.concat(tables, ignore_index=True)
    if rows.empty:
        raise GadidError(_nothing_usable(found[0][0].path, faults, notices))
    notices += [
        Notice("stock_left_out", f"{stock} is left out: {fault}", stock)
        for _, stock, fault in faults
    ]
    return StockTable(
        rows, list(dict.fromkeys(notices)), list(dict.fromkeys(readings)), False, areas
    )


def _stock_names(cells: Cells, roles: Roles, default: str, notices: list[Notice]) -> pd.Series:
    """With its component, and with its species where one name serves two."""
    table, source = cells.table.astype(str), roles.source
    named = source.get("stock", source.get("name"))
    stocks = table[named] if named else pd.Series(default, table.index, dtype=str)
    if named:
        cells.refuse(stocks == "", named, "names no stock. Fill it in on every row.")
        spelling = stocks.groupby(stocks.str.casefold()).transform("first")
        problem = "is spelt in another letter case above. Use one spelling."
        cells.refuse(stocks != spelling, named, problem)
    if "component" in source:
        part = table[source["component"]]
        stocks = stocks.where(part.str.lower().isin(MISSING), stocks + " " + part)
    if "species" in source:
        species = table[source["species"]]
        kinds = species.str.casefold().mask(species == "").groupby(stocks).transform("nunique")
        if (kinds > 1).any():
            stocks = stocks.where(kinds < 2, stocks + " (" + species + ")" if named else species)
            notices.append(
                Notice(
                    "stocks_by_species",
                    "Where one name serves several species, each is a stock of its own.",
                )
            )
    return stocks


def _chosen(found: list[tuple[Cells, Roles]], options: ReadOptions) -> list[tuple[Cells, Roles]]:
    """Only the stocks that the user asked for, by any of their names."""
    if not options.stocks:
        return found
    wanted, known, chosen = {stock.casefold() for stock in options.stocks}, set(), []
    for cells, roles in found:
        columns = [roles.source[name] for name in ("stock", "name") if name in roles.source]
        names = cells.table[columns].astype(str).assign(_=cells.stocks)
        known |= set(names.to_numpy().ravel())
        kept = names.apply(lambda column: column.str.casefold().isin(wanted)).any(axis=1)
        chosen += [(cells.only(kept), roles)] * bool(kept.any())
    for stock in options.stocks:
        if stock.casefold() not in map(str.casefold, known):
            raise GadidError(f"{found[0][0].path}: no stock is '{stock}'. {suggest(stock, known)}")
    return chosen


def _refuse_stocks_in_two_sheets(sheets: list[Cells]) -> None:
    first: dict[str, Cells] = {}
    for cells in sheets:
        assert cells.stocks is not None
        for stock in cells.stocks[cells.table.index].unique():
            if first.setdefault(stock, cells) is not cells:
                raise GadidError(
                    f"{first[stock].path} and {cells.path} both hold {stock}. Keep one, or to "
                    f"name each stock after its sheet, add: {flag('column', 'stock', '')}"
                )


def _read(
    cells: Cells,
    roles: Roles,
    options: ReadOptions,
    notices: list[Notice],
    readings: list[Notice],
    areas: dict[str, list[str]],
) -> pd.DataFrame:
    """One sheet's rows, less those of the stocks that it adds to `cells.faults`."""
    assert cells.stocks is not None
    source, stocks = roles.source, cells.stocks
    labels = [source.get(column) for column in (*TEXT, "year", "year_class", "recruit_age")]
    measured = [text for text in cells.table if text not in labels]
    cells = without_codes(cells, measured, options.missing, notices)
    if "measure" in source:
        cells = usable_assessments(cells, roles, "ssb_t" in options.headers, notices)
    cells.refuse_overlong()
    if cells.table.empty:
        return pd.DataFrame()
    numeric = [column for column in NUMBERS if column in source]
    rows = parse_numbers(cells, [source[c] for c in numeric], options.decimal, MAY_BE_MISSING)
    rows = rows.set_axis(numeric, axis=1).reindex(columns=NUMBERS)
    for column in TEXT:
        text = cells.table[source[column]].astype(str) if column in source else ""
        rows[column] = pd.Series(text, rows.index, dtype=str).replace("", np.nan)
    # A name that two components or species share would not tell them apart in a figure.
    rows["name"] = rows["name"].where(rows.stock.fillna(rows["name"]) == stocks[rows.index])
    rows["stock"] = stocks
    if "spr0_kg" in source and varies_within_stock(rows, "spr0_kg").any():
        notices.append(
            Notice(
                "varying_spr",
                f"Column '{source['spr0_kg']}' changes from year to year, so it is not taken for "
                "spawners per recruit at F = 0.",
            )
        )
        roles.drop("spr0_kg")
        rows["spr0_kg"] = np.nan
    for column in () if options.missing else AMOUNTS:
        is_code = looks_like_a_code(rows[column], rows.stock) & (rows[column] > 0)
        cells.refuse(is_code, source[column], FAR_FROM_THE_REST)
    rows = in_own_units(cells, rows, roles, options)
    check_rows(cells, rows, roles)
    rows[PER_STOCK] = rows.groupby("stock")[PER_STOCK].transform("first")
    rows = _dated(cells, rows, roles, options, notices)
    rows = rows[~rows.stock.isin(cells.faults)]
    if rows.empty:
        return pd.DataFrame()
    notices += assumed_units(rows, roles, cells.preamble)
    kept = replace(cells, table=cells.table.loc[rows.index])
    areas |= stated_areas(kept, roles, options, notices)
    readings += _readings(rows, roles)
    others = other_numbers(kept, roles, options, notices)
    if header := source.get("area"):  # It can still be a factor.
        others[LABEL + header] = kept.table[header].astype(str).replace("", np.nan)
    return rows.drop(columns=list(IS_ASSUMED.values())).join(others)


def _dated(
    cells: Cells, rows: pd.DataFrame, roles: Roles, options: ReadOptions, notices: list[Notice]
) -> pd.DataFrame:
    """Settle each stock's recruitment age, and whether its rows are years or year classes."""
    source, age = roles.source, rows.recruit_age
    if (stated := roles.said["recruits_thousands"].age) is not None:
        if "recruit_age" in source and options.recruit_age is None:
            header = source["recruits_thousands"]
            problem = f"is not the age of '{header}'. Say which, such as: --recruit-age {stated}"
            cells.refuse(age.notna() & (age != stated), source["recruit_age"], problem)
        age = age.fillna(stated)
    if options.recruit_age is not None:
        if len(others := rows.stock[age.notna() & (age != options.recruit_age)].unique()):
            notices.append(
                Notice.warning(
                    "age_overruled",
                    f"--recruit-age {options.recruit_age} overrules the file's own age for "
                    f"{listed(list(others))}.",
                )
            )
        age = pd.Series(float(options.recruit_age), rows.index)
    if "year" not in source:
        return rows.assign(recruit_age=age)
    gap = (rows.year - rows.year_class).groupby(rows.stock).transform("first")
    if "year_class" in source:
        by_class = flag("column", "year_class", source["year_class"])
        uneven = rows.year_class.notna() & (rows.year - rows.year_class != gap)
        cells.refuse(
            uneven | (gap < 0) | ((gap > 0) & age.notna() & (gap != age)),
            source["year_class"],
            "is not the year less the recruitment age. If each row's SSB is that of its year "
            f"class, add: {by_class}",
        )
        if (gap > 0).any():
            notices.append(
                Notice(
                    "ssb_by_year",
                    f"SSB is taken to be that of '{source['year']}', and paired with later "
                    f"recruits. If each row's SSB is that of its year class, add: {by_class}",
                )
            )
        age = age.fillna(gap.mask(gap == 0))
    is_class = gap == 0
    for stock in rows.stock[age.isna() & ~is_class].unique():
        only = f"--stock {quoted(stock)} " * bool(age.notna().any())
        cells.faults.setdefault(
            stock,
            f"column '{source['year']}': the recruitment age is needed to pair recruits with their "
            "spawners. If each row is already one year class, give 0 or rename this column "
            f"year_class. Add: {only}--recruit-age N",
        )
    return rows.assign(
        recruit_age=age, year=rows.year.mask(is_class), year_class=rows.year.where(is_class)
    )


def _readings(rows: pd.DataFrame, roles: Roles) -> list[Notice]:
    readings: list[Notice] = []
    for column in (column for column in ROLE_OF if column in roles.source):
        details = []
        if column in UNIT_COLUMNS:
            details.append(f"in {' or '.join(rows[UNIT_COLUMNS[column]].unique())}")
        elif unit := roles.said[column].unit:
            details.append(f"in {unit.upper() if len(unit) == 1 else unit}")
        if column == "recruits_thousands" and len(ages := rows.recruit_age.dropna().unique()) == 1:
            details.append(f"at age {ages[0]:.0f}")
        readings.append(ColumnRole(roles.source[column], ROLE_OF[column], *details))
    return readings


def _nothing_usable(
    path: Path | str, faults: list[tuple[Path | str, str, str]], notices: list[Notice]
) -> str:
    if not faults:
        return " ".join([f"{path} has no usable rows under its header.", *notices[:MOST_FAULTS]])
    reasons = Counter(fault for _, _, fault in faults)
    if len(reasons) == 1:
        return f"{faults[0][0]}: {faults[0][2]}"
    # The commonest comes last, since the message ends with its flags.
    stocks = {fault: stock for _, stock, fault in reversed(faults)}
    lines = [
        f"  {stocks[fault]}{f' and {count - 1} more' * (count > 1)}: {fault}"
        for fault, count in reversed(reasons.most_common(MOST_FAULTS))
    ]
    return "\n".join(
        [f"{path}: none of the {len(faults)} stocks can be used. For example:", *lines]
    )
