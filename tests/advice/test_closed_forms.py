"""With no noise, the whole path from a table to its points must give the textbook equilibrium."""

import numpy as np
import pytest
from helpers import CURVES
from scipy.optimize import brentq, minimize_scalar
from stocks_at_age import advised, at_age, equilibrium, for_each_recruit

from gadid.advice.simulation import draw_futures, simulate

LAYOUTS = [
    {},
    {"first_age": 0, "early": 0.3},
    {"first_age": 3, "plus_group": False},
]


def exact(curve, first_age=1, early=0.0, plus_group=True, **settings):
    table = at_age(curve, sigma=0, first_age=first_age, early=early, plus_group=plus_group)
    fbar = (first_age + 2, first_age + 4)
    return advised(table, curve=curve, fbar=fbar, plus_group=plus_group, f_error=0, **settings)


@pytest.mark.parametrize(("curve", "layout"), list(zip(CURVES, LAYOUTS * 2, strict=False)))
def test_the_simulation_settles_at_each_curve_s_equilibrium(curve, layout):
    profile = exact(curve, **layout, f_grid="0.3:0.7:0.1").profile
    options = {key: value for key, value in layout.items() if key != "first_age"}
    expected = np.array([equilibrium(curve, f, **options) for f in profile.f])
    for quantile in ("p05", "p95"):
        found = profile[[f"ssb_{quantile}_t", f"landings_{quantile}_t"]]
        np.testing.assert_allclose(found, expected, rtol=2e-3)


def test_each_point_is_where_the_equilibrium_puts_it():
    b_lim_t = 28_000
    advice = exact("beverton_holt", b_lim=b_lim_t, ssb_error=0.3, f_grid="0:2:0.02")
    points = advice.reference_points.iloc[0]

    def landings(f):
        return equilibrium("beverton_holt", f)[1]

    best = minimize_scalar(lambda f: -landings(f), bounds=(0, 1)).x
    ends = [
        brentq(lambda f: landings(f) - 0.95 * landings(best), *span)
        for span in ((0, best), (best, 2))
    ]
    at_b_lim = brentq(lambda f: equilibrium("beverton_holt", f)[0] - b_lim_t, 0, 2)
    assert (
        points.b_pa_t
        == points.msy_b_trigger_t
        == pytest.approx(b_lim_t * np.exp(1.645 * 0.3), rel=1e-4)
    )
    np.testing.assert_allclose(
        points[["f_msy", "f_msy_lower", "f_msy_upper"]].astype(float), [best, *ends], atol=2e-3
    )
    np.testing.assert_allclose(
        [points.b_msy_t, points.msy_t], equilibrium("beverton_holt", best), rtol=3e-3
    )
    # With no noise, risk jumps from none to all within one step of the grid.
    assert points.f_risk_50 == pytest.approx(at_b_lim, abs=0.02)
    assert points.f_p05 == pytest.approx(at_b_lim * points.b_pa_t / b_lim_t, abs=0.02)


def test_f_lim_is_where_a_stick_broken_at_b_lim_can_no_longer_replace_itself():
    points = exact("hockey_stick", f_grid="0:2:0.02").reference_points.iloc[0]
    assert (points.b_lim_basis, points.b_lim_t) == ("break", pytest.approx(2e4))
    assert points.f_lim == pytest.approx(
        brentq(lambda f: 2 * for_each_recruit(f)[0] - 1, 0, 2), abs=0.02
    )


@pytest.mark.parametrize("options", [{}, {"early": 0.4}, {"plus_group": False}])
def test_per_recruit_curves_and_points_follow_one_cohort(options):
    advice = exact("ricker", **options, f_grid="0:2:0.5")
    table, points = advice.per_recruit[::20], advice.reference_points.iloc[0]
    expected = [for_each_recruit(f, **options) for f in table.f]
    np.testing.assert_allclose(table[["spr_kg", "landings_kg"]], expected, atol=1e-9)

    def slope(f):
        return (for_each_recruit(f + 1e-6, **options)[1] - for_each_recruit(f, **options)[1]) / 1e-6

    assert slope(points.f_01) == pytest.approx(0.1 * slope(0), rel=1e-3)
    assert slope(points.f_max) == pytest.approx(0, abs=1e-4)
    assert for_each_recruit(points.f_40, **options)[0] == pytest.approx(
        0.4 * expected[0][0], rel=1e-4
    )


def test_warming_multiplies_recruitment_and_nothing_else():
    profile = exact("ricker", effect=-0.2, warming=2, f_grid="0.3:0.7:0.1").profile
    warm = profile[profile.warming_c == 2]
    expected = [equilibrium("ricker", f, np.exp(-0.4)) for f in warm.f]
    np.testing.assert_allclose(warm[["ssb_median_t", "landings_median_t"]], expected, rtol=2e-3)


def test_the_noise_has_the_size_and_memory_that_it_is_given():
    (own,) = exact("constant", draws=400, f_grid="0:2:0.5").stocks.values()
    curves = own.curves.assign(sigma=0.5, phi=0.6)
    futures = draw_futures(own.stock, curves, f_error=0.2, f_phi=0.4, seed=1)
    for logs, sd, phi in [
        (futures.log_recruit_factor, 0.5, 0.6),
        (np.log(futures.f_factor), 0.2 / np.sqrt(1 - 0.4**2), 0.4),
    ]:
        assert logs.std() == pytest.approx(sd, rel=0.02)
        assert np.corrcoef(logs[1:].ravel(), logs[:-1].ravel())[0, 1] == pytest.approx(
            phi, abs=0.02
        )
    assert np.abs(futures.log_recruit_factor).max() == pytest.approx(1.5)
    # Errors are lognormal about the median curve, so mean SSB lies above its equilibrium.
    ssb_t = simulate(own.stock, curves, futures.without_f_error(), 0.3).ssb_t
    assert ssb_t.mean() == pytest.approx(
        equilibrium("constant", 0.3)[0] * np.exp(0.5**2 / 2), rel=0.02
    )
