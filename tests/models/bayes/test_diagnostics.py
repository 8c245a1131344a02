import numpy as np
import pytest

from gadid.core.random_streams import red_noise
from gadid.models.bayes.diagnostics import rhat_and_ess
from gadid.models.bayes.libraries import az


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(("chains", "length"), [(4, 500), (2, 31), (1, 100), (3, 6), (2, 3)])
def test_they_equal_arviz_s_on_good_and_bad_chains(chains, length):
    rng = np.random.default_rng(0)
    draws = [red_noise(rng, (chains, length), phi) for phi in np.linspace(-0.9, 0.999, 14)]
    plain, chain = draws[6], np.arange(chains)[:, None]
    draws += [plain.round(), plain + chain, plain * 3**chain, np.exp(5 * plain), 0 * plain + 1]
    draws.append(np.where(plain == plain.max(), np.nan, plain))
    expected = [
        [az.rhat(one), az.ess(one, method="bulk"), az.ess(one, method="tail")] for one in draws
    ]
    np.testing.assert_allclose(rhat_and_ess(np.array(draws)).T, expected, rtol=1e-9)
