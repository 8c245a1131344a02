"""Compare a written-out density with the PyMC model that defines it."""

import numpy as np
import pytensor

from gadid.models.bayes.compiling import INTERPRETED
from gadid.models.bayes.packing import ORDER


def assert_same_density(built, kernel):
    """In value, up to a constant, and in gradient."""
    free = sorted(built.value_vars, key=lambda variable: ORDER.index(variable.name))
    logp, rng = built.logp(), np.random.default_rng(0)
    defined = pytensor.function(free, [logp, *pytensor.grad(logp, free)], INTERPRETED)
    shapes, gaps = built.eval_rv_shapes(), []
    for _ in range(3):
        parts = [rng.normal(0, 0.9, shapes[variable.name]) for variable in free]
        value, *slopes = defined(*map(np.asarray, parts))
        found, gradient = kernel(np.hstack(list(map(np.ravel, parts))))
        np.testing.assert_allclose(
            gradient, np.hstack(list(map(np.ravel, slopes))), rtol=1e-6, atol=1e-6
        )
        gaps.append(found - value)
    assert np.ptp(gaps) < 1e-6
