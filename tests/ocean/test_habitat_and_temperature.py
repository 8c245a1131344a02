import numpy as np
import pandas as pd
import pytest
import shapely
import xarray as xr

from gadid.core.errors import GadidError
from gadid.core.seasons import season_means
from gadid.ocean import temperature as ocean
from gadid.ocean.habitat import (
    EARTH_RADIUS_KM,
    areas_km2,
    corrected_habitat,
    habitat_table,
    sea_floor,
)
from gadid.sources.grids import standard_grid

STOCK = {"stock": "s", "min_lat": -90, "max_lat": 60, "min_depth_m": 40, "max_depth_m": 300}
AREAS = {"west": shapely.box(-5, 50, 1, 65), "east": shapely.box(-1, 50, 5, 65)}


@pytest.fixture(scope="module")
def depth():
    coords = {"lat": np.arange(700, 400, -1) / 10, "lon": np.arange(3601) / 10}
    return standard_grid(xr.DataArray(np.full((300, 3601), 100.0), coords))


def test_area_matches_the_sphere_across_the_meridian_and_overlaps(depth):
    floor = sea_floor([STOCK | {"areas": "west east"}], AREAS, depth)
    exact = EARTH_RADIUS_KM**2 * np.radians(10) * np.diff(np.sin(np.radians([50, 60])))[0]
    assert floor.area_km2.sum() == pytest.approx(exact, rel=0.002)


def test_unknown_areas_and_empty_habitat_are_named(depth):
    with pytest.raises(GadidError, match=r"'wets'.*'west'"):
        sea_floor([STOCK | {"areas": "wets"}], AREAS, depth)
    with pytest.raises(GadidError, match="no sea floor"):
        sea_floor([STOCK | {"areas": "west", "max_depth_m": 50}], AREAS, depth)


def test_means_weight_by_area_mask_deep_water_and_fill_the_coast():
    grid = xr.DataArray([[[2.0, np.nan, 8, 20]]], {"time": [0], "lat": [0], "lon": [0, 1, 5, 6]})
    floor = pd.DataFrame({"lon": [1, 5, 6], "depth_m": [50, 50, 900], "area_km2": [2.0, 1, 1]})
    means = ocean.area_means([grid], ocean.extents(floor.assign(stock="s", lat=0), 300))
    assert means.loc[0, "s"].to_dict() == pytest.approx({"shelf": 4, "whole": 8})


def test_joining_by_anomaly_removes_the_step():
    months = pd.date_range("1981-01", "2012-12", freq="MS")
    true = pd.DataFrame({"s": np.cos(months.month) + (months.year == 2011)}, months)
    climatology = pd.DataFrame({"s": np.cos(np.arange(1, 13)) + 3}, range(1, 13))
    joined = ocean.join_by_anomaly(true[:"2009"], true["2009":] + 3, climatology)
    np.testing.assert_allclose(joined, true, atol=1e-12)


def test_winter_takes_december_of_the_year_before_and_needs_every_month():
    months = pd.date_range("2000-01", "2001-12", freq="MS")
    means = season_means(pd.DataFrame({"s": np.arange(24.0)}, months), [12, 1, 2])
    assert means.s.dropna().to_dict() == {2001: 12}


def test_layer_mean_weights_by_depth_and_stops_at_the_floor():
    depths = np.array([0, 10, 50, 200.0])
    profiles = xr.DataArray([10 - depths / 50, [10, 9.8, 9, np.nan]], dims=["site", "depth_m"])
    means = ocean.layer_mean(profiles.assign_coords(depth_m=depths), [0, 100])
    np.testing.assert_allclose(means, [9, 9.5])


def test_a_corrected_area_has_its_own_limit_and_loses_its_boxes(depth):
    stock = STOCK | {"areas": "west east", "max_lat": 52}
    change = {"corrected_max_lat": 58, "corrected_without": "-180 -90 180 51 / -180 56 180 57"}
    stocks = [stock | change, stock | {"stock": "plain"}]
    published = pd.DataFrame({"stock": [], "habitat_km2": []})
    corrected = areas_km2(corrected_habitat(stocks, AREAS, depth))
    table = habitat_table(sea_floor(stocks, AREAS, depth), published, corrected)
    south, north = np.sin(np.radians([[51, 57, 50], [56, 58, 52]]))
    bands = EARTH_RADIUS_KM**2 * np.radians(10) * (north - south)
    np.testing.assert_allclose(table.corrected_km2, [bands[:2].sum(), bands[2]], rtol=0.002)
    np.testing.assert_allclose(table.computed_km2, bands[2], rtol=0.002)


@pytest.mark.parametrize(
    ("boxes", "message"),
    [("1 2 3", "not a box"), ("5 50 1 60", "not a box"), ("-180 -90 180 90", "no habitat left")],
)
def test_a_faulty_correction_is_named(depth, boxes, message):
    with pytest.raises(GadidError, match=message):
        corrected_habitat([STOCK | {"areas": "west", "corrected_without": boxes}], AREAS, depth)


def test_bedrock_under_greenland_s_ice_is_not_sea_floor():
    axes = {"lat": np.arange(72.5, 75), "lon": np.arange(-44.5, -10)}
    depth_m = xr.DataArray(100.0, coords=axes, dims=list(axes))
    stock = {"stock": "a", "areas": "x", "min_lat": -90, "max_lat": 90}
    stock |= {"min_depth_m": 40, "max_depth_m": 300}
    floor = sea_floor([stock], {"x": shapely.box(-45, 72, -10, 75)}, depth_m)
    # Summit Station is at 38.5°W, and the innermost fjords at these latitudes reach 28°W.
    assert -38 < floor.lon.min() < -28
