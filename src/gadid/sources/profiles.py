"""Readers of temperature profiles, in pieces. Each gives good samples only, with COLUMNS.

A piece's `attrs["left_out"]` counts the file's rows that it lost, for whatever reason.
"""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import IO

import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.text import marked_encoding
from gadid.intake.numbers import MISSING

COLUMNS = ["year", "month", "day", "hour", "lat", "lon", "depth_m", "temperature_c"]
PIECE_ROWS = 200_000
HEADER_WITHIN_LINES = 5000
METRES_PER_DECIBAR = 0.992
PLAUSIBLE_C = (-2.5, 40)
WGOH_BAD_FLAGS = [4, 9]
# A day or hour of 0 stands for one that is not given.
RANGES = {
    "year": (1800, date.today().year),
    "month": (1, 12),
    "day": (0, 31),
    "hour": (0, 24),
    "lat": (-90, 90),
    "lon": (-180, 360),
    "depth_m": (-10, 11_000),
}
MISSING_CODES = [-9, -99, -99.9, -99.99, -999, -999.9, -9999, 99, 999, 9999]
# In ODV's compact form, only a cast's first row has these.
STATION_FIELDS = (
    r"Cruise|Station|Type|yyyy|mon/day|hh:mm|Year|Month|Day|Hour|Minute|Longitude|Latitude"
)


def read_profiles(path: Path) -> Iterator[pd.DataFrame]:
    """An ICES export (or a zip of them), a WGOH submission or an AZMP table, told by its header."""
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            for name in archive.namelist():
                if name.lower().endswith(".csv"):
                    with archive.open(name) as member:
                        yield from _pieces(member, path)
    else:
        with path.open("rb") as file:
            yield from _pieces(file, path)


def _pieces(file: IO[bytes], path: Path) -> Iterator[pd.DataFrame]:
    encoding = marked_encoding(file.read(2000)) or "utf-8-sig"
    file.seek(0)
    text = io.TextIOWrapper(file, encoding, errors="replace")
    for header_line in range(1, HEADER_WITHIN_LINES):  # noqa: B007 (used after the loop)
        line = text.readline()
        readers = [reader for mark, reader in FORMATS.items() if mark in line]
        if readers and not line.startswith("//"):
            break
    else:
        raise GadidError(
            f"{path} is not an ICES, WGOH or AZMP file of profiles. See docs/methods/data.md."
        )
    delimiter = max(",;\t", key=line.count)
    headers = (name.strip(' "\r\n') for name in line.split(delimiter))
    names = [name or f"column {k}" for k, name in enumerate(headers, start=1)]
    options = {"skipinitialspace": True, "index_col": False, "dtype": str, "chunksize": PIECE_ROWS}
    # Cells beyond the header are lost either way, and `_samples` finds rows that are out of step.
    pieces = pd.read_csv(
        text,
        sep=delimiter,
        names=names,
        usecols=range(len(names)),
        skip_blank_lines=False,
        **options,
    )
    try:
        for piece in _expanded(pieces) if readers[0] is _ices else pieces:
            samples = _samples(readers[0](piece)[COLUMNS], header_line)
            # A blank line has only the station fields that it took from above.
            is_row = piece.loc[:, ~piece.columns.str.match(STATION_FIELDS)].notna().any(axis=1)
            samples.attrs["left_out"] = int(is_row.sum()) - len(samples)
            yield samples
    except (KeyError, ValueError) as error:
        raise GadidError(
            f"{path} cannot be read ({error}). Use the file as it was exported."
        ) from None


def _samples(cells: pd.DataFrame, header_line: int) -> pd.DataFrame:
    """An impossible date or place means that the columns are out of step, so it is an error."""
    if cells[["depth_m", "temperature_c"]].map(lambda cell: "," in str(cell)).any(axis=None):
        raise ValueError("it has decimal commas")
    samples = cells.apply(pd.to_numeric, errors="coerce").astype(float)

    def refuse(name: str, is_wrong: pd.Series) -> None:
        if is_wrong.any():
            row = is_wrong.idxmax()
            raise ValueError(f"row {header_line + row + 1}: its {name} is {cells[name][row]}")

    is_missing = cells.temperature_c.fillna("").str.strip().str.lower().isin(MISSING)
    refuse("temperature_c", samples.temperature_c.isna() & ~is_missing)
    samples = samples[samples.temperature_c.notna() & ~samples.temperature_c.isin(MISSING_CODES)]
    for name, (lowest, highest) in RANGES.items():
        is_outside = ~samples[name].between(lowest, highest) & cells[name][samples.index].notna()
        refuse(name, is_outside & ~samples[name].isin(MISSING_CODES))
        samples[name] = samples[name].mask(is_outside)
    months = pd.to_datetime(samples[["year", "month"]].assign(day=1), errors="coerce")
    refuse("day", samples.day > months.dt.days_in_month)
    samples["lon"] = samples.lon.mask(samples.lon > 180, samples.lon - 360)
    is_plausible = samples.temperature_c.between(*PLAUSIBLE_C)
    if is_plausible.mean() < 0.5:
        raise ValueError("most of its temperatures are not those of the sea in °C")
    return samples[is_plausible & (samples.depth_m >= 0)].fillna({"day": 0, "hour": 0}).dropna()


