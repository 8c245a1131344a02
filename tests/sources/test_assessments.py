import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gadid.core.errors import GadidError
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
