"""The result of a mixed hierarchy: its intervals, predictions, comparisons and refusals."""

from pathlib import Path

import numpy as np
import pandas as pd
import plotted
import pytest
from helpers import ROOT, known_panel
from hypothesis import given, settings
from hypothesis import strategies as st
from known_hierarchy import ALPHA, BETA, covered, known_hierarchy
from scipy import stats

import gadid
from gadid.models.description import Model
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.observations import select_rows
from gadid.studies.species.temperature_test import TemperatureTest

pytestmark = pytest.mark.filterwarnings("ignore::gadid.GadidWarning")
STOCKS = pd.read_csv(Path(__file__).parent / "r_stocks.csv")
FIRST = STOCKS.stock[0]
RICH = "bs(temperature, df=4) + poly(salinity, 2) + anomaly(salinity):region + scale(year)"


def fit(table=STOCKS, **settings):
    return gadid.fit_hierarchy(table, **settings)


@pytest.fixture(scope="module")
def rich():
    return fit(alpha=RICH, beta="log(habitat)")


def test_the_papers_keys_are_short_for_formulas():
    panel = known_panel(8, 20)
    by_keys = Model(alpha_temperature="quadratic", habitat="linear", random_slopes=True)
    terms = "center(temperature) + I(center(temperature)^2)"
    found = fit(panel, alpha=f"{terms} + ({terms} || stock)", beta="log(habitat)")
    assert found.loglik == pytest.approx(fit_mixed(select_rows(panel, by_keys)).loglik, abs=1e-4)


@pytest.mark.built
@pytest.mark.parametrize(("truth", "terms"), [({}, {}), ({"phi": 0.5}, {"ar1": True})])
def test_90_percent_intervals_hold_the_truth_about_that_often(truth, terms):
    sets = (known_hierarchy(seed, 10, 30, **truth) for seed in range(20_000, 20_120))
    held = [covered(fit(table, alpha=ALPHA, beta=BETA, **terms), true) for table, true in sets]
    assert 0.85 <= np.mean(held) <= 0.95


@settings(max_examples=4)
@given(st.integers(0, 99), st.sampled_from([1e-3, 1e4]))
def test_the_fit_does_not_depend_on_row_order_or_a_covariates_unit(seed, unit):
    terms = {"alpha": "salinity + lag(salinity, 1)", "ar1": True}
    other = STOCKS.sample(frac=1, random_state=seed).assign(salinity=STOCKS.salinity * unit)
    plain, changed = fit(**terms), fit(other, **terms)
    assert changed.loglik == pytest.approx(plain.loglik, abs=1e-4)
    assert changed.coefficients.p_value[2] == pytest.approx(plain.coefficients.p_value[2], 1e-2)


def test_a_lag_counts_years_and_reaches_a_year_that_has_no_recruits():
    is_lost = (STOCKS.stock == FIRST) & (STOCKS.year_class == 2000)
    table = STOCKS.assign(recruits_thousands=STOCKS.recruits_thousands.mask(is_lost))
    found = fit(table, alpha="lag(salinity, 2)")
    own = found.rows.table.assign(lag=found.rows.alpha.fixed["lag(salinity, 2)"])
    own = own[own.stock == FIRST].set_index("year_class").lag
    assert own[2002] == STOCKS.salinity[is_lost].item()
    assert not {1981, 1982, 1992, 1993, 2000} & set(own.index)  # It has a gap in 1990-1991.
    assert any("for want of lag(salinity, 2)" in notice for notice in found.notices)


def test_predictions_keep_the_fitted_knots_means_and_levels(rich):
    few = STOCKS[STOCKS.region == "west"].iloc[3:6]
    alone = rich.predict(few)
    np.testing.assert_allclose(alone.log_survival, rich.residuals.fitted[few.index], atol=1e-8)
    np.testing.assert_allclose(np.log(alone.recruits_thousands / few.ssb_t), alone.log_survival)
    assert not alone.extrapolated.any() and not alone.is_new_stock.any()
    assert rich.predict(few.assign(temperature=few.temperature + 9)).extrapolated.all()


def test_a_new_stock_is_at_the_shared_terms_and_is_less_certain():
    found = fit(alpha="salinity", beta="log(habitat)")
    a, by_salinity, b, by_habitat = found.coefficients.estimate
    values = {"ssb_t": 4e4, "salinity": 34.0, "habitat": 6e4}
    new, known = found.predict(values | {"stock": ["another", FIRST]}).itertuples()
    assert new.log_survival == pytest.approx(
        a + 34 * by_salinity + 40 * (b + by_habitat * np.log(6e4))
    )
    assert new.is_new_stock and new.upper / new.lower > 2 * known.upper / known.lower
    assert new.year_class_lower < new.lower < new.recruits_thousands < new.upper


