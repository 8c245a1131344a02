"""The pooled fit, against simulated truth."""

import numpy as np
import pandas as pd
import pytest
from helpers import one_stock

import gadid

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
    assert (fit.pooled_effects.p_value < 1e-6).all()
    posterior = fit.posterior.query("curve == 'pooled ricker'").set_index("parameter")
    np.testing.assert_allclose(posterior.estimate["a"], fit.pooled.a, rtol=0.05)
    np.testing.assert_allclose(posterior.estimate["b"], fit.pooled.b, rtol=0.1)
    mixed = fit.pooled_effects.iloc[0][["slope", "slope_lower", "slope_upper"]].astype(float)
    assert mixed.slope_lower < 0.2 / 50 < mixed.slope_upper
    np.testing.assert_allclose(posterior.loc["x", "estimate":"upper"].iloc[0], mixed, rtol=0.05)
    assert "Posterior, Pooled Ricker" in fit.summary()


def test_good_years_that_stocks_share_are_not_counted_once_for_each():
    def p_values(seed):
        rng, table = np.random.default_rng(seed), stocks()
        table["x"] = np.tile(rng.normal(size=40), len(SIZES))
        table["recruits_thousands"] *= np.tile(rng.lognormal(0, 0.5, 40), len(SIZES))
        return gadid.fit(table, curve="ricker", covariate="x").pooled_effects.p_value

    plain, guarded = (np.array([p_values(seed) for seed in range(20)]) < 0.05).sum(axis=0)
    assert plain >= 4
    assert guarded <= 2


def test_each_species_is_pooled_apart_and_needs_three_stocks():
    table = stocks().assign(species=lambda table: np.where(table.stock < "s3", "cod", "ling"))
    assert gadid.fit(table, curve="ricker").pooled.stock.tolist() == ["s0", "s1", "s2"]
