"""What a reader must know before using a stock's reference points."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from gadid.advice.sequence import Scenario, StockAdvice
from gadid.core.notices import Notice
from gadid.models.curves import FORMS

NAMES = {
    "b_lim_t": "B_lim",
    "b_pa_t": "B_pa",
    "msy_b_trigger_t": "MSY B_trigger",
    "b_msy_t": "B_MSY",
    "f_p05": "F_p05",
    "f_lim": "F_lim",
    "f_range_lower": "the lower end of the range",
    "f_range_upper": "the upper end of the range",
    "f_risk_05": "f_risk_05",
    "f_risk_50": "f_risk_50",
}
# On a usual yield curve, the range that keeps 95% of the peak spans a factor of two or so.
FLAT_RANGE = 3
# Of F_MSY. A wider step of the grid, or a larger Monte Carlo error, leaves it rough.
COARSEST_STEP, LARGEST_ERROR = 0.5, 0.05
MANY_DRAWS = 0.25


def beyond_ssb(advice: StockAdvice, scenario: Scenario) -> dict[str, list[str]]:
    """The names of the biomass points that lie above, and below, every SSB of the fitted pairs."""
    ssb = advice.stock.series.ssb
    values = {"b_lim_t": advice.b_lim.tonnes, "b_pa_t": advice.b_pa_t} | scenario.points
    biomass = {name: values[key] for key, name in NAMES.items() if key.endswith("_t")}
    sides = {
        "above": [name for name, tonnes in biomass.items() if tonnes > ssb.max() * (1 + 1e-9)],
        "below": [name for name, tonnes in biomass.items() if tonnes < ssb.min() * (1 - 1e-9)],
    }
    return {side: names for side, names in sides.items() if names}


def flags(advice: StockAdvice, scenario: Scenario) -> list[Notice]:
    """The clauses of a row's `status`."""
    return [*of_scenario(advice, scenario), *of_stock(advice)]


def of_scenario(advice: StockAdvice, scenario: Scenario) -> Iterator[Notice]:
    found, f = scenario.points, advice.f
    best, is_doomed = found["f_max_landings"], found["f_risk_50"] == 0
    if is_doomed:
        yield Notice(
            "no_sustainable_yield",
            "even with no fishing, SSB is below B_lim in most years, so no yield is sustainable",
        )
    elif found["f_p05"] == 0:
        yield Notice(
            "f_msy_is_zero",
            "even with no fishing, SSB is below B_lim in over 5% of years, so F_MSY is 0",
        )
    if best >= f[-2] or (f[0] and best <= f[1]):
        yield Notice(
            "peak_at_grid_edge",
            "landings are highest at the edge of the F grid, so widen it with --f-grid",
        )
    elif not is_doomed and np.diff(f)[np.searchsorted(f, best) - 1] > COARSEST_STEP * best:
        yield Notice(
            "coarse_f_grid", "the F grid is too coarse for this F_MSY, so refine it with --f-grid"
        )
    if off := [name for key, name in NAMES.items() if np.isinf(found.get(key, 0))]:
        yield Notice(
            "beyond_f_grid", f"beyond the edge of the F grid, and left empty: {', '.join(off)}"
        )
    if (
        not is_doomed
        and min(found["f_range_upper"], f[-1]) > FLAT_RANGE * found["f_range_lower"] > 0
    ):
        yield Notice(
            "flat_yield", "the yield curve is flat, so the F of highest landings is poorly defined"
        )
    if found["f_p05"] > found["f_lim"] > -np.inf:
        yield Notice(
            "f_p05_above_f_lim",
            "F_p05 is above F_lim, so it is safe only while the advice rule is followed",
        )
    if scenario.errors["f_msy"] > LARGEST_ERROR * found["f_msy"] > 0:
        yield Notice(
            "monte_carlo_error", "F_MSY has a Monte Carlo error of over 5%, so raise --draws"
        )
    for side, names in beyond_ssb(advice, scenario).items():
        yield Notice(
            "beyond_ssb", f"{side} every SSB that the curves were fitted to: {', '.join(names)}"
        )
    if advice.effect and advice.climate.is_beyond(scenario.warming_c):
        yield Notice("beyond_temperature", "no fitted year class met this temperature")


def of_stock(advice: StockAdvice) -> Iterator[Notice]:
    b_lim = advice.b_lim
    if b_lim.basis == "break" and np.isinf(b_lim.break_interval[1]):
        yield Notice(
            "open_break",
            "recruitment may rise over all observed SSB, so the break, and B_lim, could be higher",
        )
    if (share := _bends_above(advice.curves, advice.stock.series.ssb.max()).mean()) > MANY_DRAWS:
        yield Notice(
            "curves_not_level",
            f"{share:.0%} of the curves do not level off within the observed SSB",
        )


def _bends_above(curves: pd.DataFrame, highest_t: float) -> pd.Series:
    b_is_ssb = curves.curve.map(lambda curve: FORMS[curve].b_is_ssb)
    return curves.b.where(b_is_ssb, 1 / curves.b) > 0.999 * highest_t
