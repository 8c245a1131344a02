"""netCDF files, wherever they lie.

On Windows the netCDF library cannot reach a path with a letter such as ø in it, which many users'
folders have. There Python moves the file's bytes, and the library works on them in memory.
"""

import sys
from pathlib import Path
from typing import Any

import xarray as xr


def load_tree(path: Path) -> xr.DataTree:
    return xr.load_datatree(_source(path), engine="netcdf4")


def save_tree(tree: xr.DataTree, path: Path) -> None:
    if _is_reachable(path):
        tree.to_netcdf(path, engine="netcdf4")
    else:
        path.write_bytes(tree.to_netcdf(engine="netcdf4"))


def open_dataset(path: Path, **options: Any) -> xr.Dataset:
    """Its values are read as they are needed, so close it afterwards."""
    return xr.open_dataset(_source(path), engine="netcdf4", **options)


def load_variable(path: Path, name: str, **options: Any) -> xr.DataArray:
    with open_dataset(path, **options) as dataset:
        return dataset[name].load()


def _source(path: Path) -> Path | bytes:
    return path if _is_reachable(path) else path.read_bytes()


def _is_reachable(path: Path) -> bool:
    return sys.platform != "win32" or str(path.absolute()).isascii()
