"""Seasonal temperature over each stock's shelf, from gridded surface products."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
import xarray as xr
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from gadid.core.errors import GadidError
from gadid.core.seasons import season_means
from gadid.ocean.season_names import season_name

# The years that COBE shares with the 1981-2010 climatology of ERSST.
BASELINE = (1981, 2009)
KEYS = ["stock", "extent"]


def extents(floor: pd.DataFrame, shelf_depth_m: float) -> pd.DataFrame:
    """The sea floor twice over: as each stock's `shelf`, and as its `whole` area."""
    shelf = floor[floor.depth_m <= shelf_depth_m]
    if bare := sorted(set(floor.stock) - set(shelf.stock)):
        raise GadidError(
            f"{bare[0]} has no sea floor above {shelf_depth_m:g} m. "
            "Raise temperature.shelf_depth_m in config.yaml."
        )
    return pd.concat([shelf.assign(extent="shelf"), floor.assign(extent="whole")])


def area_means(grids: Iterable[xr.DataArray], floor: pd.DataFrame) -> pd.DataFrame:
    """Means over each stock's extents, a column each, of pieces (step, lat, lon) of one product.

    Each node takes the nearest cell that has data, so a coarse land mask loses no coastal sea.
    """
    groups = floor.groupby(KEYS)
    weights, means = None, []
    for grid in grids:
        values = grid.transpose(..., "lat", "lon").to_numpy().reshape(len(grid), -1)
        if weights is None:
            cells = nearest_cells(grid, np.isfinite(values).all(axis=0), floor)
            share = floor.area_km2 / groups.area_km2.transform("sum")
            shape = (groups.ngroups, values.shape[1])
            weights = csr_array((share, (groups.ngroup(), cells)), shape=shape)
        steps = grid.get_index(grid.dims[0])
        means.append(pd.DataFrame((weights @ values.T).T, steps, groups.size().index))
    return pd.concat(means)


def nearest_cells(grid: xr.DataArray, valid: np.ndarray, points: pd.DataFrame) -> np.ndarray:
    """For each point, the flat index of the nearest valid cell on the sphere."""
    lat, lon = (axis.ravel() for axis in np.meshgrid(grid.lat, grid.lon, indexing="ij"))
    candidates = np.flatnonzero(valid)
    tree = KDTree(_on_sphere(lat[candidates], lon[candidates]))
    return candidates[tree.query(_on_sphere(points.lat.to_numpy(), points.lon.to_numpy()))[1]]


def join_by_anomaly(
    early: pd.DataFrame, late: pd.DataFrame, late_climatology: pd.DataFrame | None = None
) -> pd.DataFrame:
    """Continue `early` with the anomalies of `late`, since the products' levels differ."""
    shift = _climatology(early) - (
        _climatology(late) if late_climatology is None else late_climatology
    )
    late = late[late.index.to_period("M") > early.index.max().to_period("M")]
    return pd.concat([early, late + shift.loc[late.index.month].set_axis(late.index)])


def _climatology(monthly: pd.DataFrame) -> pd.DataFrame:
    baseline = monthly[monthly.index.year.isin(range(BASELINE[0], BASELINE[1] + 1))]
    return baseline.groupby(baseline.index.month).mean()


def layer_mean(grid: xr.DataArray, layer_m: Sequence[float]) -> xr.DataArray:
    """The depth-weighted mean of the layer, or of the part of it above the sea floor."""
    top, bottom = layer_m
    if top == bottom:
        return grid.interp(depth_m=top).drop_vars("depth_m")
    levels = grid.depth_m.to_numpy()
    depths = np.unique([top, bottom, *levels[(levels > top) & (levels < bottom)]])
    # Interpolating at a level would lose it wherever the level below is under the sea floor.
    column = grid.reindex(depth_m=depths).fillna(grid.interp(depth_m=depths))
    slabs = column.rolling(depth_m=2).mean().isel(depth_m=slice(1, None))
    return slabs.weighted(slabs.depth_m.copy(data=np.diff(depths))).mean("depth_m")


def layer_offset(atlas: xr.DataArray, layer_m: Sequence[float]) -> xr.DataArray:
    """What moves surface temperature to the layer, by month."""
    surface = atlas.isel(depth_m=0, drop=True)
    return layer_mean(atlas, layer_m) - surface if any(layer_m) else surface * 0


def seasonal_temperature(
    sst: pd.DataFrame,
    offset: pd.DataFrame,
    months: Sequence[int],
    layer_m: Sequence[float],
    months_by_stock: Mapping[str, Sequence[int]] | None = None,
) -> pd.DataFrame:
    """Each stock's yearly temperature, with the two variants that the sensitivity table uses."""
    seasons: dict[tuple[int, ...], list[str]] = {}
    for stock in sst.columns.unique("stock"):
        seasons.setdefault(tuple((months_by_stock or {}).get(stock, months)), []).append(stock)
    parts = [_one_season(sst[stocks], offset[stocks], own) for own, stocks in seasons.items()]
    table = pd.concat(parts, ignore_index=True)
    moved = f", moved to {layer_m[0]:g}-{layer_m[1]:g} m by a climatology" if any(layer_m) else ""
    names = " or ".join(map(season_name, seasons))
    table.attrs["note"] = f"The temperature proxy is {names} sea surface temperature{moved}"
    return table


def _one_season(sst: pd.DataFrame, offset: pd.DataFrame, months: Sequence[int]) -> pd.DataFrame:
    surface = season_means(sst, months)
    layer = surface + offset.loc[list(months)].mean()
    columns = {
        "temperature_c": layer.xs("shelf", level="extent", axis=1),
        "surface_temperature_c": surface.xs("shelf", level="extent", axis=1),
        "whole_area_temperature_c": layer.xs("whole", level="extent", axis=1),
    }
    table = pd.DataFrame({name: wide.unstack() for name, wide in columns.items()})
    return table.dropna().round(4).reset_index()


def _on_sphere(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    lat, lon = np.radians(lat), np.radians(lon)
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
