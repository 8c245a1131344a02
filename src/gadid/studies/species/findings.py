"""One species' key figures, gathered from its fits and tables under the names that claims use."""

from collections.abc import Sequence
from itertools import pairwise, permutations
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core import intervals
from gadid.core.estimates import (
    LOWEST_ESS,
    MEDIAN_ERROR,
    WIDTH_IN_SDS,
    Finding,
    findings_table,
    sampled,
    stacked,
)
from gadid.models.bayes.posterior import Posterior
from gadid.models.single.results import plain_ricker
from gadid.studies.species.sensitivity import WITH_AR1
from gadid.studies.species.temperature_products import what_holds

# The level at which Mantzouni et al. (2010) count single-stock temperature effects.
SINGLE_STOCK_LEVEL = 0.1
# The stocks in which it finds them, with the sign of each linear effect.
NAMED_LINEAR = {"cod-347d": -1, "cod-farp": -1, "codgb": -1, "cod3no": 1, "cod2j3kl": 1}
NAMED_QUADRATIC = ["cod-arct", "cod-coas", "codviia"]
# The temperature on either side of which that paper finds opposite effects.
PIVOT_C = 5.0
# Relative Monte Carlo errors: of a posterior SD, and roughly of a sum of squares about the mean.
SD_ERROR, SQUARES_ERROR = (2 * LOWEST_ESS) ** -0.5, 0.005


def species_findings(
    fits: Sequence[xr.DataTree],
    stocks: pd.DataFrame,
    parameters: pd.DataFrame,
    tests: pd.DataFrame,
    criteria: pd.DataFrame,
    single: pd.DataFrame,
    pooling: pd.DataFrame,
    alpha: pd.DataFrame,
    k_max: pd.DataFrame,
    checks: pd.DataFrame,
    published: pd.DataFrame,
    sensitivity: pd.DataFrame | None = None,
    estimates: pd.DataFrame | None = None,
    mixed: pd.DataFrame | None = None,
    products: pd.DataFrame | None = None,
    more: Sequence[pd.DataFrame] = (),
    normal_beta: Sequence[xr.DataTree] = (),
) -> pd.DataFrame:
    """`fits` holds the final model and then, if there is one, its Beverton-Holt counterpart.

    `normal_beta` is that pair with the paper's normal beta. `more` holds further findings.
    """
    serial = checks[checks.statistic == "lag-1 autocorrelation"]
    found: dict[str, Any] = {
        "stocks": len(stocks),
        "rows": stocks.n.sum(),
        "autocorrelated_stocks": intervals.count(stocks.autocorrelated),
        "stocks_with_autocorrelated_residuals": (serial.p_value < 0.025).sum(),
        "k_max_per_area_range": _capacity_range(k_max[k_max.curve == k_max.curve[0]]),
        "stocks_losing_alpha": (alpha.change_upper < 0).sum(),
        "stocks_gaining_alpha": (alpha.change_lower > 0).sum(),
        "stocks_extrapolated": alpha.extrapolated.sum(),
        **{row.parameter: sampled(row) for _, row in parameters.iterrows()},
        **_model_choice(tests, criteria),
        **_against_single_stocks(single, pooling),
        **_in_named_stocks(single),
        **_from_draws([Posterior.of(fit) for fit in fits], estimates),
        **_against_table_3(alpha.merge(published, on="stock")),
    }
    if "probability_of_dome" in found:
        found["probability_of_dome"] = intervals.probability(found["probability_of_dome"].estimate)
    if normal_beta:
        pair = map(Posterior.of, normal_beta)
        found["beverton_holt_normal_beta_higher_share"] = _share_with_higher_beta(*pair)
    if sensitivity is not None:
        found |= _robustness(sensitivity)
    if mixed is not None:
        found |= _correlation_of_effects(mixed, tests)
    if products is not None:
        found |= what_holds(products)
    return stacked([findings_table(found), *more])


def _capacity_range(k_max: pd.DataFrame) -> Finding:
    errors = intervals.median_errors(np.log(k_max.t_per_km2_lower), np.log(k_max.t_per_km2_upper))
    return intervals.with_mc_error(
        lambda logs: Finding(np.exp(np.ptp(logs))), np.log(k_max.t_per_km2), errors
    )


