"""A species' key figures, from a fit that is the known truth."""

import numpy as np
import pandas as pd
import pytest
from helpers import TRUTH, exact_fit, known_stocks

from gadid.core.estimates import findings_table
from gadid.models.bayes.posterior import Posterior
from gadid.models.description import Model
from gadid.models.single.least_squares import single_stock_table
from gadid.panel.simulate import simulate_panel
from gadid.studies.species import findings
from gadid.studies.species.capacity import capacity_table
from gadid.studies.species.findings import single_stock_findings, species_findings
from gadid.studies.species.parameters import alpha_table, parameter_table
from gadid.studies.species.pooling import pooling_table
from gadid.studies.species.stock_summary import missing_years_table, stock_table
from gadid.studies.species.temperature_products import product_curves, product_table, what_holds

MODEL = Model(alpha_temperature="quadratic", habitat="linear")
STOCKS = known_stocks(8, 40)
PANEL = simulate_panel(STOCKS, 0).assign(name=lambda panel: panel.stock)
OPTIMUM_C = 5 - TRUTH["slope"] / 2 / TRUTH["curvature"]


@pytest.fixture(scope="module")
def found():
    fit, single = exact_fit(STOCKS, PANEL, MODEL, 1e-4), single_stock_table(PANEL)
    halved = STOCKS.assign(beta_t=STOCKS.beta_t * np.where(STOCKS.index < 6, 0.6, 0.4))
    alpha = alpha_table(fit, 3)
    published = alpha[["stock"]].assign(alpha_mean=2 * alpha["mean"], alpha_change_percent=-1)
    tests = {"model": ["B"], "against": "A", "method": "REML", "ratio": 1.96**2, "df": 1}
    criteria = {
        "model": ["A", "B"],
        "dic": [100, 90],
        "step_se": [np.nan, 4],
        "dic_mc_error": [3, 4],
    }
    table = species_findings(
        [fit, exact_fit(halved, PANEL, MODEL, 1e-4)],
        stock_table(PANEL),
        parameter_table(fit),
        pd.DataFrame(tests | {"p_value": 0.05}),
        pd.DataFrame(criteria),
        single,
        pooling_table(fit, single).assign(alpha_precision_ratio=np.tile([2, 4], 4)),
        alpha,
        capacity_table([fit], "k_max", 3),
        pd.DataFrame({"statistic": "lag-1 autocorrelation", "p_value": [0.01, 0.5, 0.99]}),
        published,
        sensitivity=pd.DataFrame({"p_value": [0.01, 0.2, 0.03], "optimum_c": [3, np.nan, 4]}),
        mixed=pd.DataFrame(
            {"model": ["B"], "method": "REML", "level": "correlation", "estimate": 0.5}
        ),
        more=[findings_table({"further": 7})],
    )
    return table.set_index("key")


def test_the_figures_of_the_curve_are_the_truth_s(found):
    def alpha(temperature_c):
        return TRUTH["slope"] * (temperature_c - 5) + TRUTH["curvature"] * (temperature_c - 5) ** 2

    above = PANEL.groupby("stock").temperature_c.mean().to_numpy() - STOCKS.temperature_c
    level = STOCKS.alpha + STOCKS.slope * above + STOCKS.curvature * above**2
    per_km2 = STOCKS.beta_t * np.exp(level) / STOCKS.habitat_km2
    expected = {
        "optimum_c": OPTIMUM_C,
        "probability_of_dome": 1,
        "mean_curve_peaks": 1,
        "rise_to_5c": -alpha(PANEL.temperature_c.min()),
        "rise_beyond_5c": alpha(PANEL.temperature_c.max()),
        "k_max_per_area_range": per_km2.max() / per_km2.min(),
        "table_3_correlation": 1,
        "table_3_same_sign": (STOCKS.temperature_c + 1.5 > OPTIMUM_C + 0.5).mean(),
        "beverton_holt_beta_higher_share": 6 / 8,
        "curve_intercept_correlation": 1,
    }
    assert found.estimate[list(expected)].to_dict() == pytest.approx(expected, abs=0.02)


def test_the_figures_of_other_tables_are_read_rightly(found):
    expected = {
        "rows": 320,
        "stocks_with_autocorrelated_residuals": 1,
        "alpha_uncertainty_reduction_percent": 62.5,
        "alpha_cut_from_mean_ratio_percent": 100 * 2 / 3,
        "further": 7,
        "p:B/A": 0.05,
        "dic:A/B": 10,
        "variants_significant": 2,
        "highest_optimum_c": 4,
    }
    assert found.estimate[list(expected)].to_dict() == pytest.approx(expected)
    assert found.loc["dic:B/A"].tolist() == pytest.approx([-10, -17.84, -2.16, 5])
    assert found.loc["correlation:B", "estimate":"upper"].tolist() == pytest.approx(
        [0.5, 0, 0.8], abs=1e-6
    )


def test_a_curve_that_only_falls_has_no_optimum():
    falling = STOCKS.assign(slope=-0.5, curvature=-1e-3, alpha=5 - STOCKS.temperature_c / 2)
    table = parameter_table(exact_fit(falling, PANEL, MODEL, 0.01)).set_index("parameter")
    assert table.estimate["probability_of_dome"] == 0
    assert "optimum_c" not in table.index
    assert not findings._mean_curve_peaks(Posterior.of(exact_fit(falling, PANEL, MODEL, 0.01)))


def test_a_named_stock_counts_only_with_the_paper_s_sign():
    stocks = ["cod-347d", "cod-farp", "codgb", "cod3no", "cod2j3kl", "another"]
    single = pd.DataFrame(
        {"stock": stocks, "linear": [-1, -1, 1, 1, 1, 1], "linear_p": [0.05, 0.2, *[0.05] * 4]}
    ).assign(curve="ricker", temperature="linear", quadratic_p=np.nan)
    found = findings._in_named_stocks(single)
    assert {key: count.estimate for key, count in found.items()} == {"named_linear_effects": 3}
    assert not findings._in_named_stocks(single[1:])


def test_a_stock_with_no_density_dependence_is_counted():
    rising = PANEL.recruits_thousands.mask(PANEL.stock == "s000", PANEL.ssb_t**1.5)
    panel = PANEL.assign(recruits_thousands=rising)[PANEL.stock < "s002"]
    table = single_stock_findings(stock_table(panel), single_stock_table(panel))
    assert table.estimate.tolist() == [2, 80, 1]


def test_the_years_of_the_paper_that_a_panel_lacks():
    table = missing_years_table(PANEL[PANEL.year_class != 1970], {"s001": [1950, 1999]})
    assert table[["stock", "lacking", "year_classes"]].to_numpy().tolist() == [
        ["s001", 11, "1950-1959, 1970"]
    ]


def test_each_product_is_fitted_to_its_own_temperatures():
    stocks = known_stocks(6, 30).assign(
        sigma=0.05, curvature=-0.1, slope=lambda s: 1 - s.temperature_c / 5
    )
    panel = simulate_panel(stocks.assign(alpha=2 - (stocks.temperature_c - 5) ** 2 / 10), 0)
    panel = panel.assign(proxy_temperature_c=panel.temperature_c - 2, temperature_source="filled")
    table = product_table(product_curves(panel, {"alpha_temperature": "quadratic"}, 0))
    np.testing.assert_allclose(table.optimum_c, [5, 5, 3, 3], atol=0.15)
    holds = what_holds(table)
    assert [holds[f"products_{what}"] for what in ("with_effect", "falling_when_warm")] == [4, 4]
