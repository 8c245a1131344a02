"""Read a temperature series that subsurface.yaml describes: hauls, a station, or yearly values."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError, suggest
from gadid.intake.cells import Cells, cells_of
from gadid.intake.headers import SEA_TEMPERATURE_C
from gadid.intake.missing_codes import without_codes
from gadid.intake.numbers import MISSING, parse_numbers
from gadid.intake.r_files import read_r, read_r_frames
from gadid.intake.sheets import R_SUFFIXES, read_sheets
from gadid.intake.validity import PLAUSIBLE

Description = Mapping[str, Any]
RANGES = {
    **dict.fromkeys(["year", "decimal_year"], PLAUSIBLE["year"]),
    "month": (1, 12),
    "lat": (-90, 90),
    "lon": (-180, 180),
    "depth": (0, 11_000),
    "temperature": SEA_TEMPERATURE_C,
}
MONTHS = range(1, 13)


def read_samples(
    series: Description, read_frames: Callable[[Path], Mapping[str, pd.DataFrame]] = read_r_frames
) -> pd.DataFrame:
    """Each sample's `year` and `temperature_c`, and any of `month`, `time`, `lat`, `lon` and
    `depth_m`. `time` is the fraction of the year, and any but the temperature may be missing.
    `read_frames` lets series share one slow read.
    """
    paths = [Path(file) for file in series["files"]]
    if "knots_northing_km" in series:
        return _kriged(paths, series["knots_northing_km"])
    tables = [_samples(_cells(path, series, read_frames), series) for path in paths]
    samples = pd.concat(tables, ignore_index=True).dropna(subset="temperature")
    return samples.rename(columns={"temperature": "temperature_c", "depth": "depth_m"})


def _cells(
    path: Path, series: Description, read_frames: Callable[[Path], Mapping[str, pd.DataFrame]]
) -> Cells:
    """The named columns, in the rows that `where` picks."""
    where = series.get("where", {})
    headers = list(dict.fromkeys([*np.hstack(list(series["columns"].values())).tolist(), *where]))
    if path.suffix.lower() in R_SUFFIXES:
        cells = Cells(path, pd.concat(read_frames(path).values(), ignore_index=True), None, [])
    else:
        sheets = read_sheets(path, headers.__contains__)
        found = [cells_of(sheet, headers.__contains__) for sheet in sheets]
        cells = max(found, key=lambda cells: cells.table.columns.isin(headers).sum())
    for header in (header for header in headers if header not in cells.table):
        raise GadidError(
            f"{path} has no column '{header}', which subsurface.yaml names. "
            f"{suggest(header, map(str, cells.table))}"
        )
    cells = replace(cells, table=cells.table[headers])
    for header, wanted in where.items():
        column = cells.table[header]
        cells = cells.only(column.isin(wanted) | column.astype(str).isin(list(map(str, wanted))))
        if cells.table.empty:
            raise GadidError(
                f"{path}: no row has {wanted} in column '{header}'. Correct `where` in "
                f"subsurface.yaml. {suggest(str(wanted[0]), map(str, column.unique()))}"
            )
        # A yearly mean over several areas would jump in a year that lacks one.
        if series["columns"].keys() == {"year", "temperature"}:
            found_in_year = cells.table.groupby(series["columns"]["year"])[header].transform(
                "nunique"
            )
            cells = cells.only(found_in_year == len(wanted))
    cells.refuse_overlong()
    if cells.table.empty:
        raise GadidError(f"{path} has no rows of data. Check the file, and `where` if it has one.")
    cells = replace(cells, table=cells.table.astype(object).where(cells.table.notna(), ""))
    return without_codes(cells, headers, list(map(str, series.get("missing", []))), [])


def _samples(cells: Cells, series: Description) -> pd.DataFrame:
    columns = series["columns"]
    if isinstance(columns["temperature"], list):
        by_month = (
            _samples(cells, {**series, "columns": {**columns, "temperature": header}})
            for header in columns["temperature"]
        )
        samples = pd.concat(by_month, keys=MONTHS, names=["month"]).reset_index("month")
        return samples.assign(time=(samples.month - 0.5) / 12)
    numeric = {role: header for role, header in columns.items() if role != "date"}
    parsed = parse_numbers(cells, list(numeric.values()), series.get("decimal"))
    samples = pd.DataFrame({role: parsed[header] for role, header in numeric.items()})
    for role, header in numeric.items():
        low, high = RANGES[role]
        problem = f"is outside {low} to {high}. If it is a code, list it under `missing`."
        cells.refuse(~samples[role].dropna().between(low, high), header, problem)
    if "date" in columns:
        text = cells.table[columns["date"]].astype(str)
        dates = pd.to_datetime(text.str[:10], format="%Y-%m-%d", errors="coerce")
        problem = "is not a date such as 2020-03-31. Write it so."
        cells.refuse(dates.isna() & ~text.str.lower().isin(MISSING), columns["date"], problem)
        time = (dates.dt.day_of_year - 0.5) / (365 + dates.dt.is_leap_year)
        return samples.assign(year=dates.dt.year, month=dates.dt.month, time=time)
    if "decimal_year" in columns:
        year, time = np.divmod(samples.pop("decimal_year"), 1)
        return samples.assign(year=year, month=np.floor(12 * time) + 1, time=time)
    cells.refuse(
        samples.year.dropna() % 1 != 0, columns["year"], "is not whole. Use `decimal_year`."
    )
    if "month" in columns:
        return samples.assign(time=(samples.month - 0.5) / 12)
    picked_by = cells.table[list(series.get("where", []))]
    keys = pd.concat([samples.drop(columns="temperature"), picked_by], axis=1, ignore_index=True)
    problem = "is repeated. Keep one value a year, or name a `month` or `date` column."
    cells.refuse(keys[samples.notna().all(axis=1)].duplicated(), columns["year"], problem)
    return samples


def _kriged(paths: Sequence[Path], northing_km: Sequence[float]) -> pd.DataFrame:
    """The mean by area of VAST's knots, from files of their values, years and places."""
    values, years, places = map(read_r, paths)
    values = np.asarray(values)
    if (wrong := values[(values < SEA_TEMPERATURE_C[0]) | (values > SEA_TEMPERATURE_C[1])]).size:
        raise GadidError(f"{paths[0]}: {wrong[0]:g} is not a sea temperature. Give them in °C.")
    northing, areas = np.asarray(places["loc_g"])[:, 1], np.asarray(places["a_gl"])[:, 0]
    weights = areas * ((northing_km[0] <= northing) & (northing < northing_km[1]))
    return pd.DataFrame({"year": years, "temperature_c": weights @ values / weights.sum()})
