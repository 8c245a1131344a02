"""The figures that commands share show the values of their tables. Every interval is lopsided."""

from itertools import pairwise

import numpy as np
import pandas as pd
import plotted
import pytest
from plotted import same

from gadid.figures import advice, curves, forecast, marks, overview, style
from gadid.models.curves import FORMS

SSB = np.array([0, 1e5, 2e5, 3e5, 4.4e5])
# By stock and curve: its AICc, its weight, and its recruits for each tonne.
FITS = {
    ("north", "ricker"): (11, 0.38, 2.0),
    ("north", "beverton_holt"): (10, 0.62, 3.0),
    ("south", "ricker"): (20, 0.99, 5.0),
    ("south", "beverton_holt"): (40, 0.01, 7.0),
}
YEARS, SPAWNERS = [1990, 1991, 1992], [4.1e5, 1e5, 2.5e5]
RECRUITS = {"north": [9e5, 2e5, 6e5], "south": [3e5, 8e5, 1e5]}
NAMES = {"north": "North Bank", "south": "South Bank"}


@pytest.fixture(scope="module")
def fitted():
    fits, bands, residuals = [], [], []
    for (stock, curve), (aicc, weight, slope) in FITS.items():
        key = {"stock": stock, "curve": curve, "residuals": "independent"}
        fits.append(key | {"aicc": aicc, "weight": weight})
        edges = {"median": slope * SSB, "lower": 0.9 * slope * SSB, "upper": 1.3 * slope * SSB}
        bands.append(pd.DataFrame(key | edges | {"ssb": SSB, "extrapolated": SSB > 4.1e5}))
        data = {"year_class": YEARS, "ssb": SPAWNERS, "recruits": RECRUITS[stock]}
        errors = {"residual": slope * np.array([0.1, -0.2, 0]), "innovation": [1, -2, 0]}
        residuals.append(pd.DataFrame(key | data | errors))
    table = pd.DataFrame(fits).assign(b=1, covariates="", ssb_unit="t", recruit_unit="thousands")
    table["delta_aicc"] = table.aicc - table.groupby("stock").aicc.transform("min")
    return table, pd.concat(bands), pd.concat(residuals)


@pytest.fixture(scope="module")
def stock_page(fitted):
    drift = {"stock": "north", "year_class": YEARS, "a": [2, 3, 4], "p_value": 0.01}
    drift |= {"a_lower": [1, 2, 3], "a_upper": [5, 6, 7]}
    return curves.stock_figure(*fitted, pd.DataFrame(drift), "north", NAMES)


def test_a_stocks_page_shows_its_points_and_each_curve(stock_page):
    ax = plotted.panel(stock_page, "Median recruits")
    assert stock_page.get_suptitle() == "North Bank"
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Spawners (t)", "Recruits (thousands)")
    same(plotted.points(ax), [SPAWNERS, RECRUITS["north"]])
    assert plotted.named_points(ax) == {
        "1990": (4.1e5, 9e5),
        "1991": (1e5, 2e5),
        "1992": (2.5e5, 6e5),
    }
    within_data = np.where(SSB > 4.1e5, np.nan, SSB)
    same(plotted.line(ax, "Beverton-Holt, 0.62"), [SSB, 3 * within_data])
    same(plotted.line(ax, "Ricker, 0.38"), [SSB, 2 * within_data])
    same(plotted.bands(ax), [[SSB, 2.7 * SSB, 3.9 * SSB], [SSB, 1.8 * SSB, 2.6 * SSB]])
    colours = [line.get_color() for line in ax.get_legend().get_lines()]
    assert colours == [FORMS["beverton_holt"].colour, FORMS["ricker"].colour]


