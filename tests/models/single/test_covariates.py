from dataclasses import replace

import numpy as np
import pytest
from helpers import one_stock, series_of
from statsmodels.regression.linear_model import OLS

from gadid.models.single.covariates import p_value, untestable
from gadid.models.single.curve_fit import CurveFit
from gadid.models.single.series import Term


def test_with_independent_residuals_it_is_the_f_test():
    table = one_stock(years=20, slope=0.1)
    terms = tuple(Term("x", power, table.x.to_numpy()) for power in (1, 2))
    fit = CurveFit(replace(series_of(table), terms=terms), "ricker", False)
    x = np.column_stack([np.ones(20), table.ssb_t / 1e4, table.x, table.x**2])
    ols = OLS(np.log(table.recruits_thousands / table.ssb_t).to_numpy(), x).fit()
    assert p_value(fit, terms) == pytest.approx(ols.f_test(np.eye(4)[2:]).pvalue)
    assert p_value(fit, terms[1:]) == pytest.approx(ols.pvalues[3])


def test_ar1_keeps_down_false_effects_and_still_finds_true_ones():
    def found(slope, ar1, runs):
        series = (series_of(one_stock(seed=k, phi=0.6, slope=slope), "x") for k in range(runs))
        return np.mean([p_value(CurveFit(s, "ricker", ar1), s.terms) < 0.05 for s in series])

    assert found(0, False, 200) > 0.12
    assert found(0, True, 200) < 0.1
    assert found(0.25, True, 30) > 0.8


@pytest.mark.parametrize(
    ("other", "reason"),
    [
        (lambda table: 7.0, "constant"),
        (lambda table: 3 - 2 * table.x, "collinear with x"),
        (lambda table: table.ssb_t / 1e3, "collinear with SSB"),
        (lambda table: np.log10(table.ssb_t), "collinear with log SSB"),
        (lambda table: table.x + table.ssb_t / 2e4, "collinear with SSB and x"),
    ],
)
def test_what_cannot_be_tested_is_named_with_its_reason(other, reason):
    assert not untestable(series_of(one_stock(), "x", "year_class"))
    ((term, why),) = untestable(series_of(one_stock().assign(z=other), "x", "z"))
    assert term.name == "z"
    assert reason in why
