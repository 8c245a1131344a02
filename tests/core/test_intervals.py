import numpy as np
import pytest
from statsmodels.stats.proportion import proportion_confint
from statsmodels.stats.weightstats import DescrStatsW

from gadid.core import intervals
from gadid.core.estimates import LOWEST_ESS, Finding, findings_table


def test_intervals_equal_those_of_statsmodels_and_fisher_s_formula():
    rng = np.random.default_rng(0)
    x, y = rng.normal(size=(2, 12))
    wilson = proportion_confint(6, 10, method="wilson")
    assert intervals.count(np.arange(10) < 6)[:3] == pytest.approx((6, *np.multiply(10, wilson)))
    assert intervals.mean([*x, np.nan])[1:3] == pytest.approx(DescrStatsW(x).tconfint_mean())
    fisher = np.tanh(np.arctanh(np.corrcoef(x, y)[0, 1]) + np.array([0, -1.96, 1.96]) / 3)
    assert intervals.correlation(x, y)[:3] == pytest.approx(fisher, abs=1e-4)


def test_a_monte_carlo_error_is_how_much_an_interval_s_end_moves_between_runs():
    runs = np.random.default_rng(0).normal(5, 2, (300, LOWEST_ESS))
    table = findings_table(dict(enumerate(runs)))
    assert table.mc_error.mean() == pytest.approx(table.lower.std(), rel=0.15)
    total = intervals.with_mc_error(lambda values: Finding(values.sum()), [1, 2], [0.3, 0.4])
    assert (total.estimate, total.mc_error) == (3, pytest.approx(0.5, rel=0.25))
