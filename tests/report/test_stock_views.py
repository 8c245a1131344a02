"""What a stock's view says, from small tables whose faults are known."""

import numpy as np
import pytest
from helpers import exact_fit, known_stocks
from stocks_at_age import advised, at_age

import gadid
from gadid.advice.replacement_units import warmed_curves, warmed_points
from gadid.advice.temperature import own_effect_table
from gadid.core.notices import Notice
from gadid.models.description import Model
from gadid.panel.simulate import simulate_panel
from gadid.report.advice_summary import SUMMARISED
from gadid.report.stock_labels import without_results
from gadid.report.stock_views import UNCONVERGED, stock_views

pytestmark = pytest.mark.filterwarnings("ignore::gadid.GadidWarning")
STOCKS = known_stocks(3, 30).assign(slope=0.0, curvature=0.0)
PANEL = simulate_panel(STOCKS, 0)
ROWS = PANEL[PANEL.stock == "s000"]


def view_of(rows, **more):
    fit = gadid.fit(rows, curve=["ricker", "constant"])
    tables = {name: getattr(fit, name) for name in ("curves", "residuals", "bands")}
    return stock_views({"rows": rows, **tables, **more}, [])[0]


def pooled(truth, converged=1):
    fit = exact_fit(truth, PANEL, Model(alpha_temperature="linear"), 0.01)
    fit.attrs["converged"] = converged
    return {"pooled_warmed_curves": warmed_curves(fit, 1), "warmed_points": warmed_points(fit, 1)}


def test_a_pooled_effect_stands_beside_the_stock_s_own_which_is_that_of_gadid_fit():
    own = own_effect_table(PANEL)
    tested = gadid.fit(ROWS, covariate="temperature").effects.query("residuals == 'ar1'")
    columns = ["slope", "slope_lower", "slope_upper"]
    np.testing.assert_allclose(own[columns][:1], tested[columns], rtol=1e-4)
    verdict = view_of(ROWS, own_effects=own, **pooled(STOCKS.assign(slope=-0.3))).warming.verdict
    assert "pools the stocks of its species, a change of +0.5 °C goes with fewer" in verdict
    assert "Its own years alone, with AR(1), show no clear effect" in verdict


def test_points_beyond_the_data_or_from_an_unconverged_fit_are_among_the_warnings():
    assert UNCONVERGED not in view_of(ROWS, **pooled(STOCKS)).warnings
    view = view_of(ROWS, **pooled(STOCKS.assign(beta_t=1e9), converged=0))
    assert view.warnings.count(UNCONVERGED) == 1
    assert "times its highest SSB" in " ".join(view.warnings)
    assert view.replacement["SSB at MSY (t)"].endswith("beyond the data")


@pytest.mark.parametrize("scale", [1, 2])
def test_b_lim_is_not_set_beside_the_ssb_of_another_assessment(scale):
    advice, rows = advised(at_age()), gadid.read(at_age())
    tables = {f"advice/{name}": getattr(advice, name) for name in SUMMARISED}
    view = view_of(rows.assign(ssb_t=rows.ssb_t * scale), **tables)
    assert ("B_lim" in view.lead[-1]) == (scale == 1)
    assert ("0.50 to 0.50 times theirs" in " ".join(view.warnings)) == (scale == 2)


def test_a_stock_that_is_counted_in_fish_is_shown_in_fish():
    forecast = gadid.forecast_recruits(ROWS).forecast.assign(basis="headline", status="ok")
    rows = ROWS.assign(ssb_held_in="fish", recruits_held_in="fish")
    view = view_of(
        rows,
        next_years=forecast.assign(
            median_thousands=4.0, lower90_thousands=3.0, upper90_thousands=6.0
        ),
    )
    assert {"SSB (fish)", "recruits (fish)"} <= set(view.series)
    assert "forecast at 4,000 (in fish)" in view.lead[-1]


def test_a_short_series_chooses_no_curve_and_a_stock_with_no_results_is_named():
    view = view_of(ROWS[:6])
    assert view.follows_ssb is None and "too few to choose" in view.lead[1]
    notices = [
        Notice("years_left_out", "d: 1990 left out.", "d"),
        Notice("stock_left_out", "c has no SSB.", "c"),
    ]
    assert without_results(notices, read=["a", "b"], fitted=["a"]) == ["b", "c"]
