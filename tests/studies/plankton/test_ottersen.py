import numpy as np
import pandas as pd
import pytest
from helpers import known_panel
from scipy import stats

from gadid.core.errors import GadidError
from gadid.studies.plankton.curve import log_survival, study_rows
from gadid.studies.plankton.likelihood import (
    akaike_weights,
    estimate_table,
    findings,
    maximise,
    profile_interval,
    selection_table,
)

TRUE = {"a0": 2.0, "a1": 0.3, "log_b": 1.5, "c": 0.5}


def simulated(n, theta=TRUE):
    rng = np.random.default_rng(0)
    s, z, t = rng.uniform(0.02, 1, n), rng.uniform(0, 1, n), rng.normal(size=n)
    return pd.DataFrame(
        {"y": rng.normal(log_survival(theta, s, t, z), 0.15), "s": s, "t": t, "z": z}
    )


def test_model_2_is_ricker_with_no_food_and_beverton_holt_with_plenty():
    theta, s = {"a0": 2, "log_b": np.log(3), "c": np.log(4)}, np.linspace(0, 1, 9)
    np.testing.assert_allclose(log_survival(theta, s, 1, 0.0), 2 - 3 * s)
    np.testing.assert_allclose(log_survival(theta, s, 1, 1.0), 2 - np.log(1 + 4 * s))


def test_food_mixes_the_two_curves_recruits_and_temperature_scales_them():
    """The other tests simulate with `log_survival`, so would not see a fault in it."""
    theta = {"a0": np.log(5), "a1": np.log(2), "log_b": np.log(3), "c": np.log(4)}
    survival = 5 / 2**3 * (0.75 * np.exp(-3 * 0.5) + 0.25 / (1 + 4 * 0.5))
    assert np.exp(log_survival(theta, 0.5, 3, 0.25)) == pytest.approx(survival)


def test_simulated_parameters_are_recovered():
    estimates = estimate_table(simulated(300))
    for row in estimates[estimates.model == "1"].itertuples():
        assert row.lower < TRUE[row.parameter] < row.upper < row.lower + 0.6
    assert selection_table(estimates).set_index("model").weight["1"] > 0.99


def test_the_profile_interval_matches_linear_regression():
    rows = simulated(400, {"a0": 2, "log_b": 0.5})
    line = stats.linregress(rows.s, rows.y)
    theta, loglik, _ = maximise(rows, "3")
    expected = line.intercept + np.array([-1.96, 1.96]) * line.intercept_stderr
    np.testing.assert_allclose(
        profile_interval(rows, "3", "a0", theta, loglik), expected, atol=2e-3
    )


def test_a_parameter_that_runs_to_its_bound_is_flagged():
    rows = simulated(40).assign(y=lambda rows: rows.s + rows.t / 10 + rows.z / 10)
    assert selection_table(estimate_table(rows)).set_index("model").at_bound["3"] == "log_b"


def test_akaike_weights_are_those_of_table_2():
    weights = akaike_weights(pd.Series([62.3, 64.6, 80.4, 80.6]))
    assert weights.round(2).tolist() == [0.76, 0.24, 0, 0]


def test_any_stock_works_whatever_the_units_and_order():
    panel = known_panel(3)
    index = pd.DataFrame({"year": range(1950, 2010), "index": np.sin(range(60))})
    other = (
        panel.assign(ssb_t=panel.ssb_t * 1e3).iloc[::-1],
        index.assign(index=index["index"] * 7 + 1),
    )
    first, second = (
        maximise(study_rows(*given, "s001"), "1")[1] for given in [(panel, index), other]
    )
    assert first == pytest.approx(second, abs=1e-4)
    with pytest.raises(GadidError, match="shares 5 year classes"):
        study_rows(panel, index[:15], "s001")


@pytest.mark.parametrize("has_plankton_effect", [True, False])
def test_the_findings_credit_plankton_only_with_what_temperature_leaves(has_plankton_effect):
    rows = simulated(100).assign(ssb_t=2e5)
    if not has_plankton_effect:
        rows["y"] += log_survival(TRUE, rows.s, rows.t, 0.0) - log_survival(
            TRUE, rows.s, rows.t, rows.z
        )
    estimates = estimate_table(rows)
    found = findings(selection_table(estimates), estimates, rows).set_index("key")
    assert (found.estimate["gain_from_plankton"] > 2) == has_plankton_effect
    if has_plankton_effect:
        assert found.estimate["lead_of_model_1"] > 2
        peak = found.loc["ricker_peak_kt"]
        assert peak.lower < 200 / np.exp(TRUE["log_b"]) < peak.upper
