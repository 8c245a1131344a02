"""The model with AR(1), drift and shared years, whose Gaussian terms are integrated out."""

from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from densities import assert_same_density
from helpers import TRUTH, known_panel, known_stocks

from gadid.core.random_streams import red_noise
from gadid.models.bayes.hierarchy import filterable, fit_bayesian, serial_model
from gadid.models.bayes.packing import serial_density
from gadid.models.bayes.posterior import Posterior
from gadid.models.bayes.priors import with_own
from gadid.models.bayes.serial_states import draw_states, samples_years
from gadid.models.bayes.terms import Terms
from gadid.models.description import Model
from gadid.models.mixed.time_series import SerialModel
from gadid.models.observations import select_rows
from gadid.panel.simulate import simulate_panel

REFERENCE = Model(
    habitat="linear", alpha_temperature="quadratic", residuals="ar1", drift=True, shared_years=True
)
# It has a late start, an early end, gaps of one and two years, and regions of unequal size.
RAGGED = known_panel(6, 8).drop(index=[0, 1, 11, 19, 20, 39])
RAGGED["region"] = RAGGED.stock.map({"s000": "a", "s003": "a", "s002": "b"}).fillna("c")


@pytest.mark.parametrize(
    "model",
    [
        REFERENCE,
        replace(REFERENCE, curve="beverton_holt", alpha="x + (x || stock)", beta="x"),
        replace(REFERENCE, alpha="(x + I(x^2) + sin(year) + cos(year) || stock)"),
        Model(residuals="ar1", variance="common", alpha="region + x"),
        Model(drift=True, beta="x + region + (x || stock)", beta_temperature="linear"),
    ],
)
def test_the_filters_value_and_gradient_are_those_of_the_full_covariance(config, model):
    rows = select_rows(RAGGED.assign(x=1 + np.sin(RAGGED.index)), model)
    priors = with_own(rows, config["priors"], {"x": (0.3, 0.2)} if "x" in model.beta else {})
    terms = Terms.of(rows, priors)
    assert samples_years(rows) == ("cos" in model.alpha)
    built, kernel = serial_model(terms, priors), serial_density(terms, priors)
    assert_same_density(built, kernel)


def test_levels_drift_and_year_effects_are_drawn_from_their_exact_conditional():
    rows, count = select_rows(RAGGED, REFERENCE), 20_000
    sigma = np.linspace(0.3, 0.8, 6)
    given = {"alpha_mean": [2, -0.1, 0], "alpha_spread": [0.5], "beta_t": [5e4] * 6}
    given |= {"sigma": sigma, "phi": [0.6] * 6}
    posterior = xr.Dataset(
        {k: (("chain", "draw", f"{k}_dim"), np.tile(v, (1, count, 1))) for k, v in given.items()}
        | {
            k: (("chain", "draw"), np.full((1, count), v))
            for k, v in {"drift_sd": 0.2, "year_sd": 0.4}.items()
        }
    )
    drawn = draw_states(posterior, rows, 0).isel(chain=0)

    year, region = rows.table.year_class.to_numpy(), rows.table.region.to_numpy()
    age, lag = year - year[rows.first][rows.index], abs(np.subtract.outer(year, year))
    same_stock = np.equal.outer(rows.index, rows.index)
    terms = [
        (drawn["alpha"][:, rows.index, 0] - 2, 0.5**2 * same_stock),
        (drawn["drift"], 0.2**2 * same_stock * np.minimum.outer(age, age)),
        (drawn["year_effect"], 0.4**2 * np.equal.outer(region, region) * (lag == 0)),
    ]
    total = sum(prior for _, prior in terms) + same_stock * sigma[rows.index] ** 2 * 0.6**lag
    left = rows.y + rows.ssb_t / 5e4 - rows.alpha_basis(rows.temperature_c) @ given["alpha_mean"]
    together = sum(draws.to_numpy() for draws, _ in terms), sum(prior for _, prior in terms)
    for draws, prior in [*terms, together]:
        gain = prior @ np.linalg.inv(total)
        np.testing.assert_allclose(np.mean(draws, axis=0), gain @ left, atol=0.015)
        np.testing.assert_allclose(np.cov(draws.T), prior - gain @ prior, atol=0.01)


@pytest.mark.parametrize(
    "change",
    [
        {"residuals": "ar1_by_stock"},
        {"alpha_temperature": "inverse"},
        {"lagged_survival": True},
        {"beta_distribution": "normal"},
    ],
)
def test_a_model_with_other_terms_is_not_filtered(change):
    assert filterable(REFERENCE)
    assert not filterable(replace(REFERENCE, **change))


def test_the_fit_recovers_simulated_truth_and_agrees_with_the_mixed_fit(config):
    stocks, years, rng = 12, 40, np.random.default_rng(0)
    panel = simulate_panel(known_stocks(stocks, years).assign(sigma=1e-6), 0)
    region = np.arange(stocks) % 2
    shared = rng.normal(0, 0.3, (2, years))[region]
    walks = rng.normal(0, 0.2, (stocks, years)).cumsum(axis=1)
    residuals = [0.3 * red_noise(rng, years, 0.4) for _ in range(stocks)]
    panel["recruits_thousands"] *= np.exp(shared + walks + residuals).ravel()
    panel["region"] = np.repeat(np.array(["north", "south"])[region], years)
    sampler = config["sampler"] | {"attempts": [{"tune": 300, "draws": 400, "target_accept": 0.9}]}
    fit = fit_bayesian(panel, REFERENCE, "test", config["priors"], sampler | {"chains": 2}, 1)
    assert "slower sampler" not in fit.attrs["note"]

    posterior = Posterior.of(fit)
    draws, mixed = posterior.draws, SerialModel(select_rows(panel, REFERENCE)).fit()
    found = np.column_stack(
        [draws["alpha_mean"][:, 1:], draws["drift_sd"], draws["year_sd"], draws["phi"][:, 0]]
    )
    truth = [TRUTH["slope"], TRUTH["curvature"], 0.2, 0.3, 0.4]
    by_reml = [*mixed.fixed[["alpha_linear", "alpha_quadratic"]]]
    by_reml += [mixed.serial[name] for name in ("drift", "year", "phi")]
    assert (abs(found.mean(0) - truth) < 3 * found.std(0)).all()
    assert (abs(found.mean(0) - by_reml) < found.std(0)).all()
    assert (found.std(0) < np.abs(truth) / 2).all()
    assert np.corrcoef(draws["year_effect"].mean(0), shared.ravel())[0, 1] > 0.8

    # Far ahead, the residual is forgotten and the last drift remains.
    mean, sd = posterior.departure_ahead(np.array([0]), np.array([100]))
    np.testing.assert_allclose(mean[:, 0], draws["drift"][:, years - 1], atol=0.01)
    assert np.median(sd) == pytest.approx(np.sqrt(100 * 0.2**2 + 0.3**2 + 0.3**2), rel=0.4)
