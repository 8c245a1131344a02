"""Models that the configuration names are targets, with the command's own results."""

import pandas as pd
import pytest
from helpers import ROOT, gadid, printed_table

from gadid import GadidError
from gadid.runner.own_models import own_models

STOCKS, INDEX = ROOT / "docs/examples/stocks.csv", ROOT / "docs/examples/nao.txt"
CONFIG = """
hierarchy:
  models:
    winter: {alpha: nao + temperature, ar1: true, against: temperature}
    sampled: {alpha: "lag(nao, 1)", bayes: true, prior: {sigma: 0.5}}
"""


@pytest.mark.parametrize(
    ("models", "words"),
    [
        ({"cod": {}}, "no species, study or rule has"),
        ({"My model": {}}, "small letters"),
        ({"mine": {"alpha": "eval(x)"}}, "hierarchy.models.mine: The formula"),
    ],
)
def test_a_bad_name_or_formula_stops_the_plan(config, models, words):
    with pytest.raises(GadidError, match=words):
        own_models(config | {"hierarchy": {"models": models}}, ["cod"])


@pytest.mark.built
def test_named_models_are_built_and_reported(tmp_path):
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text(CONFIG)
    data, results = ["--data", STOCKS, "--join", INDEX, "--months", "12-3"], tmp_path / "results"
    gadid(tmp_path, "run", "winter", *data)
    assert not list(results.glob("*/sampled")) and list(
        results.glob("*/winter/figures/effects.pdf")
    )
    (folder,) = results.iterdir()
    expected, _ = printed_table("hierarchy", *data[1:], "--alpha", "nao + temperature", "--ar1")
    built = pd.read_csv(folder / "winter/tables/coefficients.csv")
    pd.testing.assert_frame_equal(built.drop(columns="note"), expected.drop(columns="note"))
    assert pd.read_csv(folder / "winter/tables/models.csv").p_surrogate[0] == 0.001

    gadid(tmp_path, "run", *data)
    report = (folder / "report.html").read_text()
    assert "Your model: winter" in report and "·lag(nao, 1)" in report
    assert pd.read_csv(folder / "diagnostics.csv", index_col="fit").converged["sampled"]
