"""Readers of temperature profiles, in pieces. Each gives good samples only, with COLUMNS."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO

import pandas as pd

from gadid.core.errors import GadidError

COLUMNS = ["year", "month", "day", "hour", "lat", "lon", "depth_m", "temperature_c"]
PIECE_ROWS = 200_000
HEADER_WITHIN_LINES = 5000
METRES_PER_DECIBAR = 0.992
PLAUSIBLE_C = (-2.5, 40)
WGOH_BAD_FLAGS = [4, 9]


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
    text = io.TextIOWrapper(file, encoding="utf-8-sig", errors="replace")
    for _ in range(HEADER_WITHIN_LINES):
        line = text.readline()
        readers = [reader for mark, reader in FORMATS.items() if mark in line]
        if readers and not line.startswith("//"):
            break
    else:
        raise GadidError(f"{path} is not an ICES, WGOH or AZMP file of profiles. See docs/data.md.")
    delimiter = max(",;\t", key=line.count)
    names = [name.strip(' "\r\n') for name in line.split(delimiter)]
    options = {"skipinitialspace": True, "index_col": False, "dtype": str, "chunksize": PIECE_ROWS}
    try:
        for piece in pd.read_csv(text, sep=delimiter, names=names, **options):
            cells = readers[0](piece)[COLUMNS]
            if (
                cells[["depth_m", "temperature_c"]]
                .astype(str)
                .map(lambda cell: "," in str(cell))
                .any(axis=None)
            ):
                raise ValueError("it has decimal commas")
            samples = cells.apply(pd.to_numeric, errors="coerce").fillna({"day": 0, "hour": 0})
            yield samples[
                samples.temperature_c.between(*PLAUSIBLE_C) & (samples.depth_m >= 0)
            ].dropna()
    except (KeyError, ValueError) as error:
        raise GadidError(
            f"{path} cannot be read ({error}). Use the file as it was exported."
        ) from None


def _wgoh(piece: pd.DataFrame) -> pd.DataFrame:
    good = piece[~pd.to_numeric(piece["Temp Flag"], errors="coerce").isin(WGOH_BAD_FLAGS)]
    names = {"Dec Lat": "lat", "Dec Lon": "lon", "Temp": "temperature_c"}
    depth_m = pd.to_numeric(good["Pressure"]) * METRES_PER_DECIBAR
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

    has_depth = any(name.startswith("Depth (") for name in piece)
    level, temperature = (
        named(r"Depth \(" if has_depth else r"PRES|Pressure"),
        named("TEMP|Temperature"),
    )
    for column in (level, temperature):
        for flag in (f"QV:ODV:{column}", f"QV:ODV:{column.partition(' [')[0]}"):
            if flag in piece:
                piece = piece[pd.to_numeric(piece[flag], errors="coerce") == 0]
    # Read as text, because hour 24 and dates with no day both occur.
    parts = piece[named("yyyy-mm-dd")].str.extract(r"(\d{4})-(\d\d)(?:-(\d\d))?(?:T(\d\d))?")
    return parts.set_axis(COLUMNS[:4], axis=1).assign(
        lat=piece[named("Latitude")],
        lon=piece[named("Longitude")],
        depth_m=pd.to_numeric(piece[level]) * (1 if has_depth else METRES_PER_DECIBAR),
        temperature_c=piece[temperature],
    )


FORMATS: dict[str, Callable[[pd.DataFrame], pd.DataFrame]] = {
    "Temp Flag": _wgoh,
    "sea_temperature": _azmp,
    "Latitude [degrees_north]": _ices,
}
