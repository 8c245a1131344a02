"""Time per gradient and peak memory at 21, 210 and 2,100 simulated stocks."""

import time
import timeit
import tracemalloc
from collections.abc import Callable

import numpy as np
import pandas as pd

from gadid.core.layout import BUNDLE
from gadid.models.bayes.compiling import compile_model
from gadid.models.bayes.hierarchy import build_model, draw_alpha
from gadid.models.description import Model
from gadid.models.mixed.design import design
from gadid.models.mixed.fitting import _Problem, fit_mixed
from gadid.models.observations import Rows, select_rows
from gadid.panel.simulate import example_truth, simulate_panel
from gadid.runner.config import load_config

CONFIG = load_config()
MODEL = Model(**CONFIG["models"][CONFIG["ladders"]["cod"]["final"]])


def simulated_rows(copies: int) -> Rows:
    files = ("example_stocks.csv", "published/cod_stocks.csv")
    truth = example_truth(*(pd.read_csv(BUNDLE / "resources" / name) for name in files), 0)
    cod = truth[truth.species == "cod"]
    many = pd.concat([cod.assign(stock=cod.stock + f"-{copy}") for copy in range(copies)])
    return select_rows(simulate_panel(many, 0), MODEL)


def per_call_us(call: Callable[[], object]) -> float:
    return 1e6 * min(timeit.repeat(call, number=20, repeat=10)) / 20


def peak_mb(call: Callable[[], object]) -> float:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def mixed(rows: Rows) -> dict[str, float]:
    problem = _Problem(rows, design(rows), "REML")
    start, began = problem.starts(None)[1], time.perf_counter()
    converged = fit_mixed(rows, "REML").converged
    return {
        "fit_s": time.perf_counter() - began,
        "converged": converged,
        "gradient_us": per_call_us(lambda: problem.objective(start)),
        "peak_mb": peak_mb(lambda: fit_mixed(rows, "REML")),
    }


def bayesian(rows: Rows) -> dict[str, float]:
    compiled = compile_model(build_model(rows, CONFIG["priors"], collapse=True))
    origin = compiled.origin
    points = np.tile(origin, (1, 1000, 1))

    def complete() -> None:
        posterior = compiled.posterior(points)
        beta_t = np.exp(posterior["_log_beta"]) * rows.typical_ssb_t
        draw_alpha(posterior.assign(beta_t=beta_t), rows, 0)

    # Memory peaks when the stock effects are drawn, here for 1,000 draws.
    gradient_us = per_call_us(lambda: compiled.logp_and_gradient(origin))
    return {"gradient_us": gradient_us, "peak_mb": peak_mb(complete)}


if __name__ == "__main__":
    records = []
    for fitter, sizes in [(mixed, (1, 10, 100)), (bayesian, (1, 10))]:
        for rows in map(simulated_rows, sizes):
            size = {"fitter": fitter.__name__, "stocks": len(rows.stocks), "rows": len(rows.y)}
            records.append(size | fitter(rows))
    table = pd.DataFrame(records).assign(data="simulated")
    table.to_csv("results/scaling.csv", index=False, float_format="%.4g")
    print(table.to_string(index=False))
