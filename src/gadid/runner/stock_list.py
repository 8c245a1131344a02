"""Read and check stocks.csv, and the newer assessments that assessments.csv lays on it."""

import csv
import io
import re
from contextlib import suppress
from math import isfinite
from pathlib import Path
from typing import Any

from gadid.core.errors import GadidError, suggest
from gadid.core.text import read_text
from gadid.intake.area_names import CODES, fao_codes
from gadid.runner.schemas import Config, schema_of, validate
from gadid.sources.stocks import NOT_INHERITED, Stock, boxes_left_out, polygon_file, series_files

LIMITS = [("min_lat", "max_lat"), ("min_lat", "corrected_max_lat"), ("min_depth_m", "max_depth_m")]


def read_stocks(path: Path, sources: Config) -> list[Stock]:
    """Every row, with each empty column filled by its default.

    A row with no source describes a stock of the user's table, and keeps its own cells as `stated`.
    """
    defaults = {
        key: column.get("default") for key, column in schema_of("stocks")["properties"].items()
    }
    stocks = [
        defaults | {"name": row["stock"]} | row | ({} if "source" in row else {"stated": row})
        for row in _rows(path, ["species", "areas"])
    ]
    if not stocks:
        raise GadidError(f"{path}: it lists no stocks. Add a row, or delete the file.")
    for stock in stocks:
        where = f"{path}: {stock['stock']}"
        _check(stock, sources, where)
        if stock["source"] and (stock["spr0_kg"] is None) == (stock["spr_from"] is None):
            raise GadidError(f"{where}: fill exactly one of spr0_kg and spr_from.")
    return stocks


def with_assessments(stocks: list[Stock], path: Path, sources: Config) -> list[Stock]:
    """The stocks under their newest frozen assessments. Each keeps its old row as `frozen`."""
    newer = {row["stock"]: row for row in _rows(path, [])}
    updated = []
    for stock in stocks:
        row = newer.get(stock["stock"], {})
        updated.append(stock | (NOT_INHERITED if "source" in row else {}) | row | {"frozen": stock})
        _check(updated[-1], sources, f"{path}: {stock['stock']}")
    return updated


def _rows(path: Path, with_source: list[str]) -> list[Stock]:
    schema = schema_of("stocks")
    schema["dependentRequired"]["source"] += with_source
    text = read_text(path)
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    lines = csv.DictReader(io.StringIO(text, newline=None), delimiter=delimiter, restval="")
    rows: dict[str, Stock] = {}
    for cells in lines:
        where = f"{path}: line {lines.line_num}"
        if any(cells.pop(None, [])):
            raise GadidError(
                f"{where}: it has more cells than the header. Quote any name with a comma."
            )
        trimmed = {key.strip().lower(): cell.strip() for key, cell in cells.items() if cell.strip()}
        if row := {
            key: _parse(cell, schema["properties"].get(key, {})) for key, cell in trimmed.items()
        }:
            validate(row, schema, where)
            if "areas" in row and not polygon_file(row):
                row["areas"] = _in_fao_codes(row["areas"])
            if rows.setdefault(row["stock"], row) is not row:
                raise GadidError(f"{where}: {row['stock']} is listed twice. Keep one.")
    return list(rows.values())


def _in_fao_codes(areas: str) -> str:
    """Any other code, such as one of the Pacific, is checked against FAO's polygons themselves."""
    if not set(areas.split()) <= set(CODES) and not re.search(r"(^| )(?!2[17]\.)\d\d(\.|$)", areas):
        with suppress(GadidError):
            return " ".join(fao_codes(areas))
    return areas


def _parse(text: str, column: Config) -> Any:
    """The cell as its column's type, or unchanged so that the schema reports it."""
    if column.get("type") in ("integer", "number"):
        with suppress(ValueError):
            if isfinite(number := float(text)):
                return int(number) if column["type"] == "integer" and number % 1 == 0 else number
    return text


def _check(stock: Stock, sources: Config, where: str) -> None:
    if stock["source"]:
        known = [name for name, source in sources.items() if "series" in source]
        if stock["source"] not in known:
            raise GadidError(f"{where}: source: unknown. {suggest(stock['source'], known)}")
        for file in series_files(stock, sources):
            if file.partition("/")[2] not in sources[stock["source"]]["files"]:
                raise GadidError(
                    f"{where}: source_id: add {file} to sources.yaml, with its sha256."
                )
    if (polygons := polygon_file(stock)) and not Path(polygons).is_file():
        raise GadidError(
            f"{where}: areas: there is no file {polygons}. Give its path from the run's folder."
        )
    boxes_left_out(stock)
    for low, high in LIMITS:
        # With no areas in the row, an empty depth may yet be the species' own.
        is_settled = stock["areas"] or {low, high} <= stock["stated"].keys()
        if is_settled and stock.get(high) is not None and stock[low] >= stock[high]:
            raise GadidError(f"{where}: {low} must be less than {high}.")
