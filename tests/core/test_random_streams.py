import numpy as np
import pytest

from gadid.core.random_streams import red_noise


@pytest.mark.parametrize("phi", [-0.5, 0.8])
def test_red_noise_has_the_covariance_of_ar1_across_gaps(phi):
    years = np.array([1990, 1991, 1992, 1995, 1996])
    noise = red_noise(np.random.default_rng(0), (40_000, len(years)), phi, years, axis=1)
    assert np.cov(noise.T) == pytest.approx(phi ** np.abs(years[:, None] - years), abs=0.02)
