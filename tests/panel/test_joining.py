"""Joined covariates reach the right stock and year class, and replace nothing."""

import numpy as np
import pandas as pd
import pytest
from helpers import CASES, ROOT, printed_table

from gadid import GadidError
from gadid.api.read import load
from gadid.core.columns import OTHER
from gadid.intake.at_age.reading import read_stocks_at_age
from gadid.intake.options import ReadOptions
from gadid.panel.joining import with_joined_temperature

CASE = CASES / "32_covariates"
TABLE = pd.DataFrame(
    {
        "stock": stock,
        "year_class": year,
        "ssb_t": 100.0 + year % 7,
        "recruits_thousands": year % 9 + 1,
    }
    for stock in ("north", "south")
    for year in range(2000, 2008)
)
# Each value spells its own date: 2003.04 is April 2003.
DATED = pd.DataFrame(
    {"year": year, "month": month, "x": year + month / 100}
    for year in range(1995, 2010)
    for month in range(1, 13)
)


def joined(table=TABLE, **settings):
    reading = load(table, settings)
    return reading.rows.set_index(["stock", "year_class"]), reading


def said(reading, code):
    return " ".join(notice for notice in reading.notices if notice.code == code)


@pytest.mark.parametrize(("file", "tolerance"), [("annual.csv", 1e-6), ("monthly.txt", 2e-4)])
def test_a_joined_file_gives_the_slope_of_the_table_that_holds_it(file, tolerance):
    flags = "--covariate", "temperature", "--curve", "ricker"
    curves, told = printed_table("fit", CASE / "stock.csv", "--join", CASE / file, *flags)
    # annual.csv has the monthly means to three decimals.
    assert curves["slope:temperature"].item() == pytest.approx(0.031594, abs=tolerance)
    assert "25 of 25 year classes" in told


def test_a_series_with_no_name_takes_the_file_s_the_user_s_or_the_one_asked_for():
    stock, file = CASE / "stock.csv", CASE / "monthly.txt"
    assert "called 'monthly'" in said(load(stock, {"join": file}), "joined_name")
    assert OTHER + "nao" in load(stock, {"join": f"nao={file}"}).rows
    assert OTHER + "nao" in load(stock, {"join": file, "variables": ["stock", "nao"]}).rows
    assert OTHER + "monthly" in load(stock, {"join": file, "covariate": ["nao", "amo"]}).rows
    own = load(CASE / "joined.csv", {"join": file, "covariate": "temperature"})
    assert OTHER + "monthly" in own.rows


@pytest.mark.parametrize(
    ("months", "north", "south"),
    [
        (None, 2003.065, 2003.065),
        ((3, 5), 2003.04, 2003.04),
        ("Dec-Feb", (2002.12 + 2003.01 + 2003.02) / 3, (2002.12 + 2003.01 + 2003.02) / 3),
        (["3-5", "South=7"], 2003.04, 2003.07),
        ({"x": [1, 2, 3], "south": 7}, 2003.02, 2003.02),
    ],
)
def test_months_are_averaged_for_all_for_a_stock_or_for_a_series(months, north, south):
    rows, _ = joined(join=DATED, months=months)
    assert rows[OTHER + "x"].xs(2003, level=1).tolist() == pytest.approx([north, south], abs=1e-9)


def test_a_column_gives_each_stock_its_months():
    rows, reading = joined(TABLE.assign(Months=["3-5"] * 8 + ["7"] * 8), join=DATED)
    assert rows[OTHER + "x"].xs(2003, level=1).tolist() == pytest.approx([2003.04, 2003.07])
    assert not said(reading, "unused_columns")


def test_earlier_years_serve_lags_and_are_not_said_to_be_left_out():
    rows, reading = joined(join=DATED, months=1)
    assert rows[OTHER + "x"]["south", 1995] == 1995.01
    assert not said(reading, "years_left_out") + said(reading, "no_recruits_yet")
    pd.testing.assert_frame_equal(reading.usable.drop(columns=OTHER + "x"), joined()[1].usable)


def test_a_season_that_lacks_a_month_is_empty_and_named():
    rows, reading = joined(join=DATED.query("x != 2003.04"), months="3-5")
    assert np.isnan(rows[OTHER + "x"]["north", 2003])
    assert "2003" in said(reading, "missing_months")
    assert "14 of 16" in said(reading, "joined")


def test_the_table_s_own_columns_are_kept():
    other = pd.DataFrame({"year": range(2000, 2008), "X": 1, "temperature": 9})
    rows, reading = joined(TABLE.assign(x=5, temp=6), join=other)
    columns = [OTHER + "x", "temperature_c", OTHER + "X_2", OTHER + "temperature_2"]
    assert rows[columns].drop_duplicates().to_numpy().tolist() == [[5, 6, 1, 9]]
    assert "'X_2'" in said(reading, "joined_beside")


def test_files_for_different_stocks_fill_one_temperature():
    north = pd.DataFrame({"stock": "north", "year": range(2000, 2008), "SST (°F)": 50})
    rows, _ = joined(join=[north, north.assign(stock="south", **{"SST (°F)": 41})])
    assert rows.temperature_c.xs(2003, level=1).tolist() == pytest.approx([10, 5])
    assert "'south'" in said(joined(join=north)[1], "stocks_not_joined")


@pytest.mark.parametrize("seed", range(2))
def test_neither_the_order_of_rows_nor_long_against_wide_matters(seed):
    rng = np.random.default_rng(seed)
    long = pd.concat([DATED.assign(stock=stock) for stock in ("north", "south")], ignore_index=True)
    long = long.assign(x=rng.normal(size=len(long))).sample(frac=0.98, random_state=seed)
    wide = long.pivot(index=["stock", "year"], columns="month", values="x").reset_index()
    months = tuple(rng.integers(1, 13, 2))
    first = joined(join={"x": long.sort_index()}, months=months)[0]
    for file in (long, wide.sample(frac=1, random_state=seed)):
        again = joined(TABLE.sample(frac=1, random_state=seed), join={"x": file}, months=months)[0]
        pd.testing.assert_frame_equal(again, first)


def test_stocks_at_age_take_a_joined_temperature():
    own = read_stocks_at_age(ROOT / "docs" / "examples" / "stock_at_age.csv", ReadOptions()).rows
    yearly = own.groupby("year").temperature_c.first().rename("value")
    options = ReadOptions.of({"join": yearly})
    rows, _ = with_joined_temperature(own.assign(temperature_c=np.nan), options)
    pd.testing.assert_frame_equal(rows, own)
    with pytest.raises(GadidError, match="stocks that have none"):
        with_joined_temperature(own, options)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"join": DATED.assign(year=DATED.year - 50)}, "It has 1945-1959"),
        ({"join": DATED.assign(stock="east")}, "Its stocks are 'east'"),
        ({"join": DATED, "months": "nort=3"}, "Did you mean 'north'"),
        ({"join": DATED, "months": "3-13"}, "first and last month"),
        ({"join": DATED, "months": "3,5"}, "first and last month"),
        ({"join": DATED, "months": ["3-5", "6-8"]}, "one season for all"),
        ({"join": {"z": DATED.assign(y2=1)}}, "must be one of them"),
        ({"join": [3]}, "a file's path"),
    ],
    ids=range(8),
)
def test_a_join_that_cannot_be_meant_is_refused(settings, message):
    with pytest.raises(GadidError, match=message):
        joined(**settings)
