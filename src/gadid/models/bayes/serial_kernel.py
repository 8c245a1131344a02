"""The collapsed serial model's log density and gradient, written out for numba.

A Kalman filter gives the likelihood, and a pass back through it gives the gradient (Durbin and
Koopman's smoother). It also serves a beta that changes from row to row. `serial_states` describes
the states, and `packing` fills the buffer. The PyMC model of `hierarchy` is the definition, and
every fit checks this against it.

numba's cache watches only this file, so a change to what it takes from `kernel` needs one here too.
"""

import math
from typing import NamedTuple

import numba
import numpy as np

from gadid.models.bayes.kernel import compiled, free_beta, inlined, plain_priors, status

# The buffer starts with its length and these, and then has the arrays of `Data`. From `sigmas` to
# `years` they are the sizes of the parts of the free vector, in order. Each stock's beta is last.
HEADER = (
    *("stocks", "rows", "proportional"),
    *("sigmas", "random", "beta_spreads", "drifts", "year_sds"),
    *("phis", "terms", "beta_terms", "beta_scores", "years"),
)
# The columns of `Data.table`. FIRST is the state of the stock's walk, which its others follow.
STOCK, FIRST, STATES, NEW_YEAR, GAP, YEAR_EFFECT, SSB, Y = range(8)
YEAR, WALK, RESIDUAL, SLOPES = range(4)


class Data(NamedTuple):
    """Rows are in the filter's order. SSB and beta are in units of the typical SSB.

    Beta's columns are those of its free means, and then those of its slopes by stock.
    """

    prior_sd: np.ndarray  # for the free vector, up to the sampled year effects
    rough_years: np.ndarray  # the two rows of `serial_states.rough_year_effects`
    beta_centre: np.ndarray  # by stock
    own_estimates: np.ndarray  # stocks by the three values of `beta_space.own_estimates`
    beta_by_stock: np.ndarray
    beta_within: np.ndarray  # by row
    alpha_columns: np.ndarray  # rows by alpha's free means
    loadings: np.ndarray  # rows by the states that each sees
    table: np.ndarray


class Series(NamedTuple):
    """What the filter takes for each row, or the slopes of the log-likelihood by the same."""

    departure: np.ndarray  # of y from the species' curve
    carried: np.ndarray  # the share of the stock's last residual that remains
    added: np.ndarray  # the variance that each of the row's states gains


@compiled
def _filter(table: np.ndarray, loadings: np.ndarray, series: Series, slopes: Series) -> float:
    """The log-likelihood, up to a constant. `slopes` is filled in."""
    (rows, seen), most = loadings.shape, int(table[:, STATES].max())
    gains, before = np.empty((rows, most)), np.empty((rows, most + 1))
    errors, precisions = np.empty(rows), np.empty(rows)
    mean, covariance, line = np.zeros(most), np.zeros((most, most)), np.empty(most)
    loglik = 0.0
    for row in range(rows):
        size, first = int(table[row, STATES]), int(table[row, FIRST])
        own, carried = _state(first, RESIDUAL), series.carried[row]
        _forget(mean, covariance, table, row, seen)
        for j in range(size):
            before[row, j], line[j] = covariance[own, j], 0.0
        before[row, own] *= carried
        before[row, most] = mean[own]
        _scale(mean, covariance, size, own, carried)

        error, variance = series.departure[row], 0.0
        for part in range(seen):
            state, weight = _state(first, part), loadings[row, part]
            covariance[state, state] += series.added[row, part]
            error -= weight * mean[state]
            for j in range(size):
                line[j] += weight * covariance[state, j]
        for part in range(seen):
            variance += loadings[row, part] * line[_state(first, part)]
        precision = 1 / variance
        loglik += (math.log(precision) - error * error * precision) / 2
        errors[row], precisions[row] = error, precision
        for j in range(size):
            gain = gains[row, j] = line[j] * precision
            mean[j] += gain * error
            for k in range(size):
                covariance[j, k] -= gain * line[k]

    # The slope by the states' mean is `pull`, and by their covariance (pull·pullᵀ − information)/2.
    pull, information = np.zeros(most), np.zeros((most, most))
    for row in range(rows - 1, -1, -1):
        size, first = int(table[row, STATES]), int(table[row, FIRST])
        own = _state(first, RESIDUAL)
        weighted, curvature = errors[row] * precisions[row], precisions[row]
        for j in range(size):
            total = 0.0
            for k in range(size):
                total += information[j, k] * gains[row, k]
            line[j] = total
            weighted -= gains[row, j] * pull[j]
            curvature += gains[row, j] * total
        slopes.departure[row] = -weighted
        for part in range(seen):
            line[_state(first, part)] -= loadings[row, part] * curvature / 2
        for part in range(seen):
            state, weight = _state(first, part), loadings[row, part]
            pull[state] += weight * weighted
            for j in range(size):
                information[state, j] -= weight * line[j]
                information[j, state] -= weight * line[j]

        for part in range(seen):
            state = _state(first, part)
            slopes.added[row, part] = (pull[state] ** 2 - information[state, state]) / 2
        total = pull[own] * before[row, most]
        for j in range(size):
            total += (pull[own] * pull[j] - information[own, j]) * before[row, j]
        slopes.carried[row] = total
        _scale(pull, information, size, own, series.carried[row])
        _forget(pull, information, table, row, seen)
    return loglik