def test_a_prediction_takes_its_lag_from_the_fitted_years_or_from_a_column():
    found = fit(alpha="lag(salinity, 1)")
    last = STOCKS[STOCKS.stock == FIRST].iloc[-1]
    row = {"stock": FIRST, "ssb_t": 5e4}
    by_year = found.predict(row | {"year_class": last.year_class + 1})
    assert by_year.alpha[0] == found.predict(row | {"lag(salinity, 1)": last.salinity}).alpha[0]
    with pytest.raises(gadid.GadidError, match=r"no lag\(salinity, 1\)"):
        found.predict(row | {"year_class": last.year_class + 2})


def test_the_fitted_table_can_be_predicted_under_its_own_headers_and_units():
    own = STOCKS.assign(ssb_t=STOCKS.ssb_t / 1e3, temperature=STOCKS.temperature * 1.8 + 32)
    own = own.rename(columns={"ssb_t": "SSB (kt)", "temperature": "SST (°F)"})
    found = fit(own, alpha="relevel(region, ref='west')")
    assert list(found.coefficients.term.str[-7:][1:3]) == [")[east]", "[north]"]
    np.testing.assert_allclose(found.predict(own).log_survival, found.residuals.fitted, atol=1e-8)
    with pytest.raises(gadid.GadidError, match="call it temperature"):
        fit(own, alpha="`SST (°F)`")
    with pytest.raises(gadid.GadidError, match="`temperature_c` too"):
        fit(own, alpha="temperature").predict(own)


def test_a_slip_in_a_prediction_gets_a_warning():
    found, row = fit(beta="log(habitat)"), {"stock": FIRST, "ssb_t": 5e4}
    with pytest.warns(gadid.GadidWarning, match="Did you mean 'habitat'"):
        found.predict(row | {"habitatt": 1e6})
    with pytest.warns(gadid.GadidWarning, match=f"Did you mean '{FIRST}'"):
        found.predict(row | {"stock": FIRST.lower(), "habitat": 1e5})


def test_a_slip_in_a_formula_does_not_take_a_joined_series():
    with pytest.raises(gadid.GadidError, match="Did you mean 'temperature'"):
        fit(alpha="tempreature", join=ROOT / "docs/examples/nao.txt")


def test_the_better_of_two_optima_is_found_and_the_other_is_named(reference_panel):
    found = fit(reference_panel, species="cod", alpha="I(year >= 2000)")
    assert found.loglik == pytest.approx(-703.455, abs=0.002)  # nlme's
    assert "two_optima" in [notice.code for notice in found.notices]


def dense(found):
    """The covariance of the random terms with the fixed ones, and that of the residuals."""
    mixed, rows = found.estimates.fit, found.rows
    year, same = rows.table.year_class.to_numpy(), np.equal.outer(rows.index, rows.index)
    age, lag = year - year[rows.first][rows.index], abs(np.subtract.outer(year, year))
    z, serial = pd.DataFrame(mixed.columns.random).to_numpy(), mixed.serial
    signal = same * (z @ mixed.random_covariance.to_numpy() @ z.T)
    signal += same * serial["drift"] ** 2 * np.minimum.outer(age, age)
    signal += np.equal.outer(rows.region, rows.region) * (lag == 0) * serial["year"] ** 2
    x = pd.DataFrame(mixed.columns.fixed).to_numpy()
    flat = 1e6 * (span := np.linalg.qr(x)[0]) @ span.T
    return signal + 100 * flat, same * mixed.sigma[rows.index] ** 2 * serial["phi"] ** lag


def test_draws_and_loo_are_those_of_the_full_covariance():
    table = known_hierarchy(0, 6, 20, phi=0.3, drift=0.2, shared=0.3)[0].drop(index=[3, 4, 50])
    found = fit(table, alpha="x + (x || stock)", ar1=True, drift=True, shared_years=True)
    signal, noise = dense(found)
    precision, y = np.linalg.inv(signal + noise), found.rows.y
    np.testing.assert_allclose(found.residuals.residual, noise @ precision @ y, atol=1e-4)
    sd = np.sqrt(np.diag(noise - noise @ precision @ noise))
    np.testing.assert_allclose(found.estimates.draws.fitted().std(axis=0), sd, rtol=0.09)
    left_out = stats.norm.logpdf(precision @ y / np.diag(precision), 0, np.diag(precision) ** -0.5)
    assert found.models.elpd_loo[0] == pytest.approx(left_out.sum(), abs=1e-3)


@pytest.mark.parametrize("settings", [{}, {"common_variance": True}, {"reml": True}])
def test_statsmodels_has_the_same_fit_under_the_formulas_names(settings):
    found = fit(alpha="salinity", beta="log(habitat)", **settings)
    result = found.statsmodels
    assert type(result).__name__ == "MixedLMResultsWrapper"
    assert result.llf == pytest.approx(found.loglik, abs=1e-3)
    assert list(result.fe_params.index) == ["intercept", "salinity", "S", "S:log(habitat)"]
    np.testing.assert_allclose(result.fe_params, found.coefficients.estimate, rtol=1e-3)
    assert fit(ar1=True).statsmodels is None


