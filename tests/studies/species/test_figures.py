"""The headline figures of a species show the values of their tables and fits."""

import numpy as np
import pandas as pd
import plotted
import pytest
from helpers import exact_fit, known_stocks
from plotted import same

from gadid.models.description import Model
from gadid.panel.simulate import simulate_panel
from gadid.studies.species.figures import alpha, beta
from gadid.studies.species.figures.pooling import mixed_against_bayesian

TRUTH = known_stocks(stocks=4, years=15)
PANEL = simulate_panel(TRUTH, 0)


@pytest.fixture(scope="module")
def fit():
    model = Model(alpha_temperature="quadratic", habitat="linear", random_slopes=True)
    return exact_fit(TRUTH, PANEL, model, draws=3)


def true_alpha(stock, temperature_c):
    above = temperature_c - stock.temperature_c
    return stock.alpha + stock.slope * above + stock.curvature * above**2


def test_each_stocks_alpha_is_drawn_and_named_over_its_own_temperatures(fit):
    species, stocks, below = alpha.alpha_temperature(fit).axes
    assert species.get_xlabel() == stocks.get_xlabel() == "Temperature (°C)"
    x, y = species.lines[0].get_xydata().T
    same(x[[0, -1]], PANEL.temperature_c.agg(["min", "max"]))
    same(y, np.mean([true_alpha(stock, x) for stock in TRUTH.itertuples()], axis=0))
    key = dict(text.get_text().split() for text in below.texts)
    names = {key[number]: point for number, point in plotted.named_points(stocks).items()}
    for stock, curve in zip(TRUTH.itertuples(), stocks.lines, strict=True):
        own = PANEL[PANEL.stock == stock.stock]
        ends = own.temperature_c.agg(["min", "max"])
        x, y = curve.get_xydata().T
        same(x[[0, -1]], ends)
        same(y, true_alpha(stock, x))
        same(names[stock.stock], [ends.mean(), true_alpha(stock, ends.mean())])
        assert curve.get_label().startswith("Rises" if y[-1] > y[0] else "Falls")


def test_a_stock_whose_slope_may_have_either_sign_shows_no_clear_change():
    fit = exact_fit(TRUTH, PANEL, Model(alpha_temperature="linear"), draws=201)
    fit["posterior"]["alpha"][0, :, 0, 1] = np.linspace(-0.1, 0.9, 201)
    assert alpha.alpha_temperature(fit).axes[1].lines[0].get_label() == "No clear change"


def test_the_reference_models_curve_is_drawn_beside_the_papers(fit):
    reference = exact_fit(TRUTH, PANEL, Model(alpha_temperature="linear"), draws=3)
    reference["posterior"]["alpha_mean"][:] = [1, -0.25]
    species = alpha.alpha_temperature(fit, reference).axes[0]
    x, y = plotted.line(species, "Reference model")
    same(y, 1 - 0.25 * (x - PANEL.temperature_c.mean()))
    paper = np.mean([true_alpha(stock, x) for stock in TRUTH.itertuples()], axis=0)
    same(plotted.line(species, "The paper's model"), [x, paper])


def test_each_mixed_estimate_is_marked_in_or_out_of_its_stocks_bayesian_interval():
    estimates = pd.DataFrame(
        [
            ("alpha_intercept", "a", "North", 1.2, 1.0),
            ("alpha_intercept", "b", "South", 2.9, 3.0),
            ("density", "a", "North", -0.2, 0.6),
            ("density", "b", "South", 0.8, 0.7),
        ],
        columns=["term", "stock", "name", "mixed", "bayesian"],
    )
    figure = mixed_against_bayesian(
        estimates.assign(bayesian_lower=estimates.bayesian - 0.5, bayesian_upper=4)
    )
    density = plotted.panel(figure, "1/beta\n1 of 2 inside")
    plotted.same_rows(plotted.forest(density), {"South": [0.7, 0.2, 4], "North": [0.6, 0.1, 4]})
    same(plotted.line(density, "Mixed, inside the interval"), [[0.8], [0]])
    same(plotted.line(density, "Mixed, outside"), [[-0.2], [1]])
    of_alpha = plotted.panel(figure, "2 of 2 inside")
    same(plotted.line(of_alpha, "Mixed, inside the interval"), [[2.9, 1.2], [0, 1]])


def test_the_species_band_holds_95_percent_of_the_draws():
    fit = exact_fit(TRUTH, PANEL, Model(alpha_temperature="linear"), draws=201)
    fit["posterior"]["alpha_mean"][0] = np.column_stack([np.linspace(0, 2, 201), np.zeros(201)])
    ((_, lower, upper),) = plotted.bands(alpha.alpha_temperature(fit).axes[0])
    same([lower, upper], [[0.05] * 100, [1.95] * 100])


