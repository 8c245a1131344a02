"""A predictive prior for a stock that has no series of its own, and its check."""

import numpy as np
import pandas as pd
import xarray as xr
from scipy.stats import multivariate_normal, norm, truncnorm

from gadid.core.errors import GadidError
from gadid.core.random_streams import stream
from gadid.core.stored_fits import interval
from gadid.models.bayes.criteria import smoothed_weights
from gadid.models.bayes.posterior import Posterior
from gadid.models.curves import density_loss, maximum_yield, steepness
from gadid.models.single.results import plain_ricker


def new_stock(
    fit: xr.DataTree, temperature_c: float | None, habitat_km2: float | None
) -> pd.DataFrame:
    """Alpha, beta and reference points, with the mean and SD that a prior would take."""
    posterior = Posterior.of(fit)
    rows, model = posterior.rows, posterior.rows.model
    extrapolated = False
    for name, value, used, known in [
        ("temperature", temperature_c, model.uses_temperature, rows.temperature_c),
        ("habitat area", habitat_km2, model.habitat != "none", rows.habitat_km2),
    ]:
        if used and (
            value is None or not np.isfinite(value) or (name != "temperature" and value <= 0)
        ):
            raise GadidError(
                f"This fit needs the new stock's {name}, in °C or km². Give a valid one."
            )
        extrapolated |= used and not known.min() <= value <= known.max()
    rng = stream(fit.attrs.get("seed", 0), "new stock")
    alpha, beta_t = _draw(posterior, np.array([temperature_c or 0.0]), habitat_km2 or 1.0, rng)
    quantities = {"alpha": alpha[:, 0], "log_beta_t": np.log(beta_t[:, 0])}
    if rows.table.spr0_kg.notna().all():
        s_msy_t, rate = maximum_yield(model.curve, alpha[:, 0], beta_t[:, 0])
        quantities |= {
            "steepness": steepness(model.curve, alpha[:, 0]),
            "s_msy_t": s_msy_t,
            "harvest_rate": rate,
        }
    records = [
        {"quantity": name, **interval(v), "mean": v.mean(), "sd": v.std()}
        for name, v in quantities.items()
    ]
    return pd.DataFrame(records).assign(extrapolated=extrapolated)


def left_out_table(fit: xr.DataTree, single: pd.DataFrame, seed: int) -> pd.DataFrame:
    """Each stock's data against the prior that the other stocks would have given it.

    The stock is taken out of the posterior by importance weights, which are reliable while
    `pareto_k` is below 0.7. `coverage90` is the share of its log(R/S) inside the 90% interval.
    """
    posterior, rng = Posterior.of(fit), stream(seed, "stock left out")
    rows, alone, records = posterior.rows, plain_ricker(single), []
    for position, stock in enumerate(rows.stocks):
        weights, pareto_k = smoothed_weights(_log_weights(posterior, position)[:, None])
        chosen = rng.choice(len(weights), len(weights), p=np.exp(weights[:, 0]))
        others = Posterior(rows, {name: values[chosen] for name, values in posterior.draws.items()})
        own = rows.index == position
        alpha, beta_t = _draw(
            others, rows.temperature_c[own], rows.habitat_km2[position], rng, position
        )
        borrowed = rng.choice(np.delete(np.arange(len(rows.stocks)), position), len(chosen))
        sigma = others.draws["sigma"][np.arange(len(chosen)), borrowed, None]
        y = rng.normal(alpha - density_loss(rows.model.curve, rows.ssb_t[own] / beta_t), sigma)
        lower, upper = np.quantile(y, [0.05, 0.95], axis=0)
        prior = interval(alpha.mean(axis=1))
        records.append(
            {
                "species": rows.table.species[0],
                "stock": stock,
                "own_alpha": alone.alpha[stock],
                **prior,
            }
            | {"alpha_covered": prior["lower"] <= alone.alpha[stock] <= prior["upper"]}
            | {
                "coverage90": ((lower <= rows.y[own]) & (rows.y[own] <= upper)).mean(),
                "pareto_k": pareto_k[0],
            }
        )
    return pd.DataFrame(records)


def _draw(
    posterior: Posterior,
    temperature_c: np.ndarray,
    habitat_km2: float,
    rng: np.random.Generator,
    left_out: int | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """For each draw, a new stock's alpha and beta at the given temperatures."""
    rows, draws = posterior.rows, posterior.draws
    mean, spread = (
        draws["beta_mean"] @ rows.habitat_basis(np.array(habitat_km2)),
        draws["beta_spread"],
    )
    is_curved = rows.model.habitat == "quadratic"
    if is_curved:
        mean, spread = _habitat_line(posterior, habitat_km2, rng, left_out)
    if rows.model.beta_distribution == "normal" and not is_curved:
        score = truncnorm.rvs(-mean / spread, np.inf, random_state=rng)
        beta = mean + spread * score
    else:
        score = rng.standard_normal(len(mean))
        beta = np.exp(mean + spread * score)
    scores, rho = rng.standard_normal(draws["alpha_spread"].shape), draws.get("rho", 0)
    scores[:, 0] = rho * score + np.sqrt(1 - rho**2) * scores[:, 0]
    terms = draws["alpha_mean"].copy()
    terms[:, : scores.shape[1]] += draws["alpha_spread"] * scores
    new = Posterior(
        rows, draws | {"alpha": terms[:, None], "beta_t": beta[:, None] * rows.typical_ssb_t}
    )
    first = np.zeros(len(temperature_c), int)
    return new.alpha(first, temperature_c), new.beta_t(first, temperature_c)


def _habitat_line(
    posterior: Posterior, habitat_km2: float, rng: np.random.Generator, left_out: int | None
) -> tuple[np.ndarray, np.ndarray]:
    """By draw: the mean and spread of log beta at this area, on a line through the stocks' own.

    A quadratic in area turns over, and would give a larger sea a smaller stock.
    """
    rows = posterior.rows
    known = np.arange(len(rows.stocks)) != left_out
    x, new_x = (
        rows.habitat_basis(area)[..., :2]
        for area in (rows.habitat_km2[known], np.array(habitat_km2))
    )
    log_beta = np.log(posterior.draws["beta_t"][:, known] / rows.typical_ssb_t)
    lines, squares, *_ = np.linalg.lstsq(x, log_beta.T)
    spread = np.sqrt(squares / rng.chisquare(len(x) - 2, len(squares)))
    errors = np.linalg.cholesky(np.linalg.inv(x.T @ x)) @ rng.standard_normal(lines.shape)
    return new_x @ (lines + spread * errors), spread


def _log_weights(posterior: Posterior, position: int) -> np.ndarray:
    """Weights that turn the species-level draws into those given only the other stocks.

    They swap the stock's prior, through which alone it informs the rest, for a fixed normal close
    to its posterior. Its alpha is summed up by the level at its own temperatures.
    """
    rows, draws = posterior.rows, posterior.draws
    basis = rows.alpha_basis(rows.temperature_c)[rows.index == position].mean(axis=0)
    level, beta = draws["alpha"][:, position] @ basis, posterior.beta_on_model_scale()[:, position]
    spread = np.linalg.norm(draws["alpha_spread"] * basis[: draws["alpha_spread"].shape[1]], axis=1)
    prior = norm.logpdf(level, draws["alpha_mean"] @ basis, spread)
    prior += norm.logpdf(posterior.beta_departure()[:, position], 0, draws["beta_spread"])
    own = np.column_stack([level, beta])
    return multivariate_normal.logpdf(own, own.mean(axis=0), np.cov(own.T)) - prior
