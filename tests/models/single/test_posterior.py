from dataclasses import replace

import numpy as np
import pytest
from helpers import CURVES, one_stock, series_of
from scipy import special, stats

from gadid.models.learned_priors import Normal, Priors
from gadid.models.single.posterior import PRIOR_SD, posterior_draws
from gadid.models.single.series import Term

SHARES = [0.05, 0.5, 0.95]


def test_constant_recruitment_has_student_s_posterior():
    series = series_of(one_stock("constant", 8))
    draws = posterior_draws(series, "constant", False, np.random.default_rng(0))
    exact = stats.t(7, series.log_recruits.mean(), stats.sem(series.log_recruits))
    assert stats.kstest(np.log(draws["a"]), exact.cdf).pvalue > 0.01


def test_learned_priors_give_the_posterior_of_a_grid_over_all_parameters():
    table = one_stock("constant", 8, slope=0.5)
    series = replace(series_of(table), terms=(Term("t", 1, table.x.to_numpy(), True),))
    of_sigma, of_slope = Normal(np.log(0.6), 0.3), Normal(-0.1, 0.15)
    known = {
        "curve_log_sigma": of_sigma,
        "curve_temperature_slope": of_slope,
        "curve_atanh_phi": Normal(0, 1),
    }
    draws = posterior_draws(
        series, "constant", False, np.random.default_rng(0), Priors("", 0, known)
    )
    level = series.log_recruits.mean() + np.linspace(-1.2, 1.2, 61)
    points = np.meshgrid(level, np.linspace(-0.7, 0.9, 81), np.linspace(-2, 0.6, 61))
    log_a, slope, log_sigma = (axis[..., None] for axis in points)
    density = stats.norm.logpdf(
        series.log_recruits, log_a + slope * series.terms[0].values, np.exp(log_sigma)
    ).sum(-1)
    weights = special.softmax(
        density + stats.norm.logpdf(points[1], *of_slope) + stats.norm.logpdf(points[2], *of_sigma)
    )
    for exact, found in zip(
        points, [np.log(draws["a"]), draws["slope:t"], np.log(draws["sigma"])], strict=True
    ):
        mean = np.sum(weights * exact)
        sd = np.sqrt(np.sum(weights * (exact - mean) ** 2))
        assert (found.mean(), found.std()) == (
            pytest.approx(mean, abs=0.12 * sd),
            pytest.approx(sd, rel=0.08),
        )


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
