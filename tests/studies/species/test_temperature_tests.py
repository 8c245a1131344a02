"""The tests of temperature, against refits and against known truth."""

import numpy as np
import pandas as pd
import pytest
from helpers import known_panel

from gadid.core.random_streams import red_noise
from gadid.models.description import Model
from gadid.models.mixed.added_terms import HeldVariances
from gadid.models.mixed.design import design
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.observations import select_rows
from gadid.studies.species.calibration import calibration_table
from gadid.studies.species.held_out import held_out_table
from gadid.studies.species.temperature_error import error_table
from gadid.studies.species.temperature_slopes import slope_table
from gadid.studies.species.temperature_test import TemperatureTest, temperature_test_table

SERIAL = {"residuals": "ar1", "drift": True, "shared_years": True}
LINEAR = {"alpha_temperature": "linear"}


def stocks(seed, within=0.0, between=0.0, count=9, years=30, persistence=0.7):
    """Temperature and recruits each swing together across stocks, in long spells."""
    rng = np.random.default_rng(seed)

    def swings(sd):
        own = red_noise(rng, (years, count), persistence)
        return sd * (0.7 * own + 0.7 * red_noise(rng, (years, 1), persistence)).T

    means_c, anomalies = np.linspace(2, 10, count)[:, None], swings(0.8)
    ssb_t = 3e4 * np.exp(0.5 * red_noise(rng, (years, count), 0.8).T)
    y = rng.normal(2, 0.3, (count, 1)) - ssb_t / 5e4 + swings(0.4)
    y += np.reshape(within, (-1, 1)) * anomalies + between * means_c
    table = {
        "stock": np.repeat([f"s{k:02}" for k in range(count)], years),
        "region": np.repeat(np.arange(count) % 2, years),
        "year_class": np.tile(1980 + np.arange(years), count),
        "ssb_t": ssb_t.ravel(),
        "recruits_thousands": (ssb_t * np.exp(y)).ravel(),
        "temperature_c": (means_c + anomalies).ravel(),
    }
    return pd.DataFrame(table).assign(species="cod", spr0_kg=1.0, habitat_km2=np.nan)


@pytest.mark.parametrize("terms", [{}, {"correlated": True}, {"residuals": "ar1_by_stock"}, SERIAL])
def test_at_a_fit_s_own_variances_added_terms_get_that_fit_s_estimates(terms):
    fit = fit_mixed(select_rows(stocks(0, -0.3), Model(**terms | LINEAR)))
    column = design(fit.rows)["alpha_linear"]
    without = select_rows(stocks(0, -0.3), Model(**terms))
    held = HeldVariances(type(fit)(**vars(fit) | {"rows": without, "linear": None}))
    added = held.add(column[None, :, None])
    assert added.slopes.item() == pytest.approx(fit.fixed.alpha_linear, rel=1e-6)
    variance = fit.fixed_covariance.alpha_linear.alpha_linear
    assert added.covariance.item() == pytest.approx(variance, rel=1e-6)


def test_under_a_null_the_usual_test_cries_wolf_and_the_surrogate_test_does_not():
    tests = [TemperatureTest(stocks(seed), Model(**LINEAR), seed).record() for seed in range(60)]
    rejected = (pd.DataFrame(tests)[["p_nominal", "p_surrogate"]] <= 0.05).mean()
    assert rejected.p_nominal > 0.25
    assert rejected.p_surrogate <= 0.12


def test_a_true_effect_is_found_whatever_the_order_of_rows_or_the_unit_of_ssb():
    panel, models = stocks(1, -0.4, -0.4), {"plain": LINEAR, "serial": LINEAR | SERIAL}
    table = temperature_test_table(panel, models | {"no": {"habitat": "linear"}}, "serial", 0)
    headline = table[table.is_headline].iloc[0]
    assert headline.p_surrogate < 0.01
    assert headline.warm_slope == pytest.approx(-0.4, abs=0.15)
    assert "needs habitat_km2" in table.skipped[2]
    other = panel.assign(ssb_t=panel.ssb_t * 1e3, spr0_kg=1e3).sample(frac=1, random_state=0)
    again = temperature_test_table(other, models, "serial", 0)
    columns = ["ratio", "p_surrogate", "warm_slope"]
    np.testing.assert_allclose(again[columns], table[columns][:2], rtol=0.01, atol=0.002)


def test_the_warm_slope_is_that_of_the_curve_at_8_degrees():
    record = TemperatureTest(known_panel(20, 40), Model(alpha_temperature="quadratic"), 0).record()
    assert record["warm_slope"] == pytest.approx(-0.15 - 2 * 0.03 * 3, abs=0.07)
    assert not record["extrapolated"]


def test_slopes_within_and_between_stocks_are_told_apart():
    panel = stocks(2, np.repeat([0.3, 0, -0.6], 4), 0.25, count=12, years=40, persistence=0.3)
    slopes = slope_table(panel, SERIAL, 0).set_index("part").slope
    truth = {"between stocks": 0.25, "cold stocks": 0.3, "middle stocks": 0, "warm stocks": -0.6}
    assert slopes[list(truth)].tolist() == pytest.approx(list(truth.values()), abs=0.12)


def test_a_reading_keeps_the_share_of_a_slope_that_its_error_leaves():
    panel, rng = stocks(3, count=30, years=60, persistence=0), np.random.default_rng(0)
    measured, proxy = (panel.temperature_c + rng.normal(0, sd, len(panel)) for sd in (0.8, 0.4))
    panel = panel.assign(
        temperature_c=measured, proxy_temperature_c=proxy, temperature_source="measured"
    )
    assert error_table(panel, 0).slope_kept.tolist() == pytest.approx([0.5, 0.8, 0.5], abs=0.06)
    assert error_table(panel.assign(temperature_source="proxy"), 0).empty


def test_the_held_out_test_sees_no_year_that_the_paper_saw():
    later, earlier = stocks(4, -0.4, -0.4), stocks(5, 0.4, 0.4)
    last = pd.DataFrame({"stock": later.stock.unique(), "paper_last_year": [1989] * 8 + [2006]})
    panel = later.where(later.year_class > 1989, earlier)
    row = held_out_table(panel, last, LINEAR | SERIAL, 0).iloc[0]
    assert (row.n, row.too_short) == (8 * 20, "s08")
    assert row.warm_slope == pytest.approx(-0.4, abs=0.12)
    none_left = held_out_table(panel, last.assign(paper_last_year=2020), LINEAR, 0).iloc[0]
    assert none_left.n == 0 and "needs 3 stocks" in none_left.skipped


def test_simulated_nulls_have_no_effect_however_strong_the_real_one():
    table = calibration_table(stocks(6, -0.6), {"plain": LINEAR}, "as_fitted", 20, 0)
    assert table.rejected.max() <= 0.25
    assert table.attrs["note"].startswith("SIMULATED")
