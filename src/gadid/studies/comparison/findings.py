"""The comparison's key figures."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy.stats import wilcoxon

from gadid.core import intervals
from gadid.core.estimates import Finding, findings_table, sampled
from gadid.studies.comparison.sympatry import matched, mean_curves_cross, members
from gadid.studies.species.model_comparison import habitat_r2


def findings(
    fits: Sequence[xr.DataTree],
    pairs: pd.DataFrame,
    tests: pd.DataFrame,
    joint: pd.DataFrame | None = None,
) -> pd.DataFrame:
    found: dict[str, Any] = {
        "pairs": len(pairs),
        "overtaking_pairs": pairs.outcome.str.startswith("overtakes").sum(),
        "clearly_crossing_pairs": (pairs.p_crosses_within_range > 0.95).sum(),
    }
    for test in tests.itertuples():
        found[f"{test.quantity}_p"] = test.p_value
        found[f"{test.quantity}_difference"] = test.median_difference
        found |= _second_higher(pairs, test.quantity)
    warming_favours_first = []
    both = members(fits, pairs[["first", "second"]].to_numpy().tolist())
    for (_, pair), (first, second) in zip(pairs.iterrows(), both, strict=True):
        key, ours, theirs = (
            f"{pair['first']}/{pair['second']}",
            first.at_own_mean(),
            second.at_own_mean(),
        )
        found[f"alpha_lead:{key}"] = ours["alpha"] - theirs["alpha"]
        found[f"p_first_alpha_higher:{key}"] = intervals.probability(pair.p_first_alpha_higher)
        found[f"overtakes_within_range:{key}"] = pair.outcome == "overtakes"
        found[f"p_crosses:{key}"] = intervals.probability(pair.p_crosses_within_range)
        found[f"mean_curves_cross:{key}"] = mean_curves_cross(first, second)
        found[f"overtakes_at_c:{key}"] = sampled(pair, "overtakes_at_c")
        warming_favours_first.append(ours["slope"] > theirs["slope"])
    # By draw, since the pairs share their species' slopes and so are not separate evidence.
    found["first_slope_higher_share"] = np.mean(warming_favours_first, axis=0)
    if joint is not None:
        slope = joint.set_index("difference").loc["slope_per_c"]
        found |= {
            "joint_slope": sampled(slope),
            "joint_p": intervals.probability(slope.p_positive),
            "joint_at_c": slope.at_temperature_c,
        }
    of_first, of_second = matched(fits)
    if "none" not in (of_first.rows.model.habitat, of_second.rows.model.habitat):
        found["habitat_r2_difference"] = habitat_r2(of_first) - habitat_r2(of_second)
    return findings_table(found)


def _second_higher(pairs: pd.DataFrame, quantity: str) -> dict[str, Finding]:
    """The count of such pairs, and the paper's two-sided test, which is 1 if the first leads."""

    def p_value(lead: np.ndarray) -> Finding:
        return Finding(min(2 * wilcoxon(lead, alternative="greater").pvalue, 1))

    lead = pairs[f"second_{quantity}"] - pairs[f"first_{quantity}"]
    errors = np.hypot(
        *(_median_errors(pairs, f"{side}_{quantity}") for side in ("first", "second"))
    )
    return {
        f"{quantity}_second_higher": intervals.with_mc_error(
            lambda lead: intervals.count(lead > 0), lead, errors
        ),
        f"{quantity}_second_higher_p": intervals.with_mc_error(p_value, lead, errors),
    }


def _median_errors(pairs: pd.DataFrame, name: str) -> np.ndarray:
    """From the nearer end of the interval, since beta's far end is a long tail."""
    reach = np.minimum(pairs[name] - pairs[f"{name}_lower"], pairs[f"{name}_upper"] - pairs[name])
    return intervals.median_errors(-reach, reach)
