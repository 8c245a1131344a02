import numpy as np
import pytest
from scipy import stats

from gadid.models.bayes import criteria


def test_dic_and_loo_match_the_closed_forms_of_a_normal_mean():
    rng = np.random.default_rng(0)
    y = rng.normal(size=30)
    fitted = np.tile(rng.normal(y.mean(), 30**-0.5, (8000, 1)), 30)
    dic, p_dic = criteria.deviance_criterion(y, fitted, np.ones_like(fitted))
    assert p_dic == pytest.approx(1, abs=0.05)
    assert dic == pytest.approx(2 - 2 * stats.norm.logpdf(y, y.mean()).sum(), abs=0.1)
    elpd, pareto_k = criteria.psis_loo(criteria.normal_loglik(y, fitted, 1))
    exact = stats.norm.logpdf(y, (y.sum() - y) / 29, np.sqrt(30 / 29))
    np.testing.assert_allclose(elpd, exact, atol=0.02)
    assert pareto_k.max() < 0.5
