import pytest
from helpers import exact_fit, known_stocks

from gadid.models.description import Model
from gadid.panel.simulate import simulate_panel
from gadid.studies.comparison import sympatry
from gadid.studies.comparison.findings import findings

MODEL = Model(alpha_temperature="quadratic", habitat="linear")

STOCKS = known_stocks(8, 40)

PANEL = simulate_panel(STOCKS, 0).assign(name=lambda panel: panel.stock)


def test_pairs_find_a_known_crossing_and_respond_to_spr():
    flat = STOCKS.assign(alpha=2.0, slope=0.0, curvature=0.0)
    rising = flat.assign(alpha=2 + 0.5 * (flat.temperature_c - 2), slope=0.5)
    fits = [exact_fit(truth, PANEL, MODEL) for truth in (rising, flat)]
    pairs = sympatry.pair_table(fits, [[stock, stock] for stock in STOCKS.stock], 3)
    assert pairs.overtakes_at_c[0] == pytest.approx(2, abs=0.05)
    assert pairs.outcome.iloc[[0, -1]].tolist() == ["overtakes", "always ahead"]
    table = sympatry.spr_sensitivity_table(pairs, ["a", "b"], {"huge": {"b": 1e3}})
    assert table.loc[1, ["second_higher", "p_value"]].tolist() == [8, 2 / 2**8]


def test_only_a_true_crossing_counts_and_the_signed_rank_test_has_a_direction():
    flat = STOCKS.assign(alpha=2.0, slope=0.0, curvature=0.0)
    rising = flat.assign(
        alpha=2 + 0.5 * (flat.temperature_c - 1.5), slope=0.5, beta_t=flat.beta_t / 2
    )
    fits = [exact_fit(truth, PANEL, MODEL, 1e-4) for truth in (rising, flat)]
    pairs = sympatry.pair_table(fits, [[stock, stock] for stock in STOCKS.stock], 3)
    found = findings(fits, pairs, sympatry.wilcoxon_table(pairs)).set_index("key").estimate
    expected = {
        "p_crosses:s000/s000": 1,
        "p_crosses:s007/s007": 0,
        "mean_curves_cross:s000/s000": 1,
        "mean_curves_cross:s007/s007": 0,
        "overtakes_within_range:s007/s007": 0,
        "alpha_second_higher": 1,
        "alpha_second_higher_p": 1,
        "beta_t_second_higher": 8,
        "beta_t_second_higher_p": 2 / 2**8,
        "first_slope_higher_share": 1,
    }
    assert found[list(expected)].to_dict() == pytest.approx(expected)
    assert found["alpha_p"] < 0.05
