"""A configured stock, and the files that hold its series and its area."""

from collections.abc import Mapping
from typing import Any

Stock = dict[str, Any]
POLYGON_SUFFIXES = (".geojson", ".json", ".shp")
# A newer assessment has its own years and scale, so these are never taken over from the frozen one.
NOT_INHERITED = {
    "first_year": None,
    "last_year": None,
    "spr0_kg": None,
    "spr_from": None,
    "year_shift": 0,
}


def polygon_file(stock: Stock) -> str | None:
    """The file that `areas` names, if it does not hold FAO codes."""
    return stock["areas"] if stock["areas"].lower().endswith(POLYGON_SUFFIXES) else None


def series_files(stock: Stock, sources: Mapping[str, Any]) -> list[str]:
    """The files that hold a stock's series, as SOURCE/NAME."""
    patterns = sources[stock["source"]]["series"]
    return [f"{stock['source']}/{name.format(id=stock['source_id'])}" for name in patterns]
