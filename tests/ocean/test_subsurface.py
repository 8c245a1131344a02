"""Measured series: invented files with known answers, and the real ones against a reference."""

import numpy as np
import pandas as pd
import pytest
import rdata
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from gadid import GadidError
from gadid.ocean.blending import blend, choose_series, series_notices
from gadid.ocean.subsurface import subsurface_table
from gadid.runner.config import load_config

SEASON = {"months": [3, 4, 5], "layer_m": [0, 100]}
FLOOR = pd.DataFrame({"stock": "s", "lat": [55.5, 56.5], "lon": 3.0})
YEARS = np.arange(1990, 2002)
TRUE = 6 + np.sin(YEARS)


def yearly(tmp_path, table, name="series.csv", season=(3, 4, 5), **about):
    path = tmp_path / name
    if name.endswith(".rds"):
        rdata.write_rds(path, table.astype(float))
    else:
        path.write_text("# A title, which is passed over\n" + table.to_csv(index=False, sep=";"))
    about = {"stocks": ["s"], "files": [str(path)], "depth_m": [0, 100], "decimal": "."} | about
    return subsurface_table({"x": about}, FLOOR, SEASON | {"months": list(season)})


@settings(max_examples=5)
@given(st.integers(0, 99), st.sampled_from(["date", "decimal_year"]))
def test_a_station_s_years_do_not_depend_on_when_in_spring_it_was_sampled(
    tmp_path_factory, seed, role
):
    days = pd.date_range("1990-01-01", "2001-12-31", freq="5D")
    time = (days.day_of_year - 0.5) / (365 + days.is_leap_year)
    table = pd.DataFrame({"date": days, "decimal_year": days.year + time})
    table["T"] = TRUE[days.year - 1990] / 4 + 6 - 4 * np.cos(2 * np.pi * time)
    # Each spring keeps one month, which differs from the next by up to 2 °C.
    table = table[~days.month.isin([3, 4, 5]) | (days.month == 3 + days.year % 3)]
    columns = {role: role, "temperature": "T"}
    shuffled = table.sample(frac=1, random_state=seed)
    found = yearly(tmp_path_factory.mktemp("station"), shuffled, columns=columns)
    spring = 6 - 4 * (np.sin(5 * np.pi / 6) - np.sin(np.pi / 3)) / (np.pi / 2)
    np.testing.assert_allclose(found.temperature_c, TRUE / 4 + spring, atol=0.05)


def test_a_profile_is_averaged_by_depth_and_not_by_level(tmp_path):
    table = pd.DataFrame({"y": 2000, "m": 4, "z": [0, 1, 2, 100, 150], "T": [9, 8.96, 8.92, 5, 0]})
    found = yearly(
        tmp_path, table, columns={"year": "y", "month": "m", "depth": "z", "temperature": "T"}
    )
    assert found.temperature_c.tolist() == [7]


def test_a_yearly_profile_must_span_the_layer_and_may_reach_below_it(tmp_path):
    table = pd.DataFrame({"y": [2000, 2001, 2001], "z": [0, 0, 200], "T": [9, 9, 1]})
    found = yearly(tmp_path, table, columns={"year": "y", "depth": "z", "temperature": "T"})
    assert found[["year", "temperature_c", "years_lost"]].to_numpy().tolist() == [[2001, 7, 1]]


@pytest.mark.parametrize(
    ("roles", "about", "message"),
    [
        ({}, {}, "row 4.*is repeated"),
        ({"month": "m"}, {}, r"no sample in months \[3, 4, 5\]"),
        ({"month": "m", "depth": "z"}, {"months": [8]}, "no profile comes within"),
        ({"month": "m", "lat": "z", "lon": "m2"}, {"months": [8]}, "leave `lat` and `lon` out"),
        ({}, {"where": {"m": [9]}}, "no row has"),
    ],
)
def test_a_series_that_gives_nothing_says_why(tmp_path, roles, about, message):
    table = pd.DataFrame({"y": 2000, "m": 8, "m2": 3, "z": 55.5, "T": [5, 6]})
    with pytest.raises(GadidError, match=message):
        yearly(tmp_path, table, columns={"year": "y", "temperature": "T"} | roles, **about)


def test_a_column_for_each_month(tmp_path):
    table = pd.DataFrame({"Year": YEARS} | {f"m{k}": TRUE + (k == 12) * 1e-3 for k in range(1, 13)})
    found = yearly(
        tmp_path, table, "k.rds", columns={"year": "Year", "temperature": list(table)[1:]}
    )
    np.testing.assert_allclose(found.temperature_c, TRUE, atol=1e-3)
    assert found.in_season.all()


