import numpy as np
import pytest

from gadid.models import curves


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
