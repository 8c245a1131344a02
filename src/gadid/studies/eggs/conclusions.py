"""The conclusions of Scott et al. (1999), and how they move with what the paper leaves out."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from gadid.core.estimates import findings_table
from gadid.studies.eggs.population import (
    AGES,
    FEMALES,
    SCENARIO,
    females_at_age,
    growth_curve,
    length_at_age,
    production_table,
    season_table,
)
from gadid.studies.eggs.solved_lengths import LARGEST_EGG_PES, solved_lengths
from gadid.studies.eggs.windows import PAPER_WINDOW_DAYS, with_own_windows

OTHER_ASSUMPTIONS: list[dict[str, float]] = [
    {"largest_egg_pes": 0.0},
    {"largest_egg_pes": 0.5},
    {"temperature_change_c": -1},
    {"temperature_change_c": 1},
    {"temperature_change_c": 1, "exponent_per_c": -0.1},
    {"window_days": PAPER_WINDOW_DAYS},
]
# The two assumptions under which the paper's constants give its lengths.
OTHER_SOLUTIONS = [{"k": 0.05}, {"k": 0.2}, *({"largest_egg_pes": pes} for pes in (0.1, 0.15, 0.2))]
OTHER_GROWTH = {
    "Icelandic growth, 60-117 cm": (150, 0.1, -1.1),
    "slow growth, 46-97 cm": (130, 0.095, -0.6),
    "fast growth, 74-126 cm": (140, 0.155, -0.85),
}


def conclusions(season: pd.DataFrame) -> dict[str, float]:
    """As in the paper's Figures 4-6, egg survival depends on quality unless the name says not."""
    table = production_table(season).pivot(
        index=SCENARIO, columns="window", values="potential_recruits"
    )
    constant, quality = (table.xs(rule, level="egg_survival") for rule in ("constant", "quality"))
    shown = quality.loc[[0.2, 0.6, 1.0]]
    average = shown.xs("average", level="condition")
    early_over_late = (shown.early / shown.late).unstack("condition")
    early_gain = early_over_late["good"] / early_over_late["poor"]
    standard = season[(season.z == 0.2) & (season.condition == "average")]
    old = standard.potential_recruits.where(standard.age >= 10).groupby(standard.egg_survival).sum()
    scale = standard.groupby("egg_survival")["scale"].first()
    return {
        "fall_percent": 100 * (1 - quality.total[0.6, "average"] / quality.total[0.2, "average"]),
        "fall_percent_constant": 100
        * (1 - constant.total[0.6, "average"] / constant.total[0.2, "average"]),
        "good_over_poor": quality.total[0.2, "good"] / quality.total[0.2, "poor"],
        "middle_best_share": (shown.middle > shown[["early", "late"]].max(axis=1)).mean(),
        "window_order_share": (
            (average.middle > average.early) & (average.early > average.late)
        ).mean(),
        "early_gain_with_condition": early_gain[0.2],
        "early_gain_share": (early_gain > 1).mean(),
        "old_share_gain_percent": 100 * (old["quality"] - old["constant"]) / (2 * FEMALES),
        "season_days": standard.day.max() - standard.day.min() + 1,
        "constant_scale": scale["constant"],
        "quality_scale": scale["quality"],
    }


def sensitivity_table(
    lengths: pd.DataFrame, assumptions: Mapping[str, Any], measured: pd.DataFrame | None = None
) -> pd.DataFrame:
    """The conclusions under other lengths and assumptions, one change at a time."""
    variants = {"as configured": (lengths, assumptions)}
    variants |= {name: (growth_curve(*curve), assumptions) for name, curve in OTHER_GROWTH.items()}
    if measured is not None:
        variants["Barents Sea lengths"] = (measured, assumptions)
    for change in OTHER_ASSUMPTIONS:
        variants[_in_words(change)] = (lengths, {**assumptions, **change})
    for change in OTHER_SOLUTIONS:
        pes = change.get("largest_egg_pes", LARGEST_EGG_PES)
        given = solved_lengths(**change), {**assumptions, "largest_egg_pes": pes}
        variants[f"solved with {_in_words(change)}"] = given
    rows = []
    for name, (own, assumed) in variants.items():
        ends_cm = dict(zip(["age_4_cm", "age_14_cm"], length_at_age(own)[[0, -1]], strict=True))
        rows.append({"variant": name, **conclusions(season_table(own, assumed)), **ends_cm})
    return pd.DataFrame(rows)


def _in_words(change: Mapping[str, float]) -> str:
    return ", ".join(f"{key} = {value}" for key, value in change.items())


def findings(season: pd.DataFrame, predictors: pd.DataFrame | None = None) -> pd.DataFrame:
    """The study's key figures. Those of windows are for the paper's own, whatever is configured."""
    found: dict[str, Any] = conclusions(with_own_windows(season))
    found["aged_7_up_percent"] = 100 * females_at_age(1.0)[AGES >= 7].sum() / FEMALES
    if predictors is not None:
        main = predictors[predictors.predictor == "viable_eggs"].iloc[0]
        found["viable_eggs_gain"] = main.gain, main.gain_lower, main.gain_upper
        found["viable_eggs_gain_ar1"] = main.gain_ar1
        found["year_classes"] = main.n
    return findings_table(found)
