"""The collapsed serial model's log density and gradient, written out for numba.

A Kalman filter gives the likelihood, and a pass back through it gives the gradient (Durbin and
Koopman's smoother). `serial_states` describes the states, and `packing` fills the buffer. The PyMC
model of `hierarchy` is the definition, and every fit checks this against it.

numba's cache watches only this file, so a change to `kernel.free_beta` needs one here too.
"""

import math
from typing import NamedTuple

import numba
import numpy as np

from gadid.models.bayes.kernel import OUT_OF_RANGE, compiled, free_beta

# The buffer starts with its length, these counts and switches, and then has the arrays of `Data`.
HEADER = ("stocks", "rows", "terms", "beta_terms", "proportional")
# The columns of `Data.table`. Alpha's terms come last.
STOCK, WALK, STATES, NEW_YEAR, GAP, SSB, Y, BASIS = range(8)
# A row sees the sum of three states: its year's effect, its stock's walk, and its AR(1) residual.
YEAR, LEVEL, RESIDUAL = range(3)


class Data(NamedTuple):
    """Tables are flattened by row. SSB and beta are in units of the typical SSB."""

    prior_sd: np.ndarray  # for each element of the free vector but beta's own coordinates
    alpha_centre: np.ndarray
    alpha_mean_sd: np.ndarray
    beta_basis: np.ndarray  # stocks by beta's terms
    own_estimates: np.ndarray  # stocks by the three values of `beta_space.own_estimates`
    table: np.ndarray  # rows in the filter's order


class Series(NamedTuple):
    """What the filter takes for each row, or the slopes of the log-likelihood by the same."""

    departure: np.ndarray  # of y from the species' curve
    carried: np.ndarray  # the share of the stock's last residual that remains
    added: np.ndarray  # the variance that each of the row's three states gains


@compiled
def _filter(table: np.ndarray, series: Series, slopes: Series) -> float:
    """The log-likelihood, up to a constant. `slopes` is filled in."""
    rows, most = len(table), 0
    for row in range(rows):
        most = max(most, int(table[row, STATES]))
    gains, before = np.empty((rows, most)), np.empty((rows, most + 1))
    errors, precisions = np.empty(rows), np.empty(rows)
    mean, covariance, line = np.zeros(most), np.zeros((most, most)), np.empty(most)
    loglik = 0.0
    for row in range(rows):
        size, walk = int(table[row, STATES]), int(table[row, WALK])
        own, carried = walk + 1, series.carried[row]
        if table[row, NEW_YEAR]:
            _scale(mean, covariance, size, YEAR, 0.0)
        if not table[row, GAP]:
            # The stock is new, and its states may hold what a stock of another region left.
            _scale(mean, covariance, size, walk, 0.0)
        covariance[YEAR, YEAR] += series.added[row, YEAR]
        covariance[walk, walk] += series.added[row, LEVEL]
        for j in range(size):
            before[row, j] = covariance[own, j]
        before[row, own] *= carried
        before[row, most] = mean[own]
        _scale(mean, covariance, size, own, carried)
        covariance[own, own] += series.added[row, RESIDUAL]

        for j in range(size):
            line[j] = covariance[YEAR, j] + covariance[walk, j] + covariance[own, j]
        precision = 1 / (line[YEAR] + line[walk] + line[own])
        error = series.departure[row] - mean[YEAR] - mean[walk] - mean[own]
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
        size, walk = int(table[row, STATES]), int(table[row, WALK])
        own = walk + 1
        weighted, curvature = errors[row] * precisions[row], precisions[row]
        for j in range(size):
            total = 0.0
            for k in range(size):
                total += information[j, k] * gains[row, k]
            line[j] = total
            weighted -= gains[row, j] * pull[j]
            curvature += gains[row, j] * total
        slopes.departure[row] = -weighted
        seen = (YEAR, walk, own)
        for state in seen:
            line[state] -= curvature / 2
        for state in seen:
            pull[state] += weighted
            for j in range(size):
                information[state, j] -= line[j]
                information[j, state] -= line[j]

        for part, state in enumerate(seen):
            slopes.added[row, part] = (pull[state] ** 2 - information[state, state]) / 2
        total = pull[own] * before[row, most]
        for j in range(size):
            total += (pull[own] * pull[j] - information[own, j]) * before[row, j]
        slopes.carried[row] = total
        _scale(pull, information, size, own, series.carried[row])
        if not table[row, GAP]:
            _scale(pull, information, size, walk, 0.0)
        if table[row, NEW_YEAR]:
            _scale(pull, information, size, YEAR, 0.0)
    return loglik


@compiled
def _scale(vector: np.ndarray, matrix: np.ndarray, size: int, state: int, factor: float) -> None:
    """Multiply one state by a factor, in a mean and its covariance."""
    vector[state] *= factor
    for j in range(size):
        matrix[state, j] *= factor
        matrix[j, state] *= factor


@compiled
def _unpack(buffer: np.ndarray, stocks: int, terms: int, beta_terms: int, n: int) -> Data:
    prior_sd = 1 + len(HEADER)
    alpha_centre = prior_sd + n - stocks
    alpha_mean_sd = alpha_centre + terms
    beta_basis = alpha_mean_sd + terms
    own_estimates = beta_basis + stocks * beta_terms
    table = own_estimates + 3 * stocks
    return Data(
        buffer[prior_sd:alpha_centre],
        buffer[alpha_centre:alpha_mean_sd],
        buffer[alpha_mean_sd:beta_basis],
        buffer[beta_basis:own_estimates],
        buffer[own_estimates:table],
        buffer[table:],
    )


