"""Reference points under warming, on stocks whose response is known."""

import numpy as np
import pandas as pd
import pytest
from stocks_at_age import advised, at_age

import gadid
from gadid.advice.temperature import Effect, shrunk

STOCK = at_age(slope=-0.4, sigma=0.25)
POINTS = ["b_lim_t", "msy_b_trigger_t", "f_msy", "f_p05", "f_lim", "msy_t", "risk_todays_f"]


@pytest.fixture(scope="module")
def advice():
    return advised(STOCK, b_lim=15_000)


def test_with_no_effect_warming_changes_nothing():
    points = advised(STOCK, effect=0, warming=3).reference_points[POINTS]
    plain = advised(STOCK, effect="none").reference_points[POINTS]
    np.testing.assert_array_equal(points, pd.concat([plain, plain]))


@pytest.mark.filterwarnings("ignore::gadid.GadidWarning")
def test_the_effect_is_that_of_gadid_fit_with_ar1_and_holds_the_truth(advice):
    effect, fitted = advice.effects.iloc[0], gadid.fit(STOCK, covariate="temperature").effects
    assert effect.slope == pytest.approx(fitted.set_index("residuals").slope["ar1"])
    assert effect.slope_lower < -0.4 < effect.slope_upper < 0
    assert effect.present_c == pytest.approx(STOCK.temperature[STOCK.year >= 2010].mean())


def test_the_curves_are_those_at_present_temperature_and_keep_its_yearly_swings(advice):
    own, draws = advice.stocks["stock"], advice.draws.query("curve == 'ricker'")
    assert draws.a.median() == pytest.approx(
        4 * np.exp(-0.4 * (own.climate.present_c - 8)), rel=0.12
    )
    assert draws.sigma.median() == pytest.approx(0.25, rel=0.25)
    assert own.climate.yearly_sd == pytest.approx(0.6, rel=0.25)


def test_a_harmful_warming_lowers_f_and_raises_the_risk_at_today_s_f(advice):
    points = advice.reference_points
    assert points.warming_c.tolist() == [0, 1, 2, 3]
    assert points.f_lim.is_monotonic_decreasing and points.msy_t.is_monotonic_decreasing
    assert points.risk_todays_f.iloc[0] < 0.05 < 0.3 < points.risk_todays_f.iloc[-1]
    assert (points.risk_todays_f_with_rule <= points.risk_todays_f).all()
    assert points.beyond_temperature.iloc[[0, -1]].tolist() == [False, True]
    assert "growth, maturity and M do not" in advice.summary()
    assert len(advice.plot().axes) == 11


def test_an_uncertain_effect_adds_risk_and_says_that_it_is_no_evidence():
    sure, unsure = (advised(at_age(), effect=(0, error), warming=3) for error in (0, 0.3))
    assert unsure.reference_points.f_p05[1] < 0.8 * sure.reference_points.f_p05[1]
    assert unsure.reference_points.f_p05[0] == sure.reference_points.f_p05[0]
    assert unsure.reference_points.beyond_temperature.tolist() == [False, True]
    assert "no evidence of harm" in " ".join(unsure.summary().split())


def test_a_path_starts_from_the_last_year_and_ends_at_the_points_of_its_temperature(advice):
    present_c = advice.effects.present_c[0]
    path = pd.DataFrame({"year": [2039, 2150], "temperature": present_c + 1})
    along = advised(STOCK, b_lim=15_000, warming=path, draws=300).path.set_index("year")
    assert (along.index[0], along.warming_c[2029]) == (2020, pytest.approx(0.5))
    settled = advised(STOCK, b_lim=15_000, warming=1, draws=300).reference_points.iloc[1]
    assert along.f_lim[2100] == pytest.approx(settled.f_lim)
    assert along.risk_todays_f.loc[2100:].mean() == pytest.approx(settled.risk_todays_f, abs=0.02)
    # Its last SSB is far below B_lim or far above, and one year cannot change that much.
    assert along.risk_todays_f[2020] == (advice.history.ssb_t.iloc[-1] < 15_000)


def test_a_path_of_anomalies_under_the_name_of_temperature_gets_a_warning():
    path = pd.DataFrame({"year": [2020, 2022], "temperature": 7.0})
    assert "give it as a column `warming`" in " ".join(advised(STOCK, warming=path).notices)


def test_temperatures_may_come_in_a_table_of_their_own_and_in_fahrenheit(advice):
    yearly = STOCK.groupby("year").temperature.first()
    table = (yearly * 1.8 + 32).rename("Temp (°F)").reset_index()
    found = advised(STOCK.drop(columns="temperature"), temperatures=table, warming=0)
    assert found.effects.slope[0] == pytest.approx(advice.effects.slope[0], rel=1e-4)


def test_stocks_of_one_species_are_pooled_and_a_constant_temperature_is_not_tested():
    stocks = [at_age(seed=k, slope=-0.3).assign(stock=f"s{k}", species="cod") for k in range(4)]
    stocks[3]["temperature"] = 8.0
    own, pooled = (
        advised(pd.concat(stocks), effect=effect, warming=0) for effect in ("own", "auto")
    )
    assert pooled.effects.source.tolist() == ["pooled"] * 3
    assert pooled.effects.slope.std() < own.effects.slope.std()
    assert "s3: temperature has no estimated effect, because it is constant" in " ".join(
        own.notices
    )
    with pytest.raises(gadid.GadidError, match="needs 3 stocks"):
        advised(STOCK, effect="pooled")


def test_shrinkage_runs_from_the_species_mean_to_the_stock_s_own():
    own = Effect("own", -0.5, 0.2)
    assert shrunk(own, -0.1, 0.05, 0) == Effect("pooled", -0.1, 0.05)
    assert shrunk(own, -0.1, 0, 0.2) == Effect(
        "pooled", pytest.approx(-0.3), pytest.approx(0.02**0.5)
    )
