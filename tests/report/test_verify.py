import shutil

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, gadid, known_panel

from gadid import advise, fit
from gadid.core.errors import GadidError, GadidWarning
from gadid.report.verify import key_estimates, verify


def test_verify_passes_then_names_what_a_changed_input_moved(tmp_path):
    panel = known_panel(2, 12)
    panel.to_csv(tmp_path / "own.csv")
    command = [tmp_path, "run", "verify", "--data", "own.csv"]
    assert "no baseline yet" in gadid(*command, fails=True)
    (tmp_path / "baseline").mkdir()
    shutil.copy(tmp_path / "results/own/key_estimates.csv", tmp_path / "baseline/own.csv")
    gadid(*command)
    panel.loc[20, "recruits_thousands"] *= 1.1
    panel.to_csv(tmp_path / "own.csv")
    printed = gadid(*command, fails=True)
    assert "cod/single_stock sigma s001 ricker none" in printed
    assert "cod/curves loglik s001 " in printed and "next_years median_thousands s001" in printed
    assert "s000" not in printed


def test_b_and_the_reference_points_are_watched_where_no_likelihood_moves(tmp_path):
    stock = ROOT / "docs/examples/stock_at_age.csv"

    def estimates(unit, fbar):
        options = {"unit": {"numbers": unit, "weight": "kg"}}
        with pytest.warns(GadidWarning):
            curves = fit(stock, curve="ricker", **options).curves
            points = advise(stock, fbar=fbar, effect="none", draws=100, **options).reference_points
        return key_estimates([curves, points], ["cod/curves", "advice/reference_points"], 400)

    baseline = [tmp_path / "baseline.csv"]
    estimates("thousands", "3-5").to_csv(baseline[0])
    verify(estimates("thousands", "3-5"), baseline, "")
    for change, moved in [(("millions", "3-5"), "curves b "), (("thousands", "1-2"), "f_msy")]:
        with pytest.raises(GadidError, match=moved) as refusal:
            verify(estimates(*change), baseline, "")
        assert "loglik" not in str(refusal.value)


def test_tolerances_pass_monte_carlo_noise_but_not_a_shift_or_a_loss(tmp_path):
    def estimates(seed, shift=0.0):
        quantiles = np.quantile(
            np.random.default_rng(seed).normal(shift, 1, (400, 200)), [0.5, 0.025, 0.975], axis=0
        )
        table = pd.DataFrame(quantiles.T, columns=["estimate", "lower", "upper"]).reset_index(
            names="parameter"
        )
        return key_estimates([table], ["cod/parameters"], 400)

    baseline = [tmp_path / "baseline.csv"]
    estimates(0).to_csv(baseline[0])
    assert verify(estimates(1), baseline, "").tolerances_moved.max() > 0.4
    with pytest.raises(GadidError, match=r"(1[89]\d|200) of 200"):
        verify(estimates(1, 0.6), baseline, "")
    with pytest.raises(GadidError, match="is now absent"):
        verify(estimates(1)[1:], baseline, "")
