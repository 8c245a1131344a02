"""`gadid.read` and `gadid.fit`, as a notebook uses them."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from helpers import CASES, CURVES, one_stock, printed_table
from hypothesis import given, settings
from hypothesis import strategies as st

import gadid

pytestmark = pytest.mark.filterwarnings("ignore::gadid.GadidWarning")
STOCK = one_stock("shepherd", phi=0.4, slope=0.2)
UNITS = {"t": 1, "thousand t": 1e3, "kg": 1e-3}, {"thousands": 1, "millions": 1e3, "fish": 1e-3}


@pytest.fixture(scope="module")
def fit():
    return gadid.fit(STOCK, covariate="x", ar1="both")


@settings(max_examples=4)
@given(
    st.sampled_from(list(UNITS[0])),
    st.sampled_from(list(UNITS[1])),
    st.sampled_from([-1e-4, 0.3, 1e5]),
    st.integers(0, 99),
)
def test_units_row_order_and_a_covariate_s_scale_change_only_what_they_should(
    fit, ssb_unit, recruit_unit, scale, seed
):
    tonnes, thousands = UNITS[0][ssb_unit], UNITS[1][recruit_unit]
    other = pd.DataFrame(
        {
            "cohort": STOCK.year_class,
            f"SSB ({ssb_unit})": STOCK.ssb_t / tonnes,
            f"Recruits ({recruit_unit})": STOCK.recruits_thousands / thousands,
            "x": scale * (STOCK.x + 273),
        }
    )
    found = gadid.fit(other.sample(frac=1, random_state=seed), covariate="x", ar1="both")
    ours, plain = found.curves, fit.curves
    assert (set(ours.ssb_unit), set(ours.recruit_unit)) == ({ssb_unit}, {recruit_unit})
    same = ["c", "sigma", "phi", "loglik", "weight"]
    pd.testing.assert_frame_equal(ours[same], plain[same], rtol=1e-3, atol=1e-6)
    assert ours.status.equals(plain.status)
    a_factor = np.where(ours.curve == "constant", 1, tonnes) / thousands
    b_factor = np.where(ours.curve == "hockey_stick", 1 / tonnes, tonnes)
    for end in ("", "_lower", "_upper"):
        np.testing.assert_allclose(ours[f"a{end}"], plain[f"a{end}"] * a_factor, rtol=5e-3)
        np.testing.assert_allclose(ours[f"b{end}"], plain[f"b{end}"] * b_factor, rtol=5e-3)
    np.testing.assert_allclose(found.effects.slope * scale, fit.effects.slope, rtol=1e-3)
    np.testing.assert_allclose(found.effects.p_value, fit.effects.p_value, rtol=1e-3)
    pd.testing.assert_frame_equal(found.shifts, fit.shifts)


def test_the_table_s_parameters_give_its_predictions_and_residuals(fit):
    assert fit.curves.weight.sum() == pytest.approx(1)
    for row in fit.curves.itertuples():
        median = CURVES[row.curve](STOCK.ssb_t, row.a, row.b, row.c)
        effect = np.exp(fit.curves["slope:x"][row.Index] * (STOCK.x - STOCK.x.mean()))
        own = fit.residuals.query("curve == @row.curve and residuals == @row.residuals")
        np.testing.assert_allclose(own.fitted, median * effect)
        if row.delta_aicc == 0:
            np.testing.assert_allclose(fit.predict()["median"], median)
            np.testing.assert_allclose(fit.predict(covariates={"x": STOCK.x})["median"], own.fitted)


def test_a_prediction_beyond_the_data_is_flagged_on_either_side(fit):
    assert fit.predict([1, 25_000, 1e6]).extrapolated.tolist() == [True, False, True]
    assert fit.predict(25_000, covariates={"x": [-9, 0, 9]}).extrapolated.tolist() == [1, 0, 1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: fit.predict(-1), "above zero"),
        (lambda fit: fit.predict(1, covariates={"x": np.nan}), "missing"),
        (lambda fit: fit.predict(1, covariates={"y": 1}), "no covariate 'y'"),
        (lambda fit: fit.plot("none"), "no stock 'none'"),
        (lambda fit: fit.predict(stock=7), "no stock '7'"),
        (lambda fit: fit.plot(file="a.doc"), ".png"),
        (lambda fit: fit.plot(file="no such folder/a.svg"), "Check its folder"),
        (lambda _: gadid.fit(STOCK, curve="rikker"), "Did you mean 'ricker'"),
        (lambda _: gadid.fit(STOCK, covariate="xx"), "Did you mean 'x'"),
        (lambda _: gadid.fit(STOCK, years="2000-1990"), "first and last"),
        (lambda _: gadid.fit(STOCK, years=(1970, 1972)), "only 3 year classes"),
        (lambda _: gadid.fit(STOCK, column={"sbb": "x"}), "not a role"),
        (lambda _: gadid.fit(STOCK.to_numpy()), "DataFrame"),
    ],
)
def test_a_mistake_is_named(fit, call, message):
    with pytest.raises(gadid.GadidError, match=message):
        call(fit)


@pytest.mark.parametrize("name", ["a", "b", "phi", "sigma", "log_a", "median"])
def test_a_covariate_may_have_a_parameter_s_name(name):
    def tables(header):
        table = STOCK.rename(columns={"x": header})
        fit = gadid.fit(table, curve="beverton_holt", ar1=True, covariate=header)
        found = fit.curves, fit.posterior, fit.predict(1e4, covariates={header: 1})
        return [table.select_dtypes("number") for table in found]

    for ours, plain in zip(tables(name), tables("x"), strict=True):
        np.testing.assert_allclose(ours, plain)


def test_a_converted_temperature_is_not_fitted_under_its_old_label():
    table = STOCK.assign(**{"Temp (°F)": 45 + 1.8 * STOCK.x})
    fit = gadid.fit(table, curve="ricker", covariate="Temp (°F)")
    plain = gadid.fit(STOCK, curve="ricker", covariate="x")
    assert set(fit.effects.term) == {"temperature_c"}
    np.testing.assert_allclose(fit.effects.slope, plain.effects.slope, rtol=1e-5)
    with pytest.raises(gadid.GadidError, match="temperature_c"):
        fit.predict(1e4, covariates={"Temp (°F)": 46})


def test_a_covariate_is_tested_under_the_most_flexible_of_the_curves():
    table = one_stock("constant")
    fit = gadid.fit(table, covariate="x")
    assert fit.curves.curve[fit.curves.aicc.idxmin()] == "constant"
    assert fit.effects.curve.tolist() == ["shepherd"] * 2
    assert set(gadid.fit(table, covariate="x", curve="constant").effects.curve) == {"constant"}


def test_a_short_series_and_a_slope_that_rests_on_one_year_are_warned_of():
    assert not gadid.fit(STOCK, covariate="x", curve=["ricker", "constant"]).notices
    assert "AICc favours the simplest" in gadid.fit(STOCK[:6]).notices[-1]
    odd = STOCK.assign(x=STOCK.x.mask(STOCK.year_class == 1980, 55))
    assert "rests on year class 1980" in gadid.fit(odd, curve="ricker", covariate="x").notices[-1]


def test_a_lag_takes_the_value_of_that_many_years_before_even_from_years_not_fitted():
    early = STOCK.assign(x=STOCK.x.shift(-2))
    early.loc[:1, "ssb_t"] = np.nan
    lagged = gadid.fit(early, curve="ricker", covariate="x:lag2:quadratic").curves
    plain = gadid.fit(STOCK, curve="ricker", covariate="x:quadratic", years="1972-").curves
    assert (lagged.covariates.item(), lagged.n.item()) == ("x:lag2+x:lag2^2", 38)
    assert lagged.loglik.item() == pytest.approx(plain.loglik.item())


def test_what_was_assumed_comes_as_a_warning_and_a_tidy_table_reads_back_the_same():
    for name in ("04_spawners_in_fish.csv", "17_temperature_not_seen.csv"):
        with pytest.warns(gadid.GadidWarning, match="no unit|no role"):
            table = gadid.read(CASES / name)
        pd.testing.assert_frame_equal(gadid.read(table), table)


def test_the_command_and_the_function_agree(fit, tmp_path):
    STOCK.to_csv(tmp_path / "stock.csv", index=False)
    flags = "--covariate", "x", "--both-residuals", "--plot", tmp_path / "plot.png"
    printed, _ = printed_table("fit", tmp_path / "stock.csv", *flags)
    pd.testing.assert_frame_equal(printed, fit.curves, check_dtype=False, rtol=1e-4)
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_the_summary_says_what_the_tables_do_and_names_stay_text():
    fit = gadid.fit(
        one_stock(phi=0.8, slope=0.4).assign(stock="<b>"), curve="ricker", covariate="x"
    )
    row, text = fit.curves.iloc[0], " ".join(fit.summary().split())
    assert f"R = {row.a:.5g}·S·exp(−{row.b:.5g}·S)" in text
    assert "x: an effect (p < 0.001 with AR(1)" in text
    assert "Fit again with --ar1" in text
    assert "&lt;b&gt;" in fit._repr_html_() and "<b>" not in fit._repr_html_()


def test_a_fit_writes_nothing_and_loads_no_heavy_library_even_in_an_ascii_locale(tmp_path):
    STOCK.assign(stock="Færø").to_csv(tmp_path / "Færø.csv")
    program = (
        "import sys, gadid.cli\n"
        "try: gadid.cli.main()\n"
        "finally: print(*{'matplotlib', 'pymc', 'snakemake', 'statsmodels'} & set(sys.modules))"
    )
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    for name in ("fit", "check"):
        command = [sys.executable, "-B", "-c", program, name, "Færø.csv", "--stock", "Færø"]
        done = subprocess.run(command, cwd=tmp_path, env=locale, capture_output=True, check=True)
        assert "Færø," in done.stdout.decode()
        assert done.stdout.endswith(b"\n\n")
    assert len(list(tmp_path.iterdir())) == 1
