import re

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from gadid.core.estimates import findings_table
from gadid.core.notices import Notice
from gadid.report.page import render
from gadid.report.pictures import Pictures
from gadid.report.rounding import compact, to_precision, with_interval
from gadid.report.stock_labels import labelled, stock_labels
from gadid.report.stock_map import spread_out


def test_the_report_escapes_names_and_shows_warnings(config):
    nasty = "<script>alert(1)</script>"
    tables = {
        "findings": findings_table({"alpha_mean_intercept": (2.345, 1.0, 3.0)}),
        "stocks": pd.DataFrame({"stock": [nasty]}),
        "diagnostics": pd.DataFrame({"fit": [nasty], "converged": [False]}),
    }
    items = [
        {"study": name if name == "diagnostics" else "cod", "name": name, "file": name}
        | {"title": name, "caption": ""}
        for name in tables
    ]
    context = {"species": {"cod": {}}, "limits": config["sampler"]["limits"], "credits": []}
    templates = ROOT / "workflow/report/html"
    page = render(templates, items, tables.get, ["SIMULATED DATA"], dataset=nasty, **context)
    assert "<script" not in page
    assert page.count("&lt;script&gt;") == 4
    assert 'role="alert">SIMULATED DATA' in page
    assert "2.3 (1.0 to 3.0)" in page
    assert "0 of 1 Bayesian fits" in page


@pytest.mark.parametrize(
    ("values", "text"),
    [
        ((-0.173, -0.289, -0.0679), "-0.17 (-0.29 to -0.07)"),
        ((19331, 15312, 22345), "19,300 (15,300 to 22,300)"),
        ((1000.234, 1000.21, 1000.26), "1,000.234 (1,000.210 to 1,000.260)"),
        ((2.77e-5, 2.08e-5, 3.46e-5), "2.8e-05 (2.1e-05 to 3.5e-05)"),
        ((1234, 92, 45678), "1,200 (90 to 46,000)"),
        ((0.031, 0.0, 0.533), "0.031 (0 to 0.53)"),
        ((0.52, 0.0031, 1.04), "0.5 (0.003 to 1.0)"),
        ((-0.01, -0.9, 0.88), "0.0 (-0.9 to 0.9)"),
        ((2.71, 1.93, np.inf), "2.7 (1.9 to inf)"),
        ((3.0, 3.0, 3.0), "3 (3 to 3)"),
    ],
)
def test_an_estimate_has_the_digits_that_its_interval_supports(values, text):
    assert with_interval(*values) == text


def test_a_ratio_s_end_is_not_rounded_to_one():
    assert to_precision(0.936, 0.871, 0.9994, null=1) == ["0.94", "0.87", "0.9994"]


@given(st.floats(-50, 50), st.floats(0.01, 20), st.floats(0.01, 20), st.integers(-9, 11))
def test_rounding_keeps_the_order_the_signs_and_the_size(middle, below, above, power):
    values = np.array([middle, middle - below, middle + above]) * 10.0**power
    shown = np.array([float(text.replace(",", "")) for text in to_precision(*values)])
    assert shown[1] <= shown[0] <= shown[2] and shown[1] < shown[2]
    assert (np.sign(shown[1:]) == np.sign(values[1:])).all()
    assert np.abs(shown - values).max() < 0.08 * np.ptp(values)


def test_a_table_folds_intervals_but_not_the_f_msy_range_or_another_column_s_ends():
    columns = "change_percent change_lower change_upper f_msy f_msy_lower f_msy_upper"
    table = pd.DataFrame([[5, 1, 9, 2, 1, 3, 7, 1, 3]], dtype=float)
    table.columns = [*columns.split(), "observed", "replicated_lower", "replicated_upper"]
    assert compact(table).iloc[0].tolist() == ["5 (1 to 9)", 2, 1, 3, 7, 1, 3]


def test_spare_pictures_are_the_first_to_make_way_and_the_page_says_where_they_are(tmp_path):
    file = tmp_path / "noise.png"
    Image.fromarray(np.random.default_rng(0).integers(256, size=(100, 100), dtype="u1")).save(file)
    pictures = Pictures()
    page = pictures.place(str(file), "spare", is_spare=True) + pictures.place(str(file), "main")
    whole = pictures.fill(page)
    cut = pictures.fill(page, most_bytes=len(whole) - 1)
    assert re.findall('alt="(.*?)"', whole) == ["spare", "main"]
    assert re.findall('alt="(.*?)"', cut) == ["main"] and f"open {file}" in cut


def test_labels_are_distinct_and_a_notice_goes_to_its_stock():
    rows = pd.DataFrame(
        {"stock": ["a", "a: b", "c"], "name": ["Sea", "Sea", "Bay"], "species": "x"}
    )
    labels = stock_labels(rows, None, with_species=False)
    assert labels == {"a": "Sea (a)", "a: b": "Sea (a: b)", "c": "Bay"}
    notices = [
        Notice.warning("short", "a: b: short.", "a: b"),
        Notice("stock_left_out", "c is left out.", "c"),
        Notice("of_a_species", "c: not pooled."),
    ]
    assert [(notice.stock, notice) for notice in labelled(notices, labels)] == [
        ("Sea (a: b)", "Warning: Sea (a: b): short."),
        ("Bay", "Bay is left out."),
        (None, "c: not pooled."),
    ]


def test_stocks_that_share_a_sea_get_dots_that_can_each_be_reached():
    dots = spread_out(np.array([[0.0, 0], [0, 0], [0, 0], [5, 0], [500, 0]]), gap=25)
    distances = np.linalg.norm(dots[:, None] - dots, axis=2)
    assert distances[np.triu_indices(5, 1)].min() > 24
    np.testing.assert_allclose(dots[-1], [500, 0], atol=0.2)
