"""Readers of area polygons, in degrees of longitude and latitude."""

import struct
from pathlib import Path

import shapefile
import shapely
from shapely.geometry import shape

from gadid.core.errors import GadidError
from gadid.core.text import read_text


def read_fao_areas(path: Path) -> dict[str, shapely.Geometry]:
    """FAO fishing areas by code. Their levels overlap, and they include land."""
    with shapefile.Reader(str(path), encoding="latin-1") as reader:
        return {
            item.record["F_CODE"]: shape(item.shape.__geo_interface__)
            for item in reader.iterShapeRecords()
        }


def read_polygons(path: Path) -> shapely.Geometry:
    """A user's GeoJSON file or shapefile, as one shape."""
    try:
        if path.suffix.lower() == ".shp":
            with shapefile.Reader(str(path)) as reader:
                parts = [shape(part.__geo_interface__) for part in reader.iterShapes()]
        else:
            parts = [shapely.from_geojson(read_text(path))]
    except (shapefile.ShapefileException, shapely.errors.ShapelyError, struct.error):
        raise GadidError(
            f"{path} is not a sound GeoJSON file or shapefile. Export it again."
        ) from None
    region = shapely.union_all(shapely.make_valid(parts))
    if not region.area or not shapely.box(-180, -90, 180, 90).covers(region):
        raise GadidError(f"{path} must hold polygons in degrees of longitude (±180) and latitude.")
    return region