@inlined
def _state(first: int, part: int) -> int:
    return YEAR if part == YEAR else first + part - WALK


@inlined
def _forget(vector: np.ndarray, matrix: np.ndarray, table: np.ndarray, row: int, seen: int) -> None:
    """Empty the states of a new year and of a new stock, which hold what another one left."""
    size = int(table[row, STATES])
    if table[row, NEW_YEAR]:
        _scale(vector, matrix, size, YEAR, 0.0)
    if not table[row, GAP]:
        for part in range(WALK, seen):
            _scale(vector, matrix, size, _state(int(table[row, FIRST]), part), 0.0)


@inlined
def _scale(vector: np.ndarray, matrix: np.ndarray, size: int, state: int, factor: float) -> None:
    """Multiply one state by a factor, in a mean and its covariance."""
    vector[state] *= factor
    for j in range(size):
        matrix[state, j] *= factor
        matrix[j, state] *= factor


@compiled
def _unpack(buffer: np.ndarray, free: int) -> Data:
    stocks, rows, _, _, random, spreads, _, _, _, terms, beta_terms, _, years = _header(buffer)
    columns, seen = beta_terms + spreads - 1, SLOPES + random - 1
    sizes = [free - years - stocks, 2 * years, stocks, 3 * stocks, stocks * columns, rows * columns]
    at = 1 + len(HEADER) + np.cumsum(np.array([0] + sizes + [rows * terms, rows * seen]))  # noqa: RUF005
    return Data(
        buffer[at[0] : at[1]],
        buffer[at[1] : at[2]].reshape((2, years)),
        buffer[at[2] : at[3]],
        buffer[at[3] : at[4]].reshape((stocks, 3)),
        buffer[at[4] : at[5]].reshape((stocks, columns)),
        buffer[at[5] : at[6]].reshape((rows, columns)),
        buffer[at[6] : at[7]].reshape((rows, terms)),
        buffer[at[7] : at[8]].reshape((rows, seen)),
        buffer[at[8] :].reshape((rows, Y + 1)),
    )


@compiled
def _header(buffer: np.ndarray) -> np.ndarray:
    return buffer[1 : 1 + len(HEADER)].astype(np.int64)


