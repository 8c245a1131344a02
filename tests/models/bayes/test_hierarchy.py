import numpy as np
import pytensor
import pytensor.tensor as pt
import pytest
import xarray as xr
from helpers import TRUTH, known_panel, known_stocks
from scipy import stats

from gadid.compat.collapsed_prior import collapsed_logp
from gadid.core.stored_fits import interval, joined
from gadid.models.bayes.beta_space import free_log_beta, free_positive_beta
from gadid.models.bayes.collapsed import collapsed_loglik
from gadid.models.bayes.compiling import INTERPRETED, Compiled
from gadid.models.bayes.hierarchy import build_model, draw_alpha, fit_bayesian
from gadid.models.bayes.packing import native_density
from gadid.models.bayes.posterior import Posterior
from gadid.models.bayes.terms import Terms
from gadid.models.description import Model
from gadid.models.observations import select_rows

FINAL = Model(alpha_temperature="quadratic", habitat="quadratic", random_slopes=True)
SMALL = known_panel(5, 12)


def plain_loglik(rows, mean, spread, log_beta, sigma):
    """The same likelihood, from each stock's full covariance matrix."""
    total = 0
    for stock in range(len(rows.stocks)):
        own = rows.index == stock
        z = rows.alpha_basis(rows.temperature_c)[own]
        crowding = rows.ssb_t[own] / rows.typical_ssb_t / np.exp(log_beta[stock])
        loss = crowding if rows.model.curve == "ricker" else np.log(1 + crowding)
        scaled = z[:, : len(spread)] * spread
        covariance = scaled @ scaled.T + sigma[stock] ** 2 * np.eye(own.sum())
        total += stats.multivariate_normal.logpdf(rows.y[own], z @ mean - loss, covariance)
    return total + len(rows.y) * np.log(2 * np.pi) / 2


@pytest.mark.parametrize("curve", ["ricker", "beverton_holt"])
@pytest.mark.parametrize("random", [1, 3])
def test_the_collapsed_likelihood_and_its_gradient_equal_the_plain_ones(curve, random):
    rows = select_rows(SMALL, Model(curve, alpha_temperature="quadratic"))
    point = np.random.default_rng(0).uniform(0.2, 1, 13 + random)
    cuts = np.cumsum([0, 3, random, 5, 5])

    def parts(vector):
        return [vector[cuts[k] : cuts[k + 1]] for k in range(4)]

    free = pt.dvector()
    loglik = collapsed_loglik(rows, rows.alpha_basis(rows.temperature_c), *parts(free))
    value, gradient = pytensor.function([free], [loglik, pt.grad(loglik, free)], INTERPRETED)(point)
    assert value == pytest.approx(plain_loglik(rows, *parts(point)))
    steps = 1e-5 * np.eye(len(point))
    rise = [
        plain_loglik(rows, *parts(point + h)) - plain_loglik(rows, *parts(point - h)) for h in steps
    ]
    np.testing.assert_allclose(gradient, np.array(rise) / 2e-5, rtol=1e-4, atol=1e-4)


@pytest.mark.parametrize("normal", [False, True])
def test_the_change_of_variable_for_beta_has_the_right_jacobian(normal):
    rows = select_rows(SMALL, FINAL)
    free = pt.dvector()
    log_beta, log_jacobian = (
        free_positive_beta(rows, free, 0.3, 0.8) if normal else free_log_beta(rows, free, 0.3, 0.8)
    )
    outputs = [
        pt.log(abs(pt.grad((pt.exp(log_beta) if normal else log_beta).sum(), free))),
        log_jacobian,
    ]
    found, claimed = pytensor.function([free], outputs, INTERPRETED)(np.linspace(-2, 2, 5))
    np.testing.assert_allclose(found, claimed, rtol=1e-6)


def plain_density_of_beta(rows, free, centre, spread):
    """Log beta, and the density of `free` by scipy's normal and a numerical Jacobian.

    The sampler's coordinates may map to log beta in any way, so only that map is gadid's.
    """
    around = free + np.array([[0], [-1e-5], [1e-5]])
    log_beta, below, above = free_log_beta(rows, around, centre, spread)[0].eval(mode=INTERPRETED)
    stretch = np.abs(above - below) / 2e-5
    return log_beta, np.log(stats.norm.pdf(log_beta, centre, spread) * stretch).sum()


@pytest.mark.parametrize("curve", ["ricker", "beverton_holt"])
def test_the_fast_density_equals_the_plain_prior_and_likelihood(config, curve):
    """The kernel, against the model as docs/methods/models.md states it, written with scipy."""
    rows = select_rows(SMALL, Model(curve, "quadratic", habitat="linear", random_slopes=True))
    priors = config["priors"] | {"sigma": 0.9, "log_beta_spread": 1.3, "log_beta_mean": [2, 0.7]}
    priors |= {"alpha_mean": [3, 0.4, 0.1], "alpha_spread": [1.5, 0.3, 0.05]}
    area = np.log(rows.habitat_km2)

    def plain(point):
        sigma, spread, tau = np.split(np.exp(point[:9]), [5, 8])
        scores, k, free = np.split(point[9:], [3, 5])
        mean = [rows.y.mean(), 0, 0] + scores * [3, 0.4, 0.1]
        log_beta, logp = plain_density_of_beta(rows, free, k[0] + k[1] * (area - area.mean()), tau)
        logp += stats.norm.logpdf(scores).sum() + stats.norm.logpdf(k, 0, [2, 0.7]).sum()
        for values, scale in [(sigma, 0.9), (spread, [1.5, 0.3, 0.05]), (tau, 1.3)]:
            logp += np.log(stats.halfnorm.pdf(values, 0, scale) * values).sum()
        return logp + plain_loglik(rows, mean, spread, log_beta, sigma)

    kernel = native_density(Terms.of(rows, priors))
    points = np.random.default_rng(1).normal(-0.7, 0.5, (4, 19))
    # The two may differ by a constant.
    assert np.ptp([kernel(point)[0] - plain(point) for point in points]) < 1e-6


