"""A small table of temperature by year: a stock's past, or a path for its future."""

from pathlib import Path

import pandas as pd

from gadid.core.errors import GadidError
from gadid.intake.at_age.long_table import column_role, in_celsius
from gadid.intake.cells import cells_of
from gadid.intake.headers import SEA_TEMPERATURE_C
from gadid.intake.numbers import parse_numbers
from gadid.intake.roles import listed
from gadid.intake.sheets import read_sheets
from gadid.intake.units import words


def read_temperatures(source: Path | pd.DataFrame, may_be_warming: bool = False) -> pd.DataFrame:
    """`year`, `temperature_c` or `warming_c`, and `stock` if the table has it."""

    def role(header: str) -> tuple[str, str] | None:
        if words(header) in ("year class", "cohort"):
            return "year", ""
        if may_be_warming and words(header) in ("warming", "warming c"):
            return "warming_c", ""
        return column_role(header)

    sheet, *others = read_sheets(source, lambda header: role(header) is not None)
    cells = cells_of(sheet, lambda header: role(header) is not None)
    cells.refuse_overlong()
    said = [(header, *found) for header in cells.table if (found := role(header))]
    years = [header for header, name, _ in said if name == "year"]
    values = [found for found in said if found[1] in ("temperature_c", "warming_c")]
    if others or len(years) != 1 or len(values) != 1:
        raise GadidError(
            f"{cells.path}: its columns are {listed(list(cells.table))}. Give one table, with one "
            f"column `year` and one `temperature`{' or `warming`' * may_be_warming}."
        )
    (year,), ((header, name, unit),) = years, values
    numbers = parse_numbers(cells, [year, header])
    table = pd.DataFrame({"year": numbers[year], name: in_celsius(numbers[header], unit, cells)})
    for stock in (header for header, name, _ in said if name == "stock"):
        table["stock"] = cells.table[stock].astype(str)
    is_year = (table.year % 1 == 0) & table.year.between(0, 3000)
    cells.refuse(~is_year, year, "is not a whole year. Correct it.")
    cells.refuse(table.drop(columns=name).duplicated(), year, "is repeated. Keep one row a year.")
    if name == "temperature_c":
        is_wrong = table[name].notna() & ~table[name].between(*SEA_TEMPERATURE_C)
        cells.refuse(is_wrong, header, "is not a sea temperature in °C. Correct or empty it.")
    if table[name].isna().all():
        raise GadidError(f"{cells.path}: column '{header}' is empty. Give a value for each year.")
    return table.dropna().astype({"year": int}).sort_values("year", ignore_index=True)
