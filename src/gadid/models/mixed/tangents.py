"""A mixed model whose curve is not linear, by Lindstrom and Bates (1990), doi:10.2307/2532087.

Beta's terms act on log beta. The curve is replaced by its tangent in log beta at each row, that
linear model is fitted, and the tangent is moved to the new fit, until it stays where it is. The
likelihood is the last linear model's, which is the approximation that R's nlme() reports.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gadid.models.curves import density_loss
from gadid.models.mixed.design import Linear, MixedFit, beta_name, named_columns
from gadid.models.observations import Rows

MOST_ROUNDS = 100
# In log beta.
LONGEST_STEP, SETTLED, DIFFERENCE = 1.0, 1e-3, 1e-5
# Beta this far from every SSB, in log units, is on its way to zero or infinity.
FURTHEST = 8.0
# It fits a linear model, from the fit before.
LinearFitter = Callable[[Linear, MixedFit | None], MixedFit]


def fit_by_tangents(rows: Rows, fit_linear: LinearFitter) -> MixedFit:
    log_ssb = np.log(rows.ssb_t)
    log_beta, fit, last_step, pace = rows.mean(log_ssb)[rows.index], None, 0 * log_ssb, 1.0
    for _ in range(MOST_ROUNDS):
        fit = fit_linear(_tangent(rows, log_beta), fit)
        step = _log_beta(fit) - log_beta
        if np.abs(step).max() < SETTLED:
            return fit
        # Full steps can swing about the answer for ever.
        pace = pace / 2 if step @ last_step < 0 else min(1.0, 1.25 * pace)
        log_beta, last_step = log_beta + pace * step.clip(-LONGEST_STEP, LONGEST_STEP), step
        if np.abs(np.median(log_beta - log_ssb)) > FURTHEST:
            break
    assert fit is not None
    return replace(fit, converged=False)


def _tangent(rows: Rows, log_beta: np.ndarray) -> Linear:
    below, loss, above = (
        density_loss(rows.model.curve, rows.ssb_t * np.exp(-log_beta - shift))
        for shift in (-DIFFERENCE, 0, DIFFERENCE)
    )
    slope = (below - above) / (2 * DIFFERENCE)
    return Linear(
        rows.y + loss + slope * log_beta, *named_columns(rows.alpha, rows.beta, slope), slope
    )


def _log_beta(fit: MixedFit) -> np.ndarray:
    beta, stock = fit.rows.beta, fit.rows.index
    shared = sum(fit.fixed[beta_name(name)] * x for name, x in beta.fixed.items())
    own = (fit.random[beta_name(name)].to_numpy()[stock] * z for name, z in beta.by_stock.items())
    return np.asarray(shared + sum(own))
