import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from gadid.core.csv_files import read_csv, write_csv


@given(st.lists(st.text("=+-@'NA01 ,\"é", min_size=1), min_size=1))
def test_names_survive_a_csv_file_and_never_start_a_formula(tmp_path_factory, names):
    path = tmp_path_factory.mktemp("csv") / "table.csv"
    write_csv(pd.DataFrame({"stock": names, "value": -1.5}), path)
    assert read_csv(path).stock.tolist() == names
    assert not pd.read_csv(path, dtype=str, keep_default_na=False).stock.str.match("[=+@-]").any()
