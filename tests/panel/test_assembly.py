import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gadid.core.errors import GadidError
from gadid.models.survival import autocorrelation, previous_year
from gadid.panel.assembly import pair_year_classes, split_usable
from gadid.panel.spr import spawners_per_recruit
from gadid.sources.assessments import read_series

VALUES = st.one_of(st.just(np.nan), st.integers(1, 10**7).map(lambda value: value / 8))
SERIES = st.dictionaries(st.integers(1900, 2020), st.tuples(VALUES, VALUES), min_size=1)


def write_series(folder, file_format, series):
    files = [folder / "series"]
    if file_format == "myers":
        table = series.assign(landings=np.nan, f=0.2)
        table.to_csv(files[0], sep=" ", header=False, index=False, na_rep=".")
    elif file_format == "ram":
        table = series.rename(columns={"recruits": "recruitment"})
        table = table.assign(stockid="A", ssb_unit="MT", recruitment_unit="E03")
        pd.concat([table, table.assign(stockid="B", ssb=1)]).to_csv(files[0])
    elif file_format == "keith":
        files = [folder / "series.xlsx"]
        series.assign(Stock="A ").to_excel(files[0], sheet_name="data")
    else:
        files.append(folder / "natage")
        table = series.rename(columns={"year": "Year", "ssb": "SSB", "recruits": "1"})
        table[["Year", "SSB"]].to_csv(files[0], index=False)
        table[["Year", "1"]].assign(older=5).to_csv(files[1], index=False)
    return files


@given(rows=SERIES, file_format=st.sampled_from(["ram", "myers", "keith", "mgwg"]))
def test_readers_give_back_what_was_written(tmp_path_factory, rows, file_format):
    series = pd.DataFrame([(y, *v) for y, v in rows.items()], columns=["year", "ssb", "recruits"])
    files = write_series(tmp_path_factory.mktemp("series"), file_format, series)
    expected = series.sort_values("year", ignore_index=True)
    pd.testing.assert_frame_equal(read_series(file_format, files, "A"), expected)


def test_an_unknown_series_is_named(tmp_path):
    files = write_series(tmp_path, "ram", pd.DataFrame({"year": [1], "ssb": 1, "recruits": 1}))
    with pytest.raises(GadidError, match="no series 'Z'"):
        read_series("ram", files, "Z")


def test_the_shift_moves_recruits_only_and_every_dropped_row_has_a_reason(config):
    stock = config["stocks"][0] | {"year_shift": -1, "first_year": 2000, "recruit_unit": "millions"}
    series = pd.DataFrame(
        {"year": range(2000, 2004), "ssb": [1, 2, 3, 4], "recruits": [5, 6, 0, 8]}
    )
    rows = pair_year_classes(series, stock, 1).assign(temperature_c=5.0, habitat_km2=1.0)
    panel, dropped = split_usable(rows)
    kept = panel[["year_class", "ssb_t", "recruits_thousands"]]
    assert kept.to_numpy().tolist() == [[2000, 1, 6000], [2002, 3, 8000]]
    assert dict(zip(dropped.year_class, dropped.reason, strict=True)) == {
        1999: "outside the stock's years",
        2001: "zero recruits",
        2003: "no recruits",
    }


def test_spr_matches_the_geometric_series():
    maturity = np.array([0, 0, 1, 1, 1.0])
    found = spawners_per_recruit(np.full(5, 3.0), maturity, np.full(5, 0.2))
    assert found == pytest.approx(3 * np.exp(-0.4) / (1 - np.exp(-0.2)))


def test_a_lag_never_jumps_a_gap_or_a_stock():
    panel = pd.DataFrame({"stock": list("aaab"), "year_class": [1, 2, 4, 5]})
    lagged = previous_year(panel, pd.Series([10, 20, 40, 50]))
    np.testing.assert_array_equal(lagged, [np.nan, 10, np.nan, np.nan])


def test_autocorrelation_matches_statsmodels():
    from statsmodels.tsa.stattools import acf

    values = pd.Series(np.random.default_rng(0).normal(size=30).cumsum())
    found = autocorrelation(pd.DataFrame({"stock": "a", "year_class": range(30)}), values)
    assert found.lag1["a"] == pytest.approx(acf(values)[1])
