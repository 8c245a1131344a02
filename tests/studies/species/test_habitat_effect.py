"""Habitat's effect under other areas and stocks, on simulated truth."""

import numpy as np
import pytest
from helpers import known_stocks

from gadid.panel.simulate import simulate_panel
from gadid.studies.species.habitat_effect import habitat_effect_table

TERMS = {"habitat": "linear", "alpha_temperature": "quadratic"}


def test_the_power_is_the_true_one_and_halves_if_the_areas_are_squared():
    truth, log_area = known_stocks(6, 60), np.linspace(-1, 1, 6)
    # 1/beta is linear in log area, so beta's power at the mean is 0.6.
    beta_t = truth.beta_t.median() / (1 - 0.6 * log_area)
    truth = truth.assign(habitat_km2=1e5 * np.exp(log_area), beta_t=beta_t, sigma=0.05)
    panel = simulate_panel(truth, 0)
    panel = panel.assign(
        computed_habitat_km2=panel.habitat_km2, corrected_habitat_km2=panel.habitat_km2**2
    )
    table = habitat_effect_table(panel, TERMS).set_index("variant")
    without = [f"without {stock}" for stock in truth.stock]
    assert table.index.tolist() == ["as configured", "corrected areas", *without]
    assert table.power.iloc[:2].tolist() == pytest.approx([0.6, 0.3], rel=0.1)
    # Without the smallest stock, the mean log area is 0.2.
    assert table.power[without[0]] == pytest.approx(0.6 / (1 - 0.6 * 0.2), rel=0.1)
    assert table.p_value.max() < 0.01