def _expanded(pieces: Iterable[pd.DataFrame]) -> Iterator[pd.DataFrame]:
    """A row with no station fields at all takes those of the row above."""
    above = pd.DataFrame()
    for piece in pieces:
        fields = pd.concat([above, piece.loc[:, piece.columns.str.match(STATION_FIELDS)]])
        starts = pd.Series(range(len(fields))).where(fields.notna().any(axis=1).to_numpy())
        fields = fields.iloc[starts.ffill().fillna(0).astype(int)][len(above) :]
        above = fields[-1:]
        yield piece.assign(**fields.set_axis(piece.index))


def _from_pressure(decibars: pd.Series) -> pd.Series:
    numbers = pd.to_numeric(decibars)
    return numbers.where(numbers < 0, numbers * METRES_PER_DECIBAR)  # Codes keep their value.


def _wgoh(piece: pd.DataFrame) -> pd.DataFrame:
    good = piece[~pd.to_numeric(piece["Temp Flag"], errors="coerce").isin(WGOH_BAD_FLAGS)]
    names = {"Dec Lat": "lat", "Dec Lon": "lon", "Temp": "temperature_c"}
    depth_m = _from_pressure(good["Pressure"])
    return good.rename(columns=names).rename(columns=str.lower).assign(depth_m=depth_m)


def _azmp(piece: pd.DataFrame) -> pd.DataFrame:
    names = {
        "latitude": "lat",
        "longitude": "lon",
        "depth": "depth_m",
        "sea_temperature": "temperature_c",
    }
    return piece.rename(columns=names).assign(hour=0)


def _ices(piece: pd.DataFrame) -> pd.DataFrame:
    def named(pattern: str) -> str:
        found = [name for name in piece if re.match(pattern, name)]
        if not found:
            raise KeyError(f"no column like {pattern}")
        return found[0]

    has_depth = any(re.match(r"Depth [(\[]", name) for name in piece)
    level, temperature = (
        named(r"Depth [(\[]" if has_depth else r"PRES|Pressure"),
        named("TEMP|Temperature"),
    )
    for column in (level, temperature):
        for flag in (f"QV:ODV:{column}", f"QV:ODV:{column.partition(' [')[0]}"):
            if flag in piece:
                piece = piece[pd.to_numeric(piece[flag], errors="coerce") == 0]
    return _ices_dates(piece).assign(
        lat=piece[named("Latitude")],
        lon=piece[named("Longitude")],
        depth_m=piece[level] if has_depth else _from_pressure(piece[level]),
        temperature_c=piece[temperature],
    )


def _ices_dates(piece: pd.DataFrame) -> pd.DataFrame:
    """As text, because hour 24 and dates with no day both occur."""
    if "mon/day/yr" in piece:
        written = (
            piece["mon/day/yr"]
            + " "
            + piece.reindex(columns=["hh:mm"]).fillna("")["hh:mm"].astype(str)
        )
        parts = written.str.extract(r"(\d+)/(\d+)/(\d+) (\d+)?")[[2, 0, 1, 3]]
    elif iso := next((name for name in piece if name.startswith("yyyy-mm-dd")), None):
        written = piece[iso]
        parts = written.str.extract(r"(\d{4})-(\d\d)(?:-(\d\d))?(?:[T ](\d\d))?")
    else:
        written = piece["Year"]
        parts = piece[["Year", "Month"]].join(piece.reindex(columns=["Day", "Hour"]))
    parts = parts.set_axis(COLUMNS[:4], axis=1)
    # A date that cannot be read stands as the year, so that it is refused and not passed over.
    return parts.assign(year=parts.year.fillna(written))


FORMATS: dict[str, Callable[[pd.DataFrame], pd.DataFrame]] = {
    "Temp Flag": _wgoh,
    "sea_temperature": _azmp,
    "Latitude [degrees_north]": _ices,
}
