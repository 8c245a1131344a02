import zipfile

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from helpers import CASES

from gadid.core.errors import GadidError
from gadid.ocean.hydrography import cast_means, yearly_means
from gadid.ocean.measured import findings, measured_temperature, profile_notices, proxy_table
from gadid.panel.ocean_columns import add_ocean
from gadid.sources.profiles import read_profiles

SHELF = pd.DataFrame({"stock": ["s"], "lat": 57.0, "lon": -1.0, "depth_m": 150, "area_km2": 1.0})
SEASON = {"months": [3, 4], "layer_m": [0, 100], "shelf_depth_m": 300}
# Crowded near the surface, so a plain mean of the samples would be too warm. The layer's is 9 °C.
DEPTHS = [0, 2, 4, 6, 50, 120]
PLACE = "Longitude [degrees_east],Latitude [degrees_north]"
DEPTH, TEMPERATURE = "Depth (ADEPZZ01_ULAA) [m]", "Temperature (TEMPPR01_UPAA) [degC]"
# Each format's header, its row, and its flags for good and for bad.
FORMATS = {
    "wgoh": (
        "Box Name: 1\nContact: a, b\nYear,Month,Day,Hour,Dec Lat,Dec Lon,Pressure,Temp,Temp Flag",
        "2001,03,05,10, 57.0, -1.0, {pressure}, {t}, {flag}",
        "14",
    ),
    "ices": (
        f"//<Creator>\nyyyy-mm-ddThh:mm:ss.sss,{PLACE},{DEPTH},{TEMPERATURE},QV:ODV:{TEMPERATURE}",
        "2001-03-05T24:00:00.000,-1,57,{depth},{t},{flag}",
        "08",
    ),
    "old ices": (
        f"yyyy-mm-ddThh:mm,{PLACE},PRES [db],TEMP [deg C],QV:ODV:TEMP [deg C]",
        "2001-03,-1,57,{pressure},{t},{flag}",
        "08",
    ),
    "azmp": (
        "latitude,longitude,depth,sea_temperature,year,month,day",
        "57,-1,{depth},{flag},2001,3,5",
        ["{t}", "NA"],
    ),
}


@pytest.mark.parametrize("kind", FORMATS)
def test_a_cast_is_flagged_deduplicated_and_averaged_by_depth(tmp_path, kind):
    header, row, flags = FORMATS[kind]
    samples = [*((depth, 10 - depth / 50, flags[0]) for depth in DEPTHS), (70, 25, flags[1])]
    lines = [
        row.replace("{flag}", f).format(depth=d, pressure=d / 0.992, t=t) for d, t, f in samples
    ]
    (tmp_path / "casts.csv").write_text("\n".join([header, *lines]))
    with zipfile.ZipFile(tmp_path / "again.zip", "w") as archive:
        archive.write(tmp_path / "casts.csv", "casts.csv")
    files = {"s": [tmp_path / "casts.csv", tmp_path / "again.zip"]}
    table = measured_temperature(SHELF, files, SEASON)
    assert table[["year", "temperature_c", "casts"]].to_numpy().tolist() == [[2001, 9, 1]]
    assert table.samples_left_out.item() == 2


def test_samples_with_no_place_or_no_sea_temperature_are_counted(tmp_path, monkeypatch):
    monkeypatch.setattr("gadid.sources.profiles.PIECE_ROWS", 5)
    sound = [f"57,-1,{depth},7,2001,3,5" for depth in DEPTHS]
    lost = [
        "57,,5,7,2001,3,5",
        "57,-1,-999,7,2001,3,5",
        *(f"57,-1,5,{t},2001,3,5" for t in (70, -999, "NA", "")),
    ]
    for name, rows in {"sound": sound, "gaps": [lost[0], "", *sound, *lost[1:], sound[0]]}.items():
        (tmp_path / f"{name}.csv").write_text("\n".join([FORMATS["azmp"][0], *rows]))
    shelves = pd.concat([SHELF, SHELF.assign(stock="t")])
    files = {"s": [tmp_path / "sound.csv"], "t": [tmp_path / "gaps.csv"]}
    (notice,) = profile_notices(measured_temperature(shelves, files, SEASON)).notice
    assert notice.startswith("t: 6 samples of its profiles are left out.")


