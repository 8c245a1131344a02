"""Readers of area polygons, in degrees of longitude and latitude."""

from pathlib import Path

import shapefile
import shapely
from shapely.geometry import shape


def read_fao_areas(path: Path) -> dict[str, shapely.Geometry]:
    """FAO fishing areas by code. Their levels overlap, and they include land."""
    with shapefile.Reader(str(path), encoding="latin-1") as reader:
        return {
            item.record["F_CODE"]: shape(item.shape.__geo_interface__)
            for item in reader.iterShapeRecords()
        }
