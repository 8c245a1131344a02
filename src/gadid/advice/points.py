"""Values of F read off simulated curves.

A point above the grid is infinite and one below it is minus infinity, so that caps still apply.
"""

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline

from gadid.advice.simulation import Outcome

RANGE_SHARE = 0.95
FINE_POINTS = 4001
QUANTILES = {"p05": 0.05, "median": 0.5, "p95": 0.95}


def median(values: np.ndarray) -> np.ndarray:
    """By F, over all draws and years."""
    # NumPy's own median looks for two ranks at once, which takes it five times as long.
    rows = values.reshape(len(values), -1)
    middle = rows.shape[1] // 2
    split = np.partition(rows, middle, axis=1)
    upper = split[:, middle].astype(float)
    return upper if rows.shape[1] % 2 else (split[:, :middle].max(axis=1) + upper) / 2


def yield_points(f: np.ndarray, landings_t: np.ndarray) -> dict[str, float]:
    """The F of highest median landings, and the range that keeps 95% of them."""
    fine = np.linspace(f[0], f[-1], FINE_POINTS)
    curve = CubicSpline(f, landings_t)(fine)
    inside = np.flatnonzero(curve >= RANGE_SHARE * curve.max())
    return {
        "f_max_landings": fine[curve.argmax()],
        "f_range_lower": fine[inside[0]] if inside[0] else -np.inf,
        "f_range_upper": fine[inside[-1]] if inside[-1] < FINE_POINTS - 1 else np.inf,
    }


def f_at_risk(f: np.ndarray, risk: np.ndarray, level: float) -> float:
    """Where risk rises through the level. It is 0 if even no fishing is riskier than that.

    The search starts at the safest F, since a large stock on a dome can crash by itself.
    """
    safest = risk.argmin()
    if risk[safest] > level:
        return -np.inf if f[0] else 0.0
    if not (above := np.flatnonzero(risk[safest:] > level)).size:
        return np.inf
    pair = safest + above[0] + np.array([-1, 0])
    return float(np.interp(level, risk[pair], f[pair]))


def profile(f: np.ndarray, outcome: Outcome, b_lim_t: float) -> pd.DataFrame:
    """By F: quantiles of SSB, catch and landings, and the risk of SSB below B_lim."""
    table = pd.DataFrame({"f": f})
    for name, values in outcome._asdict().items():
        ordered = np.sort(values.reshape(len(f), -1), axis=1)
        for label, share in QUANTILES.items():
            table[f"{name.removesuffix('_t')}_{label}_t"] = ordered[
                :, round(share * (ordered.shape[1] - 1))
            ]
    return table.assign(p_below_b_lim=outcome.risk(b_lim_t)).astype(float)
