import numpy as np
import pytest
from helpers import CURVES, one_stock, series_of
from statsmodels.tsa.statespace.structural import UnobservedComponents

from gadid.models.single.productivity import drift, drift_p_value, regime_shift


@pytest.mark.filterwarnings("ignore")
def test_drift_equals_statsmodels_kalman_smoother():
    table = one_stock(years=50)
    table["recruits_thousands"] *= np.exp(np.random.default_rng(1).normal(0, 0.2, 50).cumsum())
    y = np.log(table.recruits_thousands / table.ssb_t).mask(table.index.isin([7, 8]))
    options = {"exog": table.ssb_t / 1e4, "mle_regression": False, "use_exact_diffuse": True}
    theirs = UnobservedComponents(y, "local level", **options).fit(disp=False, pgtol=1e-9)
    ours, kept = drift(series_of(table[y.notna()])), y.notna().to_numpy()
    assert (ours.residual_sd, ours.step_sd) == pytest.approx(np.sqrt(theirs.params), rel=2e-3)
    np.testing.assert_allclose(ours.log_a, theirs.level.smoothed[kept], atol=2e-3)
    np.testing.assert_allclose(ours.log_a_sd**2, theirs.level.smoothed_cov[kept], rtol=5e-3)


def test_a_step_is_found_with_its_year_and_size():
    table = one_stock(phi=0.3)
    table.loc[table.year_class >= 1992, "recruits_thousands"] /= 4
    shift = regime_shift(series_of(table), np.random.default_rng(0))
    assert (shift.first_year, shift.factor) == (1992, pytest.approx(0.25, rel=0.25))
    assert shift.p_value < 0.02


@pytest.mark.parametrize(("phi", "plain_is_fooled"), [(0.0, False), (0.6, True)])
def test_the_search_and_autocorrelation_make_no_false_shifts(phi, plain_is_fooled):
    rng = np.random.default_rng(0)
    shifts = [regime_shift(series_of(one_stock(seed=k, phi=phi)), rng) for k in range(120)]
    assert np.mean([shift.p_value < 0.05 for shift in shifts]) < 0.11
    assert (np.mean([shift.p_independent < 0.05 for shift in shifts]) > 0.2) == plain_is_fooled


@pytest.mark.parametrize("curve", ["beverton_holt", "hockey_stick", "constant"])
def test_another_curve_is_not_taken_for_a_change_when_ssb_has_fallen(curve):
    def p_values(seed, step):
        table = one_stock(seed=seed)
        ssb = np.sqrt(2.5e4 * table.ssb_t) * np.exp(np.linspace(1.2, -1.2, 40))
        scatter = table.recruits_thousands / CURVES["ricker"](table.ssb_t)
        recruits = CURVES[curve](ssb) * scatter * np.where(table.index < 22, 1, step)
        series = series_of(table.assign(ssb_t=ssb, recruits_thousands=recruits))
        return regime_shift(series, np.random.default_rng(seed)).p_value, drift_p_value(series)

    assert ((np.array([p_values(seed, 1) for seed in range(180)]) < 0.05).mean(axis=0) < 0.1).all()
    assert ((np.array([p_values(seed, 0.3) for seed in range(10)]) < 0.05).mean(axis=0) > 0.7).all()
