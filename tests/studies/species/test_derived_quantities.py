"""What is computed from a fit, against closed forms and known truth."""

import numpy as np
import pytest
from helpers import TRUTH, exact_fit, known_stocks
from scipy import optimize, stats

from gadid.models import curves
from gadid.models.bayes import criteria
from gadid.models.bayes.predictive_checks import predictive_check_table
from gadid.models.description import Model
from gadid.models.single.least_squares import single_stock_table
from gadid.panel.simulate import simulate_panel
from gadid.studies.comparison import sympatry
from gadid.studies.species.capacity import capacity_table
from gadid.studies.species.parameters import alpha_table, parameter_table
from gadid.studies.species.pooling import pooling_table
from gadid.studies.species.sensitivity import sensitivity_table

MODEL = Model(alpha_temperature="quadratic", habitat="linear")
STOCKS = known_stocks(8, 40)
PANEL = simulate_panel(STOCKS, 0).assign(name=lambda panel: panel.stock)
FIT = exact_fit(STOCKS, PANEL, MODEL)


@pytest.mark.parametrize("curve", ["ricker", "beverton_holt"])
def test_capacities_match_a_numerical_search(curve):
    ssb = np.geomspace(1, 1e9, 200_000)
    recruits = ssb * np.exp(1.5 - curves.density_loss(curve, ssb / 100))
    assert curves.maximum_recruitment(curve, 1.5, 100) == pytest.approx(recruits.max(), rel=1e-5)
    assert curves.equilibrium(curve, 1.5, 100) == pytest.approx(ssb[recruits > ssb].max(), rel=1e-3)
    assert curves.equilibrium(curve, -0.1, 100) == 0


def test_the_optimum_and_habitat_r2_are_those_of_the_truth():
    found = parameter_table(FIT).set_index("parameter").estimate
    assert found.optimum_c == pytest.approx(5 - TRUTH["slope"] / 2 / TRUTH["curvature"], abs=0.02)
    line = stats.linregress(np.log(STOCKS.habitat_km2), np.log(STOCKS.beta_t))
    assert found.habitat_r2 == pytest.approx(line.rvalue**2)


def test_warming_moves_alpha_and_capacity_as_the_curve_says():
    above = PANEL.groupby("stock").temperature_c.mean().to_numpy() - 5
    change = 3 * TRUTH["slope"] + TRUTH["curvature"] * (6 * above + 9)
    alpha = alpha_table(FIT, 3)
    np.testing.assert_allclose(alpha.change_percent / 100 * alpha["mean"].abs(), change)
    np.testing.assert_allclose(
        capacity_table([FIT], "k_max", 3).change_percent, 100 * np.expm1(change)
    )
    assert alpha.beyond_species.iloc[[0, -1]].tolist() == [False, True]
    assert alpha.extrapolated.all()
    assert not alpha_table(FIT, 0.1).extrapolated.any()


def test_dic_and_loo_match_the_closed_forms_of_a_normal_mean():
    rng = np.random.default_rng(0)
    y = rng.normal(size=30)
    fitted = np.tile(rng.normal(y.mean(), 30**-0.5, (8000, 1)), 30)
    dic, p_dic = criteria.deviance_criterion(y, fitted, np.ones_like(fitted))
    assert p_dic == pytest.approx(1, abs=0.05)
    assert dic == pytest.approx(2 - 2 * stats.norm.logpdf(y, y.mean()).sum(), abs=0.1)
    elpd, pareto_k = criteria.psis_loo(criteria.normal_loglik(y, fitted, 1))
    exact = stats.norm.logpdf(y, (y.sum() - y) / 29, np.sqrt(30 / 29))
    np.testing.assert_allclose(elpd, exact, atol=0.02)
    assert pareto_k.max() < 0.5


def test_single_stock_fits_match_scipy_and_label_nonsense():
    one = PANEL[PANEL.stock == "s000"]
    y = np.log(one.recruits_thousands * one.spr0_kg / one.ssb_t)
    fits = single_stock_table(one).set_index(["curve", "temperature"])
    for curve in ("ricker", "beverton_holt"):
        best, covariance = optimize.curve_fit(
            lambda s, a, b, curve=curve: a - curves.density_loss(curve, s / b),
            one.ssb_t,
            y,
            [2, 5e4],
            bounds=(0, np.inf),
            x_scale=[1, 1e4],
        )
        found = fits.loc[(curve, "none"), ["alpha", "beta_t", "alpha_se", "beta_se_t"]]
        np.testing.assert_allclose(found.astype(float), [*best, *np.diag(covariance) ** 0.5], 2e-3)
    rising = single_stock_table(one.assign(recruits_thousands=one.ssb_t**2))
    assert rising.status.str.startswith("meaningless").all()


def test_shrinkage_weights_are_equation_8():
    table = pooling_table(exact_fit(STOCKS, PANEL, MODEL, 1e-4), single_stock_table(PANEL))
    information = 40 / STOCKS.sigma**2
    np.testing.assert_allclose(table.own_weight, information / (information + 4), rtol=1e-3)


def test_predictive_checks_pass_the_true_model_and_catch_a_trend():
    def flagged(panel):
        table = predictive_check_table(exact_fit(STOCKS, panel, MODEL), 0)
        return (table[table.statistic.str.startswith("lag")].p_value < 0.01).mean()

    drifting = PANEL.recruits_thousands * np.exp((PANEL.year_class - 1980) / 10)
    assert flagged(PANEL) < 0.2
    assert flagged(PANEL.assign(recruits_thousands=drifting)) == 1


def test_sensitivity_tells_within_from_between():
    stocks = known_stocks(12, 40).assign(slope=0.0, curvature=0.0)
    stocks["alpha"] = 0.5 * stocks.temperature_c + np.tile([0.2, -0.2], 6)
    table = sensitivity_table(simulate_panel(stocks, 0), {"alpha_temperature": "linear"}, 0)
    slopes = table.set_index("variant").slope_per_c
    assert slopes["within stocks only"] == pytest.approx(0, abs=0.08)
    assert slopes["between stocks only"] == pytest.approx(0.5, abs=0.08)


def test_pairs_find_a_known_crossing_and_respond_to_spr():
    flat = STOCKS.assign(alpha=2.0, slope=0.0, curvature=0.0)
    rising = flat.assign(alpha=2 + 0.5 * (flat.temperature_c - 2), slope=0.5)
    fits = [exact_fit(truth, PANEL, MODEL) for truth in (rising, flat)]
    pairs = sympatry.pair_table(fits, [[stock, stock] for stock in STOCKS.stock], 3)
    assert pairs.overtakes_at_c[0] == pytest.approx(2, abs=0.05)
    assert pairs.outcome.iloc[[0, -1]].tolist() == ["overtakes", "always ahead"]
    table = sympatry.spr_sensitivity_table(pairs, ["a", "b"], {"huge": {"b": 1e3}})
    assert table.loc[1, ["second_higher", "p_value"]].tolist() == [8, 2 / 2**8]
