"""How often a hierarchy's 90% intervals hold the truth, on simulated stocks.

PYTHONPATH=tests python benchmarks/intervals.py [mixed or bayes] [SETS]
"""

import sys
import warnings

import pandas as pd
from known_hierarchy import ALPHA, BETA, covered, known_hierarchy

import gadid

SERIAL = {"phi": 0.4, "drift": 0.08, "shared": 0.25}
# The simulation's settings, and the fit's.
SCENARIOS = {
    "mixed": {
        "15 stocks": ({}, {}),
        "8 stocks of 25 years": ({"stocks": 8, "years": 25}, {}),
        "The same, by REML": ({"stocks": 8, "years": 25}, {"reml": True}),
        "AR(1)": ({"phi": 0.5}, {"ar1": True}),
        "AR(1), drift and shared years": (
            SERIAL,
            {"ar1": True, "drift": True, "shared_years": True},
        ),
        "Beverton-Holt": ({"log_beta": "beverton_holt"}, {"curve": "beverton_holt"}),
    },
    "bayes": {
        "Bayesian": ({"log_beta": "ricker"}, {"bayes": True}),
        "Bayesian, AR(1), 8 stocks of 25 years": (
            {"log_beta": "ricker", "phi": 0.5, "stocks": 8, "years": 25},
            {"bayes": True, "ar1": True},
        ),
    },
}


def coverage(truth: dict[str, object], settings: dict[str, object], sets: int) -> pd.Series:
    """By term. A fit that did not converge counts like any other."""
    records = []
    for seed in range(10_000, 10_000 + sets):
        table, true = known_hierarchy(seed, **truth)
        fit = gadid.fit_hierarchy(table, alpha=ALPHA, beta=BETA, **settings)
        held = covered(fit, true).droplevel(0)
        records.append({**held, "all": held.mean(), "converged": fit.converged})
    return pd.DataFrame(records).mean()


if __name__ == "__main__":
    warnings.simplefilter("ignore", gadid.GadidWarning)
    kind, sets = [*sys.argv[1:], *["mixed", "300"][len(sys.argv) - 1 :]]
    for name, scenario in SCENARIOS[kind].items():
        print(name, coverage(*scenario, int(sets)).round(3).to_dict(), flush=True)
