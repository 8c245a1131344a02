"""The nested meta-analysis, against statsmodels and the textbook's shrinkage."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.regression.mixed_linear_model import MixedLM

from gadid.models.nested import fit_nested


def test_with_equal_errors_it_is_an_ordinary_mixed_model():
    rng, groups = np.random.default_rng(0), pd.Series(np.repeat(range(12), 5))
    x = np.column_stack([np.ones(60), rng.normal(size=60)])
    y = x @ [1, 0.5] + rng.normal(0, 0.7, 12)[groups] + rng.normal(0, 0.5, 60)
    fit, theirs = fit_nested(y, np.full(60, 0.2), x, [groups]), MixedLM(y, x, groups).fit()
    np.testing.assert_allclose(fit.coefficients, theirs.fe_params, rtol=1e-3)
    np.testing.assert_allclose(
        fit.variances, [theirs.cov_re.item(), theirs.scale - 0.2**2], rtol=5e-3
    )
    shift, sd = fit.predict((groups == 3).to_numpy(float)[None])
    assert shift == pytest.approx(theirs.random_effects[3].item(), rel=1e-2)
    assert sd**2 == pytest.approx(
        theirs.random_effects_cov[3].to_numpy().item() + fit.variances[1], rel=1e-2
    )
