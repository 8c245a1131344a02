"""Readers of gridded depth and temperature. All give `lat` and `lon`, ascending, in ±180°."""

from pathlib import Path

import xarray as xr


def read_depth(path: Path) -> xr.DataArray:
    """ETOPO1 as metres below sea level; land is negative."""
    return -standard_grid(xr.load_dataset(path, engine="netcdf4")["z"])


def read_sst(path: Path) -> xr.DataArray:
    """Monthly surface temperature (°C) of COBE or ERSST, by time."""
    return standard_grid(xr.load_dataset(path, engine="netcdf4")["sst"])


def read_sst_climatology(path: Path) -> xr.DataArray:
    """The ERSST climatology (°C), by month."""
    sst = xr.load_dataset(path, engine="netcdf4", decode_times=False)["sst"]
    return standard_grid(sst.rename(time="month").assign_coords(month=range(1, 13)))


def read_atlas(path: Path) -> xr.DataArray:
    """The ocean atlas (°C), by month and depth."""
    atlas = xr.load_dataset(path, engine="netcdf4", decode_times=False)["TEMP"]
    atlas = atlas.rename(dict(zip(atlas.dims, ["month", "depth_m", "lat", "lon"], strict=True)))
    return standard_grid(atlas.assign_coords(month=range(1, 13)))


def standard_grid(grid: xr.DataArray) -> xr.DataArray:
    """Wrap longitude, drop a meridian that is held twice, and sort both axes."""
    lon = ((grid.lon.astype(float) + 180) % 360 - 180).round(6)
    grid = grid.assign_coords(lon=lon, lat=grid.lat.astype(float).round(6))
    return grid.drop_duplicates("lon").sortby(["lat", "lon"])
