import io

import numpy as np
import pandas as pd
import pytest
from helpers import TRUTH, exact_fit, gadid, known_stocks

from gadid import api
from gadid.advice.new_stock import left_out_table
from gadid.advice.replacement_units import warmed_curves
from gadid.core.errors import GadidError
from gadid.models.description import Model
from gadid.models.single.least_squares import single_stock_table
from gadid.panel.simulate import simulate_panel

STOCKS = known_stocks(8, 30)
PANEL = simulate_panel(STOCKS, 0)
MODEL = Model(alpha_temperature="quadratic", habitat="linear")
FIT = exact_fit(STOCKS, PANEL, MODEL, draws=4000)


def test_enough_warming_ends_replacement():
    table = api.reference_points(FIT, 20).set_index("warming_c")
    assert (table.loc[20, ["p_cannot_replace", "extrapolated"]] == 1).all(axis=None)
    np.testing.assert_allclose(table.loc[20, ["s_msy_t", "harvest_rate"]], 0, atol=1e-9)
    assert not table.extrapolated[0].any()


def test_warmed_curves_are_the_true_ones_at_each_step():
    true = STOCKS.iloc[2]
    found = warmed_curves(FIT, 2).query("stock == @true.stock")
    today_c = PANEL[PANEL.stock == true.stock].temperature_c[-10:].mean()
    above = today_c + found.warming_c - true.temperature_c
    alpha = true.alpha + true.slope * above + true.curvature * above**2
    recruits = found.ssb_t * np.exp(alpha - found.ssb_t / true.beta_t) / true.spr0_kg
    assert found.warming_c.unique().tolist() == [0, 0.5, 1, 1.5, 2]
    np.testing.assert_allclose(found.recruits_thousands, recruits)
    np.testing.assert_allclose(found.recruit_factor, np.exp(alpha - alpha.iloc[0]))


def test_recruitment_has_the_mean_and_median_of_the_true_lognormal():
    true = STOCKS.iloc[2]
    (found,) = api.recruitment(FIT, 1, true.stock, 5e4, true.temperature_c).itertuples()
    median = 5e4 * np.exp(true.alpha - 5e4 / true.beta_t) / true.spr0_kg
    assert (found.year_class, found.median_thousands) == (1990, pytest.approx(median, rel=0.03))
    assert found.mean_thousands == pytest.approx(median * np.exp(true.sigma**2 / 2))


def test_a_new_stock_gets_the_species_curve_and_the_spread_of_stocks():
    cold, warm = (
        api.new_stock(FIT, t, km2).set_index("quantity") for t, km2 in [(5, 5e4), (30, 5e5)]
    )
    assert cold.sd[["alpha", "log_beta_t"]].tolist() == pytest.approx([0.5, 0.3], rel=0.05)
    assert cold["mean"]["alpha"] == pytest.approx(TRUTH["alpha"], abs=0.4)
    assert warm["mean"]["log_beta_t"] - cold["mean"]["log_beta_t"] == pytest.approx(
        np.log(10), rel=0.3
    )
    assert (cold.extrapolated.any(), warm.extrapolated.all()) == (False, True)


def test_leaving_out_finds_the_stock_that_is_unlike_the_rest():
    odd = STOCKS.assign(alpha=STOCKS.alpha + 4 * (STOCKS.index == 3))
    panel = simulate_panel(odd, 0)
    table = left_out_table(exact_fit(odd, panel, MODEL, 0.01, 1000), single_stock_table(panel), 0)
    assert table.coverage90.idxmin() == 3
    assert table.coverage90[3] < 0.1 < 0.6 < table.coverage90.median()


def test_predict_reads_a_stored_fit_and_passes_on_its_warning(tmp_path):
    fit = FIT.copy()
    fit.attrs["note"] = "NOT CONVERGED: x"
    fit.to_netcdf(tmp_path / "fit.nc", engine="netcdf4")
    table = pd.read_csv(io.StringIO(gadid(tmp_path, "predict", "fit.nc")))
    pd.testing.assert_frame_equal(table, api.reference_points(fit), check_dtype=False)
    assert (table.note == "NOT CONVERGED: x").all()
    assert "habitat area" in gadid(
        tmp_path, "predict", "fit.nc", "new-stock", "--temperature", 4, fails=True
    )
    with pytest.raises(api.GadidError, match="not a netCDF"):
        api.load_fit(tmp_path / "none.nc")
    fit.attrs["format_version"] = 3
    with pytest.raises(api.GadidError, match="upgrade"):
        api.reference_points(fit)


def test_a_larger_sea_never_gets_a_smaller_stock_though_the_fitted_curve_turns_over():
    centred = np.log(STOCKS.habitat_km2) - np.log(STOCKS.habitat_km2).mean()
    concave = STOCKS.assign(beta_t=1e5 * np.exp(centred - 0.5 * centred**2))
    model = Model(alpha_temperature="quadratic", habitat="quadratic")
    fit = exact_fit(concave, PANEL, model, draws=2000)
    areas = np.geomspace(STOCKS.habitat_km2.min(), 10 * STOCKS.habitat_km2.max(), 5)
    found = [api.new_stock(fit, 5, area).set_index("quantity").estimate for area in areas]
    assert (np.diff([own["s_msy_t"] for own in found]) > 0).all()
    line = np.polyfit(np.log(STOCKS.habitat_km2), np.log(concave.beta_t), 1)
    expected = np.polyval(line, np.log(areas))
    np.testing.assert_allclose([own["log_beta_t"] for own in found], expected, atol=0.06)


def test_lists_give_several_stocks_and_a_value_for_each_year_class():
    true, ssb_t = STOCKS.iloc[2], np.array([5e4, 2e4])
    both = api.recruitment(FIT, None, list(STOCKS.stock[1:3]), list(ssb_t), true.temperature_c)
    assert both.groupby("stock").size().tolist() == [2, 2]
    median = ssb_t * np.exp(true.alpha - ssb_t / true.beta_t) / true.spr0_kg
    np.testing.assert_allclose(both.median_thousands[both.stock == true.stock], median, rtol=0.03)
    with pytest.raises(GadidError, match="one for each of the 3 year classes"):
        api.recruitment(FIT, 3, temperature_c=[7, 8])
