"""One species' key figures, gathered from its fits and tables under the names that claims use."""

from collections.abc import Sequence
from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.estimates import findings_table, triple
from gadid.models.bayes.posterior import Posterior
from gadid.models.single.results import plain_ricker

# The level at which Mantzouni et al. (2010) count single-stock temperature effects.
SINGLE_STOCK_LEVEL = 0.1
# The temperature on either side of which that paper finds opposite effects.
PIVOT_C = 5.0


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
) -> pd.DataFrame:
    """`fits` holds the final model and then, if there is one, its Beverton-Holt counterpart."""
    per_area = k_max[k_max.curve == k_max.curve[0]].t_per_km2
    serial = checks[checks.statistic == "lag-1 autocorrelation"]
    found: dict[str, Any] = {
        "stocks": len(stocks),
        "rows": stocks.n.sum(),
        "autocorrelated_stocks": stocks.autocorrelated.sum(),
        "stocks_with_autocorrelated_residuals": (serial.p_value < 0.025).sum(),
        "k_max_per_area_range": per_area.max() / per_area.min(),
        "stocks_losing_alpha": (alpha.change_upper < 0).sum(),
        "stocks_gaining_alpha": (alpha.change_lower > 0).sum(),
        "stocks_extrapolated": alpha.extrapolated.sum(),
        **{row.parameter: triple(row) for _, row in parameters.iterrows()},
        **_model_choice(tests, criteria),
        **_against_single_stocks(single, pooling),
        **_from_draws([Posterior.of(fit) for fit in fits], estimates),
    }
    both = alpha.merge(published, on="stock")
    if len(both) > 2:
        found["table_3_correlation"] = both["mean"].corr(both.alpha_mean)
        found["table_3_same_sign"] = (both.change_percent * both.alpha_change_percent > 0).mean()
    if sensitivity is not None:
        found |= _robustness(sensitivity)
    return findings_table(found)


def _model_choice(tests: pd.DataFrame, criteria: pd.DataFrame) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for test in tests.itertuples():
        found[f"p:{test.model}/{test.against}"] = test.p_value
        found[f"ratio:{test.model}/{test.against}"] = test.ratio
    for first, second in permutations(criteria.itertuples(), 2):
        found[f"dic:{first.model}/{second.model}"] = first.dic - second.dic
    if "habitat_r2" in criteria:
        for _, row in criteria.iterrows():
            found[f"habitat_r2:{row.model}"] = triple(row, "habitat_r2")
    return found


def _against_single_stocks(single: pd.DataFrame, pooling: pd.DataFrame) -> dict[str, Any]:
    found = {
        "meaningless_single_fits": plain_ricker(single).status.str.startswith("meaningless").sum(),
        "smaller_squares_share": (pooling.squares_ratio > 1).mean(),
    }
    for name in ("alpha", "beta"):
        reduction = 1 - 1 / pooling[f"{name}_precision_ratio"]
        found[f"{name}_uncertainty_reduction_percent"] = 100 * reduction.mean()
    for term in ("linear", "quadratic"):
        p_values = plain_ricker(single, term)[f"{term}_p"]
        found[f"single_{term}_effects"] = (p_values < SINGLE_STOCK_LEVEL).sum()
    return found


def _from_draws(posteriors: list[Posterior], estimates: pd.DataFrame | None) -> dict[str, Any]:
    final = posteriors[0]
    found: dict[str, Any] = {}
    observed = final.rows.temperature_c
    if observed.min() < PIVOT_C < observed.max():
        cold, pivot, warm = final.species_alpha(
            np.array([observed.min(), PIVOT_C, observed.max()])
        ).T
        found |= {"rise_to_5c": pivot - cold, "rise_beyond_5c": warm - pivot}
    intercepts = final.draws["alpha"][..., 0].mean(axis=0)
    for other in posteriors[1:]:
        theirs = other.draws["alpha"][..., 0].mean(axis=0)
        found["curve_intercept_correlation"] = np.corrcoef(intercepts, theirs)[0, 1]
        # Twice Beverton-Holt's beta is what the paper's Figure 7d sets beside Ricker's.
        ricker, holt = (np.median(p.draws["beta_t"], axis=0) for p in (final, other))
        found["beverton_holt_beta_higher_share"] = (2 * holt > ricker).mean()
    if estimates is not None:
        mixed = estimates[estimates.term == "alpha_intercept"]
        found["fitter_intercept_correlation"] = mixed.mixed.corr(mixed.bayesian)
    return found


def _robustness(sensitivity: pd.DataFrame) -> dict[str, Any]:
    found = {
        "temperature_p": sensitivity.p_value[0],
        "variants": len(sensitivity),
        "variants_significant": (sensitivity.p_value < 0.05).sum(),
    }
    if "optimum_c" in sensitivity and sensitivity.optimum_c.notna().any():
        found["lowest_optimum_c"] = sensitivity.optimum_c.min()
        found["highest_optimum_c"] = sensitivity.optimum_c.max()
    return found


def single_stock_findings(stocks: pd.DataFrame, single: pd.DataFrame) -> pd.DataFrame:
    """For a species with too few stocks for a hierarchy."""
    meaningless = plain_ricker(single).status.str.startswith("meaningless").sum()
    found = {"stocks": len(stocks), "rows": stocks.n.sum(), "meaningless_single_fits": meaningless}
    return findings_table(found)
