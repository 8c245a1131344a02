import tracemalloc

import numpy as np
import pandas as pd
import pytest
from helpers import known_panel
from scipy import optimize, stats
from statsmodels.regression.linear_model import GLS

from gadid.core.random_streams import red_noise
from gadid.models.description import Model
from gadid.models.mixed.design import design
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.mixed.time_series import SerialModel
from gadid.models.observations import select_rows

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
    rescaled[:2] += np.log(after.columns.z_scale / before.columns.z_scale)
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


def dense_covariance(model, theta, table):
    """The module's equation, element by element over every pair of rows."""
    rows, stocks = model.rows, len(model.rows.stocks)
    sds = dict(zip(model.components, np.exp(theta), strict=False))
    stock = pd.Index(rows.stocks).get_indexer(table.stock)
    sigma = np.exp(theta[len(sds) :][:stocks])[stock]
    phi = np.tanh(theta[-stocks:])[stock]
    x = pd.DataFrame(design(rows, table))
    z = x[model.random] / model.columns.z_scale
    year = table.year_class.to_numpy()
    age = year - rows.table.groupby("stock").year_class.min()[table.stock].to_numpy()
    within = sum(sds[name] ** 2 * np.outer(z[name], z[name]) for name in model.random)
    within += sigma**2 * phi ** np.abs(np.subtract.outer(year, year))
    within += sds["drift"] ** 2 * np.minimum.outer(age, age)
    region = table.region.to_numpy()
    shared = np.equal.outer(region, region) & np.equal.outer(year, year)
    return x.to_numpy(copy=True), np.equal.outer(stock, stock) * within + sds["year"] ** 2 * shared


# Stocks of unequal length, so that some years of a region are known from one stock alone.
RAGGED = PANEL[PANEL.year_class - 1960 >= PANEL.stock.str[-1].astype(int)].query(
    "stock != 's001' or year_class < 1975"
)


@pytest.mark.parametrize("method", ["ML", "REML"])
@pytest.mark.parametrize("seed", range(3))
def test_the_likelihood_equals_its_dense_form(method, seed):
    model = SerialModel(select_rows(RAGGED, EVERYTHING), method)
    theta = np.random.default_rng(seed).uniform(-2, 0.5, model.size)
    x, covariance = dense_covariance(model, theta, model.rows.table)
    gls = GLS(model.rows.y, x, covariance).fit()
    expected = stats.multivariate_normal.logpdf(model.rows.y, gls.fittedvalues, covariance)
    if method == "REML":
        expected += np.linalg.slogdet(2 * np.pi * gls.normalized_cov_params)[1] / 2
    assert -model.objective(theta)[0] == pytest.approx(expected, abs=1e-8)


def test_forecasts_equal_dense_kriging_in_years_that_other_stocks_have_seen_or_not():
    model = SerialModel(select_rows(RAGGED[RAGGED.year_class < 1978], EVERYTHING))
    later = PANEL.query("year_class == 1979 or (stock == 's001' and year_class == 1976)")
    theta = np.random.default_rng(0).uniform(-1, 0.5, model.size)
    x, covariance = dense_covariance(model, theta, pd.concat([model.rows.table, later]))
    # Fixed effects with no prior are the limit of random ones with a wide one.
    x /= np.abs(x).mean(axis=0)
    covariance += 1e7 * x @ x.T
    known = len(model.rows.y)
    weights = np.linalg.solve(covariance[:known, :known], covariance[:known, known:])
    variance = covariance[known:, known:] - covariance[known:, :known] @ weights
    mean, sd = model.forecast(theta, later)
    np.testing.assert_allclose(mean, model.rows.y @ weights, rtol=1e-4)
    np.testing.assert_allclose(sd**2, variance.diagonal(), rtol=1e-4)


def test_memory_is_linear_in_the_stocks_of_one_region():
    def peak(stocks):
        rows = select_rows(known_panel(stocks, 20).assign(region="one"), EVERYTHING)
        tracemalloc.start()
        model = SerialModel(rows)
        model.objective(np.zeros(model.size))
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(100) < 15 * peak(10)
