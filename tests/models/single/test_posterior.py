import numpy as np
import pytest
from helpers import CURVES, one_stock, series_of
from scipy import special, stats

from gadid.models.single.posterior import PRIOR_SD, posterior_draws

SHARES = [0.05, 0.5, 0.95]


def test_constant_recruitment_has_student_s_posterior():
    series = series_of(one_stock("constant", 8))
    draws = posterior_draws(series, "constant", False, np.random.default_rng(0))
    exact = stats.t(7, series.log_recruits.mean(), stats.sem(series.log_recruits))
    assert stats.kstest(np.log(draws["a"]), exact.cdf).pvalue > 0.01


@pytest.mark.parametrize("curve", ["ricker", "beverton_holt", "hockey_stick"])
def test_it_equals_importance_sampling_of_the_plain_model(curve):
    series = series_of(one_stock(curve, 20, phi=0.4))
    draws = posterior_draws(series, curve, True, np.random.default_rng(0))
    free = np.column_stack(
        [*np.log([draws[k] for k in ("a", "b", "sigma")]), np.arctanh(draws["phi"])]
    )
    proposal = stats.multivariate_t(free.mean(axis=0), 2 * np.cov(free.T), df=3, seed=1)
    points = proposal.rvs(150_000)
    points = points[(np.abs(points[:, 3]) < 2.3) & (np.abs(points - free.mean(axis=0)) < 9).all(1)]
    (a, b, sigma), phi = np.exp(points[:, :3].T[..., None]), np.tanh(points[:, 3:])
    with np.errstate(all="ignore"):
        residual = np.log(series.recruits / CURVES[curve](series.ssb, a, b))
        later = stats.norm.logpdf(
            residual[:, 1:], phi * residual[:, :-1], sigma * np.sqrt(1 - phi**2)
        )
        density = stats.norm.logpdf(residual[:, 0], 0, sigma[:, 0]) + later.sum(axis=1)
    bend = b[:, 0] if curve == "hockey_stick" else 1 / b[:, 0]
    density += stats.norm.logpdf(np.log(bend / series.typical_ssb), 0, PRIOR_SD["b"])
    density += stats.norm.logpdf(points[:, 3], 0, PRIOR_SD["phi"])
    weights = special.softmax(np.nan_to_num(density, nan=-np.inf) - proposal.logpdf(points))
    theirs = np.quantile(points, SHARES, axis=0, weights=weights, method="inverted_cdf")
    gaps = (np.quantile(free, SHARES, axis=0) - theirs) / free.std(axis=0)
    assert np.abs(gaps).max() < 0.25