def test_the_released_density_is_the_plain_likelihood_and_prior_of_beta():
    rows = select_rows(SMALL, FINAL)
    mean, spread, centre, free, sigma = np.split(np.linspace(0.2, 1.2, 21), [3, 6, 11, 16])
    basis = rows.alpha_basis(rows.temperature_c)
    found = collapsed_logp(rows, basis, mean, spread, centre, 0.8, free, sigma)
    log_beta, prior = plain_density_of_beta(rows, free, centre, 0.8)
    expected = prior + 5 * np.log(2 * np.pi) / 2 + plain_loglik(rows, mean, spread, log_beta, sigma)
    assert found.eval(mode=INTERPRETED) == pytest.approx(expected)


def test_ar1_drift_and_shared_years_give_the_plain_likelihood(config):
    panel = SMALL[SMALL.year_class != 1965].assign(region="one")
    rows = select_rows(panel, Model(residuals="ar1_by_stock", drift=True, shared_years=True))
    with pytensor.config.change_flags(mode=INTERPRETED):
        model = build_model(rows, config["priors"], collapse=False)
        compiled, rng = Compiled(model, model.initial_point(), None), np.random.default_rng(0)
        point = {name: rng.normal(value, 0.5) for name, value in compiled.start.items()}
        found = model.compile_logp(model["y"])(point)
    draws = joined(compiled.posterior(np.hstack(list(point.values()))[None, None]))
    posterior = Posterior(rows, draws | {"beta_t": np.exp(draws["_log_beta"]) * rows.typical_ssb_t})
    lag = np.abs(np.subtract.outer(*[rows.table.year_class.to_numpy()] * 2))
    phi, sigma = (draws[name][0, rows.index] for name in ("phi", "sigma"))
    covariance = np.equal.outer(rows.index, rows.index) * sigma**2 * phi**lag
    plain = stats.multivariate_normal.logpdf(rows.y, posterior.fitted()[0], covariance)
    assert found == pytest.approx(plain)
    assert stats.norm.logpdf(rows.y, *posterior.given_previous()).sum() == pytest.approx(plain)
    assert not draws["drift"][0, rows.first].any()


def test_alpha_is_drawn_from_its_exact_conditional():
    rows = select_rows(SMALL, FINAL)
    given = {"alpha_mean": [2, -0.1, 0], "alpha_spread": [0.5, 0.1, 0.02]}
    given |= {"beta_t": [5e4] * 5, "sigma": [0.6] * 5}
    posterior = xr.Dataset(
        {k: (("chain", "draw", f"{k}_dim"), np.tile(v, (1, 20_000, 1))) for k, v in given.items()}
    )
    draws = draw_alpha(posterior, rows, 0)["alpha"][0, :, 0].to_numpy()
    own = rows.index == 0
    z, prior = rows.alpha_basis(rows.temperature_c)[own], np.diag(given["alpha_spread"]) ** 2
    gain = prior @ z.T @ np.linalg.inv(z @ prior @ z.T + 0.36 * np.eye(own.sum()))
    residual = rows.y[own] + rows.ssb_t[own] / 5e4 - z @ given["alpha_mean"]
    np.testing.assert_allclose(draws.mean(0), given["alpha_mean"] + gain @ residual, atol=0.01)
    np.testing.assert_allclose(draws.var(0), np.diag(prior - gain @ z @ prior), rtol=0.05)


@pytest.mark.parametrize(
    "model",
    [
        FINAL,
        Model(beta_distribution="normal", habitat="linear"),
        Model(beta_temperature="linear", correlated=True, variance="common"),
    ],
)
def test_the_posterior_does_not_depend_on_units_or_row_order(config, model):
    other = SMALL.sample(frac=1, random_state=0).assign(
        ssb_t=SMALL.ssb_t / 1e3, habitat_km2=SMALL.habitat_km2 * 100
    )
    densities = []
    with pytensor.config.change_flags(mode=INTERPRETED):
        for panel in (SMALL, other):
            built = build_model(select_rows(panel, model), config["priors"], not model.correlated)
            point = {name: value + 0.3 for name, value in built.initial_point().items()}
            if "_level" in point:
                point["_level"] = select_rows(panel, model).y.mean() + np.arange(5) / 10
            densities.append(built.compile_logp()(point))
    assert np.isfinite(densities[0])
    assert densities[0] == pytest.approx(densities[1])


def test_known_parameters_are_recovered(config):
    fit = fit_bayesian(known_panel(), FINAL, "test", config["priors"], config["sampler"], 1, 2)
    draws, truth = Posterior.of(fit).draws, known_stocks()
    assert (fit.attrs["converged"], fit.attrs["note"]) == (1, "")
    assert list(fit["posterior"]["stock"]) == list(truth.stock)
    means = np.column_stack([draws["alpha_mean"], draws["beta_mean"][:, 1]])
    expected = [TRUTH[key] for key in ("alpha", "slope", "curvature", "habitat")]
    assert (abs(means.mean(0) - expected) < 3 * means.std(0)).all()
    assert (means.std(0) < np.abs(expected) / 2).all()
    for name in ("beta_t", "sigma"):
        found = interval(draws[name])
        assert truth[name].between(found["lower"], found["upper"]).mean() >= 0.8
