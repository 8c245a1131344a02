import pandas as pd
from helpers import ROOT

from gadid.core.estimates import findings_table
from gadid.report.page import render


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