@compiled
def _log_density(point: np.ndarray, gradient: np.ndarray, buffer: np.ndarray) -> float:
    """`point` is the free vector in the order of the `…_at` below. `gradient` is filled in."""
    stocks, rows, terms, beta_terms = int(buffer[1]), int(buffer[2]), int(buffer[3]), int(buffer[4])
    proportional = buffer[5] > 0
    data = _unpack(buffer, stocks, terms, beta_terms, len(point))
    table = data.table.reshape((rows, BASIS + terms))
    # First come the logs of all that is half-normal, from each stock's sigma on, then all that is
    # normal, then free betas.
    alpha_spread_at, beta_spread_at, drift_at, year_at = stocks, stocks + 1, stocks + 2, stocks + 3
    phi_at = year_at + 1
    alpha_mean_at = phi_at + 1
    beta_mean_at = alpha_mean_at + terms
    beta_at = beta_mean_at + beta_terms

    logp, value = 0.0, np.empty(beta_at)
    for k in range(beta_at):
        logged = k < phi_at
        value[k] = math.exp(point[k]) if logged else point[k]
        score = value[k] / data.prior_sd[k]
        logp += point[k] * logged - score * score / 2
        gradient[k] = 1 - score * score if logged else -score / data.prior_sd[k]
    tau, phi = value[beta_spread_at], math.tanh(value[phi_at])
    alpha_mean = value[alpha_mean_at:beta_mean_at]
    for j in range(terms):
        alpha_mean[j] = data.alpha_centre[j] + data.alpha_mean_sd[j] * alpha_mean[j]
    betas, expected = [], np.zeros(stocks)
    for stock in range(stocks):
        for j in range(beta_terms):
            expected[stock] += data.beta_basis[stock * beta_terms + j] * value[beta_mean_at + j]
        own = data.own_estimates[3 * stock :]
        betas.append(
            free_beta(point[beta_at + stock], expected[stock], tau, own[0], own[1], own[2])
        )

    series = Series(np.empty(rows), np.empty(rows), np.empty((rows, 3)))
    slopes = Series(np.empty(rows), np.empty(rows), np.empty((rows, 3)))
    for row in range(rows):
        stock, gap = int(table[row, STOCK]), int(table[row, GAP])
        crowding = table[row, SSB] * betas[stock].inverse
        series.departure[row] = table[row, Y] + (crowding if proportional else math.log1p(crowding))
        for j in range(terms):
            series.departure[row] -= table[row, BASIS + j] * alpha_mean[j]
        series.carried[row] = phi**gap if gap else 0.0
        series.added[row, YEAR] = table[row, NEW_YEAR] * value[year_at] ** 2
        series.added[row, LEVEL] = (
            gap * value[drift_at] ** 2 if gap else value[alpha_spread_at] ** 2
        )
        series.added[row, RESIDUAL] = value[stock] ** 2 * (1 - series.carried[row] ** 2)
    logp += _filter(table, series, slopes)

    by_log_beta = np.zeros(stocks)
    for row in range(rows):
        stock, gap = int(table[row, STOCK]), int(table[row, GAP])
        crowding = table[row, SSB] * betas[stock].inverse
        loss_slope = crowding if proportional else crowding / (1 + crowding)
        by_log_beta[stock] -= slopes.departure[row] * loss_slope
        for j in range(terms):
            by_mean = -slopes.departure[row] * table[row, BASIS + j]
            gradient[alpha_mean_at + j] += by_mean * data.alpha_mean_sd[j]
        for part, at in enumerate((year_at, drift_at if gap else alpha_spread_at, stock)):
            gradient[at] += 2 * series.added[row, part] * slopes.added[row, part]
        if gap:
            lost = 2 * series.carried[row] * value[stock] ** 2 * slopes.added[row, RESIDUAL]
            gradient[phi_at] += (slopes.carried[row] - lost) * gap * phi ** (gap - 1) * (1 - phi**2)

    for stock, beta in enumerate(betas):
        score = (beta.log - expected[stock]) / tau
        logp += beta.log_jacobian - score * score / 2 - point[beta_spread_at]
        by_u = (by_log_beta[stock] - score / tau) * beta.log_by_u + beta.jacobian_by_u
        by_expected = score / tau + by_u * beta.u_by_centre + beta.jacobian_by_centre
        by_log_spread = by_u * beta.u_by_log_spread + beta.jacobian_by_log_spread
        gradient[beta_at + stock] = by_u * beta.u_by_free
        gradient[beta_spread_at] += score * score - 1 + by_log_spread
        for j in range(beta_terms):
            gradient[beta_mean_at + j] += by_expected * data.beta_basis[stock * beta_terms + j]
    return logp


def log_density(size: int, point: int, gradient: int, logp: int, buffer: int) -> int:
    """The C function that nutpie calls. All but `size` are pointers to doubles."""
    length = int(numba.carray(buffer, 1)[0])
    slopes = numba.carray(gradient, size)
    total = _log_density(numba.carray(point, size), slopes, numba.carray(buffer, length))
    numba.carray(logp, 1)[0] = total
    for k in range(size):
        total += slopes[k]
    return 0 if math.isfinite(total) else OUT_OF_RANGE
