"""Time one simulation of reference points, beside the CPU time that was recorded for EqSim."""

import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
from against_peers import Row
from gadid.everyday import advice_from

from gadid.advice import points
from gadid.advice.simulation import draw_futures, simulate

REFERENCE = Path("../shared/reference/eqsim")
PEER = "EqSim, recorded earlier"
SETTINGS = {"curve": ["ricker", "hockey_stick"], "f_grid": "0:1.56:0.04"}
F_ERROR, F_PHI = 0.24, 0.42


def one_run(stock: str, point: pd.Series) -> None:
    """What `eqsr_fit` and `eqsim_run` do: 1,000 curves, then 40 values of F for 200 years."""
    settings = {"stock": stock, "fbar": (point.fbar_from, point.fbar_to), "b_lim": point.b_lim_t}
    own = advice_from(REFERENCE / "at_age.csv", SETTINGS | settings).stocks[stock]
    futures = draw_futures(own.stock, own.curves, F_ERROR, F_PHI, own.settings.seed)
    profile = points.profile(own.f, simulate(own.stock, own.curves, futures, own.f), point.b_lim_t)
    points.yield_points(own.f, profile.landings_median_t.to_numpy())


def against_eqsim() -> list[Row]:
    if not REFERENCE.exists():
        print(f"reference_points is skipped: it needs EqSim's runs in {REFERENCE}.")
        return []
    recorded, seconds = pd.read_csv(REFERENCE / "points.csv", index_col="stock"), []
    for stock, point in recorded.iterrows():
        started = time.process_time()
        one_run(stock, point)
        seconds.append(time.process_time() - started)
    tracemalloc.start()
    one_run(stock, point)
    peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(
        f"reference_points allocates {peak_mb:.0f} MB at most. EqSim's time was recorded on a "
        "like machine: the two were not timed in one run."
    )
    ours, theirs = np.mean(seconds), (recorded.fit_cpu_s + recorded.sim_cpu_s).mean()
    return [("reference_points", PEER, theirs / ours, ours, theirs, "CPU s")]
