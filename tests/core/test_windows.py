"""The routes that Windows takes, which are chosen by the platform's name alone."""

from types import SimpleNamespace

import pandas as pd
import pytest
import xarray as xr
from helpers import exact_fit, known_stocks

from gadid import api
from gadid.core.errors import GadidError
from gadid.core.netcdf_files import save_tree
from gadid.intake.options import flag
from gadid.models.description import Model
from gadid.panel.simulate import simulate_panel
from gadid.sources.grids import read_long_sst, read_sst

WINDOWS = SimpleNamespace(platform="win32")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """One that the netCDF library refuses, as it does on Windows."""
    open_store = xr.backends.NetCDF4DataStore.open

    def refusing(file, *arguments, **options):
        if isinstance(file, str) and not file.isascii():
            raise PermissionError(13, "Permission denied")
        return open_store(file, *arguments, **options)

    monkeypatch.setattr(xr.backends.NetCDF4DataStore, "open", refusing)
    monkeypatch.setattr("gadid.core.netcdf_files.sys", WINDOWS)
    (tmp_path / "Færø").mkdir()
    return tmp_path / "Færø"


def test_a_fit_is_stored_and_opened_whole_in_a_folder_with_any_letters(folder):
    truth = known_stocks(4, 12)
    fit = exact_fit(truth, simulate_panel(truth, 0), Model(), noise=0.1)
    plain, other = folder.parent / "fit.nc", folder / "fit.nc"
    for path in (plain, other):
        save_tree(fit, path)
    expected, found = api.load_fit(plain), api.load_fit(other)
    xr.testing.assert_identical(found, expected)
    assert list(found["posterior"].data_vars) == list(expected["posterior"].data_vars)
    other.write_bytes(b"not netCDF")
    with pytest.raises(GadidError, match="not a netCDF file"):
        api.load_fit(other)


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_a_grid_is_read_there_too(folder, kind):
    axes = {"time": pd.date_range("2000", periods=3, freq="MS"), "lat": [50, 60], "lon": [0, 1]}
    sst = xr.DataArray(7.0, axes, list(axes), name="sst")
    sst.to_netcdf(folder.parent / "sst.nc", format=kind, engine="netcdf4")
    path = (folder.parent / "sst.nc").rename(folder / "sst.nc")
    for found in (read_sst(path), *read_long_sst(path)):
        xr.testing.assert_equal(found, sst)


def test_a_suggested_flag_has_the_quotes_of_the_user_s_shell(monkeypatch):
    monkeypatch.setattr("gadid.core.text.sys", SimpleNamespace(platform="linux"))
    assert flag("column", "ssb_t", "Adults (t)") == "--column 'ssb=Adults (t)'"
    monkeypatch.setattr("gadid.core.text.sys", WINDOWS)
    assert flag("column", "ssb_t", "Adults (t)") == '--column "ssb=Adults (t)"'
    assert flag("column", "ssb_t", "Adults") == "--column ssb=Adults"
