"""The collapsed hierarchy's log density and gradient, written out for numba.

It is compiled once for all such models, since terms, priors and data arrive in one buffer, which
`packing` fills. The PyMC model of `hierarchy` is the definition, and every fit checks this against
it. All of the compiled code is in this file, because numba's cache watches only one.
"""

import math
from typing import NamedTuple

import numba
import numpy as np

compiled = numba.njit(error_model="numpy")
inlined = numba.njit(error_model="numpy", inline="always")
# The buffer starts with its length, these counts and switches, and then has the arrays of `Data`.
HEADER = (
    "stocks",
    "rows",
    "terms",
    "means",
    "random",
    "beta_terms",
    "sigmas",
    "proportional",
    "normal_beta",
)
# nutpie takes this code as a point outside the model's range, and goes on.
OUT_OF_RANGE = 3


class Data(NamedTuple):
    """Tables are flattened by row. SSB and beta are in units of the typical SSB."""

    prior_sd: np.ndarray  # for each element of the free vector but beta's own coordinates
    alpha_centre: np.ndarray
    alpha_mean_sd: np.ndarray  # alpha's terms, of which the random come first, by its free means
    beta_basis: np.ndarray  # stocks by beta's free means
    own_estimates: np.ndarray  # stocks by the three values of `beta_space.own_estimates`
    first_rows: np.ndarray  # of each stock, and then the number of rows
    table: np.ndarray  # rows by [alpha's terms, SSB, y]
    products: np.ndarray  # by stock, the cross-products of those columns
    beta_centre: np.ndarray = np.empty(0)  # by stock


class Beta(NamedTuple):
    """One stock's beta, from its free coordinate by way of u. See `beta_space`."""

    log: float
    inverse: float
    log_jacobian: float
    log_by_u: float
    jacobian_by_u: float
    u_by_free: float
    u_by_centre: float
    u_by_log_spread: float
    jacobian_by_centre: float
    jacobian_by_log_spread: float


@compiled
def free_beta(
    free: float, centre: float, spread: float, knee: float, own: float, precision: float
) -> Beta:
    """`centre` and `spread` are those of a normal prior on log beta."""
    expected = math.exp(-centre) / knee
    filled, stretch = -math.expm1(-expected), 1 + expected + expected * expected
    pooling = 1 / (1 + precision * spread * spread * stretch)
    scale, gap = spread * math.sqrt(stretch * pooling), expected + math.log(filled) - own
    u = own + pooling * gap + scale * free
    small = math.exp(-abs(u))
    softplus = max(u, 0.0) + math.log1p(small)
    sigmoid = (1.0 if u > 0 else small) / (1 + small)
    # The prior's variance on the scale of u is spread²·stretch.
    u_by_log_variance = pooling * (scale * free / 2 - (1 - pooling) * gap)
    log_variance_by_centre = -expected * (1 + 2 * expected) / stretch
    return Beta(
        log=-math.log(knee * softplus),
        inverse=knee * softplus,
        log_jacobian=math.log(scale * sigmoid / softplus),
        log_by_u=-sigmoid / softplus,
        jacobian_by_u=1 - sigmoid - sigmoid / softplus,
        u_by_free=scale,
        u_by_centre=u_by_log_variance * log_variance_by_centre - pooling * expected / filled,
        u_by_log_spread=2 * u_by_log_variance,
        jacobian_by_centre=pooling / 2 * log_variance_by_centre,
        jacobian_by_log_spread=pooling,
    )


@compiled
def _log_normal_cdf(x: float) -> float:
    if x > -35:
        return math.log(math.erfc(-x / math.sqrt(2)) / 2)
    # Here erfc soon underflows, and its asymptotic series is exact to rounding.
    small = 1 / (x * x)
    series = 1 - small * (1 - 3 * small * (1 - 5 * small * (1 - 7 * small)))
    return math.log(series / -x / math.sqrt(2 * math.pi)) - x * x / 2


@inlined
def plain_priors(
    point: np.ndarray, gradient: np.ndarray, prior_sd: np.ndarray, logs: int, value: np.ndarray
) -> float:
    """Normal priors about zero, on as many of the free vector as `value` is to be filled with.

    The first `logs` are logs of half-normal values. It starts the gradient.
    """
    logp = 0.0
    for k in range(len(value)):
        logged = k < logs
        value[k] = math.exp(point[k]) if logged else point[k]
        score = value[k] / prior_sd[k]
        logp += point[k] * logged - score * score / 2
        gradient[k] = 1 - score * score if logged else -score / prior_sd[k]
    return logp


