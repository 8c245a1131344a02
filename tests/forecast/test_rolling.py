import numpy as np
import pandas as pd
import pytest
from helpers import known_panel
from scipy import integrate, optimize, stats
from statsmodels.regression.linear_model import OLS

from gadid.forecast import baselines, scores
from gadid.forecast.rolling import rolling_forecasts
from gadid.models.description import Model
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.mixed.time_series import SerialModel
from gadid.models.observations import select_rows
from gadid.panel.simulate import red_noise
from gadid.studies.species.recovery import SCENARIOS, simulate, trust_table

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


def test_later_data_cannot_change_a_forecast(config):
    candidates = {name: config["models"][name] for name in config["forecast"]["headline"]}

    def from_1976(panel):
        table = rolling_forecasts(panel, candidates, list(candidates), 1976, [1, 3])
        table = table[(table.year_class - table.horizon == 1976) & (table.year_class == 1979)]
        return table.drop(columns="observed").reset_index(drop=True)

    # All that comes after the origin changes, but for the target year's SSB and temperature.
    changed = PANEL.copy()
    changed.loc[changed.year_class > 1976, "recruits_thousands"] *= 50
    changed.loc[changed.year_class.isin([1977, 1978]), ["ssb_t", "temperature_c"]] += 9
    newcomer = PANEL[(PANEL.stock == "s000") & (PANEL.year_class > 1976)].assign(stock="a")
    expected = from_1976(PANEL)
    assert len(expected) == 6 * 8
    pd.testing.assert_frame_equal(
        from_1976(pd.concat([changed, newcomer])[::-1]), expected, check_exact=True
    )
    changed.loc[changed.year_class == 1976, "recruits_thousands"] *= 2
    assert (from_1976(changed)["mean"] != expected["mean"]).all()


def test_the_ricker_baseline_is_the_prediction_of_least_squares():
    one = PANEL[PANEL.stock == "s000"]
    x, y = (
        np.column_stack([np.ones(len(one)), one.ssb_t]),
        np.log(one.recruits_thousands / one.ssb_t),
    )
    prediction = OLS(y[:-2], x[:-2]).fit().get_prediction(x[-2:])
    mean, sd = baselines.ricker(one[:-2], one[-2:])
    np.testing.assert_allclose(mean, prediction.predicted_mean + np.log(one.ssb_t[-2:]))
    np.testing.assert_allclose(sd, prediction.se_obs)
    assert baselines.last_five(one[:-1], one[-1:])[0] == pytest.approx(
        np.log(one.recruits_thousands[-6:-1]).mean()
    )


def test_crps_is_its_integral():
    parts = [(-np.inf, 0.7, stats.norm(0, 2).cdf), (0.7, np.inf, stats.norm(0, 2).sf)]
    exact = sum(integrate.quad(lambda x, f=f: f(x) ** 2, a, b)[0] for a, b, f in parts)
    assert scores.crps(np.array(0.7), np.array(2.0)) == pytest.approx(exact)


def test_stocks_that_share_their_years_do_not_narrow_the_interval():
    rng = np.random.default_rng(0)
    years = {"species": "cod", "horizon": 1, "year_class": range(30), "observed": 0.0, "sd": 1.0}
    one = [
        pd.DataFrame(years).assign(model=kind, kind=kind, mean=rng.normal(size=30))
        for kind in ("baseline", "headline")
    ]
    pd.testing.assert_frame_equal(scores.gain_table(one * 20, 0), scores.gain_table(one, 0))
    skill = scores.skill_table(one, after=19).set_index("model").loc["headline"]
    assert (skill.n, skill.rmse) == (10, pytest.approx(np.sqrt((one[1]["mean"][20:] ** 2).mean())))


def test_in_the_trust_simulation_recruits_become_spawners():
    panel = simulate(SCENARIOS["recruits become spawners"], 0, np.random.default_rng(0))[:35]
    gained = panel.ssb_t - 0.5 * panel.ssb_t.shift()
    assert gained.corr(panel.recruits_thousands.shift(3)) == pytest.approx(1)
    table = trust_table(2, 0)
    assert table[table.parameter == "temperature"].median_bias.abs().max() < 0.15
