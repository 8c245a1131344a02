"""What is computed from a fit, against closed forms and known truth."""

import numpy as np
import pytest
from helpers import TRUTH, exact_fit, known_stocks
from scipy import stats

from gadid.models.description import Model
from gadid.models.single.least_squares import single_stock_table
from gadid.panel.simulate import simulate_panel
from gadid.studies.species.capacity import capacity_table
from gadid.studies.species.parameters import alpha_table, parameter_table
from gadid.studies.species.pooling import pooling_table
from gadid.studies.species.sensitivity import sensitivity_table

MODEL = Model(alpha_temperature="quadratic", habitat="linear")
STOCKS = known_stocks(8, 40)
PANEL = simulate_panel(STOCKS, 0).assign(name=lambda panel: panel.stock)
FIT = exact_fit(STOCKS, PANEL, MODEL)


def test_the_optimum_and_habitat_r2_are_those_of_the_truth():
    found = parameter_table(FIT).set_index("parameter").estimate
    assert found.optimum_c == pytest.approx(5 - TRUTH["slope"] / 2 / TRUTH["curvature"], abs=0.02)
    line = stats.linregress(np.log(STOCKS.habitat_km2), np.log(STOCKS.beta_t))
    assert found.habitat_r2 == pytest.approx(line.rvalue**2)


def test_warming_moves_alpha_and_capacity_as_the_curve_says():
    above = PANEL.groupby("stock").temperature_c.mean().to_numpy() - 5
    change = 3 * TRUTH["slope"] + TRUTH["curvature"] * (6 * above + 9)
    alpha = alpha_table(FIT, 3)
    np.testing.assert_allclose(alpha.change_percent / 100 * alpha["mean"].abs(), change)
    np.testing.assert_allclose(alpha.change_log, change)
    np.testing.assert_allclose(1 + alpha.recruits_change_percent / 100, np.exp(change))
    np.testing.assert_allclose(
        capacity_table([FIT], "k_max", 3).change_percent, 100 * np.expm1(change)
    )
    assert alpha.beyond_species.iloc[[0, -1]].tolist() == [False, True]
    assert alpha.extrapolated.all()
    assert not alpha_table(FIT, 0.1).extrapolated.any()


def test_shrinkage_weights_are_equation_8():
    table = pooling_table(exact_fit(STOCKS, PANEL, MODEL, 1e-4), single_stock_table(PANEL))
    information = 40 / STOCKS.sigma**2
    np.testing.assert_allclose(table.own_weight, information / (information + 4), rtol=1e-3)


def test_sensitivity_tells_within_from_between():
    stocks = known_stocks(12, 40).assign(slope=0.0, curvature=0.0)
    stocks["alpha"] = 0.5 * stocks.temperature_c + np.tile([0.2, -0.2], 6)
    table = sensitivity_table(simulate_panel(stocks, 0), {"alpha_temperature": "linear"}, 0)
    slopes = table.set_index("variant").slope_per_c
    assert slopes["within stocks only"] == pytest.approx(0, abs=0.08)
    assert slopes["between stocks only"] == pytest.approx(0.5, abs=0.08)
