"""Tables that are wide, or that a stray cell makes look wide."""

import tracemalloc
import warnings
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from gadid.core.errors import GadidError
from gadid.intake.cells import cells_of
from gadid.intake.sheets import read_sheets
from gadid.panel.user_stocks import read_own, tidy_table

FAR_CELL = Path(__file__).parents[1] / "cases" / "runs" / "far_cell.xlsx"


def wide_table(folder, columns):
    stock = pd.DataFrame({"year_class": range(2000, 2006), "ssb_t": 50, "recruits_thousands": 70})
    others = pd.DataFrame(np.arange(6 * columns).reshape(6, -1) / 4).add_prefix("x")
    stock.join(others).to_csv(folder / "wide.csv", index=False)
    return folder / "wide.csv", others


def test_a_thousand_columns_are_all_kept_with_no_raw_warning(tmp_path):
    path, others = wide_table(tmp_path, 1000)
    with warnings.catch_warnings(action="error"):
        table = tidy_table(read_own(path)[0])
    pd.testing.assert_frame_equal(table[list(others)], others, check_column_type=False)


def test_more_columns_than_the_limit_are_refused(tmp_path):
    with pytest.raises(GadidError, match="5,001 columns, and the limits are 5,000 columns"):
        read_own(wide_table(tmp_path, 4998)[0])


def test_a_far_cell_adds_one_column_and_takes_little_memory():
    (sheet,) = read_sheets(FAR_CELL, "stock".__eq__)
    tracemalloc.start()
    table = cells_of(sheet, "stock".__eq__).table
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert table.shape == (3000, 6)
    assert peak_bytes < 20e6  # Its 16,384 columns would take 400 MB.


def test_a_workbook_with_a_far_cell_in_every_row_is_refused_at_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("gadid.intake.sheets.MOST_CELLS", 100_000)
    book = openpyxl.Workbook()
    for row in range(1, 11):
        book.active.cell(row, 16_384, "stray")
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(GadidError, match=r"100,000 cells.* Row 7 .* reaches column 16,384"):
        read_own(tmp_path / "far.xlsx")