@pytest.mark.parametrize(
    "change", [{"month": 7}, {"lat": 58}, {"depth_m": [0, 30]}, {"depth_m": [60, 100]}]
)
def test_a_cast_out_of_season_place_or_depth_is_left_out(change):
    cast = pd.DataFrame(
        {
            "year": 1,
            "month": 3,
            "day": 1,
            "hour": 0,
            "lat": 57,
            "lon": -1,
            "depth_m": [0, 100],
            "temperature_c": 5,
        }
    )
    assert len(cast_means([cast], SHELF, [3], [0, 100])) == 1
    assert cast_means([cast.assign(**change)], SHELF, [3], [0, 100]).empty


def test_uneven_sampling_by_month_and_place_does_not_bias_the_years():
    design = pd.MultiIndex.from_product(
        [range(6), [3, 5], [55, 60]], names=["year", "month", "lat"]
    )
    casts = design.to_frame(index=False).assign(lon=0)
    casts["temperature_c"] = casts.year / 10 + casts.month - casts.lat / 5 + 15
    true = casts.groupby("year").temperature_c.mean()
    uneven = casts[
        ~((casts.year < 2) & (casts.month == 3)) & ~((casts.year > 3) & (casts.lat == 55))
    ]
    uneven = pd.concat([uneven, *[uneven[:1]] * 50, casts[:1].assign(year=9, lat=70)])
    found = yearly_means(uneven.sample(frac=1, random_state=0), [3, 5])
    np.testing.assert_allclose(found.temperature_c, true, atol=1e-4)


def test_a_grid_like_en4_gives_the_layer_and_replaces_the_proxy(tmp_path):
    depth = xr.DataArray([5.0, 15, 60, 140, 900], dims="depth")
    kelvin = (283.15 - depth.clip(min=5) / 50).assign_coords(depth=depth)
    for month in (3, 4):
        time = [pd.Timestamp(2001, month, 16)]
        grid = (kelvin + month - 3.5).expand_dims(time=time, lat=[57.0, 58], lon=[359.0, 360])
        grid.to_dataset(name="temperature").to_netcdf(tmp_path / f"{month}.nc")
    measured = measured_temperature(SHELF, {"s": sorted(tmp_path.iterdir())}, SEASON)
    assert measured.temperature_c.tolist() == [pytest.approx(9, abs=0.005)]

    series = pd.DataFrame({"stock": ["s", "s", "other"], "year_class": [2001, 2002, 2001]})
    proxy = series.rename(columns={"year_class": "year"}).assign(temperature_c=1.0)
    habitat = pd.DataFrame({"stock": ["s"], "computed_km2": 1.0, "published_km2": np.nan})
    rows = add_ocean(series, proxy, [measured], habitat, "computed")
    np.testing.assert_allclose(rows.temperature_c, [9, np.nan, 1], atol=0.005)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"lat": [57e3, 58e3]}, "lat of 57000"),
        ({"depth": [500, 90_000]}, "depth_m of 90000"),
        ({"time": [np.datetime64("1701-03-16")]}, "year of 1701"),
        ({"value": [8, -999]}, "temperature of -999"),
        ({"value": [281, 1e20]}, r"temperature of 1e\+20"),
        ({"value": [48, 50]}, "temperature of 48"),
    ],
)
def test_a_grid_with_an_impossible_place_date_or_temperature_is_refused(tmp_path, change, fault):
    axes = {"time": [pd.Timestamp(2001, 3, 16)], "depth": [5, 90], "lat": [57, 58], "lon": [0, 1]}
    axes |= change
    values = np.broadcast_to(axes.pop("value", 8.0), (1, 2, 2, 2)).astype(float)
    xr.DataArray(values, axes, name="temperature").to_netcdf(tmp_path / "grid.nc")
    with pytest.raises(GadidError, match=f"grid.nc: a {fault} is outside"):
        measured_temperature(SHELF, {"s": [tmp_path / "grid.nc"]}, SEASON)


