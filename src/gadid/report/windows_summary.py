"""A search of windows in words, from its tables."""

from collections.abc import Sequence

import pandas as pd

from gadid.core.seasons import window_name
from gadid.core.text import quoted
from gadid.report.fit_summary import LEVEL, Section
from gadid.report.rounding import rounded

SHOWN = 5
# The windows that together hold this share of the AICc weight are the best one's rivals.
RIVALS_WEIGHT = 0.95


def windows_section(
    windows: pd.DataFrame, stocks: pd.DataFrame, chance: pd.DataFrame, held: Sequence[str]
) -> Section:
    best = windows.iloc[0]
    whose = stocks.stock[0] if len(stocks) == 1 else f"{len(stocks)} stocks"
    title = f"{whose}: {len(windows)} windows of {best.covariate}, on {best.n} year classes"
    table = [["Window", "Slope", "AICc gain", "p, corrected", "p, uncorrected"]]
    table += [
        [
            window_name(row.first_month, row.last_month, row.lag),
            rounded(row.slope),
            f"{row.aicc_gain:.1f}",
            f"{row.p_corrected:.3f}",
            f"{row.p_nominal:.2g}",
        ]
        for _, row in windows.head(SHOWN).iterrows()
    ]
    needed = chance.aicc_gain.quantile(1 - LEVEL)
    name = window_name(best.first_month, best.last_month, best.lag)
    test = f"(corrected p = {best.p_corrected:.3f})"
    if best.p_corrected > LEVEL:
        lines = [f"No window does better than a search of unrelated series would {test}."]
    else:
        rivals = int((windows.weight.cumsum() < RIVALS_WEIGHT).sum()) + 1
        covariate = f"{best.covariate}{f':lag{best.lag}' * bool(best.lag)}"
        months = "-".join(map(str, dict.fromkeys([best.first_month, best.last_month])))
        lines = [
            f"Recruitment {'rises' if best.slope > 0 else 'falls'} with {best.covariate} in "
            f"{name} {test}. The search chose this window, so its slope may be overstated.",
            f"{RIVALS_WEIGHT:.0%} of the AICc weight is on {rivals} of the windows.",
            f"To fit the best window, give gadid fit the same --join and: --ar1 --months "
            f"{months} --covariate {quoted(covariate)}",
        ]
    also = f", with {' and '.join(held)}" * bool(held)
    lines += [
        f"By chance alone, the best window gains {needed:.1f} or more in one search of "
        f"{1 / LEVEL:.0f}. Gains are over a Ricker curve with AR(1) residuals{also}.",
        f"The slope is the change in log recruits for each unit of {best.covariate}. Lag 1 is the "
        "year before the year class was spawned.",
    ]
    return Section("windows", title, table, lines)
