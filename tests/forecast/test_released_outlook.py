"""`outlook_table` forecasts with the models that it is given, as the first release did."""

import numpy as np
from helpers import exact_fit, known_stocks
from scipy import stats

from gadid.forecast.outlook import outlook_table
from gadid.models.description import Model
from gadid.models.mixed.time_series import SerialModel
from gadid.models.observations import select_rows
from gadid.panel.present import next_years
from gadid.panel.simulate import simulate_panel

STOCKS = known_stocks(4, 20)
PANEL = simulate_panel(STOCKS, 0)
FIT = exact_fit(STOCKS, PANEL, Model(alpha_temperature="quadratic", habitat="linear"), draws=100)
CANDIDATES = {"plain": {}, "ar1": {"residuals": "ar1"}, "never fitted": {"no such term": 1}}


def outlook(*headline):
    return outlook_table(PANEL, FIT, CANDIDATES, headline, 2)


def test_a_headline_of_one_model_is_that_model_s_lognormal():
    later = next_years(PANEL, 2)
    model = SerialModel(select_rows(PANEL, Model(residuals="ar1")), shrink=True)
    mean, sd = model.forecast(model.optimise()[0], later)
    expected = stats.lognorm(sd, scale=np.exp(mean) * later.ssb_t / later.spr0_kg)
    found = outlook("ar1").query("basis == 'headline'")
    np.testing.assert_allclose(
        found[["mean_thousands", "lower90_thousands", "median_thousands", "upper90_thousands"]].T,
        [expected.mean(), *map(expected.ppf, (0.05, 0.5, 0.95))],
    )


def test_the_headline_mixes_the_models_that_it_names_and_may_name_none():
    plain, ar1, both = (
        outlook(*names).query("basis == 'headline'").median_thousands
        for names in (["plain"], ["ar1"], ["plain", "ar1"])
    )
    assert not np.allclose(plain, ar1)
    np.testing.assert_allclose(both, np.sqrt(plain * ar1))
    assert outlook().basis.tolist() == ["stored fit"] * 8