def test_a_stocks_page_checks_the_best_curve(stock_page):
    _, drift, by_year, by_ssb, quantiles = stock_page.axes
    assert plotted.title(by_year) == "Residuals: Beverton-Holt"
    same(plotted.points(by_year), [YEARS, [0.3, -0.6, 0]])
    same(plotted.points(by_ssb), [SPAWNERS, [0.3, -0.6, 0]])
    same(quantiles.lines[0].get_xydata().T, [[-0.9674, 0, 0.9674], [-2, 0, 1]], 1e-4)
    same(drift.lines[0].get_ydata(), [2, 3, 4])
    same(plotted.bands(drift), [[YEARS, [1, 2, 3], [5, 6, 7]]])


def test_long_numbers_on_a_stocks_axis_keep_apart(stock_page):
    boxes = [label.get_window_extent() for label in stock_page.axes[0].get_xticklabels()]
    assert min(right.x0 - left.x1 for left, right in pairwise(boxes)) > 10


def test_the_overview_shows_each_stocks_best_curve_under_its_name(fitted):
    figure = overview.stocks(*([table] for table in fitted), NAMES)
    assert figure.get_supxlabel() == "Spawners (t)"
    assert figure.get_supylabel() == "Recruits (thousands)"
    for stock, title, slope in [
        ("north", "North Bank: Beverton-Holt", 3),
        ("south", "South Bank: Ricker", 5),
    ]:
        ax = plotted.panel(figure, title)
        same(plotted.points(ax), [SPAWNERS, RECRUITS[stock]])
        same(ax.lines[0].get_ydata(), slope * SSB)
        same(plotted.bands(ax), [[SSB, 0.9 * slope * SSB, 1.3 * slope * SSB]])


def test_the_opening_figure_shows_the_main_fit_as_a_multiple():
    main = pd.DataFrame({"rows": "all", "product": "measured", "residuals": "ar1"}, range(2))
    main = main.assign(temperature_c=[3, 9], change=np.log([2, 0.5]))
    main = main.assign(change_lower=np.log([1.5, 0.1]), change_upper=np.log([4, 0.6]))
    other = main.assign(product="proxy", change=np.log([3, 0.2]))
    (ax,) = overview.productivity([pd.concat([other, main])], ["cod"]).axes
    same(plotted.line(ax, "All data, AR(1), with its 95% interval"), [[3, 9], [2, 0.5]])
    same(plotted.line(ax, "Other ways of fitting"), [[3, 9], [3, 0.2]])
    same(plotted.bands(ax), [[[3, 9], [1.5, 0.1], [4, 0.6]]])


def test_the_scorecard_counts_each_studys_claims_beside_its_name():
    claims = [("haddock", "reproduced", False)] * 2 + [("haddock", "not reproduced", True)]
    claims += [("barents", "partly", False)] * 3 + [("barents", "not reproduced", False)]
    (ax,) = overview.scorecard(
        pd.DataFrame(claims, columns=["study", "verdict", "contradicted"])
    ).axes
    names = plotted.row_names(ax)
    assert list(names.values()) == ["Haddock", "Barents Sea"]
    spans = {
        (names[round(bar.get_center()[1])], bars.get_label()): (bar.get_x(), bar.get_width())
        for bars in ax.containers
        for bar in bars
        if bar.get_width()
    }
    assert spans == {
        ("Haddock", "Reproduced"): (0, 2),
        ("Haddock", "Contradicted"): (2, 1),
        ("Barents Sea", "Partly"): (0, 3),
        ("Barents Sea", "Not reproduced, but unsettled"): (3, 1),
    }
    assert [text.get_text() for text in ax.texts if text.get_text()] == ["2", "3", "1", "1"]


