import os
import shutil
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, gadid, known_panel, one_stock

from gadid import advise, fit
from gadid.core.errors import GadidError
from gadid.report.summary import summarise
from gadid.report.verify import key_estimates, verify


@pytest.mark.built
def test_verify_passes_then_names_what_a_changed_input_moved(tmp_path):
    panel = known_panel(2, 12)
    panel.to_csv(tmp_path / "own.csv")
    command = [tmp_path, "run", "verify", "--data", "own.csv"]
    assert "no baseline yet" in gadid(*command, fails=True)
    (tmp_path / "baseline").mkdir()
    shutil.copy(tmp_path / "results/own/key_estimates.csv", tmp_path / "baseline/own.csv")
    assert "key estimates match the baseline" in gadid(*command)
    baseline = tmp_path / "baseline/own.csv"
    sound = baseline.read_text()
    header, *rows = sound.splitlines()
    baseline.write_text("\n".join([header, *rows[30:]]))
    printed = gadid(*command)
    assert "It lacks the 30 listed above" in printed
    assert all(f"  {row.partition(',')[0]}: " in printed for row in rows[:30])
    baseline.write_text(f"{sound}one more,1,1\n")
    os.utime(baseline, (0, 0))
    assert "one more: 1 is now absent" in gadid(*command, fails=True)
    baseline.write_text(sound)
    panel.loc[20, "recruits_thousands"] *= 1.1
    panel.to_csv(tmp_path / "own.csv")
    printed = gadid(*command, fails=True)
    assert "cod/single_stock sigma s001 ricker none" in printed
    assert "cod/curves loglik s001 " in printed and "next_years median_thousands s001" in printed
    assert "s000" not in printed


def everyday_estimates(kind, table, **options):
    with warnings.catch_warnings(action="ignore"):
        if kind == "fit":
            found = fit(table, curve="ricker", covariate="x", **options)
            tables = {"cod/curves": found.curves, "cod/effects": found.effects}
        else:
            found = advise(table, effect="none", draws=100, **{"fbar": "3-5"} | options)
            tables = {"advice/reference_points": found.reference_points}
    return key_estimates(list(tables.values()), list(tables), 400)


@pytest.mark.parametrize(
    ("kind", "columns", "options", "moved"),
    [
        ("fit", {}, {"unit": {"ssb": "kg"}}, "curves b .* kg "),
        ("fit", {"x": lambda rows: -rows.x}, {}, "effects slope"),
        ("advise", {}, {"fbar": "1-2"}, "f_msy"),
        ("advise", {"landings_weight": lambda rows: 2 * rows.landings_weight}, {}, " msy_t"),
    ],
)
def test_a_change_that_moves_no_likelihood_is_seen(tmp_path, kind, columns, options, moved):
    at_age = ROOT / "docs/examples/stock_at_age.csv"
    table = one_stock(slope=0.3) if kind == "fit" else pd.read_csv(at_age)
    baseline = [tmp_path / "baseline.csv"]
    everyday_estimates(kind, table).to_csv(baseline[0])
    verify(everyday_estimates(kind, table[::-1]), baseline, "")
    with pytest.raises(GadidError, match=moved) as refusal:
        verify(everyday_estimates(kind, table.assign(**columns), **options), baseline, "")
    assert "loglik" not in str(refusal.value)


def test_a_yield_of_zero_matches_itself(tmp_path):
    estimates = pd.DataFrame({"key": ["msy_t"], "estimate": 0.0, "tolerance": 0.0})
    estimates.to_csv(tmp_path / "baseline.csv")
    assert verify(estimates, [tmp_path / "baseline.csv"], "").tolerances_moved.item() == 0


@pytest.mark.parametrize("rows", ["", "msy_t,,1", "msy_t,many,1"])
def test_a_baseline_that_anything_would_pass_is_refused(tmp_path, rows):
    (tmp_path / "baseline.csv").write_text(f"key,estimate,tolerance\n{rows}")
    estimates = pd.DataFrame({"key": ["msy_t"], "estimate": 5.0, "tolerance": 0.0})
    with pytest.raises(GadidError, match="is not a baseline"):
        verify(estimates, [tmp_path / "baseline.csv"], "")


def test_a_report_that_is_older_than_the_tables_is_not_recommended(tmp_path):
    (tmp_path / "cod/tables").mkdir(parents=True)
    for name in ("cod/tables/curves.csv", "report.html"):
        (tmp_path / name).touch()
    assert "report.html" in summarise(tmp_path)
    os.utime(tmp_path / "report.html", (0, 0))
    assert "report.html" not in summarise(tmp_path)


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
    with pytest.raises(GadidError, match=r"(1[89]\d|200) of 200") as refusal:
        verify(estimates(1, 0.6), baseline, "")
    assert str(refusal.value).count(" is now ") == int(str(refusal.value).split()[0])
    with pytest.raises(GadidError, match="is now absent"):
        verify(estimates(1)[1:], baseline, "")
