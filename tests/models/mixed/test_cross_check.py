from dataclasses import replace

import pytest
from helpers import known_panel, known_stocks

from gadid import GadidError
from gadid.models.description import Model
from gadid.models.mixed.cross_check import cross_check, summaries, with_statsmodels
from gadid.models.mixed.ladder import Ladder, fit_ladder, model_table
from gadid.panel.simulate import simulate_panel

MODELS = {
    "correlated": Model(correlated=True),
    "slopes": Model(alpha_temperature="quadratic", random_slopes=True),
    "lagged": Model(lagged_survival=True),
    "serial": Model(residuals="ar1"),
}
ALIKE = known_stocks(4, 20).assign(alpha=2.0, beta_t=1e5, slope=0.0, curvature=0.0)


@pytest.mark.parametrize("panel", [known_panel(8, 20), simulate_panel(ALIKE, 0)])
def test_statsmodels_repeats_every_ml_fit_without_serial_terms_even_on_a_boundary(panel):
    ladder = fit_ladder(panel, MODELS)
    refits = cross_check(ladder)
    table = with_statsmodels(model_table(ladder), refits)
    checked = table.dropna(subset="statsmodels_loglik")
    assert (list(checked.model), set(checked.method)) == (list(MODELS)[:3], {"ML"})
    assert (checked.statsmodels_loglik - checked.loglik).abs().max() < 1e-3
    assert checked.boundary.ne("").any()
    assert summaries(refits).count("Regression Results") == 3


def test_a_wrong_likelihood_or_a_point_short_of_the_optimum_stops_the_run():
    fit = fit_ladder(known_panel(8, 20), {"m": Model()}, ["ML"]).fits["m", "ML"]
    for wrong in (replace(fit, loglik=fit.loglik + 0.05), replace(fit, sigma=fit.sigma[::-1])):
        with pytest.raises(GadidError, match="by statsmodels"):
            cross_check(Ladder({("m", "ML"): wrong}, {}))
