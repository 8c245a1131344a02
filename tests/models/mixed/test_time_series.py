import numpy as np
import pandas as pd
import pytest
from helpers import known_panel
from scipy import optimize, stats

from gadid.models.description import Model
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.mixed.time_series import SerialModel
from gadid.models.observations import select_rows
from gadid.panel.simulate import red_noise

PANEL = known_panel(6, 20).query("year_class != 1966").assign(region=lambda p: p.stock < "s003")

EVERYTHING = Model(
    alpha_temperature="linear", residuals="ar1_by_stock", drift=True, shared_years=True
)


@pytest.mark.parametrize("method", ["ML", "REML"])
def test_with_no_serial_terms_it_is_the_plain_mixed_model(method):
    rows = select_rows(PANEL, Model(alpha_temperature="quadratic"))
    plain, serial = fit_mixed(rows, method), SerialModel(rows, method).fit()
    assert (serial.loglik, serial.df) == (pytest.approx(plain.loglik, abs=1e-3), plain.df)
    pd.testing.assert_frame_equal(serial.random, plain.random, atol=2e-3)


@pytest.mark.parametrize("method", ["ML", "REML"])
def test_the_gradient_matches_finite_differences(method):
    model = SerialModel(select_rows(PANEL, EVERYTHING), method, shrink=True)
    theta = np.random.default_rng(0).uniform(-1, 0.5, model.size)
    numeric = optimize.approx_fprime(theta, lambda point: model.objective(point)[0], 1e-6)
    np.testing.assert_allclose(model.objective(theta)[1], numeric, atol=1e-3)


def test_a_forecast_is_the_ratio_of_two_restricted_likelihoods():
    past, later = PANEL[PANEL.year_class < 1977], PANEL[PANEL.year_class == 1979][:1]
    before = SerialModel(select_rows(past, EVERYTHING))
    after = SerialModel(select_rows(pd.concat([past, later]), EVERYTHING))
    theta = np.random.default_rng(0).uniform(-1, 0.5, before.size)
    rescaled = theta.copy()
    rescaled[:2] += np.log(after.scale / before.scale)[before.random]
    y = np.log(later.recruits_thousands * later.spr0_kg / later.ssb_t)
    expected = before.objective(theta)[0] - after.objective(rescaled)[0]
    assert stats.norm.logpdf(y, *before.forecast(theta, later))[0] == pytest.approx(expected)


def test_serial_parameters_are_recovered():
    rng, panel = np.random.default_rng(0), known_panel(16, 50)
    walks = rng.normal(0, 0.15, (16, 50)).cumsum(axis=1)
    shared = np.repeat(rng.normal(0, 0.4, (4, 50)), 4, axis=0)
    noise = 0.4 * np.array([red_noise(rng, 50, 0.5) for _ in range(16)])
    panel["recruits_thousands"] = (
        panel.ssb_t / panel.spr0_kg * np.exp((walks + shared + noise).ravel())
    )
    model = Model(residuals="ar1", drift=True, shared_years=True, variance="common")
    fit = fit_mixed(select_rows(panel.assign(region=np.arange(800) // 200), model), "REML")
    assert fit.converged
    assert fit.serial == pytest.approx({"drift": 0.15, "year": 0.4, "phi": 0.5}, rel=0.3)
