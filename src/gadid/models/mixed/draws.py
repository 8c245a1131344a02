"""A mixed fit's coefficients, stock effects, drift and year effects, with their joint error.

Given the variances they are Gaussian. Effects drawn from their own distributions are corrected by
what they leave of the data, which gives exact draws with no large matrix. Draws come in opposite
pairs, so their mean is the estimate itself.
"""

import numpy as np

from gadid.core.random_streams import stream
from gadid.models.curve_draws import CurveDraws, PartDraws
from gadid.models.mixed.added_terms import HeldVariances
from gadid.models.mixed.design import MixedFit, alpha_name, beta_name

PAIRS = 1000


def curve_draws(fit: MixedFit, seed: int, pairs: int = PAIRS) -> CurveDraws:
    """With no `pairs`, the one draw is the estimate. Inside, arrays have the draw last."""
    rows, held, rng = fit.rows, HeldVariances(fit), stream(seed, "mixed draws")
    drift_sd, year_sd = (fit.serial.get(name, 0.0) for name in ("drift", "year"))
    z, spreads = np.column_stack(list(fit.columns.random.values())), fit.random_covariance
    spread = np.sqrt(np.diag(spreads))

    def scores(*shape: int) -> np.ndarray:
        half = rng.standard_normal((*shape, pairs))
        return np.concatenate([half, -half], axis=-1) if pairs else np.zeros((*shape, 1))

    def walk(steps: np.ndarray) -> np.ndarray:
        total = steps.cumsum(axis=0)
        return total - total[rows.first][rows.index]

    gaps = rows.gaps[:, None]
    year = rows.region_year if rows.model.shared_years else 0 * rows.index
    effects = spread[:, None] * scores(len(rows.stocks), len(spread))
    drift = drift_sd * walk(np.sqrt(gaps) * scores(len(z)))
    years = year_sd * scores(year.max() + 1)
    noise = _residuals(fit, scores(len(z)))
    of_stocks = sum(z[:, [k]] * effects[rows.index, k] for k in range(len(spread)))
    left = fit.columns.y[:, None] - of_stocks - drift - years[year] - noise

    pull = held.unexplained(left)
    for k, variance in enumerate(spread**2):
        effects[:, k] += variance * rows.total(z[:, [k]] * pull, axis=0)
    from_here_on = rows.total(pull, axis=0)[rows.index] - walk(pull) - pull[rows.first][rows.index]
    drift += drift_sd**2 * walk(gaps * (from_here_on + pull))
    np.add.at(years, year, year_sd**2 * pull)

    fixed, count = held.coefficients(left), left.shape[1]
    parts = []
    for part, named in ((rows.alpha, alpha_name), (rows.beta, beta_name)):
        shared = fit.fixed.index.get_indexer(list(map(named, part.fixed)))
        own = spreads.index.get_indexer(list(map(named, part.by_stock)))
        by_draw = np.tile(spread[own], (count, 1))
        parts.append(PartDraws(fixed[shared].T, by_draw, effects[:, own].transpose(2, 0, 1)))
    return CurveDraws(
        rows,
        is_slope=rows.model.form.is_linear_in_b,
        alpha=parts[0],
        beta=parts[1],
        sigma=np.tile(fit.sigma, (count, 1)),
        phi=np.full(count, fit.phi[0]),
        drift_sd=np.full(count, drift_sd),
        year_sd=np.full(count, year_sd),
        drift=drift.T,
        year_effect=years[year].T,
    )


def _residuals(fit: MixedFit, scores: np.ndarray) -> np.ndarray:
    rows = fit.rows
    carried = (rows.gaps > 0) * fit.phi[rows.index] ** rows.gaps
    noise = scores * (fit.sigma[rows.index] * np.sqrt(1 - carried**2))[:, None]
    for row in np.flatnonzero(carried):
        noise[row] += carried[row] * noise[row - 1]
    return noise
