"""Readers of gridded depth and temperature. All give `lat` and `lon`, ascending, in ±180°."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.errors import GadidError
from gadid.core.netcdf_files import load_variable, open_dataset

TEMPERATURE_NAMES = ["temperature", "thetao", "temp", "TEMP", "t_an"]
# A value outside these is in another unit, or is a code for land that the file does not declare.
RANGES = {
    "lat": (-90, 90),
    "lon": (-360, 720),
    "depth_m": (0, 11_000),
    "year": (1800, 2300),
    "temperature": (-5, 45),
}


def read_depth(path: Path) -> xr.DataArray:
    """ETOPO1 as metres below sea level; land is negative."""
    return -standard_grid(load_variable(path, "z"))


def read_sst(path: Path) -> xr.DataArray:
    """Monthly surface temperature (°C) of COBE or ERSST, by time."""
    return _temperatures(load_variable(path, "sst"), path)


def read_long_sst(path: Path, first_year: int = 1950) -> Iterator[xr.DataArray]:
    """The same for a file of many decades, ten years at a time."""
    with open_dataset(path) as dataset:
        sst = dataset["sst"].sel(time=slice(str(first_year), None))
        for start in range(0, sst.sizes["time"], 120):
            yield _temperatures(sst.isel(time=slice(start, start + 120)).load(), path)


def read_sst_climatology(path: Path) -> xr.DataArray:
    """The ERSST climatology (°C), by month."""
    sst = load_variable(path, "sst", decode_times=False)
    return _temperatures(sst.rename(time="month").assign_coords(month=range(1, 13)), path)


def read_atlas(path: Path) -> xr.DataArray:
    """The ocean atlas (°C), by month and depth."""
    atlas = load_variable(path, "TEMP", decode_times=False)
    atlas = atlas.rename(dict(zip(atlas.dims, ["month", "depth_m", "lat", "lon"], strict=True)))
    return _temperatures(atlas.assign_coords(month=range(1, 13)), path)


def standard_grid(grid: xr.DataArray) -> xr.DataArray:
    """Wrap longitude, drop a meridian that is held twice, and sort both axes."""
    lon = ((grid.lon.astype(float) + 180) % 360 - 180).round(6)
    grid = grid.assign_coords(lon=lon, lat=grid.lat.astype(float).round(6))
    # One selection copies the values once, where dropping and then sorting would do so twice.
    meridians = np.unique(grid.lon, return_index=True)[1]
    return grid.isel(lat=np.argsort(grid.lat.to_numpy(), kind="stable"), lon=meridians)


def read_depth_grid(path: Path, deepest_m: float) -> Iterator[xr.DataArray]:
    """A netCDF grid of temperature by time and depth, such as EN4, in °C and a month at a time."""
    try:
        with open_dataset(path) as dataset:
            grid = dataset[next(name for name in TEMPERATURE_NAMES if name in dataset)]
            if re.search(r"(?i)fahrenheit|(deg\w*[ _]?|°)F\b", str(grid.attrs.get("units"))):
                raise GadidError(f"{path} is in {grid.units}. Give temperatures in °C or K.")
            grid = grid.rename({dim: _axis(str(dim)) for dim in grid.dims})
            grid = grid.transpose("time", "depth_m", "lat", "lon")
            grid = grid.assign_coords(depth_m=abs(grid.depth_m)).sortby("depth_m")
            _check_ranges(path, depth_m=grid.depth_m, year=grid.time.dt.year)
            grid = grid.isel(depth_m=slice(int((grid.depth_m <= deepest_m).sum()) + 1))
            months = pd.to_datetime(
                {"year": grid.time.dt.year, "month": grid.time.dt.month, "day": 1}
            )
            for step, month in enumerate(months):
                piece = grid.isel(time=[step]).load().assign_coords(time=[month])
                is_kelvin = ((piece > 260) & (piece < 320)).any()
                yield _temperatures(piece - 273.15 if is_kelvin else piece, path)
    except (AttributeError, OSError, StopIteration, ValueError):
        raise GadidError(
            f"{path} is not a netCDF grid by time, depth, latitude and longitude. Give one with a "
            f"variable named one of {', '.join(TEMPERATURE_NAMES)}."
        ) from None


def _temperatures(grid: xr.DataArray, path: Path) -> xr.DataArray:
    years = {"year": grid.time.dt.year} if "time" in grid.dims else {}
    _check_ranges(path, lat=grid.lat, lon=grid.lon, temperature=grid, **years)
    return standard_grid(grid)


def _check_ranges(path: Path, **quantities: xr.DataArray) -> None:
    for name, quantity in quantities.items():
        values, (lowest, highest) = quantity.to_numpy(), RANGES[name]
        if (wrong := values[(values < lowest) | (values > highest)]).size:
            raise GadidError(
                f"{path}: a {name} of {wrong[0]:g} is outside {lowest} to {highest}. Give degrees, "
                "metres and °C or K, and declare any code for land as the variable's _FillValue."
            )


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
