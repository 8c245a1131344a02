"""Single-stock fits against R, EqSim, statsmodels and brute force."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import CURVES, one_stock, series_of
from scipy import optimize, stats
from statsmodels.regression.linear_model import OLS

from gadid.models.single.curve_fit import CurveFit, obstacle

HERE = Path(__file__).parent


@pytest.mark.parametrize("ar1", [False, True])
@pytest.mark.parametrize("curve", CURVES)
def test_fits_and_profile_intervals_equal_those_of_nls_gls_and_gnls(curve, ar1):
    table = pd.read_csv(HERE / "r_series.csv").query("curve == @curve")
    table[["ssb_t", "recruits_thousands"]] /= 1e4
    fit = CurveFit(series_of(table, "x"), curve, ar1)
    theirs = pd.read_csv(HERE / "r_fits.csv").query("curve == @curve and ar1 == @ar1")
    assert fit.loglik == pytest.approx(theirs.loglik.iloc[0], abs=1e-3)
    assert fit.loglik > theirs.loglik.iloc[0] - 1e-6
    for row in theirs.itertuples():
        name = {"la": "a", "k": "slope:x"}.get(row.parameter, row.parameter)
        scale = np.exp if name == "a" else float
        assert fit.estimates[name] == pytest.approx(scale(row.estimate), rel=5e-3)
        if np.isfinite(row.lower):
            ends = scale(row.lower), scale(row.upper)
            assert fit.intervals[name] == pytest.approx(ends, abs=0.02 * np.ptp(ends))


def test_eqsim_s_likelihoods_are_met_or_beaten(shared):
    at_age = pd.read_csv(shared / "reference/eqsim/at_age.csv")
    for row in pd.read_csv(shared / "reference/eqsim/curves.csv").itertuples():
        own = at_age[at_age.stock == row.stock].set_index(["year", "age"])
        ssb = (own.numbers * own.stock_weight * own.maturity).groupby("year").sum()
        age = own.index.get_level_values("age").min()
        recruits = own.numbers.xs(age, level="age").rename(lambda year, age=age: year - age)
        table = pd.DataFrame({"ssb_t": ssb, "recruits_thousands": recruits}).dropna()
        curve = {"Ricker": "ricker", "Segreg": "hockey_stick"}[row.model]
        fit = CurveFit(series_of(table.reset_index(names="year_class")), curve, False)
        assert fit.loglik > row.llik - 1e-4
        if curve == "ricker":
            found = fit.estimates["a"], fit.estimates["b"], fit.sigma, fit.loglik
            assert found == pytest.approx((row.a, row.b, row.cv, row.llik), rel=2e-3)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("curve", ["beverton_holt", "hockey_stick", "shepherd"])
def test_no_global_search_finds_a_higher_likelihood(curve, seed):
    """On short, noisy series from other curves, which have many local optima."""
    table = one_stock(list(CURVES)[seed % 5], 18, seed, sigma=0.7, phi=0.4).drop(index=[4, 9])
    series, ar1 = series_of(table), seed % 2 == 1
    lags = np.abs(np.subtract.outer(series.years, series.years))

    def deviance(points):
        log_bend, log_c, phi = np.reshape(points, (3, -1, 1))
        bend = series.typical_ssb * np.exp(log_bend)
        b = bend if curve == "hockey_stick" else 1 / bend
        y = np.log(series.recruits / CURVES[curve](series.ssb, 1, b, np.exp(log_c)))
        inverse = np.linalg.inv((phi[..., None] * ar1) ** lags)
        level = np.matvec(inverse, y).sum(axis=1) / inverse.sum(axis=(1, 2))
        residual = y - level[:, None]
        variance = np.vecdot(residual, np.matvec(inverse, residual)) / len(series)
        return len(series) * (np.log(2 * np.pi * variance) + 1) - np.linalg.slogdet(inverse)[1]

    bounds = [(-9.2, 9.2), (-2.3, 2.3), (-0.98, 0.98)]
    options = {"tol": 1e-5, "vectorized": True, "updating": "deferred", "polish": False}
    best = optimize.differential_evolution(deviance, bounds, rng=0, **options)
    assert -2 * CurveFit(series, curve, ar1).loglik == pytest.approx(best.fun, abs=1)
    assert -2 * CurveFit(series, curve, ar1).loglik < best.fun + 1e-4


def test_ricker_s_intervals_and_bands_are_those_of_least_squares():
    table = one_stock(years=12)
    fit = CurveFit(series_of(table), "ricker", False)
    x = np.column_stack([np.ones(12), -table.ssb_t])
    ols = OLS(np.log(table.recruits_thousands / table.ssb_t).to_numpy(), x).fit()
    np.testing.assert_allclose([np.log(fit.intervals["a"]), fit.intervals["b"]], ols.conf_int())
    assert fit.aicc == pytest.approx(ols.aic + 2 + 2 * 3 * 4 / (12 - 3 - 1))
    theirs = ols.get_prediction(x).summary_frame().drop(columns="mean_se")
    ours = pd.DataFrame(fit.predict(table.ssb_t.to_numpy())).div(table.ssb_t, axis=0)
    np.testing.assert_allclose(np.log(ours), theirs)


@pytest.mark.parametrize("curve", ["beverton_holt", "hockey_stick"])
def test_intervals_cover_the_truth(curve):
    a, b, _ = CURVES[curve].__defaults__
    fits = [CurveFit(series_of(one_stock(curve, 30, seed)), curve, False) for seed in range(150)]
    for name, truth in [("a", a), ("b", b)]:
        covered = sum(fit.intervals[name][0] < truth < fit.intervals[name][1] for fit in fits)
        assert stats.binomtest(int(covered), len(fits), 0.95).pvalue > 0.005


@pytest.mark.parametrize(
    ("curve", "power", "flag"),
    [
        ("ricker", 1.5, "b is negative"),
        ("beverton_holt", 1.5, "do not bound b"),
        ("beverton_holt", -0.3, "do not bound a or b"),
        ("hockey_stick", 1.5, "do not bound b"),
        ("hockey_stick", -0.3, "do not bound a or b"),
    ],
)
def test_what_the_data_do_not_bound_is_flagged(curve, power, flag):
    table = one_stock("constant")
    assert not CurveFit(series_of(one_stock(curve)), curve, False).flags
    table["recruits_thousands"] *= table.ssb_t**power
    assert flag in "; ".join(CurveFit(series_of(table), curve, False).flags)


def test_what_cannot_be_fitted_gets_a_reason():
    assert obstacle(series_of(one_stock(years=5)), "ricker", False) is None
    assert "too few" in obstacle(series_of(one_stock(years=5)), "ricker", True)
    assert "does not vary" in obstacle(series_of(one_stock().assign(ssb_t=7.0)), "ricker", False)


@pytest.mark.parametrize("seed", range(8))
def test_shepherd_s_intervals_follow_its_thin_ridge(seed):
    """Against every point of one very fine grid."""
    series = series_of(one_stock("ricker", 28, seed))
    fit = CurveFit(series, "shepherd", False)
    b, c = np.meshgrid(np.geomspace(1e-4, 1e4, 900), np.geomspace(0.1, 10, 250))
    shapes = CURVES["shepherd"](series.ssb / series.typical_ssb, 1, b[..., None], c[..., None])
    variance = np.log(series.recruits / shapes).var(axis=-1)
    inside = variance < fit.sigma**2 * (1 + stats.f.ppf(0.95, 1, 25) / 25)
    for name, values, unit in [("b", b, series.typical_ssb), ("c", c, 1)]:
        ours = np.clip(np.multiply(fit.intervals[name], unit), values.min(), values.max())
        assert ours == pytest.approx([values[inside].min(), values[inside].max()], rel=0.08)