def test_the_forecast_shows_recruits_past_forecasts_and_the_next():
    ahead = pd.DataFrame(
        [
            ("south", 1993, 5, 4, 9, False),
            ("north", 1993, 50, 40, 90, False),
            ("north", 1994, 60, 30, 150, True),
        ],
        columns=[
            *("stock", "year_class", "median_thousands"),
            *("lower90_thousands", "upper90_thousands", "extrapolated"),
        ],
    ).assign(recruit_unit="thousands")
    known = pd.DataFrame({"stock": "north", "year_class": YEARS, "recruits_thousands": [7, 8, 9]})
    past = {"stock": "north", "year_class": [1991, 1992], "mean": np.log([10, 20]), "sd": 0.5}
    past = pd.DataFrame(past).assign(kind="headline", horizon=1)
    others = [past.assign(horizon=2, mean=0), past.assign(kind="baseline", mean=0)]
    figure = forecast.outlook(ahead, known, pd.concat([*others, past]), NAMES)
    ax = plotted.panel(figure, "North Bank")
    assert figure.get_supylabel() == "Recruits (thousands)"
    same(plotted.line(ax, "Recruits"), [YEARS, [7, 8, 9]])
    same(plotted.bars(ax, "y"), [[1993, 50, 40, 90], [1994, 60, 30, 150]])
    same(plotted.line(ax, "Beyond the data"), [[1994], [60]])
    same(plotted.line(ax, "Forecast a year before"), [[1991, 1992], [10, 20]])
    # 90% of a normal lies within 1.645 SDs, and exp(1.645 / 2) is 2.276.
    same(plotted.bands(ax), [[[1991, 1992], [4.394, 8.787], [22.76, 45.52]]], 1e-3)
    same(plotted.bars(plotted.panel(figure, "South Bank"), "y"), [[1993, 5, 4, 9]])


def test_each_gain_stands_beside_its_model_in_the_panel_of_its_horizon():
    rows = [
        (1, "drift", "candidate", 4, 1, 9, "last year"),
        (1, "state space", "headline", 12, 10, 17, "last year"),
        (1, "mean", "baseline", -8, -20, -3, "last year"),
        (2, "state space", "headline", 6, 5, 11, "mean"),
    ]
    gain = ["gain_percent", "gain_percent_lower", "gain_percent_upper"]
    table = pd.DataFrame(rows, columns=["horizon", "model", "kind", *gain, "against"])
    figure = forecast.gains(table.assign(species="cod"))
    first, second = (plotted.panel(figure, f"Cod, {years} ahead") for years in (1, 2))
    plotted.same_rows(
        plotted.forest(first),
        {"The issued forecast": [12, 10, 17], "Pooled, drift": [4, 1, 9], "Mean": [-8, -20, -3]},
    )
    plotted.same_rows(plotted.forest(second), {"The issued forecast": [6, 5, 11]})
    for ax, best in ((first, "Last year"), (second, "Mean")):
        assert plotted.row_names(ax)[plotted.line(ax, "Best simple rule")[1, 0]] == best


def test_an_interval_that_misses_its_estimate_is_not_mirrored_across_it():
    _, (ax,) = style.panels()
    marks.forest(ax, ["Above", "Below"], {"": [[1, 1], [3, -6], [5, -2]]})
    plotted.same_rows(plotted.forest(ax), {"Above": [1, 1, 5], "Below": [1, -6, 1]})


F = np.array([0, 0.25, 0.5])


