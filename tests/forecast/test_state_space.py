"""The filter against statsmodels and dense algebra, and the issued forecast against known truth."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers import one_stock
from scipy import stats
from statsmodels.tsa.holtwinters import SimpleExpSmoothing

from gadid.core.random_streams import red_noise
from gadid.forecast import simple, state_space
from gadid.forecast.history import Targets, covariate_ahead, history_of, log_ssb_ahead
from gadid.forecast.issued import HEADLINE, hindcasts
from gadid.forecast.scores import skill_table
from gadid.intake.options import Covariate
from gadid.models.learned_priors import Normal, priors_for

PRIORS = priors_for("", None)
ROWS = one_stock(years=25, phi=0.5, slope=0.3).query("year_class != 1980")
HISTORY = history_of(
    ROWS.rename(columns={"x": "temperature_c"}), 9, {Covariate("t"): "temperature_c"}
)


def covariance_at(point, history):
    """Of log recruits in every year, written out in full, and their mean."""
    phi, shock = state_space.PHI[point], state_space.SHOCK[point]
    t = np.arange(len(history.years))
    total = (
        100
        + state_space.DRIFT[point] * np.minimum.outer(t, t)
        + state_space.NOISE[point] * np.eye(len(t))
    )
    total += shock / (1 - phi**2) * phi ** np.abs(np.subtract.outer(t, t))
    mean = np.full(len(t), history.log_recruits[0])
    for driver, name in (
        (history.log_ssb, "ssb_power"),
        (history.covariates[0], "temperature_slope"),
    ):
        x, prior = driver.values - driver.values[0], PRIORS.of[name]
        mean, total = mean + prior.mean * x, total + prior.sd**2 * np.outer(x, x)
    return mean, total


@pytest.mark.parametrize("point", [0, 700, 1364])
def test_the_filter_s_likelihood_is_that_of_the_whole_normal(point):
    mean, covariance = covariance_at(point, HISTORY)
    seen = HISTORY.is_observed
    expected = stats.multivariate_normal.logpdf(
        HISTORY.log_recruits[seen], mean[seen], covariance[np.ix_(seen, seen)]
    )
    found = sum(state.loglik[point] for state in state_space.filtered(HISTORY, PRIORS))
    assert found == pytest.approx(expected, rel=1e-6)


def test_at_one_point_of_the_grid_a_forecast_is_the_conditional_normal(monkeypatch):
    point, origin, horizons = 700, 18, np.array([1, 4])
    monkeypatch.setattr(state_space, "_weights", lambda logs: np.eye(len(logs))[point])
    found = state_space.predict(HISTORY, PRIORS, Targets(np.array([origin]), horizons))
    mean, covariance = covariance_at(point, HISTORY)
    past, later = np.flatnonzero(HISTORY.is_observed[: origin + 1]), origin + horizons
    gain = np.linalg.solve(covariance[np.ix_(past, past)], covariance[np.ix_(past, later)]).T
    np.testing.assert_allclose(
        found.mean[0], mean[later] + gain @ (HISTORY.log_recruits - mean)[past]
    )
    expected = np.diag(covariance[np.ix_(later, later)] - gain @ covariance[np.ix_(past, later)])
    np.testing.assert_allclose(found.variance[0], expected, rtol=1e-6)


def test_ssb_and_covariates_are_known_for_the_recruits_age_and_then_less_and_less_sure():
    targets = Targets(np.array([15]), np.arange(1, 6))
    for ahead, driver in (
        (log_ssb_ahead, HISTORY.log_ssb),
        (covariate_ahead, HISTORY.covariates[0]),
    ):
        (mean,), (variance,) = ahead(replace(driver, lead=2), targets)
        np.testing.assert_allclose(mean[:2], driver.values[16:18])
        assert not variance[:2].any() and (np.diff(variance[1:]) > 0).all()
        assert not np.isclose(mean[2:], driver.values[18:21]).any()


def test_an_unknown_ssb_widens_the_forecast():
    priors = replace(PRIORS, of=PRIORS.of | {"ssb_power": Normal(1, 0.01)})
    targets = Targets(np.array([15]), np.array([3]))
    blind = replace(HISTORY, log_ssb=replace(HISTORY.log_ssb, lead=0))
    known, unknown = (state_space.predict(h, priors, targets).variance for h in (HISTORY, blind))
    assert unknown > known + log_ssb_ahead(blind.log_ssb, targets).variance / 2


def test_smoothing_is_that_of_statsmodels_at_the_best_rate():
    history = history_of(one_stock("constant", 30, phi=0.7), 0)
    logs = history.log_recruits[:25]
    model = SimpleExpSmoothing(logs, initialization_method="known", initial_level=logs[0])
    best = min(
        (model.fit(rate, optimized=False) for rate in simple.SMOOTHING_GRID),
        key=lambda fit: fit.sse,
    )
    found = simple.smoothing(history, Targets(np.array([10, 24]), np.array([1, 3])))
    np.testing.assert_allclose(found.mean[1], best.forecast(1)[0])
    rate = best.params["smoothing_level"]
    np.testing.assert_allclose(found.variance[1], best.sse / 23 * np.array([1, 1 + 2 * rate**2]))


@pytest.mark.parametrize("phi", [0, 0.8])
def test_on_simulated_stocks_it_is_calibrated_and_near_the_best_that_is_possible(phi):
    rng, tables = np.random.default_rng(0), []
    for _ in range(25):
        ssb = 1e4 * np.exp(0.3 * red_noise(rng, 40, 0.9))
        rows = {
            "year_class": range(40),
            "ssb_t": ssb,
            "recruits_thousands": np.exp(0.6 * red_noise(rng, 40, phi)),
        }
        tables.append(hindcasts(history_of(pd.DataFrame(rows), 0), PRIORS, [1]).assign(species=""))
    skill = skill_table(tables).set_index("model").loc[HEADLINE]
    assert 0.86 < skill.coverage90 < 0.94
    assert 0.95 < skill.rmse / (0.6 * np.sqrt(1 - phi**2)) < 1.15