def test_a_yearly_mean_of_areas_needs_them_all_and_has_no_season_unless_told(tmp_path):
    table = pd.DataFrame({"y": [2000, 2000, 2000, 2001], "area": [1, 2, 3, 1], "T": [2, 4, 9, 2]})
    about = {"columns": {"year": "y", "temperature": "T"}, "where": {"area": [1, 2]}}
    found = yearly(tmp_path, table, **about)
    assert found[["year", "temperature_c", "in_season"]].to_numpy().tolist() == [[2000, 3, False]]
    assert yearly(tmp_path, table, months=[2, 3, 4], **about).in_season.all()


def test_hauls_that_move_do_not_make_a_trend_and_only_the_stock_s_own_count(tmp_path):
    north = np.arange(20) < (YEARS[:, None] - 1987)
    hauls = pd.DataFrame({"y": YEARS.repeat(20), "lat": 55.5 + north.ravel(), "z": 60})
    hauls["T"] = TRUE.repeat(20) - 3 * (north - north.mean()).ravel()
    others = [hauls.assign(lat=40, T=20), hauls.assign(z=200, T=1), hauls[:9].assign(y=2005)]
    table = pd.concat([hauls, *others]).assign(m=4, lon=3)
    columns = {"year": "y", "month": "m", "lat": "lat", "lon": "lon", "depth": "z"}
    found = yearly(tmp_path, table, columns=columns | {"temperature": "T"})
    np.testing.assert_allclose(found.temperature_c, TRUE, atol=1e-3)


def test_a_fault_in_a_file_is_named(tmp_path):
    table, columns = pd.DataFrame({"y": [2000, 2001], "T": [5, -99]}), {"year": "y"}
    with pytest.raises(GadidError, match="no column 'Temp'"):
        yearly(tmp_path, table, columns=columns | {"temperature": "Temp"})
    with pytest.raises(GadidError, match=r"row 4.*`missing`"):
        yearly(tmp_path, table, columns=columns | {"temperature": "T"})
    assert len(yearly(tmp_path, table, columns=columns | {"temperature": "T"}, missing=[-99])) == 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"stocks": ["cod-arctic"]}, "cod-arct"),
        ({"columns": {"temperature": "T"}}, "one of year"),
        ({"columns": {"year": "T", "temperature": "T"}}, "two roles"),
        ({"depth_m": [100, 0]}, "top first"),
    ],
)
def test_a_fault_in_a_description_is_named(tmp_path, change, message):
    series = {"stocks": [], "files": ["a"], "depth_m": [0, 9]}
    series["columns"] = {"year": "y", "temperature": "T"}
    (tmp_path / "subsurface.yaml").write_text(yaml.dump({"series": {"x": series | change}}))
    with pytest.raises(GadidError, match=message):
        load_config(tmp_path)


PROXY = pd.DataFrame({"year": range(1980, 2002)}).merge(
    pd.DataFrame({"stock": ["s", "t"]}), "cross"
)
PROXY["temperature_c"] = 4 + np.sin(PROXY.year) / 2
ROWS = PROXY.rename(columns={"year": "year_class"})


def series(name, years=YEARS, inside=True, in_season=True, layer_gap_m=0):
    traits = {"inside": inside, "in_season": in_season, "layer_gap_m": layer_gap_m}
    values = {"stock": "s", "series": name, "year": years, "temperature_c": 6 + np.sin(years)}
    return pd.DataFrame(values | traits)


def test_the_rule_is_inside_then_spring_then_depth_then_length():
    ranked = [
        series("longer", np.arange(1985, 2002), layer_gap_m=10),
        series("shorter", layer_gap_m=10),
        series("deep", layer_gap_m=90),
        series("summer", in_season=False),
        series("outside", inside=False),
    ]
    for start, best in enumerate(ranked):
        candidates = pd.concat([series("too short", YEARS[:4]), *reversed(ranked[start:])])
        chosen = choose_series(candidates, PROXY, ROWS).query("chosen")
        assert chosen.series.tolist() == [best.series[0]]


@pytest.mark.parametrize("traits", [{}, {"in_season": False}, {"inside": False}])
def test_only_a_spring_series_sets_the_level_and_gaps_follow_the_calibrated_proxy(traits):
    table = blend(PROXY, series("x", **traits), ROWS)
    own, other = table[table.stock == "s"], table[table.stock == "t"]
    level = 4 - np.sin(YEARS).mean() / 2 if traits else 6
    np.testing.assert_allclose(own.temperature_c, level + np.sin(own.year), atol=1e-4)
    assert own.temperature_source.tolist() == ["filled"] * 10 + ["measured"] * 12
    np.testing.assert_allclose(other.temperature_c, PROXY.temperature_c[other.index], atol=1e-4)
    assert set(other.temperature_source) == {"proxy"}