def _against_table_3(both: pd.DataFrame) -> dict[str, Finding]:
    if len(both) < 3:
        return {}
    return {
        "table_3_correlation": intervals.with_mc_error(
            lambda ours: intervals.correlation(ours, both.alpha_mean),
            both["mean"],
            intervals.median_errors(both.mean_lower, both.mean_upper),
        ),
        "table_3_same_sign": intervals.with_mc_error(
            lambda ours: intervals.share(ours * both.alpha_change_percent > 0),
            both.change_percent,
            intervals.median_errors(both.change_lower, both.change_upper),
        ),
    }


def _model_choice(tests: pd.DataFrame, criteria: pd.DataFrame) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for test in tests.itertuples():
        found[f"p:{test.model}/{test.against}"] = test.p_value
        found[f"ratio:{test.model}/{test.against}"] = test.ratio
    models = [row for _, row in criteria.iterrows()]
    for first, second in permutations(models, 2):
        found[f"dic:{first.model}/{second.model}"] = first.dic - second.dic
    for before, row in pairwise(models if "step_se" in criteria else []):
        change, reach = row.dic - before.dic, WIDTH_IN_SDS / 2 * row.step_se
        mc_error = np.hypot(row.dic_mc_error, before.dic_mc_error)
        found[f"dic:{row.model}/{before.model}"] = change, change - reach, change + reach, mc_error
    for row in models if "habitat_r2" in criteria else ():
        found[f"habitat_r2:{row.model}"] = sampled(row, "habitat_r2")
    return found


def _correlation_of_effects(mixed: pd.DataFrame, tests: pd.DataFrame) -> dict[str, Finding]:
    """With the interval, on Fisher's scale, that reaches zero just when its test gives p = 0.05."""
    found = {}
    tested = mixed[mixed.level == "correlation"].merge(tests[tests.df == 1], on=["model", "method"])
    for row in tested.itertuples():
        score = np.arctanh(np.clip(row.estimate, -0.999, 0.999))
        reach = WIDTH_IN_SDS / 2 * abs(score) / np.sqrt(row.ratio) if row.ratio > 1e-3 else np.inf
        found[f"correlation:{row.model}"] = Finding(*np.tanh([score, score - reach, score + reach]))
    return found


def _against_single_stocks(single: pd.DataFrame, pooling: pd.DataFrame) -> dict[str, Finding]:
    is_meaningless = plain_ricker(single).status.str.startswith("meaningless")
    found = {
        "meaningless_single_fits": intervals.count(is_meaningless),
        "smaller_squares_share": intervals.with_mc_error(
            lambda ratios: intervals.share(ratios > 1), pooling.squares_ratio, SQUARES_ERROR
        ),
    }
    for name in ("alpha", "beta"):
        left = 1 / pooling[f"{name}_precision_ratio"]
        found[f"{name}_uncertainty_reduction_percent"] = intervals.with_mc_error(
            lambda left: intervals.mean(100 * (1 - left)), left, SD_ERROR * left
        )
        ratios = pooling[f"{name}_precision_ratio"]
        found[f"{name}_cut_from_mean_ratio_percent"] = intervals.with_mc_error(
            _cut_from_mean_ratio, ratios, SD_ERROR * ratios
        )
    for term in ("linear", "quadratic"):
        p_values = plain_ricker(single, term)[f"{term}_p"]
        found[f"single_{term}_effects"] = intervals.count(p_values < SINGLE_STOCK_LEVEL)
    return found


def _cut_from_mean_ratio(ratios: np.ndarray) -> Finding:
    """The paper's Figure 8a averages the ratios, so the mean is taken before the cut."""
    mean, lower, upper, _ = intervals.mean(ratios)
    # Student's interval for a skewed sample can reach below zero, which no ratio can.
    bounds = np.clip([mean, lower, upper], np.fmin.reduce(ratios), np.fmax.reduce(ratios))
    return Finding(*(100 * (1 - 1 / bounds)))


