import numpy as np
import pytest

from gadid.studies.species.recovery import SCENARIOS, simulate, trust_table


def test_in_the_trust_simulation_recruits_become_spawners():
    panel = simulate(SCENARIOS["recruits become spawners"], 0, np.random.default_rng(0))[:35]
    gained = panel.ssb_t - 0.5 * panel.ssb_t.shift()
    assert gained.corr(panel.recruits_thousands.shift(3)) == pytest.approx(1)
    table = trust_table(2, 0)
    temperature = table[table.parameter == "temperature"]
    # Half the true effect, so that a simulation or a fit with no effect in it fails.
    assert temperature.median_bias.abs().max() < 0.075
    assert temperature.effect_found.tolist() == (temperature.true_effect != 0).tolist()
