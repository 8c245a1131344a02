import numpy as np
from helpers import exact_fit, known_stocks

from gadid.models.bayes.predictive_checks import predictive_check_table
from gadid.models.description import Model
from gadid.panel.simulate import simulate_panel

MODEL = Model(alpha_temperature="quadratic", habitat="linear")

STOCKS = known_stocks(8, 40)

PANEL = simulate_panel(STOCKS, 0).assign(name=lambda panel: panel.stock)


def test_predictive_checks_pass_the_true_model_and_catch_a_trend():
    def flagged(panel):
        table = predictive_check_table(exact_fit(STOCKS, panel, MODEL), 0)
        return (table[table.statistic.str.startswith("lag")].p_value < 0.01).mean()

    drifting = PANEL.recruits_thousands * np.exp((PANEL.year_class - 1980) / 10)
    assert flagged(PANEL) < 0.2
    assert flagged(PANEL.assign(recruits_thousands=drifting)) == 1