@inlined
def status(total: float, gradient: np.ndarray, logp: int) -> int:
    """Put the log density where the pointer `logp` leads, and tell nutpie if all is finite."""
    numba.carray(logp, 1)[0] = total
    return 0 if math.isfinite(total + gradient.sum()) else OUT_OF_RANGE


@inlined
def _cross_products(
    products: np.ndarray, data: Data, stock: int, per_beta: float, proportional: bool
) -> None:
    """Fill in those of [alpha's terms, d, v], with v = y + density and d = dv / d log beta.

    Only the upper triangle is used. If the loss to density is `proportional` to SSB, v and d are
    linear in SSB and y, so need no rows. Otherwise the loss is log(1 + SSB / beta).
    """
    size = len(products)
    d, v = size - 2, size - 1
    for j in range(size):
        for k in range(j, size):
            products[j, k] = data.products[(stock * size + j) * size + k]
    if proportional:
        ssb_by_ssb, ssb_by_y = products[d, d], products[d, v]
        products[v, v] += per_beta * (2 * ssb_by_y + per_beta * ssb_by_ssb)
        products[d, v] = -per_beta * (ssb_by_y + per_beta * ssb_by_ssb)
        for j in range(d):
            products[j, v] += per_beta * products[j, d]
            products[j, d] *= -per_beta
        return
    for j in range(size):
        products[j, d] = products[j, v] = 0.0
    for row in range(int(data.first_rows[stock]), int(data.first_rows[stock + 1])):
        crowding = data.table[row * size + d] * per_beta
        value, slope = data.table[row * size + v] + math.log(1 + crowding), 1 / (1 + crowding) - 1
        products[v, v] += value * value
        products[d, v] += slope * value
        for j in range(d):
            products[j, v] += data.table[row * size + j] * value
            products[j, d] += data.table[row * size + j] * slope


@inlined
def _subtract_mean(products: np.ndarray, mean: np.ndarray) -> None:
    """Turn the last column from v into the residual r = v − basis·mean."""
    d, r = len(mean), len(mean) + 1
    for j in range(d):
        before = products[j, r]
        for k in range(d):
            products[j, r] -= products[min(j, k), max(j, k)] * mean[k]
        products[r, r] -= mean[j] * (before + products[j, r])
        products[d, r] -= mean[j] * products[j, d]


@inlined
def _sweep(products: np.ndarray, spread: np.ndarray, variance: float, line: np.ndarray) -> float:
    """Turn the products WᵀW into variance·WᵀV⁻¹W, and give the determinant of V / variance.

    Only the random terms' rows and the last column are needed, so the rest is left as it is.
    """
    size, determinant = len(products), 1.0
    for pivot in range(len(spread)):
        total = variance + spread[pivot] ** 2 * products[pivot, pivot]
        determinant *= total / variance
        for j in range(size):
            line[j] = products[min(j, pivot), max(j, pivot)]
        shrinkage = spread[pivot] ** 2 / total
        for j in range(size):
            for k in range(j if j < len(spread) else size - 1, size):
                products[j, k] -= shrinkage * line[j] * line[k]
    return determinant


@inlined
def _unpack(
    buffer: np.ndarray, stocks: int, rows: int, terms: int, means: int, beta_terms: int, n: int
) -> Data:
    size = terms + 2
    prior_sd = 1 + len(HEADER)
    alpha_centre = prior_sd + n - stocks
    alpha_mean_sd = alpha_centre + terms
    beta_basis = alpha_mean_sd + terms * means
    own_estimates = beta_basis + stocks * beta_terms
    first_rows = own_estimates + 3 * stocks
    table = first_rows + stocks + 1
    products = table + rows * size
    return Data(
        buffer[prior_sd:alpha_centre],
        buffer[alpha_centre:alpha_mean_sd],
        buffer[alpha_mean_sd:beta_basis],
        buffer[beta_basis:own_estimates],
        buffer[own_estimates:first_rows],
        buffer[first_rows:table],
        buffer[table:products],
        buffer[products:-stocks],
        buffer[-stocks:],
    )


