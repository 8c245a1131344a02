"""Find stocks whose recruits were computed from a curve. It needs no optimiser, and so no SciPy."""

import numpy as np

# Recruits that scatter less than this about a curve were computed from it.
ON_THE_CURVE_SD = 0.01


def lies_on_a_curve(ssb: np.ndarray, recruits: np.ndarray) -> bool:
    """Whether a constant, a Ricker or a Beverton-Holt curve passes through every point."""
    x, survival = np.column_stack([np.ones(len(ssb)), ssb / ssb.mean()]), recruits / ssb
    ricker = np.log(survival) - x @ np.linalg.lstsq(x, np.log(survival))[0]
    # S/R is linear in S under Beverton-Holt. These are its relative errors.
    weighted = x * (survival / survival.mean())[:, None]
    holt = 1 - weighted @ np.linalg.lstsq(weighted, np.ones(len(ssb)))[0]
    return bool(min(np.log(recruits).std(), ricker.std(), holt.std()) < ON_THE_CURVE_SD)
