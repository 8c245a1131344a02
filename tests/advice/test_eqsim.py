"""Against runs of ICES' own EqSim."""

import numpy as np
import pandas as pd
import pytest
from gadid.everyday import advice_from
from helpers import printed_table

from gadid.advice.curve_draws import Resamples, with_autocorrelation

STOCKS = ["saiNS", "codNS", "codCS", "codEB"]
FIVE = ["f_max_landings", "f_range_lower", "f_range_upper", "f_risk_05", "f_risk_50"]
CURVES = {"Ricker": "ricker", "Segreg": "hockey_stick"}


@pytest.fixture(scope="module")
def eqsim(shared):
    files = shared.glob("reference/eqsim/*.csv")
    return {file.stem: pd.read_csv(file, index_col="stock") for file in files}


def settings_of(point):
    fbar = f"{point.fbar_from:.0f}-{point.fbar_to:.0f}"
    return {
        "fbar": fbar,
        "b_lim": point.b_lim_t,
        "f_error": 0.24,
        "f_phi": 0.42,
        "f_grid": "0:1.56:0.04",
    }


def with_its_draws(eqsim, stock, rows):
    advice = advice_from(rows, settings_of(eqsim["points"].loc[stock]) | {"curve": "ricker"})
    own, draws = advice.stocks[stock], eqsim["draws"].loc[stock].reset_index()
    draws = draws.assign(curve=draws.model.map(CURVES), sigma=draws.cv, c=np.nan)
    unchanged = Resamples.of(own.stock.series, np.zeros(len(draws)), 0, np.random.default_rng(0))
    own.curves = with_autocorrelation(draws, unchanged)
    return advice


@pytest.mark.parametrize("stock", STOCKS)
def test_with_its_own_draws(eqsim, stock):
    advice = with_its_draws(eqsim, stock, eqsim["at_age"].loc[stock])
    found, expected = advice.reference_points[FIVE].iloc[0], eqsim["points"][FIVE].loc[stock]
    np.testing.assert_allclose(found, expected, atol=0.01, rtol=0.07)
    ours, theirs = advice.profile, eqsim["profile"].loc[stock]
    np.testing.assert_allclose(ours.p_below_b_lim, theirs.p_below_b_lim, atol=0.025)
    for name in ("ssb_p05", "ssb_median", "catch_median"):
        np.testing.assert_allclose(ours[f"{name}_t"][:8], theirs[name][:8], rtol=0.06)


def test_north_sea_cod_differs_only_by_two_landings_weights_of_zero(eqsim):
    """EqSim's run kept them, where its method says that they take the age's mean."""
    rows = eqsim["at_age"].loc["codNS"]
    advice = with_its_draws(
        eqsim, "codNS", rows.assign(landings_weight=rows.landings_weight + 1e-9)
    )
    expected = eqsim["profile"].loc["codNS"].landings_median
    np.testing.assert_allclose(advice.profile.landings_median_t[:15], expected[:15], rtol=0.01)


@pytest.mark.parametrize("stock", STOCKS)
def test_from_our_own_fits(eqsim, shared, stock):
    point = eqsim["points"].loc[stock]
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in settings_of(point).items()]
    flags += ["--stock", stock, "--curve", "ricker", "--curve", "hockey_stick"]
    found, _ = printed_table("advise", shared / "reference/eqsim/at_age.csv", *flags)
    np.testing.assert_allclose(found[FIVE].iloc[0], point[FIVE], atol=0.01, rtol=0.10)