def test_models_are_compared_on_the_rows_that_they_share():
    plain, lagged = fit(alpha="salinity"), fit(alpha="salinity + lag(salinity, 1)")
    table = gadid.compare(plain=plain, lagged=lagged).set_index("model")
    same_rows = STOCKS.merge(lagged.residuals[["stock", "year_class"]])
    ratio = 2 * (lagged.loglik - fit(same_rows, alpha="salinity").loglik)
    assert set(table.n) == {len(same_rows)} and len(same_rows) < len(STOCKS)
    assert (table.against["lagged"], table.df["lagged"]) == ("plain", 1)
    assert table.p_value["lagged"] == pytest.approx(stats.chi2.sf(ratio, 1), 1e-3)


def test_a_spline_nests_a_line_but_not_another_column():
    line, other, spline = (fit(alpha=x) for x in ("temperature", "salinity", "bs(temperature)"))
    assert gadid.compare(line, spline).df[1] == 2
    assert gadid.compare(other, spline).ratio.isna().all()


def test_unlike_fits_are_not_compared():
    by_reml = fit(alpha="salinity", reml=True)
    assert gadid.compare(by_reml, fit(alpha="salinity", reml=True, ar1=True)).df[1] == 1
    doubled = STOCKS.assign(recruits_thousands=2 * STOCKS.recruits_thousands)
    for other, words in [
        (fit(reml=True), "different fixed terms"),
        (fit(alpha="salinity"), "REML and ML"),
        (fit(doubled, alpha="salinity", reml=True), "different SSB, recruits"),
    ]:
        with pytest.raises(gadid.GadidError, match=words):
            gadid.compare(by_reml, other)


def test_the_surrogate_p_value_is_that_of_the_calibrated_test_of_temperature():
    panel = known_hierarchy(1, 6, 25)[0]
    # Plain surrogates would have values with no log.
    assert (
        fit(panel.assign(x=np.exp(panel.x)), alpha="log(x)", against=1).models.p_surrogate[0] < 0.02
    )
    assert fit(panel, alpha="log(ssb)", against=1).models.p_surrogate.isna().all()
    noise = panel.assign(temperature=np.random.default_rng(0).normal(size=len(panel)))
    found = fit(noise, alpha="temperature + I(temperature^2)", against=1, ar1=True)
    model = Model(alpha_temperature="quadratic", residuals="ar1")
    expected = TemperatureTest(found.rows.table, model, found.settings.seed).surrogates.p_value
    assert 0.05 < found.models.p_surrogate[0] == pytest.approx(expected)


def test_the_figure_shows_the_shared_slope_and_each_stock():
    found = fit(alpha="salinity")
    (ax,) = found.plot().axes
    x, y = ax.lines[-1].get_xydata().T
    np.testing.assert_allclose(np.polyfit(x, y, 1), found.coefficients.estimate[[1, 0]], 1e-6)
    assert (x.min(), x.max()) == (STOCKS.salinity.min(), STOCKS.salinity.max())
    assert len(ax.collections[0].get_segments()) == 12
    assert "SIMULATED DATA" in [text.get_text() for text in ax.figure.texts]
    bars = plotted.panel(found.plot_residuals(), "(c)").patches
    assert [bar.get_height() for bar in bars] == list(found.autocorrelation.correlation)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"alpha": "salinty"}, "Did you mean 'salinity'"),
        ({"alpha": "one"}, "one is constant"),
        ({"alpha": "anomaly(habitat)"}, "is constant"),
        ({"alpha": "salinity + I(2 * salinity)"}, r"I\(2 \* salinity\) is collinear with salinity"),
        ({"alpha": "log(recruits)"}, "Recruits are what is explained"),
        ({"alpha": "ssb"}, "collinear"),
        ({"alpha": "log(salinity - 34)"}, "no finite value"),
        ({"alpha": "log(region)"}, "columns of numbers"),
        ({"alpha": "stock"}, "differ only between stocks"),
        ({"alpha": "(habitat || stock)"}, "within which habitat varies, and there are 0"),
        ({"alpha": "(salinity || stock)", "stock": list(STOCKS.stock.unique()[:4])}, "needs 5 st"),
        ({"stock": list(STOCKS.stock.unique()[:2])}, "needs 3 stocks"),
        ({"alpha": "coded"}, "--missing=-999"),
        ({"alpha": "stray"}, "low, for SIMULATED 01 in 1981, is not a number"),
        ({"curve": "shepherd"}, "ricker or beverton_holt"),
        ({"reml": True, "bayes": True}, "Give one"),
        ({"prior": "sigma=1"}, "Add --bayes"),
    ],
)
def test_bad_input_gets_a_sentence(settings, words):
    is_first = STOCKS.index == 0
    table = STOCKS.assign(
        one=1,
        coded=STOCKS.salinity.mask(is_first, -999),
        stray=STOCKS.salinity.astype(str).mask(is_first, "low"),
    )
    with pytest.raises(gadid.GadidError, match=words):
        fit(table, **settings)
