from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from helpers import TRUTH, known_panel, known_stocks
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import approx_fprime
from statsmodels.regression.mixed_linear_model import MixedLM, MixedLMParams

from gadid.models.description import Model
from gadid.models.mixed.design import Linear, design
from gadid.models.mixed.fitting import _Problem, fit_mixed
from gadid.models.mixed.ladder import fit_ladder, likelihood_ratio_tests, model_table
from gadid.models.observations import select_rows

FULL = Model(alpha_temperature="quadratic", habitat="quadratic")
PANEL = known_panel(8, 25)


@pytest.mark.parametrize("method", ["ML", "REML"])
def test_stock_variances_equal_mixedlm_on_rescaled_rows(method):
    rows = select_rows(known_panel(), Model(alpha_temperature="linear", correlated=True))
    fit = fit_mixed(rows, method)
    sigma = fit.sigma[rows.index]
    x = pd.DataFrame(design(rows)).div(sigma, axis=0)
    peer = MixedLM(rows.y / sigma, x, rows.index, x[fit.random.columns])
    peer.reml, peer.cov_pen, peer.fe_pen = method == "REML", None, None
    at = MixedLMParams.from_components(fit.fixed.to_numpy(), fit.random_covariance.to_numpy())
    # MixedLM profiles out a common scale, which is 1 at our optimum.
    assert peer.loglike(at) - np.log(sigma).sum() == pytest.approx(fit.loglik, abs=1e-5)


@pytest.mark.parametrize("method", ["ML", "REML"])
def test_the_gradient_matches_finite_differences(method):
    rows = select_rows(
        PANEL, Model(alpha_temperature="linear", random_slopes=True, correlated=True)
    )
    problem = _Problem(rows, Linear.of(rows), method)
    theta = problem.starts(None)[1] + 0.3
    numeric = approx_fprime(theta, lambda point: problem.objective(point)[0], 1e-6)
    np.testing.assert_allclose(problem.objective(theta)[1], numeric, atol=1e-4)


def test_known_parameters_are_recovered():
    fit = fit_mixed(select_rows(known_panel(60, 60), FULL), "REML")
    errors = pd.Series(np.sqrt(np.diag(fit.fixed_covariance)), fit.fixed.index)
    for term, truth in [("intercept", "alpha"), ("linear", "slope"), ("quadratic", "curvature")]:
        assert abs(fit.fixed[f"alpha_{term}"] - TRUTH[truth]) < 3 * errors[f"alpha_{term}"]
    assert errors["alpha_quadratic"] < abs(TRUTH["curvature"]) / 4
    np.testing.assert_allclose(fit.sigma, known_stocks(60, 60).sigma, rtol=0.35)


@settings(max_examples=5)
@given(st.floats(1e-3, 1e3), st.floats(1e-2, 1e2), st.integers(0, 99))
def test_units_and_row_order_do_not_matter(mass, area, seed):
    other = PANEL.sample(frac=1, random_state=seed).assign(
        ssb_t=PANEL.ssb_t * mass,
        spr0_kg=PANEL.spr0_kg * mass,
        habitat_km2=PANEL.habitat_km2 * area,
        temperature_c=PANEL.temperature_c + 273.15,
    )
    first, second = (fit_mixed(select_rows(panel, FULL)) for panel in (PANEL, other))
    assert second.loglik == pytest.approx(first.loglik, abs=1e-6)
    assert second.fixed["alpha_linear"] == pytest.approx(first.fixed["alpha_linear"], abs=1e-4)


def test_identical_stocks_give_a_boundary_fit():
    one = PANEL[PANEL.stock == "s000"]
    copies = pd.concat([one.assign(stock=name) for name in "abcd"])
    fit = fit_mixed(select_rows(copies, Model(variance="common")))
    assert fit.boundary == ("alpha_intercept", "density_intercept")


def test_a_model_that_the_data_cannot_support_is_listed_with_its_reason():
    ladder = fit_ladder(PANEL.assign(habitat_km2=np.nan), {"plain": Model(), "full": FULL})
    assert "habitat_km2" in model_table(ladder).set_index("model").skipped["full"]
    assert likelihood_ratio_tests(ladder, [["full", "plain"]]).empty


@pytest.fixture(scope="module")
def cod_ladder(reference_panel, config):
    models = {name: Model(**config["models"][name]) for name in config["ladders"]["cod"]["mixed"]}
    return fit_ladder(reference_panel[reference_panel.species == "cod"], models)


def test_no_fit_is_worse_than_nlme(cod_ladder, shared):
    better = {"MR3.HL": -717.443, "MR3.HQ.TBL": -711.234}
    for row in pd.read_csv(shared / "reference" / "nlme_cod.csv").itertuples():
        fit = cod_ladder.fits[row.model, row.method]
        assert fit.loglik == pytest.approx(better.get(row.model, row.loglik), abs=0.01)
        assert (fit.df, fit.converged) == (row.df, True)
    assert cod_ladder.fits["MR.1", "REML"].engine == "statsmodels"


def test_no_model_fits_worse_than_one_nested_in_it(cod_ladder):
    fits = [fit for fit in cod_ladder.fits.values() if fit.method == "ML"]
    pairs = [(a, b) for a, b in permutations(fits, 2) if a.rows.model.nests(b.rows.model)]
    assert len(pairs) > 30
    for larger, smaller in pairs:
        assert larger.rows.table.equals(smaller.rows.table)
        assert larger.loglik > smaller.loglik - 1e-6


@pytest.mark.parametrize("method", ["ML", "REML"])
def test_lag_slopes_profiled_by_stock_equal_plain_columns(method):
    lagged = select_rows(PANEL, Model(alpha_temperature="linear", lagged_survival=True))
    plain = replace(lagged, model=Model(alpha_temperature="linear"))
    year = {"year": lagged.table.year_class.to_numpy() - 1970.0}
    columns = replace(Linear.of(lagged), fixed=design(lagged) | year)
    problems = [_Problem(rows, columns, method) for rows in (lagged, plain)]
    assert problems[0].products.shape[1] < problems[1].products.shape[1]
    theta = problems[0].starts(None)[1] + 0.3
    found, expected = (np.hstack(problem.objective(theta)) for problem in problems)
    found[0], expected[0] = found[0] - problems[0].constant, expected[0] - problems[1].constant
    np.testing.assert_allclose(found, expected, atol=1e-8)
    found, expected = (problem.result(theta, True) for problem in problems)
    pd.testing.assert_series_equal(found.fixed, expected.fixed)
    pd.testing.assert_frame_equal(found.fixed_covariance, expected.fixed_covariance)
    pd.testing.assert_frame_equal(found.random, expected.random)
