import numpy as np
from helpers import exact_fit, known_stocks
from scipy import stats

from gadid.models.bayes.predictive_checks import predictive_check_table
from gadid.models.description import Model
from gadid.panel.simulate import simulate_panel

MODEL = Model(alpha_temperature="quadratic", habitat="linear")

STOCKS = known_stocks(8, 40)

PANEL = simulate_panel(STOCKS, 0).assign(name=lambda panel: panel.stock)


def test_the_spread_and_skewness_are_those_of_the_true_errors():
    errors = np.random.default_rng(0).gamma(2, size=(8, 40))
    errors -= errors.mean(axis=1, keepdims=True)
    panel = simulate_panel(STOCKS.assign(sigma=0.0), 0).assign(name=lambda panel: panel.stock)
    panel["recruits_thousands"] *= np.exp(errors * STOCKS.sigma.to_numpy()[:, None]).ravel()
    found = predictive_check_table(exact_fit(STOCKS, panel, MODEL), 0).set_index("statistic")
    np.testing.assert_allclose(found.observed["spread"], errors.std(axis=1))
    np.testing.assert_allclose(found.observed["skewness"], stats.skew(errors, axis=1))


def test_predictive_checks_pass_the_true_model_and_catch_a_trend():
    def flagged(panel):
        table = predictive_check_table(exact_fit(STOCKS, panel, MODEL), 0)
        return (table[table.statistic.str.startswith("lag")].p_value < 0.01).mean()

    drifting = PANEL.recruits_thousands * np.exp((PANEL.year_class - 1980) / 10)
    assert flagged(PANEL) < 0.2
    assert flagged(PANEL.assign(recruits_thousands=drifting)) == 1
