"""Readers of stock-recruit series. Each gives `year`, `ssb` and `recruits`, uncorrected."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from gadid.core.errors import GadidError, suggest
from gadid.intake.r_files import read_r_table
from gadid.sources.stocks import Stock, series_files

COLUMNS = ["year", "ssb", "recruits"]
Reader = Callable[[Sequence[Path], str], pd.DataFrame]


def stock_series(stock: Stock, sources: Mapping[str, Any], folder: Path) -> pd.DataFrame:
    """A configured stock's series, from the downloads in `folder`."""
    files = [folder / name for name in series_files(stock, sources)]
    return read_series(sources[stock["source"]]["format"], files, stock["source_id"])


def read_series(file_format: str, files: Sequence[Path], series_id: str) -> pd.DataFrame:
    """One stock's series, a row a year."""
    try:
        series = READERS[file_format](files, series_id)[COLUMNS]
        series = series.astype({"year": int, "ssb": float, "recruits": float})
    except (KeyError, ValueError) as error:
        raise GadidError(
            f"{files[0]} is not in the {file_format} format ({error}). Check config/sources.yaml."
        ) from None
    if (repeated := series.year[series.year.duplicated()]).size:
        raise GadidError(f"{files[0]}: {series_id} has {repeated.iloc[0]} twice. Keep one row.")
    return series.sort_values("year", ignore_index=True)


def select(table: pd.DataFrame, column: str, wanted: str, file: Path | str) -> pd.DataFrame:
    """The rows of one series, from a file that holds many."""
    names = table[column].astype(str).str.strip()
    if not (names == wanted).any():
        raise GadidError(f"{file} has no series '{wanted}'. {suggest(wanted, set(names))}")
    return table[names == wanted]


def _ram(files: Sequence[Path], series_id: str) -> pd.DataFrame:
    rows = select(_csv(files[0]), "stockid", series_id, files[0])
    if rows[["ssb_unit", "recruitment_unit"]].eq("relative").any(axis=None):
        raise GadidError(f"{files[0]}: {series_id} is in relative units. Choose another series.")
    return rows.rename(columns={"recruitment": "recruits"})


def _myers(files: Sequence[Path], series_id: str) -> pd.DataFrame:
    names = [*COLUMNS, "landings", "f"]
    return pd.read_csv(files[0], sep=r"\s+", names=names, na_values=".")


def _keith(files: Sequence[Path], series_id: str) -> pd.DataFrame:
    return select(pd.read_excel(files[0], sheet_name="data"), "Stock", series_id, files[0])


def _mgwg(files: Sequence[Path], series_id: str) -> pd.DataFrame:
    ssb, numbers = (pd.read_csv(file, index_col="Year") for file in files)
    series = pd.DataFrame({"ssb": ssb["SSB"], "recruits": numbers.iloc[:, 0]})
    return series.reset_index(names="year")


def _sag(files: Sequence[Path], series_id: str) -> pd.DataFrame:
    rows = select(_csv(files[0]), "AssessmentKey", series_id, files[0])
    # Recruits of the assessment year and later are assumptions for the forecast.
    estimated = rows.recruitment.where(rows.Year < rows.AssessmentYear)
    return pd.DataFrame({"year": rows.Year, "ssb": rows.SSB, "recruits": estimated})


def _stocksmart(files: Sequence[Path], series_id: str) -> pd.DataFrame:
    rows = select(_stocksmart_table(files[0]), "assessment_id", series_id, files[0])
    wide = rows.pivot(index="year", columns="metric", values="value")
    return wide.rename(columns={"Abundance": "ssb", "Recruitment": "recruits"}).reset_index()


@cache
def _stocksmart_table(file: Path) -> pd.DataFrame:
    table = read_r_table(file)[["assessment_id", "year", "metric", "value"]]
    return table.astype({"assessment_id": "Int64"})


@cache
def _csv(file: Path) -> pd.DataFrame:
    return pd.read_csv(file, encoding="latin-1", low_memory=False)


READERS: dict[str, Reader] = {
    "ram": _ram,
    "myers": _myers,
    "keith": _keith,
    "mgwg": _mgwg,
    "sag": _sag,
    "stocksmart": _stocksmart,
}
