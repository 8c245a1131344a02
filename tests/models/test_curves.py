import subprocess
import sys

import numpy as np
import pytest
from helpers import CURVES

from gadid import GadidError
from gadid.models import curves

SSB = np.geomspace(1e3, 1e5, 9)


@pytest.mark.parametrize("curve", CURVES)
def test_the_shape_the_printed_equation_and_the_hierarchy_are_one_curve(curve):
    form, (a, b, c) = curves.FORMS[curve], CURVES[curve].__defaults__
    expected = CURVES[curve](SSB)
    np.testing.assert_allclose(a * np.exp(form.log_shape(SSB, b or 1, c)), expected)
    printed = form.equation.format(a=a, b=b, c=c).translate({8722: "-", 183: "*", 94: "**"})
    np.testing.assert_allclose(
        eval(printed, {"S": SSB, "exp": np.exp, "min": np.minimum}), expected
    )
    if form.hierarchy:
        loss = np.log(a * SSB / expected)
        np.testing.assert_allclose(curves.density_loss(curve, b * SSB), loss)
        printed = form.hierarchy.loss_equation.format(ssb="S", beta=1 / b)
        np.testing.assert_allclose(eval(printed, {"S": SSB, "log": np.log}), loss)


def test_a_curve_is_found_by_any_of_its_names_and_others_are_refused():
    spelt = ["Beverton-Holt", "BH", "bevholt", "segreg", "hockey stick"]
    assert list(map(curves.curve_name, spelt)) == ["beverton_holt"] * 3 + ["hockey_stick"] * 2
    with pytest.raises(GadidError, match=r"no curve 'riker'.*ricker"):
        curves.curve_name("riker")
    with pytest.raises(GadidError, match="Choose ricker or beverton_holt"):
        curves.density_loss("hockey_stick", 1.0)


def test_listing_the_curves_loads_neither_scipy_nor_pandas():
    program = "import sys, gadid.models.curves; assert not {'scipy', 'pandas'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize("curve", ["ricker", "beverton_holt"])
def test_capacities_match_a_numerical_search(curve):
    ssb = np.geomspace(1, 1e9, 200_000)
    recruits = ssb * np.exp(1.5 - curves.density_loss(curve, ssb / 100))
    assert curves.maximum_recruitment(curve, 1.5, 100) == pytest.approx(recruits.max(), rel=1e-5)
    assert curves.equilibrium(curve, 1.5, 100) == pytest.approx(ssb[recruits > ssb].max(), rel=1e-3)
    assert curves.equilibrium(curve, -0.1, 100) == 0


@pytest.mark.parametrize("curve", ["ricker", "beverton_holt"])
@pytest.mark.parametrize("alpha", [0.2, 1.5, 4.5])
def test_reference_points_equal_a_numerical_search(curve, alpha):
    def recruits(ssb):
        return ssb * np.exp(alpha - curves.density_loss(curve, ssb / 100))

    ssb = np.geomspace(0.1, 1e5, 400_000)
    best, unfished = ssb[(recruits(ssb) - ssb).argmax()], ssb[recruits(ssb) > ssb].max()
    found = [*curves.maximum_yield(curve, alpha, 100), curves.steepness(curve, alpha)]
    searched = [best, 1 - best / recruits(best), recruits(unfished / 5) / unfished]
    np.testing.assert_allclose(found, searched, rtol=1e-3)