@pytest.fixture(scope="module")
def advice_page():
    now = {"name": "North Bank", "temperature_c": 7.0, "fbar_from": 2, "fbar_to": 4}
    now |= {"f_msy": 0.3, "f_p05": 0.35, "f_lim": 0.45, "f_msy_lower": 0.2, "f_msy_upper": 0.4}
    now |= {"f_range_upper": 0.35, "f_01": 0.125, "f_max": 0.25, "f_40": 0.375, "msy_t": 8e3}
    now |= {"b_lim_t": 1e4, "b_pa_t": 1.4e4, "msy_b_trigger_t": 2e4, "b_msy_t": 3e4}
    now |= {"warming_c": 0, "extrapolated": False}
    now |= {"risk_todays_f": 0.02, "risk_todays_f_with_rule": 0.01}
    warmer = now | {"warming_c": 2, "f_msy": 0.2, "b_lim_t": 1, "msy_t": 5e3, "risk_todays_f": 0.3}
    profile = {"f": F, "warming_c": 0, "p_below_b_lim": [0, 0.1, 0.8]}
    profile |= {"p_below_b_lim_with_rule": [0, 0.05, 0.4], "p_below_b_lim_for_f_lim": [0, 0, 0.6]}
    for name, median in (("landings", np.array([0, 8e3, 6e3])), ("ssb", np.array([9e4, 4e4, 1e4]))):
        profile |= {f"{name}_median_t": median, f"{name}_p05_t": median / 2}
        profile |= {f"{name}_p95_t": median * 2}
    history = {"year": YEARS, "ssb_t": [3e4, 2e4, 5e4], "f": [0.6, 0.5, 0.2]}
    history |= {"is_fitted": [True, True, False], "recruits_at_present_thousands": [4e3, 6e3, 1e3]}
    recruitment = {"ssb_t": [0, 5e4], "recruits_thousands": [0, 5e3]}
    recruitment |= {"recruits_thousands_lower": [0, 4e3], "recruits_thousands_upper": [0, 9e3]}
    tables = [
        pd.DataFrame([warmer, now]),
        pd.concat([pd.DataFrame(profile), pd.DataFrame(profile).assign(warming_c=2)]),
        pd.DataFrame(history),
        pd.DataFrame(recruitment),
        pd.DataFrame({"f": F, "landings_kg": [0, 0.8, 0.6], "spr_kg": [9, 5, 3]}),
        pd.DataFrame(),
    ]
    both = [pd.concat([t.assign(stock=stock) for stock in ("south", "north")]) for t in tables]
    return advice.stock_advice(*both, "north")


def test_an_advice_page_shows_landings_ssb_and_risk_against_f(advice_page):
    landings, ssb, risk = advice_page.axes[:3]
    assert landings.get_ylabel() == "Landings (thousand t)"
    assert ssb.get_ylabel() == "SSB (thousand t)"
    same(landings.lines[0].get_xydata().T, [F, [0, 8, 6]])
    same(plotted.bands(landings), [[F, [0, 4, 3], [0, 16, 12]]])
    same(plotted.bands(ssb), [[F, [45, 20, 5], [180, 80, 20]]])
    same(plotted.rules(ssb, "y"), [10, 14, 20])
    same(plotted.line(risk, "Constant F"), [F, [0, 0.1, 0.8]])
    same(plotted.line(risk, "Advice rule"), [F, [0, 0.05, 0.4]])
    for ax in (landings, ssb, risk):
        assert ax.get_xlabel() == "F, ages 2-4"
        same(plotted.rules(ax, "x"), [0.3, 0.35, 0.45])


def test_an_advice_page_sets_the_history_against_todays_points(advice_page):
    ssb, f, recruitment, per_recruit = advice_page.axes[3:7]
    same(ssb.lines[0].get_xydata().T, [YEARS, [30, 20, 50]])
    same(f.lines[0].get_xydata().T, [YEARS, [0.6, 0.5, 0.2]])
    for ax, named in [
        (ssb, {"B_lim": 10, "B_pa": 14, "MSY B_trigger": 20}),
        (f, {"F_MSY": 0.3, "F_p05": 0.35, "F_lim": 0.45}),
    ]:
        assert {label: plotted.line(ax, label)[1, 0] for label in named} == named
    assert recruitment.get_ylabel() == "Recruits at 7.0 °C (millions)"
    same(plotted.bands(recruitment), [[[0, 50], [0, 4], [0, 9]]])
    same(recruitment.lines[1].get_xydata().T, [[30, 20], [4, 6]])
    assert plotted.named_points(per_recruit) == {"F_0.1": (0.125, 0.4), "F_max": (0.25, 0.8)}


def test_an_advice_page_shows_each_warming(advice_page):
    f, landings, risk = advice_page.axes[8:]
    same(plotted.points(f), [[0, 2], [0.3, 0.2]])
    same(plotted.points(landings), [[0, 2], [8, 5]])
    same(plotted.line(risk, "Constant F"), [[0, 2], [0.02, 0.3]])
