"""How the mixed model fares where the truth is known, and recruits become later spawners."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from gadid.core.notes import SIMULATED
from gadid.core.random_streams import red_noise
from gadid.models.description import Model
from gadid.models.mixed.design import DENSITY, MixedFit
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.observations import select_rows

STOCKS, YEARS, BURN_IN, MATURITY_LAG = 12, 35, 15, 3
ALPHA, ALPHA_SPREAD, BETA_T, SIGMA, EFFECT_PER_C = 2.0, 0.4, 1e5, 0.6, -0.15
ADULT_SURVIVAL, HARVEST_RATE, TEMPERATURE_SD_C = 0.5, 0.7, 0.7


@dataclass(frozen=True)
class Scenario:
    feedback: bool = True
    ssb_error: float = 0.0
    persistence: float = 0.0  # of both temperature and the residuals


SCENARIOS = {
    "SSB exact and independent of recruits": Scenario(feedback=False),
    "recruits become spawners": Scenario(),
    "and SSB has 30% error": Scenario(ssb_error=0.3),
    "and good years come in runs": Scenario(ssb_error=0.3, persistence=0.6),
}


def trust_table(simulations: int, seed: int) -> pd.DataFrame:
    """Bias, coverage of 95% intervals, and how often temperature's interval excludes zero."""
    records = []
    for (number, (name, scenario)), effect in product(
        enumerate(SCENARIOS.items()), [EFFECT_PER_C, 0.0]
    ):
        models = [Model(alpha_temperature="linear")]
        models += [Model(alpha_temperature="linear", residuals="ar1")] * (scenario.persistence > 0)
        for run in range(simulations):
            panel = simulate(
                scenario, effect, np.random.default_rng([seed, number, run, effect == 0])
            )
            for model in models:
                fit = fit_mixed(select_rows(panel, model), "REML")
                records += [
                    (name, effect, model.residuals, *row, fit.converged)
                    for row in _scores(fit, effect)
                ]
    keys = ["scenario", "true_effect", "residuals", "parameter"]
    runs = pd.DataFrame(records, columns=[*keys, "truth", "error", "covered", "found", "converged"])
    table = runs.groupby(keys, sort=False).agg(
        truth=("truth", "mean"),
        median_bias=("error", "median"),
        coverage95=("covered", "mean"),
        effect_found=("found", "mean"),
        simulations=("error", "size"),
        converged_share=("converged", "mean"),
    )
    table = table.reset_index()
    table.attrs["note"] = SIMULATED
    return table


def simulate(scenario: Scenario, effect_per_c: float, rng: np.random.Generator) -> pd.DataFrame:
    """Fished Ricker stocks with one beta, whose SSB is survivors plus matured recruits."""
    span, tables = BURN_IN + YEARS, []
    for stock in range(STOCKS):
        warmth = TEMPERATURE_SD_C * red_noise(rng, span, scenario.persistence)
        level = rng.normal(ALPHA, ALPHA_SPREAD) + effect_per_c * warmth
        level += SIGMA * red_noise(rng, span, scenario.persistence)
        ssb = BETA_T * np.exp(0.4 * red_noise(rng, span, 0.8))
        for year in range(MATURITY_LAG, span if scenario.feedback else 0):
            born = year - MATURITY_LAG
            matured = (1 - HARVEST_RATE) * ssb[born] * np.exp(level[born] - ssb[born] / BETA_T)
            ssb[year] = ADULT_SURVIVAL * ssb[year - 1] + (1 - ADULT_SURVIVAL) * matured
        series = {
            "stock": f"s{stock:02}",
            "year_class": range(span),
            "ssb_t": ssb * rng.lognormal(0, scenario.ssb_error, span),
            "recruits_thousands": ssb * np.exp(level - ssb / BETA_T),
            "temperature_c": warmth,
        }
        tables.append(pd.DataFrame(series)[BURN_IN:])
    return pd.concat(tables).assign(spr0_kg=1.0, habitat_km2=1.0)


def _scores(fit: MixedFit, effect: float) -> list[tuple[str, float, float, bool, float]]:
    """Each parameter's truth, error and coverage, and whether temperature's effect is found."""
    alpha = ALPHA + effect * fit.rows.temperature_c.mean()
    truths = {"alpha_intercept": alpha, DENSITY: -1e3 / BETA_T, "alpha_linear": effect}
    estimate = fit.fixed[list(truths)]
    margin = 1.96 * np.sqrt(np.diag(fit.fixed_covariance.loc[estimate.index, estimate.index]))
    error = estimate - pd.Series(truths)
    covered = (error.abs() <= margin).tolist()
    return [
        ("alpha", alpha, error.iloc[0], covered[0], np.nan),
        ("beta_t", BETA_T, -1e3 / estimate[DENSITY] - BETA_T, covered[1], np.nan),
        (
            "temperature",
            effect,
            error.iloc[2],
            covered[2],
            float(abs(estimate.iloc[2]) > margin[2]),
        ),
    ]
