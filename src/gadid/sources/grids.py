"""Readers of gridded depth and temperature. All give `lat` and `lon`, ascending, in ±180°."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import xarray as xr

from gadid.core.errors import GadidError

TEMPERATURE_NAMES = ["temperature", "thetao", "temp", "TEMP", "t_an"]


def read_depth(path: Path) -> xr.DataArray:
    """ETOPO1 as metres below sea level; land is negative."""
    return -standard_grid(xr.load_dataset(path, engine="netcdf4")["z"])


def read_sst(path: Path) -> xr.DataArray:
    """Monthly surface temperature (°C) of COBE or ERSST, by time."""
    return standard_grid(xr.load_dataset(path, engine="netcdf4")["sst"])


def read_long_sst(path: Path, first_year: int = 1950) -> Iterator[xr.DataArray]:
    """The same for a file of many decades, ten years at a time."""
    with xr.open_dataset(path, engine="netcdf4") as dataset:
        sst = dataset["sst"].sel(time=slice(str(first_year), None))
        for start in range(0, sst.sizes["time"], 120):
            yield standard_grid(sst.isel(time=slice(start, start + 120)).load())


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


def read_depth_grid(path: Path, deepest_m: float) -> Iterator[xr.DataArray]:
    """A netCDF grid of temperature by time and depth, such as EN4, in °C and a month at a time."""
    try:
        with xr.open_dataset(path, engine="netcdf4") as dataset:
            grid = dataset[next(name for name in TEMPERATURE_NAMES if name in dataset)]
            grid = grid.rename({dim: _axis(str(dim)) for dim in grid.dims})
            grid = grid.transpose("time", "depth_m", "lat", "lon")
            grid = grid.assign_coords(depth_m=abs(grid.depth_m)).sortby("depth_m")
            grid = grid.isel(depth_m=slice(int((grid.depth_m <= deepest_m).sum()) + 1))
            months = pd.to_datetime(
                {"year": grid.time.dt.year, "month": grid.time.dt.month, "day": 1}
            )
            for step, month in enumerate(months):
                piece = standard_grid(grid.isel(time=[step]).load()).assign_coords(time=[month])
                yield piece - 273.15 if piece.mean() > 200 else piece
    except (AttributeError, OSError, StopIteration, ValueError):
        raise GadidError(
            f"{path} is not a netCDF grid by time, depth, latitude and longitude. Give one with a "
            f"variable named one of {', '.join(TEMPERATURE_NAMES)}."
        ) from None


def _axis(name: str) -> str:
    starts = {
        "time": "time",
        "lat": "lat",
        "lon": "lon",
        "dep": "depth_m",
        "lev": "depth_m",
        "z": "depth_m",
    }
    return next((axis for start, axis in starts.items() if name.lower().startswith(start)), name)
