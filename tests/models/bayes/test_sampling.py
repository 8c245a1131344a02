import numpy as np
import pytest
import xarray as xr

from gadid.models.bayes.sampling import diagnose, meets_limits, pm, sample


def test_a_fixed_zero_is_not_checked_but_a_stuck_value_is():
    draws = np.random.default_rng(0).normal(size=(4, 500, 2))
    stats = xr.Dataset({"diverging": (("chain", "draw"), np.zeros((4, 500)))})
    for value, sound in [(0.0, True), (1.0, False)]:
        draws[..., 0] = value
        found = diagnose(
            xr.Dataset(
                {"x": (("chain", "draw", "k"), draws), "y": (("chain", "draw"), draws[..., 1])}
            ),
            stats,
        )
        assert (found["max_rhat"] < 1.01) == sound


def test_a_poor_fit_is_retried_then_flagged_whatever_the_cores(config):
    attempts = [{"tune": 30, "draws": draws, "target_accept": 0.8} for draws in (20, 30)]
    with pm.Model() as model:
        pm.Normal("x")
    fits = [sample(model, "x", config["sampler"] | {"attempts": attempts}, 1, n) for n in (1, 2)]
    assert [fits[0].attrs[key] for key in ("attempts", "converged", "draws")] == [2, 0, 120]
    assert fits[0].attrs["note"] == "NOT CONVERGED: x"
    assert fits[0]["posterior"].equals(fits[1]["posterior"])


@pytest.mark.parametrize(
    "fault",
    [
        {"max_rhat": 1.011},
        {"max_rhat": np.nan},
        {"min_ess_bulk": 399},
        {"min_ess_tail": 399},
        {"divergences": 5},
    ],
)
def test_each_limit_can_fail_a_fit(config, fault):
    sound = {"max_rhat": 1.01, "min_ess_bulk": 400, "min_ess_tail": 400, "divergences": 4}
    assert meets_limits(sound | {"draws": 4000}, config["sampler"]["limits"])
    assert not meets_limits(sound | fault | {"draws": 4000}, config["sampler"]["limits"])
