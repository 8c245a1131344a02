"""The map from which a reader picks a stock, as shapes for an SVG that needs no script."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely
from contourpy import contour_generator

from gadid.ocean.habitat import habitat_centres

WIDTH = 900
DOT_RADIUS = 12
MARGIN_DEG = (9, 3)
# The map is at least this many times as wide as it is high.
WIDEST_SHAPE = 1.6
SHELF_M = 300
# In the map's own units, in which it is WIDTH wide.
SMALLEST_DETAIL = 0.8


@dataclass(frozen=True)
class StockMap:
    """`land` and `shelf` are SVG paths, and `dots` has the x and y of each stock's label."""

    height: int
    land: str
    shelf: str
    dots: dict[str, tuple[int, int]]
    width: int = WIDTH
    radius: int = DOT_RADIUS


def stock_map(floor: pd.DataFrame, backdrop: pd.DataFrame, labels: Mapping[str, str]) -> StockMap:
    centres = habitat_centres(floor[floor.stock.isin(labels)])[["lon", "lat"]]
    depth_m = backdrop.pivot(index="lat", columns="lon", values="depth_m")
    known = np.array([depth_m.columns[[0, -1]], depth_m.index[[0, -1]]]).T
    west, south = np.maximum(centres.min() - MARGIN_DEG, known[0])
    east, north = np.minimum(centres.max() + MARGIN_DEG, known[1])
    shrinking = np.cos(np.radians((south + north) / 2))
    scale = WIDTH / max((east - west) * shrinking, WIDEST_SHAPE * (north - south))
    width, height = round((east - west) * shrinking * scale), round((north - south) * scale)

    def projected(lon_lat: np.ndarray) -> np.ndarray:
        return (lon_lat - [west, north]) * [shrinking * scale, -scale]

    shown = depth_m.loc[south:north, west:east]
    contours = contour_generator(shown.columns, shown.index, shown, fill_type="OuterOffset")

    def shallower_than(limit_m: float) -> str:
        shapes = zip(*contours.filled(-np.inf, limit_m), strict=True)
        rings = (ring for corners, starts in shapes for ring in np.split(corners, starts[1:-1]))
        return "".join(_path(projected(ring)) for ring in rings)

    places = spread_out(projected(centres.to_numpy()), 2 * DOT_RADIUS + 1)
    dots = {
        labels[stock]: (round(x), round(y))
        for stock, (x, y) in zip(centres.index, places, strict=True)
    }
    return StockMap(height, shallower_than(0), shallower_than(SHELF_M), dots, width)


def spread_out(points: np.ndarray, gap: float, rounds: int = 200) -> np.ndarray:
    """Push points apart until none is within `gap` of another, since stocks can share a sea."""
    turns = np.arange(len(points))
    points = points + 0.1 * np.column_stack([np.cos(turns), np.sin(turns)])
    for _ in range(rounds):
        offsets = points[:, None] - points
        distances = np.linalg.norm(offsets, axis=2, keepdims=True).clip(1e-9)
        points = points + (offsets / distances * (gap - distances).clip(0) / 3).sum(axis=1)
    return points


def _path(ring: np.ndarray) -> str:
    if np.ptp(ring, axis=0).max() < 4 * SMALLEST_DETAIL:
        return ""
    corners = shapely.LineString(ring).simplify(SMALLEST_DETAIL, preserve_topology=False).coords
    return f"M{' '.join(f'{x:.1f} {y:.1f}' for x, y in corners)}Z"