# The reference's name for each series, and the most that ours may differ from it as a root mean
# square, in °C. Its hauls have other cells, and its Boknis Eck is a plain mean of levels.
REFERENCE = {
    "kola": ("kola_spring", 0.02),
    "fair_isle": ("fair_isle", 0.05),
    "irish_sea_mooring": ("afbi_38a", 0.02),
    "station_e1": ("e1", 0.1),
    "boknis_eck": ("boknis_eck", 0.35),
    "bornholm_basin": ("bornholm_60", 0.001),
    "gotland_basin": ("gotland_60", 0.001),
    "southern_gulf": ("gsl_shallow", 0.001),
    "northern_gulf": ("gsl_shallow", 0.001),
    "grand_banks_3no": ("kriged_spring", 0.1),
    "grand_banks_3l": ("kriged_spring", 0.1),
    "iceland_survey": ("smb_100", 0.25),
    "nefsc_spring": ("nefsc_spring_100", 0.25),
    "dfo_spring": ("dfo_spring_100", 0.25),
    "dfo_summer": ("dfo_summer_100", 0.25),
}


@pytest.mark.parametrize(
    ("values", "about", "message"),
    [
        (TRUE - 2, {"months": [4]}, "gives 12 year classes.*sets the stock's level.$"),
        (TRUE, {}, "moved by -2.0 °C to the proxy's level"),
        (TRUE - 6, {"months": [4]}, "Warning.* -4.0 °C from the proxy"),
        (10 - TRUE, {"months": [4]}, "Warning.*correlates at only -1.00"),
        (np.where(YEARS < 1998, TRUE, np.nan), {}, "not used, because it shares fewer than 10"),
    ],
)
def test_a_user_hears_what_became_of_a_series(tmp_path, values, about, message):
    table = pd.DataFrame({"y": YEARS, "T": values})
    series = yearly(tmp_path, table, columns={"year": "y", "temperature": "T"}, **about)
    panel = blend(PROXY, series, ROWS).rename(columns={"year": "year_class"})
    notices = series_notices(series, PROXY, panel, ["x"]).notice
    assert notices.str.contains(message).tolist()[-1]
    assert set(series_notices(series, PROXY, panel, []).code) <= {"series_season_unknown"}


@pytest.mark.parametrize(
    ("months", "season", "level", "codes"),
    [
        ([3, 4, 5], [9, 10, 11], None, ["series_of_other_season"]),
        ([6, 7, 8], [3, 4, 5], None, ["series_of_other_season"]),
        ([3, 4, 5], range(1, 13), None, ["series_of_other_season"]),
        ([2, 3, 4], [12, 1, 2], None, ["series_of_other_season"]),
        ([9, 10], [9, 10, 11], "measured", []),
        ([1], [12, 1, 2], "measured", []),
        (range(1, 13), [3, 4, 5], "proxy", ["series_used"]),
        ([], [9, 10, 11], "proxy", ["series_season_unknown"]),
    ],
)
def test_a_series_serves_only_a_season_that_it_covers(tmp_path, months, season, level, codes):
    table, columns = pd.DataFrame({"y": YEARS, "T": TRUE}), {"year": "y", "temperature": "T"}
    series = yearly(tmp_path, table, season=season, columns=columns, months=list(months))
    series = series.round(10)  # as in its file
    panel = blend(PROXY, series, ROWS).rename(columns={"year": "year_class"})
    if level:
        own = panel.query("temperature_source == 'measured'")
        assert own.temperature_level.tolist() == [level] * len(YEARS)
    else:
        assert panel.temperature_c.equals(PROXY.temperature_c)
    assert series_notices(series, PROXY, panel, []).code.tolist() == codes


def test_the_real_series_agree_with_the_independent_reference(paper, shared):
    ours = pd.read_csv(paper / "results/paper/data/subsurface.csv")
    theirs = pd.read_csv(shared / "reference/subsurface.csv")
    assert set(ours.series) == set(REFERENCE)
    for name, (their_name, tolerance) in REFERENCE.items():
        both = ours[ours.series == name].merge(
            theirs[theirs.series == their_name], on=["stock", "year"]
        )
        gaps = both.temperature_c_x - both.temperature_c_y
        assert len(both) >= 25
        assert np.sqrt((gaps**2).mean()) < tolerance, name


def test_every_real_row_says_where_its_temperature_comes_from(paper):
    panel = pd.read_parquet(paper / "results/paper/data/panel.parquet")
    assert set(panel.temperature_source) == {"measured", "filled", "proxy"}
    assert len(panel.query("species == 'cod' and temperature_source == 'measured'")) >= 300
    assert set(panel.temperature_series[panel.stock == "cod-iceg"]) == {"iceland_survey"}
    assert set(panel.temperature_source[panel.stock == "cod4x"]) == {"proxy"}
    by_proxy = panel[panel.temperature_source == "proxy"]
    assert by_proxy.temperature_c.equals(by_proxy.proxy_temperature_c)
