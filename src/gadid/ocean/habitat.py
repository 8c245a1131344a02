"""The sea floor of each stock's area, and the part of it that is habitat."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import shapely
import xarray as xr

from gadid.core.errors import GadidError, suggest
from gadid.sources.stocks import Stock, boxes_left_out, polygon_file

EARTH_RADIUS_KM = 6371.0
# Area borders often run along grid lines. This nudge puts such a node in one area, not two or none.
NUDGE_DEG = 1e-5
# The depth grid is of bedrock, which under Greenland's ice is below sea level, and FAO's areas
# include land. This outline stays well inland of every fjord.
INLAND_ICE = shapely.Polygon(
    [(-48, 66.8), (-40, 67.5), (-33, 70), (-30, 76), (-30, 80), (-45, 80.5), (-55, 78), (-50, 73)]
)


def stock_region(stock: Stock, areas: Mapping[str, shapely.Geometry]) -> shapely.Geometry:
    """The union of a stock's areas, cut to its latitude limits."""
    codes = [stock["areas"]] if polygon_file(stock) else stock["areas"].split()
    for code in codes:
        if code not in areas:
            raise GadidError(
                f"stocks.csv: {stock['stock']}: areas: '{code}' is not an FAO code. "
                f"{suggest(code, areas)}"
            )
    union = shapely.union_all([shapely.make_valid(areas[code]) for code in codes])
    return union & shapely.box(-180, stock["min_lat"], 180, stock["max_lat"])


def sea_floor(
    stocks: Sequence[Stock], areas: Mapping[str, shapely.Geometry], depth_m: xr.DataArray
) -> pd.DataFrame:
    """Every sea node of the depth grid in each stock's region, with the area that it stands for."""
    floors = []
    for stock in stocks:
        floor = _nodes(stock_region(stock, areas), depth_m)
        floor["habitat"] = floor.depth_m.between(stock["min_depth_m"], stock["max_depth_m"])
        if not floor.habitat.any():
            raise GadidError(
                f"{stock['stock']} has no sea floor at {stock['min_depth_m']:g}-"
                f"{stock['max_depth_m']:g} m in {stock['areas']}. Check its areas, or give its "
                "latitudes, min_depth_m and max_depth_m in config/stocks.csv."
            )
        floors.append(floor.assign(stock=stock["stock"]))
    return pd.concat(floors, ignore_index=True)


def corrected_habitat(
    stocks: Sequence[Stock], areas: Mapping[str, shapely.Geometry], depth_m: xr.DataArray
) -> pd.DataFrame:
    """The habitat's nodes of each stock that has `corrected_max_lat` or `corrected_without`."""
    corrected = []
    for stock in stocks:
        max_lat, boxes = stock.get("corrected_max_lat"), boxes_left_out(stock)
        if max_lat is None and not boxes:
            continue
        region = stock_region(stock if max_lat is None else stock | {"max_lat": max_lat}, areas)
        floor = _nodes(region - shapely.union_all([shapely.box(*box) for box in boxes]), depth_m)
        habitat = floor[floor.depth_m.between(stock["min_depth_m"], stock["max_depth_m"])]
        if habitat.empty:
            raise GadidError(
                f"stocks.csv: {stock['stock']} has no habitat left in its corrected area. "
                "Check corrected_max_lat and corrected_without, or empty them."
            )
        corrected.append(habitat.assign(stock=stock["stock"]))
    none = pd.DataFrame(columns=["stock", "lon", "lat", "area_km2"], dtype=float)
    return pd.concat(corrected, ignore_index=True) if corrected else none


def areas_km2(nodes: pd.DataFrame) -> dict[str, float]:
    """By stock."""
    return {str(stock): km2 for stock, km2 in nodes.groupby("stock").area_km2.sum().round().items()}


def habitat_table(
    floor: pd.DataFrame, published: pd.DataFrame, corrected_km2: Mapping[str, float] | None = None
) -> pd.DataFrame:
    """Each stock's habitat area, beside the paper's where there is one, and the corrected one."""
    computed = floor[floor.habitat].groupby("stock", sort=False).area_km2.sum().round()
    table = pd.DataFrame({"computed_km2": computed})
    table["published_km2"] = published.set_index("stock").habitat_km2
    table["ratio"] = table.computed_km2 / table.published_km2
    table["corrected_km2"] = pd.Series(corrected_km2, dtype=float)
    return table.fillna({"corrected_km2": computed}).reset_index()


def habitat_centres(floor: pd.DataFrame) -> pd.DataFrame:
    """By stock, the node of its habitat that is nearest to the middle."""
    habitat = floor[floor.habitat]
    offsets = habitat[["lon", "lat"]] - habitat.groupby("stock")[["lon", "lat"]].transform("median")
    middlemost = (offsets**2).sum(axis=1).groupby(habitat.stock).idxmin()
    return habitat.loc[middlemost].set_index("stock")


def outlines(stocks: Sequence[Stock], areas: Mapping[str, shapely.Geometry]) -> pd.DataFrame:
    """The corners of each stock's region, ring by ring, for the map."""
    rings = []
    for stock in stocks:
        parts = shapely.get_rings(shapely.get_parts(stock_region(stock, areas)))
        corners, ring = shapely.get_coordinates(parts, return_index=True)
        rings.append(
            pd.DataFrame(corners, columns=["lon", "lat"]).assign(stock=stock["stock"], ring=ring)
        )
    return pd.concat(rings, ignore_index=True)


def backdrop(floor: pd.DataFrame, depth_m: xr.DataArray, margin_deg: float = 8) -> pd.DataFrame:
    """The depth grid around all stocks, for the map."""
    window = {
        axis: slice(floor[axis].min() - margin_deg, floor[axis].max() + margin_deg)
        for axis in ("lon", "lat")
    }
    return depth_m.sel(window).to_dataframe("depth_m").reset_index()


def _nodes(region: shapely.Geometry, depth_m: xr.DataArray) -> pd.DataFrame:
    west, south, east, north = np.nan_to_num(region.bounds)
    window = depth_m.sel(lon=slice(west, east), lat=slice(south, north))
    nodes = window.to_dataframe("depth_m").reset_index()
    nodes[["lon", "lat"]] += NUDGE_DEG
    shapely.prepare(region)
    nodes = nodes[(nodes.depth_m > 0) & shapely.contains_xy(region, nodes.lon, nodes.lat)]
    nodes = nodes[~shapely.contains_xy(INLAND_ICE, nodes.lon, nodes.lat)]
    height, width = (np.radians(float(axis[1] - axis[0])) for axis in (depth_m.lat, depth_m.lon))
    band_km2 = 2 * EARTH_RADIUS_KM**2 * np.sin(height / 2) * width
    return nodes.assign(area_km2=band_km2 * np.cos(np.radians(nodes.lat)))
