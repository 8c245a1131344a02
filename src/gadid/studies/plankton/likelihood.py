"""Fit the plankton models by maximum likelihood, and rank them: Table 2 of the paper."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd
from scipy.optimize import brentq, least_squares
from scipy.special import chdtri

from gadid.core.estimates import findings_table, triple
from gadid.core.notes import NOT_CONVERGED
from gadid.studies.plankton.curve import MODELS, PAPER_MODELS, log_survival

# Beyond ±7, a density term is a thousandth of its usual size, or a thousand times it.
BOUNDS = {"a0": 50.0, "a1": 10.0, "log_b": 7.0, "c": 7.0}
STARTS = (-2.0, 0.5, 3.0)
PROFILE_DROP = chdtri(1, 0.05) / 2

Theta = dict[str, float]


def maximise(
    rows: pd.DataFrame,
    model: str,
    fixed: Mapping[str, float] | None = None,
    near: Theta | None = None,
) -> tuple[Theta, float, bool]:
    """The best parameters, log-likelihood and convergence over a grid of starts, or one `near`."""
    fixed = dict(fixed or {})
    free = [name for name in MODELS[model] if name not in fixed]
    y, s, t, z = rows[["y", "s", "t", "z"]].to_numpy().T
    limits = np.array([BOUNDS[name] for name in free])

    def residuals(values: np.ndarray) -> np.ndarray:
        return y - log_survival(dict(zip(free, values, strict=True)) | fixed, s, t, z)

    grid = {"a0": [y.mean()], "a1": [0.0], "log_b": STARTS, "c": STARTS}
    if near:
        grid = {name: [value] for name, value in near.items()}
    starts = product(*(grid[name] for name in free))
    fits = [least_squares(residuals, start, bounds=(-limits, limits)) for start in starts]
    best = min(fits, key=lambda fit: fit.cost)
    theta = dict(zip(free, best.x, strict=True)) | fixed

    def loglik(values: Theta) -> float:
        variance = np.mean((y - log_survival(values, s, t, z)) ** 2)
        return -len(y) * (np.log(2 * np.pi * variance) + 1) / 2

    # The likelihood flattens toward a bound, so the optimiser can stop short of it.
    for name in free:
        edge = theta | {name: np.copysign(BOUNDS[name], theta[name])}
        theta = edge if loglik(edge) >= loglik(theta) else theta
    return theta, loglik(theta), best.success


def profile_interval(
    rows: pd.DataFrame, model: str, name: str, theta: Theta, loglik: float
) -> list[float]:
    """The 95% profile-likelihood interval. An end that the data do not close is infinite."""

    def excess(value: float) -> float:
        return loglik - maximise(rows, model, {name: value}, theta)[1] - PROFILE_DROP

    ends = []
    for sign in (-1, 1):
        edge = sign * BOUNDS[name]
        closed = excess(edge) > 0
        ends.append(brentq(excess, theta[name], edge, xtol=1e-3) if closed else sign * np.inf)
    return ends


def estimate_table(rows: pd.DataFrame) -> pd.DataFrame:
    """Every model's parameters, with intervals and a flag on any that ran to a bound."""
    records, failed = [], []
    for model in MODELS:
        theta, loglik, converged = maximise(rows, model)
        failed += [] if converged else [model]
        for name, value in theta.items():
            lower, upper = profile_interval(rows, model, name, theta, loglik)
            at_bound = abs(value) > BOUNDS[name] - 0.05
            records.append((model, name, value, lower, upper, at_bound, loglik, len(rows)))
    columns = ["model", "parameter", "estimate", "lower", "upper", "at_bound", "loglik", "n"]
    table = pd.DataFrame(records, columns=columns)
    if failed:
        table.attrs["note"] = f"{NOT_CONVERGED}: plankton model {', '.join(failed)}"
    return table


def selection_table(estimates: pd.DataFrame) -> pd.DataFrame:
    """`weight` is among all six models, `weight_paper` among the paper's four.

    As in the paper, k leaves out the residual variance. AICc counts it, since there it matters.
    """
    by_model = estimates.groupby("model", sort=False)
    k, loglik, n = by_model.size(), by_model.loglik.first(), by_model.n.first()
    aic = 2 * k - 2 * loglik
    aicc = aic + 2 * (k + 1) * (k + 2) / (n - k - 2)
    stuck = estimates[estimates.at_bound].groupby("model").parameter.agg(" ".join)
    table = pd.DataFrame({"k": k, "aic": aic, "weight": akaike_weights(aic)})
    return table.assign(
        weight_paper=akaike_weights(aic[PAPER_MODELS]),
        aicc=aicc,
        weight_aicc=akaike_weights(aicc),
        weight_aicc_paper=akaike_weights(aicc[PAPER_MODELS]),
        at_bound=stuck,
    ).reset_index()


def akaike_weights(aic: pd.Series) -> pd.Series:
    support = np.exp((aic.min() - aic) / 2)
    return support / support.sum()


def findings(selection: pd.DataFrame, estimates: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The study's key figures."""
    aic, weight = (selection.set_index("model")[name] for name in ("aic", "weight_paper"))
    first = estimates[estimates.model == "1"].set_index("parameter")
    log_b, lowest, highest = triple(first.loc["log_b"])
    return findings_table(
        {
            "years": len(rows),
            "same_ranking": aic[PAPER_MODELS].is_monotonic_increasing,
            "lead_of_model_1": aic[PAPER_MODELS[1:]].min() - aic["1"],
            "weight_of_model_1": weight["1"],
            "weight_of_classical": weight[["3", "4"]].sum(),
            "gain_from_mixture": aic[["3", "4"]].min() - aic["2"],
            "gain_from_plankton": aic.drop(PAPER_MODELS).min() - aic["1"],
            "a1": triple(first.loc["a1"]),
            "ricker_peak_kt": tuple(rows.ssb_t.max() / 1e3 / np.exp([log_b, highest, lowest])),
            "parameters_at_bound": estimates.at_bound.sum(),
        }
    )
