"""Each stock's habitat on a map of its own, so that it can be judged."""

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from gadid.figures import style
from gadid.studies.species.figures.stocks import LAND, SHELF

KINDS = {
    "Deep sea": "white",
    "Other sea above 300 m": SHELF,
    "Land": LAND,
    "Habitat": style.BLUE,
    "Left out by the correction": style.RED,
    "Added by the correction": style.GREEN,
}
DEEP, SHALLOW, DRY, KEPT, LEFT_OUT, ADDED = range(len(KINDS))
MARGIN_DEG = 1.5


def stock_areas(
    panel: pd.DataFrame, floor: pd.DataFrame, corrected: pd.DataFrame, backdrop: pd.DataFrame
) -> Figure:
    """`corrected` has the habitat's nodes of each stock that has a correction."""
    names = panel.groupby("stock")["name"].first()
    names = names[names.index.isin(floor.stock)]
    depth = backdrop.pivot(index="lat", columns="lon", values="depth_m")
    ground = np.select([depth <= 0, depth <= 300], [DRY, SHALLOW], DEEP)
    figure, axes = style.small_multiples(list(names), "Longitude (°E)", "Latitude (°N)")
    for ax, stock in zip(axes, names.index, strict=False):
        habitat = _cells(depth, floor[floor.habitat & (floor.stock == stock)])
        after = _cells(depth, corrected[corrected.stock == stock])
        after = after if after.any() else habitat
        kinds = np.select([habitat & after, habitat, after], [KEPT, LEFT_OUT, ADDED], ground)
        lats, lons = (
            _around(axis, (habitat | after).any(axis=other))
            for axis, other in ((depth.index, 1), (depth.columns, 0))
        )
        lat, lon = depth.index[lats], depth.columns[lons]
        ax.imshow(
            kinds[np.ix_(lats, lons)],
            cmap=ListedColormap(list(KINDS.values())),
            vmin=0,
            vmax=len(KINDS) - 1,
            origin="lower",
            extent=(lon[0], lon[-1], lat[0], lat[-1]),
            aspect=1 / np.cos(np.radians(np.mean(lat))),
        )
        ax.locator_params(nbins=3, integer=True)
    shown = list(KINDS)[SHALLOW : None if corrected.stock.isin(names.index).any() else LEFT_OUT]
    keys = [Patch(color=KINDS[kind], label=kind) for kind in shown]
    figure.legend(handles=keys, loc="outside upper center", ncols=len(keys))
    return figure


def _cells(depth: pd.DataFrame, nodes: pd.DataFrame) -> np.ndarray:
    cells = np.zeros(depth.shape, bool)
    row = depth.index.get_indexer(nodes.lat, method="nearest")
    cells[row, depth.columns.get_indexer(nodes.lon, method="nearest")] = True
    return cells


def _around(axis: pd.Index, is_used: np.ndarray) -> np.ndarray:
    return (axis >= axis[is_used].min() - MARGIN_DEG) & (axis <= axis[is_used].max() + MARGIN_DEG)
