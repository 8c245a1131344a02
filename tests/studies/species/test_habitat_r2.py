"""Habitat's share of the variance of beta, against numerical integration."""

import numpy as np
import pytest
from helpers import exact_fit, known_stocks
from scipy import integrate, stats

from gadid.models.bayes.posterior import Posterior
from gadid.models.description import Model
from gadid.panel.simulate import simulate_panel
from gadid.studies.species.model_comparison import habitat_r2

STOCKS = known_stocks(8, 10)
PANEL = simulate_panel(STOCKS, 0)


def mean_above_zero(location, spread):
    beta = np.linspace(0, max(location, 0) + 10 * spread, 200_001)
    log_density = -(((beta - location) / spread) ** 2) / 2
    density = np.exp(log_density - log_density.max())
    return integrate.simpson(beta * density) / integrate.simpson(density)


@pytest.mark.parametrize("intercept", [-200.0, -3.0, 2.0, 300.0])
def test_a_positive_normal_s_residuals_are_taken_from_its_mean(intercept):
    model = Model(habitat="linear", beta_distribution="normal")
    posterior = Posterior.of(exact_fit(STOCKS, PANEL, model, draws=1))
    posterior.draws.update(beta_mean=np.array([[intercept, 6.0]]), beta_spread=np.array([4.0]))
    log_area = np.log(STOCKS.habitat_km2)
    means = [mean_above_zero(intercept + 6 * h, 4) for h in log_area - log_area.mean()]
    beta = STOCKS.beta_t / stats.gmean(PANEL.ssb_t)
    assert habitat_r2(posterior) == pytest.approx([1 - (beta - means).var() / beta.var()], abs=1e-6)


def test_a_lognormal_s_r2_is_that_of_the_regression_of_the_logs():
    posterior = Posterior.of(exact_fit(STOCKS, PANEL, Model(habitat="linear"), draws=1))
    line = stats.linregress(np.log(STOCKS.habitat_km2), np.log(STOCKS.beta_t))
    assert habitat_r2(posterior) == pytest.approx([line.rvalue**2])
