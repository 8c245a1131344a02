"""The pooled fit, against simulated truth."""

import numpy as np
import pandas as pd
import pytest
from helpers import one_stock
from statsmodels.stats.meta_analysis import combine_effects

import gadid
from gadid.core.random_streams import red_noise
from gadid.models.single.mean_effect import combine

pytestmark = pytest.mark.filterwarnings("ignore::gadid.GadidWarning")
SIZES = [0.01, 1, 30, 1000, 5]


def stocks(**truth):
    """Of very different sizes, all with a = 4, and b = 3e-5 over their size."""
    tables = [one_stock(seed=k, **truth).assign(stock=f"s{k}") for k in range(len(SIZES))]
    for table, size in zip(tables, SIZES, strict=True):
        table[["ssb_t", "recruits_thousands"]] *= size
    return pd.concat(tables)


def test_mixed_and_bayesian_fits_recover_the_curves_and_a_covariate():
    table = stocks(slope=0.2).assign(x=lambda table: 50 * table.x)
    fit = gadid.fit(table, curve="ricker", covariate="x", bayes=True)
    np.testing.assert_allclose(fit.pooled.a, 4, rtol=0.15)
    np.testing.assert_allclose(fit.pooled.b * SIZES, 3e-5, rtol=0.25)
    assert (fit.pooled_effects.p_value < 0.01).all()
    posterior = fit.posterior.query("curve == 'pooled ricker'").set_index("parameter")
    np.testing.assert_allclose(posterior.estimate["a"], fit.pooled.a, rtol=0.05)
    np.testing.assert_allclose(posterior.estimate["b"], fit.pooled.b, rtol=0.1)
    mean = fit.pooled_effects.iloc[0]
    assert mean.slope_lower < 0.2 / 50 < mean.slope_upper
    np.testing.assert_allclose(posterior.estimate["slope:x"], fit.pooled["slope:x"], rtol=0.2)
    assert "Posterior, Pooled Ricker" in fit.summary()


def test_stocks_that_respond_in_opposite_ways_have_no_mean_effect_and_keep_their_own():
    slopes = [0.4, 0.4, -0.4, -0.4]
    table = pd.concat(one_stock(seed=k, slope=x).assign(stock=k) for k, x in enumerate(slopes))
    fit = gadid.fit(table, curve="ricker", covariate="x", bayes=True)
    assert (fit.pooled_effects.p_value > 0.5).all()
    np.testing.assert_allclose(fit.pooled_effects.slope_sd, np.std(slopes, ddof=1), rtol=0.2)
    np.testing.assert_allclose(fit.pooled["slope:x"], slopes, atol=0.12)
    drawn = fit.posterior.query("curve == 'pooled ricker' and parameter == 'slope:x'")
    np.testing.assert_allclose(drawn.estimate, fit.pooled["slope:x"], atol=0.02)
    assert "over 4 stocks: no clear effect" in fit.summary()
    assert "own slopes on x seem to differ (p < 0.001)" in fit.summary()


def test_with_unrelated_errors_the_mean_effect_is_statsmodels_meta_analysis():
    slopes, errors = np.array([0.3, -0.1, 0.5, 0.2, 0.9]), np.array([0.1, 0.2, 0.15, 0.1, 0.3])
    ours, theirs = combine(slopes, errors, np.eye(5)), combine_effects(slopes, errors**2, "pm")
    assert ours.slope_sd**2 == pytest.approx(theirs.tau2, rel=1e-3)
    assert ours.p_differ == pytest.approx(theirs.test_homogeneity().pvalue)
    knapp_hartung = theirs.conf_int(use_t=True)[3]
    np.testing.assert_allclose([ours.slope_lower, ours.slope_upper], knapp_hartung, rtol=1e-3)


def test_good_years_that_stocks_share_are_not_counted_once_for_each():
    def p_values(seed):
        rng = np.random.default_rng(1000 + seed)
        table = pd.concat(one_stock(seed=8 * seed + k).assign(stock=k) for k in range(8))
        table["x"] = np.tile(red_noise(rng, 40, 0.6), 8)
        table["recruits_thousands"] *= np.tile(np.exp(0.4 * red_noise(rng, 40, 0.6)), 8)
        fit = gadid.fit(table, curve="ricker", covariate="x")
        own = fit.effects.query("residuals == 'ar1'")
        errors = (own.slope_upper - own.slope_lower).to_numpy() / 3.92
        as_if_unrelated = combine(own.slope.to_numpy(), errors, np.eye(8))
        return as_if_unrelated.p_value, fit.pooled_effects.p_value.iloc[-1]

    plain, guarded = (np.array([p_values(seed) for seed in range(20)]) < 0.05).sum(axis=0)
    assert plain >= 4
    assert guarded <= 2


def test_each_species_is_pooled_apart_and_needs_three_stocks():
    table = stocks().assign(species=lambda table: np.where(table.stock < "s3", "cod", "ling"))
    assert gadid.fit(table, curve="ricker").pooled.stock.tolist() == ["s0", "s1", "s2"]
