import numpy as np
import pandas as pd
import pytest
from helpers import ROOT

from gadid.core.csv_files import read_csv
from gadid.core.estimates import findings_table
from gadid.report.page import render
from gadid.report.scorecard import replication_table, verdict

NONE = np.nan


@pytest.mark.parametrize(
    ("rule", "threshold", "published", "found", "expected"),
    [
        ("above", 0, NONE, (1, 0.5, 2), "reproduced"),
        ("above", 0, NONE, (1, -0.5, 2), "partly"),
        ("above", 0, NONE, (-0.1, -0.5, 2), "not reproduced"),
        ("below", 0.05, NONE, (0.01, NONE, NONE), "reproduced"),
        ("below", 0.05, NONE, (0.06, NONE, NONE), "not reproduced"),
        ("spans", 0, 0, (1, -1, 2), "reproduced"),
        ("spans", 0, 0, (1, 0.5, 2), "not reproduced"),
        ("near", 1, 5, (4.2, 4.1, 4.3), "reproduced"),
        ("near", 1, 5, (2, 0, 6), "partly"),
        ("near", 1, 5, (3.5, 3, 4), "not reproduced"),
        ("near", 1, 5, (3.5, NONE, NONE), "partly"),
        ("near", 1, 5, (2.5, NONE, NONE), "not reproduced"),
        ("near", 1, 5, (NONE, NONE, NONE), "not testable"),
    ],
)
def test_verdicts(rule, threshold, published, found, expected):
    assert verdict(rule, threshold, published, *found) == expected


def test_the_scorecard_takes_each_study_s_own_findings():
    claims = read_csv(ROOT / "resources/published/claims.csv")
    found = [findings_table({"beta_mean_linear": value}) for value in (1.0, -1.0)]
    table = replication_table(claims, found, ["cod", "haddock"])
    assert len(table) >= 20
    tested = table[table.verdict != "not testable"]
    assert tested[["study", "verdict"]].to_numpy().tolist() == [
        ["cod", "reproduced"],
        ["haddock", "not reproduced"],
    ]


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
    assert "2.35 (1 to 3)" in page
    assert "0 of 1 Bayesian fits" in page
