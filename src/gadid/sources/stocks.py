"""A configured stock, and the files that hold its series and its area."""

from collections.abc import Mapping
from typing import Any

from gadid.core.errors import GadidError

Stock = dict[str, Any]
TONNES = {"t": 1.0, "kt": 1e3}
THOUSANDS = {"individuals": 1e-3, "thousands": 1.0, "millions": 1e3}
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
    areas = stock["areas"] or ""
    return areas if areas.lower().endswith(POLYGON_SUFFIXES) else None


def boxes_left_out(stock: Stock) -> list[tuple[float, float, float, float]]:
    """West, south, east and north of each box that the stock's corrected area leaves out."""
    text, boxes = stock.get("corrected_without"), []
    for box in text.split("/") if text else []:
        try:
            west, south, east, north = map(float, box.split())
            is_box = -180 <= west < east <= 180 and -90 <= south < north <= 90
        except ValueError:
            is_box = False
        if not is_box:
            raise GadidError(
                f"stocks.csv: {stock['stock']}: corrected_without: '{box.strip()}' is not a box. "
                "Give WEST SOUTH EAST NORTH in degrees, such as -11 70 -5 72, with / between boxes."
            )
        boxes.append((west, south, east, north))
    return boxes


def sag_sources(sources: Mapping[str, Any]) -> list[str]:
    """The sources that hold a year of ICES' assessments."""
    return [name for name, source in sources.items() if source.get("format") == "sag"]


def series_files(stock: Stock, sources: Mapping[str, Any]) -> list[str]:
    """The files that hold a stock's series, as SOURCE/NAME."""
    patterns = sources[stock["source"]]["series"]
    return [f"{stock['source']}/{name.format(id=stock['source_id'])}" for name in patterns]
