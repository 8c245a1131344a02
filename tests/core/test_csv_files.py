import pandas as pd
from helpers import ROOT, printed_table
from hypothesis import given
from hypothesis import strategies as st

from gadid.core.csv_files import read_csv, write_csv


@given(st.lists(st.text("=+-@'NA01 ,\"é", min_size=1), min_size=1))
def test_names_survive_a_csv_file_and_never_start_a_formula(tmp_path_factory, names):
    path = tmp_path_factory.mktemp("csv") / "table.csv"
    write_csv(pd.DataFrame({"stock": names, "value": -1.5}), path)
    assert read_csv(path).stock.tolist() == names
    assert not pd.read_csv(path, dtype=str, keep_default_na=False).stock.str.match("[=+@-]").any()


@given(st.lists(st.text("=+-@'NA01 ,\"é", min_size=1), min_size=1, unique=True))
def test_headers_survive_a_csv_file_and_never_start_a_formula(tmp_path_factory, headers):
    path = tmp_path_factory.mktemp("csv") / "table.csv"
    write_csv(pd.DataFrame(1.5, [0], ["year", *headers]), path)
    assert list(read_csv(path)) == ["year", *headers]
    assert not pd.read_csv(path).columns.str.match("[=+@-]").any()


def test_check_prints_a_header_like_a_formula_as_text():
    table, _ = printed_table("check", ROOT / "tests/cases/runs/formula_header.csv")
    assert list(table)[-5:] == ["'=1+1", "'@x{y}$a$", "a:b", "NAO", "nao"]
