import pandas as pd

from gadid.core.csv_files import read_csv, write_csv
from gadid.core.notices import Notice, to_table
from gadid.panel.notices import notice_table
from gadid.panel.user_stocks import own_panel, read_own
from gadid.report.summary import summarise


def test_a_reader_s_notices_keep_their_code_level_and_stock_in_notices_csv(tmp_path):
    table = pd.DataFrame(
        {
            "stock": ["007"] * 6 + ["b: north"],
            "year_class": [2000, 2001, 2002, 2004, 2005, 2006, 2000],
            "ssb (t)": [50, 80, 60, 90, 40, 70, -1],
            "recruits (thousands)": [70, 65, 90, 60, 85, 55, 50],
        }
    )
    found = to_table(own_panel(*read_own(table)).notices)
    late = Notice.warning("update_failed", "ICES did not answer.")
    write_csv(notice_table([late, "A plain line."], found), tmp_path / "notices.csv")
    saved = read_csv(tmp_path / "notices.csv").fillna("")
    assert list(saved) == ["notice", "code", "level", "stock", "text"]
    assert saved[["code", "level", "stock"]].to_numpy().tolist() == [
        ["stock_left_out", "info", "b: north"],
        ["gap", "info", "007"],
        ["update_failed", "warning", ""],
        ["other", "info", ""],
    ]
    assert summarise(tmp_path).startswith("Warning: ICES did not answer.\nb: north is left out")
