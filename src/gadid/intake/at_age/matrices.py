"""A file or sheet for each quantity, with years down and ages across: Lowestoft's, or plain."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from gadid.core.errors import GadidError, suggest
from gadid.core.notices import Notice
from gadid.core.text import decode, readable
from gadid.intake.at_age.quantities import QUANTITIES, Found, names_of, role_of
from gadid.intake.cells import MAY_BE_MISSING, cells_of
from gadid.intake.lowestoft import NO_AGE, read_at_age
from gadid.intake.missing_codes import without_codes
from gadid.intake.numbers import parse_numbers
from gadid.intake.options import ReadOptions, flag
from gadid.intake.roles import NoTable, listed
from gadid.intake.sheets import Sheet, read_sheets
from gadid.intake.units import words

AGE_HEADER = re.compile(r"(?i)(?:age|a|x)?[ ._]?(\d{1,2})(?:\.0)? ?(\+|\.|plus)?")
LOWESTOFT_SUFFIXES = ("", ".dat", ".txt")
# What a Lowestoft file's title says, where its name says nothing. The first that fits is taken.
TITLES = {
    "f_before_spawning": r"\b(f|fishing mortality) before spawning",
    "m_before_spawning": r"\b(m|natural mortality) before spawning",
    "stock_weight": r"stock weight|weights? (at age )?in (the )?stock",
    "landings_weight": r"landings? weight|weights? (at age )?in (the )?landings",
    "catch_weight": r"catch weight|weights? (at age )?in (the )?catch",
    "numbers": r"(stock|population) numbers",
    "maturity": r"\bmatur",
    "m": r"natural mortality",
    "f": r"fishing mortality",
}


def is_age(header: str) -> bool:
    return bool(AGE_HEADER.fullmatch(header))


def read_files(
    files: Sequence[Path], options: ReadOptions, needed: list[str], notices: list[Notice]
) -> Found:
    """The files of one folder, which gives the stock its name."""
    folder = files[0].resolve().parent
    paths = {readable(file.name): file for file in files}
    said = {name: _role_of_file(file) for name, file in paths.items()}
    chosen = _choose(str(files[0].parent), "file", said, options, needed, notices)
    tables = {}
    for role, name in chosen.items():
        if paths[name].suffix.lower() in LOWESTOFT_SUFFIXES:
            tables[role] = read_at_age(paths[name]).assign(is_plus=False)
        else:
            sheet = read_sheets(paths[name], is_age, options.encoding)[0]
            tables[role] = _matrix(sheet, options, notices)
    return _joined(readable(folder.name), tables, chosen, said, "File")


def read_workbook(
    path: Path,
    sheets: Sequence[Sheet],
    options: ReadOptions,
    needed: list[str],
    notices: list[Notice],
) -> Found:
    by_name = {sheet.name: sheet for sheet in sheets}
    said = {name: role_of(name) for name in by_name}
    chosen = _choose(str(path), "sheet", said, options, needed, notices)
    tables = {role: _matrix(by_name[name], options, notices) for role, name in chosen.items()}
    return _joined(readable(path.stem), tables, chosen, said, "Sheet")


def _role_of_file(file: Path) -> tuple[str, str] | None:
    """By its name, which may start with the stock's, or else by its title."""
    if file.suffix.lower() not in (*LOWESTOFT_SUFFIXES, ".csv", ".tsv"):
        return None
    parts = words(file.stem).split()
    for start in range(len(parts)):
        if found := role_of(" ".join(parts[start:])):
            # In "survey_n", the last letter alone says too little.
            return found if start == 0 or len(" ".join(parts[start:])) > 1 else _by_title(file)
    for role in QUANTITIES:
        if any(len(name) > 3 and "".join(parts).endswith(name) for name in names_of(role)):
            return role, ""
    return _by_title(file)


def _by_title(file: Path) -> tuple[str, str] | None:
    try:
        title = words(decode(file)[0].lstrip().partition("\n")[0])
    except GadidError:
        return None
    role = next((role for role, pattern in TITLES.items() if re.search(pattern, title)), None)
    return (role, "") if role else None