@inlined
def _log_density(point: np.ndarray, gradient: np.ndarray, buffer: np.ndarray) -> float:
    """`point` is the free vector in the order of the `…_at` below. `gradient` is filled in."""
    stocks, rows, terms, means = int(buffer[1]), int(buffer[2]), int(buffer[3]), int(buffer[4])
    random, beta_terms, sigmas = int(buffer[5]), int(buffer[6]), int(buffer[7])
    proportional, normal_beta = buffer[8] > 0, buffer[9] > 0
    data = _unpack(buffer, stocks, rows, terms, means, beta_terms, len(point))
    # First come the logs of all that is half-normal, then all that is normal, then free betas.
    alpha_spread_at = sigmas
    beta_spread_at = alpha_spread_at + random
    alpha_mean_at = beta_spread_at + 1
    beta_mean_at = alpha_mean_at + means
    beta_at = beta_mean_at + beta_terms

    value = np.empty(beta_at)
    logp = plain_priors(point, gradient, data.prior_sd, alpha_mean_at, value)
    alpha_spread, tau = value[alpha_spread_at:beta_spread_at], value[beta_spread_at]
    alpha_mean = data.alpha_centre.copy()
    for j in range(terms):
        for k in range(means):
            alpha_mean[j] += data.alpha_mean_sd[j * means + k] * value[alpha_mean_at + k]

    products, line = np.empty((terms + 2, terms + 2)), np.empty(terms + 2)
    d, r = terms, terms + 1
    for stock in range(stocks):
        expected = data.beta_centre[stock]
        for j in range(beta_terms):
            expected += data.beta_basis[stock * beta_terms + j] * value[beta_mean_at + j]
        centre, spread, root, level = expected, tau, 1.0, 1.0
        if normal_beta:
            root = math.sqrt(expected**2 + 4 * tau**2)
            level = (expected + root) / 2
            centre, spread = math.log(level), tau / math.sqrt(level**2 + tau**2)
        own = data.own_estimates[3 * stock :]
        beta = free_beta(point[beta_at + stock], centre, spread, own[0], own[1], own[2])

        sigma_at = min(stock, sigmas - 1)
        variance, count = value[sigma_at] ** 2, data.first_rows[stock + 1] - data.first_rows[stock]
        _cross_products(products, data, stock, beta.inverse, proportional)
        _subtract_mean(products, alpha_mean)
        determinant = _sweep(products, alpha_spread, variance, line)
        squares = products[r, r] / variance
        logp -= count * point[sigma_at] + (math.log(determinant) + squares) / 2
        # Scaling sigma and every spread alike scales V, which gives the slope by log sigma.
        gradient[sigma_at] += squares - count
        for j in range(terms):
            pull = products[j, r] / variance
            for k in range(means):
                gradient[alpha_mean_at + k] += pull * data.alpha_mean_sd[j * means + k]
            if j < random:
                by_log_spread = alpha_spread[j] ** 2 * (pull**2 - products[j, j] / variance)
                gradient[alpha_spread_at + j] += by_log_spread
                gradient[sigma_at] -= by_log_spread

        score = ((1 / beta.inverse if normal_beta else beta.log) - expected) / tau
        logp += beta.log_jacobian - score * score / 2 - point[beta_spread_at]
        prior_by_log_beta = 1 - score / tau / beta.inverse if normal_beta else -score / tau
        by_u = (prior_by_log_beta - products[d, r] / variance) * beta.log_by_u + beta.jacobian_by_u
        by_centre = by_u * beta.u_by_centre + beta.jacobian_by_centre
        by_log_spread = by_u * beta.u_by_log_spread + beta.jacobian_by_log_spread
        by_expected, by_log_tau = score / tau, score * score - 1
        if normal_beta:
            # The prior is held positive, so it is divided by its mass above zero.
            height = expected / tau
            log_mass = _log_normal_cdf(height)
            hazard = math.exp(-height * height / 2 - log_mass) / math.sqrt(2 * math.pi)
            logp += beta.log - log_mass
            by_log_level = by_centre - by_log_spread * (1 - spread**2)
            by_expected += by_log_level / root - hazard / tau
            by_log_tau += by_log_level * 2 * tau**2 / root / level + hazard * height
            by_log_tau += by_log_spread * (1 - spread**2)
        else:
            by_expected += by_centre
            by_log_tau += by_log_spread
        gradient[beta_at + stock] = by_u * beta.u_by_free
        gradient[beta_spread_at] += by_log_tau
        for j in range(beta_terms):
            gradient[beta_mean_at + j] += by_expected * data.beta_basis[stock * beta_terms + j]
    return logp


def log_density(size: int, point: int, gradient: int, logp: int, buffer: int) -> int:
    """The C function that nutpie calls. All but `size` are pointers to doubles."""
    data = numba.carray(buffer, int(numba.carray(buffer, 1)[0]))
    slopes = numba.carray(gradient, size)
    return status(_log_density(numba.carray(point, size), slopes, data), slopes, logp)