@pytest.mark.parametrize("released", [False, True])
def test_the_change_under_warming_stands_beside_its_stock_from_warm_to_cold(released):
    stocks = pd.DataFrame({"name": ["Mild", "Cold", "Warm"], "mean_temperature_c": [6, 2, 11]})
    stocks = stocks.assign(extrapolated=[True, False, True], beyond_species=[False, False, True])
    change = np.array([-10, 20, -40])
    columns = {"change_percent": change, "change_lower": change - 1, "change_upper": change + 5}
    in_logs = {"change_log": change, "change_log_lower": change - 1, "change_log_upper": change + 5}
    if not released:
        columns = {name: values / 50 for name, values in in_logs.items()}
    figure = alpha.warming(
        stocks.assign(mean=[2, -2, 2], **columns),
        pd.concat(
            stocks.assign(
                curve=curve,
                change_percent=values,
                change_percent_lower=values - 2,
                change_percent_upper=values + 7,
            ).set_axis(index)
            for curve, values, index in [
                ("ricker", 2 * change, range(3)),
                ("beverton_holt", 0 * change, range(3, 6)),
            ]
        ),
        warming_c=3,
    )
    of_alpha, of_k_max = plotted.panel(figure, "Alpha"), plotted.panel(figure, "K_max")
    warm, mild, cold = "Warm, 11.0 °C", "Mild, 6.0 °C", "Cold, 2.0 °C"
    assert of_alpha.get_xlabel() == "Change under +3 °C (log units)"
    assert of_k_max.get_xlabel() == "Change under +3 °C (%)"
    plotted.same_rows(
        plotted.forest(of_alpha),
        {warm: [-0.8, -0.82, -0.7], mild: [-0.2, -0.22, -0.1], cold: [0.4, 0.38, 0.5]},
    )
    plotted.same_rows(
        plotted.forest(of_k_max), {warm: [-80, -82, -73], mild: [-20, -22, -13], cold: [40, 38, 47]}
    )
    assert list(plotted.forest(of_alpha, "Beyond every stock's range")) == [warm]
    assert list(plotted.forest(of_alpha, "Within the stock's own range")) == [cold]


def test_beta_is_drawn_against_habitat_in_thousands(fit):
    cold, warm, *others = TRUTH.stock
    pooling = pd.DataFrame({"name": [cold, warm], "n": [12, 40], "beta_ratio": [0.5, 1.1]})
    per_area = {"curve": "ricker", "name": [cold, warm], "mean_temperature_c": [2, 9]}
    per_area |= {"t_per_km2": [2, 5], "t_per_km2_lower": [1, 4], "t_per_km2_upper": [6, 9]}
    figure = beta.beta_habitat([fit], pooling, pd.DataFrame(per_area))
    ax = plotted.panel(figure, "(a) Ricker")
    assert ax.get_xlabel() == "Habitat area (thousand km²)"
    assert ax.get_ylabel() == "Beta (thousand t)"
    places = TRUTH[["habitat_km2", "beta_t"]].to_numpy() / 1e3
    same(plotted.bars(ax, "y")[:, :2], places)
    plotted.same_rows(plotted.named_points(ax), dict(zip(["1", "2", *others], places, strict=True)))
    x, y = np.log(ax.lines[0].get_xydata().T)
    same(y, np.polyval(np.polyfit(*np.log(places).T, 1), x))
    assert f"Power of area: {np.polyfit(*np.log(places).T, 1)[0]:.2f}" in plotted.title(ax)
    pooled = plotted.named_points(plotted.panel(figure, "(c)"))
    assert pooled == {"1": (12, 0.5), "2": (40, 1.1)}
    plotted.same_rows(
        plotted.forest(plotted.panel(figure, "(d)"), "Ricker"),
        {f"{warm}, 9.0 °C (2)": [5, 4, 9], f"{cold}, 2.0 °C (1)": [2, 1, 6]},
    )


def test_each_temperature_products_curve_is_in_the_panel_of_its_rows_and_residuals():
    keys = [
        (rows, residuals, product)
        for rows in ("all", "measured years")
        for residuals in ("ar1", "independent")
        for product in ("proxy", "measured")
    ]
    table = pd.DataFrame(
        [(*key, x, level + x) for level, key in enumerate(keys) for x in (3, 9)],
        columns=["rows", "residuals", "product", "temperature_c", "change"],
    ).assign(stocks=4, n=60)
    figure = alpha.temperature_products(
        table.assign(change_lower=table.change - 1, change_upper=table.change + 2)
    )
    for rows, residuals, level in [
        ("All rows", "AR(1)", 0),
        ("All rows", "Independent residuals", 2),
        ("Measured years", "AR(1)", 4),
        ("Measured years", "Independent residuals", 6),
    ]:
        ax = plotted.panel(figure, f"{rows}\n4 stocks, 60 year classes\n{residuals}")
        x = np.array([3, 9])
        same(plotted.line(ax, "Surface proxy"), [x, x + level])
        same(plotted.line(ax, "Measured where possible"), [x, x + level + 1])
        same(plotted.bands(ax)[1], [x, x + level - 1, x + level + 2])
