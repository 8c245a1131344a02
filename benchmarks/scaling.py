"""The time and memory of one evaluation of each likelihood, at 10 and 100 simulated stocks."""

import timeit
import tracemalloc
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from gadid.core.layout import BUNDLE
from gadid.models.bayes.compiling import JaxDensity, compile_model, with_kernel
from gadid.models.bayes.hierarchy import build_model, collapsible
from gadid.models.bayes.packing import native_density
from gadid.models.bayes.terms import Terms
from gadid.models.description import Model
from gadid.models.mixed.design import Linear
from gadid.models.mixed.fitting import _Problem
from gadid.models.mixed.time_series import SerialModel
from gadid.models.observations import Rows, select_rows
from gadid.panel.simulate import example_truth, simulate_panel
from gadid.runner.config import load_config

CONFIG = load_config()
FINAL = Model(**CONFIG["models"][CONFIG["ladders"]["cod"]["final"]])
AR1_DRIFT = replace(FINAL, residuals="ar1_by_stock", drift=True)
MODELS = {
    "final cod model": FINAL,
    "Beverton-Holt": replace(FINAL, curve="beverton_holt"),
    "lagged survival": replace(FINAL, lagged_survival=True),
    "AR(1) and drift": AR1_DRIFT,
    "AR(1), drift and shared years": replace(AR1_DRIFT, shared_years=True),
}
SIZES = (10, 100)
ROUNDS = 30
Evaluation = partial[object]


def simulated_panel(stocks: int, seed: int = 0) -> pd.DataFrame:
    """Stocks like the example's cod, all in one region and with the same 40 year classes."""
    files = ("example_stocks.csv", "published/cod_stocks.csv")
    truth = example_truth(*(pd.read_csv(BUNDLE / "resources" / name) for name in files), seed)
    cod = truth[truth.species == "cod"].sample(stocks, replace=stocks > 21, random_state=seed)
    names = [f"simulated {number}" for number in range(stocks)]
    cod = cod.assign(stock=names, name=names, region="one", first_year=1970, last_year=2009)
    return simulate_panel(cod, seed)


def mixed(rows: Rows) -> Evaluation:
    if rows.model.serial:
        model = SerialModel(rows)
        return partial(model.objective, np.full(model.size, -0.5))
    problem = _Problem(rows, Linear.of(rows), "REML")
    return partial(problem.objective, problem.starts(None)[1])


def bayesian(rows: Rows) -> Evaluation:
    model = build_model(rows, CONFIG["priors"], collapsible(rows.model))
    if collapsible(rows.model):
        compiled = with_kernel(model, native_density(Terms.of(rows, CONFIG["priors"])))
    else:
        compiled = compile_model(model, "jax")
    return partial(compiled.logp_and_gradient, compiled.origin)


def peak_mb(evaluate: Evaluation) -> float:
    """What an evaluation allocates. Python cannot trace JAX's buffers, so JAX is asked."""
    if isinstance(evaluate.func, JaxDensity):
        needs = evaluate.func.joined.lower(*evaluate.args).compile().memory_analysis()
        return (needs.temp_size_in_bytes + needs.output_size_in_bytes) / 2**20
    tracemalloc.start()
    evaluate()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def scaling_table() -> pd.DataFrame:
    records = []
    for fitter in (mixed, bayesian):
        for name, model in MODELS.items():
            if fitter is mixed and not model.linear:
                continue
            calls = [fitter(select_rows(simulated_panel(size), model)) for size in SIZES]
            # The sizes take turns, so that a slow spell of the machine falls on both.
            rounds = [[timeit.timeit(call, number=5) / 5 for call in calls] for _ in range(ROUNDS)]
            for size, call, seconds in zip(SIZES, calls, np.min(rounds, axis=0), strict=True):
                what = {"fitter": fitter.__name__, "model": name, "stocks": size, "rows": 40 * size}
                records.append(what | {"gradient_us": 1e6 * seconds, "peak_mb": peak_mb(call)})
    return with_growth(pd.DataFrame(records), "gradient_us")


def with_growth(table: pd.DataFrame, time: str) -> pd.DataFrame:
    smallest = table.groupby(["fitter", "model"]).transform("first")
    return table.assign(
        time_growth=table[time] / smallest[time],
        memory_growth=table.peak_mb / smallest.peak_mb,
        most_growth=15,
        data="simulated",
    )