@compiled
def _log_density(point: np.ndarray, gradient: np.ndarray, buffer: np.ndarray) -> float:
    """`point` is the free vector in the order of the `…_at` below. `gradient` is filled in."""
    header, data = _header(buffer), _unpack(buffer, len(point))
    stocks, rows, proportional, sigmas, random, spreads, drifts, year_sds, phis = header[:9]
    terms, beta_terms, _, years = header[9:]
    at, table = np.cumsum(header[3:]), data.table
    # First come the logs of all that is half-normal, from each stock's sigma on.
    alpha_spread_at, beta_spread_at, drift_at, year_sd_at, phi_at = at[:5]
    alpha_mean_at, beta_mean_at, beta_score_at, year_at, beta_at = at[5:]
    value = np.empty(year_at)
    logp = plain_priors(point, gradient, data.prior_sd, phi_at, value)
    gradient[year_at:] = 0.0
    tau, phi = value[beta_spread_at], math.tanh(value[phi_at]) if phis else 0.0
    drift_variance = value[drift_at] ** 2 if drifts else 0.0
    year_sd = value[year_sd_at] if year_sds else 0.0
    rough, precisions = data.rough_years[0], data.rough_years[1]
    shrinkage = 1 / np.sqrt(1 + precisions * year_sd**2)
    year_centres = shrinkage**2 * precisions * year_sd * rough
    year_scores = year_centres + shrinkage * point[year_at:beta_at]

    # Each stock's coefficients of log beta, and its beta about what they lead one to expect.
    columns = beta_terms + spreads - 1
    coefficients, expected, betas = np.empty((stocks, columns)), data.beta_centre.copy(), []
    for stock in range(stocks):
        for j in range(beta_terms):
            coefficients[stock, j] = value[beta_mean_at + j]
        for j in range(spreads - 1):
            score = value[beta_score_at + stock * (spreads - 1) + j]
            coefficients[stock, beta_terms + j] = value[beta_spread_at + 1 + j] * score
        for j in range(columns):
            expected[stock] += data.beta_by_stock[stock, j] * coefficients[stock, j]
        knee, own, precision = data.own_estimates[stock]
        betas.append(free_beta(point[beta_at + stock], expected[stock], tau, knee, own, precision))

    series = Series(np.empty(rows), np.empty(rows), np.zeros(data.loadings.shape))
    slopes = Series(np.empty(rows), np.empty(rows), np.empty(data.loadings.shape))
    loss_slopes = np.empty(rows)
    for row in range(rows):
        stock, gap = int(table[row, STOCK]), int(table[row, GAP])
        crowding, shift, departure = table[row, SSB] * betas[stock].inverse, 0.0, table[row, Y]
        for j in range(columns):
            shift += data.beta_within[row, j] * coefficients[stock, j]
        if shift:
            crowding *= math.exp(-shift)
        departure += crowding if proportional else math.log1p(crowding)
        loss_slopes[row] = crowding if proportional else crowding / (1 + crowding)
        for j in range(terms):
            departure -= data.alpha_columns[row, j] * value[alpha_mean_at + j]
        if years:
            departure -= year_sd * year_scores[int(table[row, YEAR_EFFECT])]
        else:
            series.added[row, YEAR] = table[row, NEW_YEAR] * year_sd**2
        carried = phi if gap == 1 else phi**gap if gap else 0.0
        series.departure[row], series.carried[row] = departure, carried
        series.added[row, RESIDUAL] = value[min(stock, sigmas - 1)] ** 2 * (1 - carried**2)
        series.added[row, WALK] = gap * drift_variance if gap else value[alpha_spread_at] ** 2
        for j in range(0 if gap else random - 1):
            series.added[row, SLOPES + j] = value[alpha_spread_at + 1 + j] ** 2
    logp += _filter(table, data.loadings, series, slopes)

    by_log_beta, by_coefficient = np.zeros(stocks), np.zeros((stocks, columns))
    by_year_effect = np.zeros(years)
    for row in range(rows):
        stock, gap, by_mean = int(table[row, STOCK]), int(table[row, GAP]), -slopes.departure[row]
        by_log_beta[stock] += by_mean * loss_slopes[row]
        for j in range(columns):
            by_coefficient[stock, j] += by_mean * loss_slopes[row] * data.beta_within[row, j]
        for j in range(terms):
            gradient[alpha_mean_at + j] += by_mean * data.alpha_columns[row, j]
        if years:
            by_year_effect[int(table[row, YEAR_EFFECT])] += by_mean
        sigma_at = min(stock, sigmas - 1)
        # A term that the model lacks adds no variance, and so nothing to the place it would have.
        gradient[year_sd_at] += _by_log_sd(series, slopes, row, YEAR)
        gradient[drift_at if gap else alpha_spread_at] += _by_log_sd(series, slopes, row, WALK)
        gradient[sigma_at] += _by_log_sd(series, slopes, row, RESIDUAL)
        for j in range(0 if gap else random - 1):
            gradient[alpha_spread_at + 1 + j] += _by_log_sd(series, slopes, row, SLOPES + j)
        if gap and phis:
            lost = 2 * series.carried[row] * value[sigma_at] ** 2 * slopes.added[row, RESIDUAL]
            by_phi = 1.0 if gap == 1 else gap * phi ** (gap - 1)
            gradient[phi_at] += (slopes.carried[row] - lost) * by_phi * (1 - phi**2)

    for k in range(years):
        score, pooled = year_scores[k], 1 - shrinkage[k] ** 2
        logp += math.log(shrinkage[k]) - score * score / 2
        by_score = by_year_effect[k] * year_sd - score
        gradient[year_at + k] = by_score * shrinkage[k]
        score_by_log_sd = year_centres[k] * (1 - pooled) - score * pooled
        by_scale = by_year_effect[k] * year_sd * score
        gradient[year_sd_at] += by_scale + by_score * score_by_log_sd - pooled

    for stock, beta in enumerate(betas):
        score = (beta.log - expected[stock]) / tau
        logp += beta.log_jacobian - score * score / 2 - point[beta_spread_at]
        by_u = (by_log_beta[stock] - score / tau) * beta.log_by_u + beta.jacobian_by_u
        by_expected = score / tau + by_u * beta.u_by_centre + beta.jacobian_by_centre
        by_log_spread = by_u * beta.u_by_log_spread + beta.jacobian_by_log_spread
        gradient[beta_at + stock] = by_u * beta.u_by_free
        gradient[beta_spread_at] += score * score - 1 + by_log_spread
        for j in range(columns):
            slope = by_coefficient[stock, j] + by_expected * data.beta_by_stock[stock, j]
            if j < beta_terms:
                gradient[beta_mean_at + j] += slope
            else:
                spread_at = beta_spread_at + 1 + j - beta_terms
                gradient[spread_at] += slope * coefficients[stock, j]
                score_at = beta_score_at + stock * (spreads - 1) + j - beta_terms
                gradient[score_at] += slope * value[spread_at]
    return logp


@inlined
def _by_log_sd(series: Series, slopes: Series, row: int, part: int) -> float:
    return 2 * series.added[row, part] * slopes.added[row, part]


def log_density(size: int, point: int, gradient: int, logp: int, buffer: int) -> int:
    """The C function that nutpie calls. All but `size` are pointers to doubles."""
    data = numba.carray(buffer, int(numba.carray(buffer, 1)[0]))
    slopes = numba.carray(gradient, size)
    return status(_log_density(numba.carray(point, size), slopes, data), slopes, logp)
