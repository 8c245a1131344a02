"""`make bench`: each ratio beside its target, in results/benchmarks.csv and results/scaling.csv."""

import argparse

import pandas as pd
from against_eqsim import against_eqsim
from against_peers import against_peers
from against_release import against_release
from everyday_speed import everyday_speed
from formulas import formula_scaling, formulas_against_peers
from scaling import scaling_table

TARGETS = {
    "mixed_ladder": 30,
    "bayes_sampling": 80,
    "bayes_end_to_end": 5,
    "bayes_end_to_end_cached": 15,
    "formula": 20,
    "formula_ar1": 50,
    "formula_bayes": 30,
    "reference_points": 50,
    "fit_one_stock": 0.5,
    "fit_100_stocks": 0.1,
    "ten_stocks": 4,
    "cold_build": 2.5,
    "recent_advice": 2,
    "recent_whole": 2,
    "paper_whole": 1 / 1.3,
}


def show(table: pd.DataFrame, name: str) -> None:
    table.to_csv(f"results/{name}.csv", index=False, float_format="%.4g")
    print(table.to_string(index=False, float_format="{:.4g}".format), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--release", action="store_true", help="also time whole runs of the releases"
    )
    with_release = parser.parse_args().release
    show(scaling_table(), "scaling")
    show(formula_scaling(), "formula_scaling")
    rows = against_peers() + formulas_against_peers() + against_eqsim() + everyday_speed()
    rows += against_release() if with_release else []
    columns = ["benchmark", "peer", "ratio", "gadid", "peer_value", "unit"]
    table = pd.DataFrame(rows, columns=columns)
    show(table.assign(target=table.benchmark.map(TARGETS)), "benchmarks")