def _in_named_stocks(single: pd.DataFrame) -> dict[str, Finding]:
    """How many of the stocks that the paper names show its effect, if all of them are here."""
    found = {}
    linear = plain_ricker(single, "linear").reindex(list(NAMED_LINEAR))
    if linear.linear_p.notna().all():
        has_sign = linear.linear * list(NAMED_LINEAR.values()) > 0
        found["named_linear_effects"] = intervals.count(
            has_sign & (linear.linear_p < SINGLE_STOCK_LEVEL)
        )
    p_values = plain_ricker(single, "quadratic").quadratic_p.reindex(NAMED_QUADRATIC)
    if p_values.notna().all():
        found["named_quadratic_effects"] = intervals.count(p_values < SINGLE_STOCK_LEVEL)
    return found


def _mean_curve_peaks(final: Posterior) -> bool:
    """Whether the species' posterior mean curve is highest inside the observed temperatures."""
    observed = final.rows.temperature_c
    curve = final.species_alpha(np.linspace(observed.min(), observed.max(), 201)).mean(axis=0)
    return bool(curve.max() > max(curve[0], curve[-1]))


def _from_draws(posteriors: list[Posterior], estimates: pd.DataFrame | None) -> dict[str, Any]:
    final = posteriors[0]
    found: dict[str, Any] = {}
    observed = final.rows.temperature_c
    if observed.min() < PIVOT_C < observed.max():
        cold, pivot, warm = final.species_alpha(
            np.array([observed.min(), PIVOT_C, observed.max()])
        ).T
        found |= {"rise_to_5c": pivot - cold, "rise_beyond_5c": warm - pivot}
    if final.rows.model.alpha_temperature != "none":
        found["mean_curve_peaks"] = _mean_curve_peaks(final)
    intercepts = final.draws["alpha"][..., 0]

    def correlation_with(theirs: Any) -> Finding:
        return intervals.with_mc_error(
            lambda ours: intervals.correlation(ours, theirs),
            intercepts.mean(axis=0),
            MEDIAN_ERROR * intercepts.std(axis=0),
        )

    for other in posteriors[1:]:
        found["curve_intercept_correlation"] = correlation_with(
            other.draws["alpha"][..., 0].mean(0)
        )
        found["beverton_holt_beta_higher_share"] = _share_with_higher_beta(final, other)
    if estimates is not None:
        mixed = estimates[estimates.term == "alpha_intercept"].mixed
        found["fitter_intercept_correlation"] = correlation_with(mixed)
    return found


def _share_with_higher_beta(ricker: Posterior, beverton_holt: Posterior) -> Finding:
    """Twice Beverton-Holt's beta is what the paper's Figure 7d sets beside Ricker's."""
    own, doubled = np.log(ricker.draws["beta_t"]), np.log(2 * beverton_holt.draws["beta_t"])
    return intervals.with_mc_error(
        lambda lead: intervals.share(lead > 0),
        np.median(doubled, axis=0) - np.median(own, axis=0),
        MEDIAN_ERROR * np.hypot(doubled.std(axis=0), own.std(axis=0)),
    )


def _robustness(sensitivity: pd.DataFrame) -> dict[str, Any]:
    found = {
        "temperature_p": sensitivity.p_value[0],
        "variants": len(sensitivity),
        "variants_significant": (sensitivity.p_value < 0.05).sum(),
    }
    if "probability_of_dome" in sensitivity:
        for chance in sensitivity.probability_of_dome[sensitivity.variant == WITH_AR1]:
            found["probability_of_dome_ar1"] = intervals.probability(chance)
    if "optimum_c" in sensitivity and sensitivity.optimum_c.notna().any():
        found["lowest_optimum_c"] = sensitivity.optimum_c.min()
        found["highest_optimum_c"] = sensitivity.optimum_c.max()
    return found


def single_stock_findings(stocks: pd.DataFrame, single: pd.DataFrame) -> pd.DataFrame:
    """For a species with too few stocks for a hierarchy."""
    meaningless = plain_ricker(single).status.str.startswith("meaningless").sum()
    found = {"stocks": len(stocks), "rows": stocks.n.sum(), "meaningless_single_fits": meaningless}
    return findings_table(found)
