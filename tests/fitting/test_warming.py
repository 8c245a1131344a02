import numpy as np
import pytest
import statsmodels.api as sm
from helpers import one_stock

import gadid
from gadid.panel.present import warming_steps


def test_a_warmed_ricker_curve_is_that_of_least_squares_in_the_panel_s_units():
    # With 6 rows there is no fit with AR(1), so ordinary least squares is the same model.
    rows = one_stock(years=6, slope=-0.5).rename(columns={"x": "temperature"})
    file = rows.assign(ssb_t=rows.ssb_t / 1e3).rename(columns={"ssb_t": "SSB (thousand t)"})
    curves = gadid.fit(file, curve="ricker", covariate="temperature").warmed_curves(2)
    design = sm.add_constant(rows[["ssb_t", "temperature"]])
    fit = sm.OLS(np.log(rows.recruits_thousands / rows.ssb_t), design).fit()
    warm = curves[curves.warming_c == 2]
    assert warm.temperature_c.iloc[0] == pytest.approx(rows.temperature.mean() + 2)
    expected = fit.get_prediction(np.column_stack([warm.ssb_t**0, warm.ssb_t, warm.temperature_c]))
    ends = np.exp(expected.conf_int()) * warm[["ssb_t"]].to_numpy()
    np.testing.assert_allclose(warm.filter(regex="thousands_"), ends, rtol=1e-6)
    factors = warm.filter(like="recruit_factor_").iloc[0]
    np.testing.assert_allclose(factors, np.exp(2 * fit.conf_int().loc["temperature"]), rtol=1e-6)
    assert warm.beyond_temperature.all() and not curves.beyond_temperature.iloc[0]


@pytest.mark.parametrize(
    ("warming_c", "steps"),
    [(0, [0]), (1.2, [0, 0.5, 1, 1.2]), (-1, [0, -0.5, -1]), (6, [0, 1, 2, 3, 4, 5, 6])],
)
def test_steps_run_from_none_to_the_warming_asked_for(warming_c, steps):
    assert warming_steps(warming_c) == steps
