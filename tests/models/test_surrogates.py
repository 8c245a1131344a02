import numpy as np
import pytest
from helpers import known_panel

from gadid.core.random_streams import red_noise
from gadid.models.description import Model
from gadid.models.observations import select_rows
from gadid.models.surrogates import surrogates


def test_they_keep_means_spreads_autocorrelation_and_shared_swings_but_not_the_years():
    rng, rows = np.random.default_rng(0), select_rows(known_panel(4, 60), Model())
    shared = red_noise(rng, 60, 0.7)
    real = np.array([k + (k + 1) * (shared + 0.5 * red_noise(rng, 60, 0.2)) for k in range(4)])
    found = surrogates(rows, real.ravel(), 300, rng).reshape(300, 4, 60)

    def lag_1(series):
        return np.corrcoef(series[1:], series[:-1])[0, 1]

    assert found.mean(axis=2) == pytest.approx(np.tile(real.mean(axis=1), (300, 1)))
    assert found.std(axis=2) == pytest.approx(np.tile(real.std(axis=1), (300, 1)))
    assert np.mean([lag_1(one[0]) for one in found]) == pytest.approx(lag_1(real[0]), abs=0.05)
    assert np.corrcoef(found[7]) == pytest.approx(np.corrcoef(real), abs=0.05)
    assert abs(np.mean([np.corrcoef(one[0], real[0])[0, 1] for one in found])) < 0.05


def test_gaps_unequal_spans_and_a_constant_stock_are_borne():
    panel = known_panel(3, 30).drop([4, 5, *range(30, 45)])
    rows = select_rows(panel, Model())
    real = np.where(rows.index == 2, 5.0, rows.temperature_c)
    found = surrogates(rows, real, 5, np.random.default_rng(0))
    assert rows.mean(found) == pytest.approx(np.tile(rows.mean(real), (5, 1)))
    assert found[:, rows.index == 2] == pytest.approx(5.0)