@pytest.mark.parametrize(
    ("pattern", "date", "samples"),
    [
        ("30_ices_portal_*", [2000, 3, 4, 13], [[5, 6.5]]),
        ("30_ices_compact*", [2000, 3, 4, 13], [[5, 6.5], [20, 6.4], [40, 6.3]]),
        ("31_wgoh_trailing*", [2020, 3, 10, 9], [[4.96, 6.5], [49.6, 6.3]]),
    ],
)
def test_30_31_each_export_gives_its_samples(pattern, date, samples, monkeypatch):
    monkeypatch.setattr("gadid.sources.profiles.PIECE_ROWS", 2)
    first, *others = (pd.concat(read_profiles(file)) for file in CASES.glob(pattern))
    for found in (first, *others):
        columns = ["year", "month", "day", "hour", "depth_m", "temperature_c"]
        np.testing.assert_allclose(found[columns], [date + sample for sample in samples])


@pytest.mark.filterwarnings("error")
def test_31_columns_that_are_out_of_step_name_their_row():
    with pytest.raises(GadidError, match="row 6: its year is 12"):
        list(read_profiles(CASES / "31_wgoh_wider_rows.csv"))


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("57,-1,5,7,2001,2,31", "day is 31"),
        ("57,-1,5,7,2099,3,5", "year is 2099"),
        ("57,-1,5,−1.2,2001,3,5", "temperature_c is −1.2"),
        ("57N,-1,5,7,2001,3,5", "lat is 57N"),
        ("57,-1,99999,7,2001,3,5", "depth_m is 99999"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le"])
def test_an_impossible_date_or_place_names_its_row(tmp_path, row, fault, encoding):
    lines = [FORMATS["azmp"][0], "57,-999,-999,7,2000,2,29", row]
    (tmp_path / "casts.csv").write_text("\n".join(lines), encoding)
    with pytest.raises(GadidError, match=f"row 3: its {fault}"):
        list(read_profiles(tmp_path / "casts.csv"))


def test_a_longitude_may_run_to_360_and_a_date_that_cannot_be_read_is_refused(tmp_path):
    path, header = tmp_path / "casts.csv", FORMATS["ices"][0]
    path.write_text(f"{header}\n2001-03-05 10:00,357,57,5,7,0")
    assert next(read_profiles(path))[["hour", "lon"]].to_numpy().tolist() == [[10, -3]]
    path.write_text(f"{header}\n05.03.01,-3,57,5,7,0")
    with pytest.raises(GadidError, match=r"its year is 05\.03\.01"):
        list(read_profiles(path))


def test_a_grid_in_fahrenheit_is_refused_though_its_values_could_be_celsius(tmp_path):
    axes = {"time": [pd.Timestamp(2001, 3, 16)], "depth": [5], "lat": [57], "lon": [0]}
    grid = xr.DataArray([[[[40.0]]]], axes, name="temperature", attrs={"units": "degF"})
    grid.to_netcdf(tmp_path / "grid.nc")
    with pytest.raises(GadidError, match="is in degF"):
        measured_temperature(SHELF, {"s": [tmp_path / "grid.nc"]}, SEASON)


def test_an_unknown_file_is_named(tmp_path):
    (tmp_path / "x.csv").write_text("a,b\n1,2")
    with pytest.raises(GadidError, match=r"x\.csv is not"):
        list(read_profiles(tmp_path / "x.csv"))


def test_the_proxy_s_agreement_with_profiles():
    measured = pd.DataFrame({"stock": list("aaabbb"), "year": [1, 2, 3] * 2, "casts": 1})
    proxy = measured[["stock", "year"]].assign(temperature_c=[3, 5, 7, 3, 2, 1])
    agreement = proxy_table(measured.assign(temperature_c=measured.year), proxy)
    assert agreement[["bias_c", "sd_ratio"]].to_numpy().tolist() == [[3, 2], [0, 1]]
    assert findings(agreement).estimate.tolist() == pytest.approx([2, -1, 1])