def _choose(
    where: str,
    kind: str,
    said: Mapping[str, tuple[str, str] | None],
    options: ReadOptions,
    needed: list[str],
    notices: list[Notice],
) -> dict[str, str]:
    """Each role's file or sheet. The user's word comes first."""
    chosen = {role: name for role, name in options.headers.items() if name and role in QUANTITIES}
    for role, name in chosen.items():
        if name not in said:
            given = flag("column", role, name)
            raise GadidError(f"{where}: {given}: there is no such {kind}. {suggest(name, said)}")
    for name, found in said.items():
        if not found or found[0] in options.headers or name in options.headers.values():
            continue
        if (role := found[0]) in chosen:
            raise GadidError(
                f"{where}: {kind}s '{chosen[role]}' and '{name}' both look like "
                f"{QUANTITIES[role].label}. Say which it is, such as: {flag('column', role, name)}"
            )
        chosen[role] = name
    if missing := [role for role in needed if role not in chosen]:
        flags = " ".join(flag("column", role, kind.upper()) for role in missing)
        raise NoTable(
            f"{where}: no {kind} for {' or '.join(missing)}. Its {kind}s are {listed(list(said))}. "
            "Numbers and F at age are an assessment's results, not its inputs. "
            f"Name the right ones with flags like these: {flags}",
            len(chosen),
        )
    if unused := [name for name in said if name not in chosen.values()]:
        text = f"These {kind}s have no role, and are not used: {listed(unused)}."
        notices.append(Notice(f"unused_{kind}s", text))
    return chosen


def _matrix(sheet: Sheet, options: ReadOptions, notices: list[Notice]) -> pd.DataFrame:
    """By year and age. `is_plus` marks an age such as 8+."""
    cells = cells_of(sheet, is_age, has_header=True)
    cells = without_codes(cells, list(cells.table), options.missing, notices)
    cells.refuse_overlong()
    year, *others = cells.table.columns if len(cells.table.columns) else [""]
    ages = {header: found for header in others if (found := AGE_HEADER.fullmatch(header))}
    if not ages or any(re.search(r" #\d+$", header) for header in others):
        raise GadidError(
            f"{sheet.where}: give years in the first column, and a column for each age."
        )
    if unused := [header for header in others if header not in ages]:
        notices.append(
            Notice(
                "unused_columns", f"{sheet.where}: these columns are not ages: {listed(unused)}."
            )
        )
    values = parse_numbers(cells, [year, *ages], options.decimal, MAY_BE_MISSING)
    is_sound = (values[year] % 1 == 0) & values[year].between(0, 3000) & ~values[year].duplicated()
    cells.refuse(~is_sound, year, "is not a year, or is repeated. Keep one row for each year.")
    columns = (
        pd.DataFrame({"year": values[year].astype(int), "value": values[header]}).assign(
            age=int(found[1]), is_plus=bool(found[2])
        )
        for header, found in ages.items()
    )
    return pd.concat(columns, ignore_index=True)


def _joined(
    stock: str,
    tables: Mapping[str, pd.DataFrame],
    chosen: Mapping[str, str],
    said: Mapping[str, tuple[str, str] | None],
    kind: str,
) -> Found:
    """The years and ages are those of the numbers. Another table's 8+ serves every age from 8."""
    numbers = tables["numbers"]
    rows = numbers[["year", "age"]].assign(stock=stock)
    if (rows.age == NO_AGE).any():
        raise GadidError(f"{chosen['numbers']} has one number a year. Give numbers at each age.")
    if numbers.is_plus.any():
        rows["plus_group"] = 1.0
    for role, table in tables.items():
        serves_older = table.is_plus.any() or (table.age == NO_AGE).all()
        ages = rows.age.clip(upper=table.age.max()) if serves_older else rows.age
        by_cell = table.set_index(["year", "age"]).value
        rows[role] = by_cell.reindex(pd.MultiIndex.from_arrays([rows.year, ages])).to_numpy()
    units = {role: found[1] for role, name in chosen.items() if (found := said[name]) and found[1]}
    # Not routine: files and sheets are matched by guesswork, which the user must be able to check.
    readings = [
        Notice(f"{kind.lower()}_role", f"{kind} '{name}' is read as {role}.")
        for role, name in chosen.items()
    ]
    return Found(rows, units, readings)
