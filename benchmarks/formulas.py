"""Time a user's own formula beside glmmTMB, nlme and Stan, on one core each, and as stocks grow."""

import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import arviz as az
import numpy as np
import pandas as pd
from against_peers import CONFIG, MOST_STANDARD_ERRORS, Row, cod_panel
from peers import HERE, in_r
from scaling import SIZES, simulated_panel, with_growth

from gadid.fitting.hierarchy.estimates import BayesianEstimates, MixedEstimates
from gadid.models.description import Model
from gadid.models.observations import select_rows

FORMULAS = {"alpha": "bs(temperature, df=4)", "beta": "log(habitat)"}
MODELS = {
    "formula": Model(**FORMULAS),
    "formula_ar1": Model(**FORMULAS, residuals="ar1"),
    "formula_serial": Model(**FORMULAS, residuals="ar1", drift=True, shared_years=True),
}
PEERS = {"formula": "glmmTMB", "formula_ar1": "nlme"}
SAME_LOGLIK, TURNS, FITS_IN_A_TURN, SEEDS = 0.02, 4, 3, 5


def mixed(panel: pd.DataFrame, model: Model) -> MixedEstimates:
    """From the table and the formulas' text to the estimates, which is what R's calls do."""
    return MixedEstimates(select_rows(panel, model), "ML", CONFIG["seed"])


def bayesian(panel: pd.DataFrame, model: Model, seed: int = 0) -> BayesianEstimates:
    settings = CONFIG["priors"], CONFIG["sampler"], seed
    return BayesianEstimates(select_rows(panel, model), *settings)


def seconds(work: Callable[..., Any], *arguments: Any) -> float:
    """Of the processor, on one core."""
    started = time.process_time()
    work(*arguments)
    return time.process_time() - started


def against_r(panel: pd.DataFrame, folder: Path) -> list[Row]:
    """The two sides take turns, and each counts its fastest fit, since the pace varies."""
    panel.to_csv(folder / "rows.csv", index=False)
    command = ["Rscript", HERE / "formulas.R", folder / "rows.csv", folder / "fits.csv"]
    times = []
    for _ in range(TURNS):
        subprocess.run(command, check=True)
        for peer in pd.read_csv(folder / "fits.csv").itertuples():
            name, model = peer.benchmark, MODELS[peer.benchmark]
            if not abs(mixed(panel, model).loglik - peer.loglik) < SAME_LOGLIK:
                sys.exit(f"gadid and {PEERS[name]} disagree.")
            ours = min(seconds(mixed, panel, model) for _ in range(FITS_IN_A_TURN))
            times.append((name, ours, peer.seconds))
    best = pd.DataFrame(times).groupby(0).min().itertuples()
    return [(name, PEERS[name], theirs / ours, ours, theirs, "s") for name, ours, theirs in best]


def against_stan(panel: pd.DataFrame, folder: Path) -> list[Row]:
    """Both leave out compiling and count warm-up. The faster of Stan's two forms counts."""
    ours = bayesian(panel, MODELS["formula"])
    rows, prior = ours.rows, ours.prior_table().set_index("parameter")
    x, h = rows.alpha.matrix[:, 1:], rows.beta.matrix[:, 1]
    scales = ["alpha[intercept]", "beta[intercept]", "beta[log(habitat)]"]
    scales += ["alpha_sd[intercept]", "beta_sd[intercept]", "sigma"]
    data = {
        **{"n": len(x), "stocks": len(rows.stocks), "terms": x.shape[1]},
        **{"stock": rows.index + 1, "y": rows.y, "s": rows.ssb_t / rows.typical_ssb_t},
        **{"x": x - x.mean(axis=0), "h": (h - h.mean())[rows.first]},
        "slope_sd": prior.sd[[f"alpha[{name}]" for name in rows.alpha.names[1:]]],
        "prior": [prior["mean"]["alpha[intercept]"], *prior.sd[scales]],
    }
    (folder / "data.R").write_text("\n".join(f"{key} <- {in_r(v)}" for key, v in data.items()))
    files = HERE / "formulas.stan", folder / "data.R", folder / "stan"
    subprocess.run(["Rscript", HERE / "stan.R", *files], check=True)

    slopes, rates = ours.every_draw.alpha.shared[:, 1:].T.reshape(x.shape[1], 4, -1), []
    for form in ("stan0", "stan1"):
        elapsed, divergences = map(float, (folder / f"{form}.txt").read_text().split())
        draws = np.fromfile(folder / f"{form}.bin").reshape(4, 1500, -1).transpose(2, 0, 1)
        ess = min(map(az.ess, draws))
        print(f"{form}: lowest ESS {ess:.0f} in {elapsed:.1f} s, {divergences:.0f} divergences")
        for own, theirs in zip(slopes, draws, strict=False):
            error = np.hypot(az.mcse(own), az.mcse(theirs))
            if abs(own.mean() - theirs.mean()) > MOST_STANDARD_ERRORS * error:
                sys.exit("gadid and Stan disagree.")
        rates.append(ess / elapsed)
    runs = pd.DataFrame(bayesian(panel, rows.model, seed).fit.attrs for seed in range(SEEDS))
    if runs.note.any() or runs.attempts.max() > 1:
        sys.exit("gadid did not converge at its first attempt.")
    rate = (runs.min_ess_bulk / runs.sampling_s).median()
    return [("formula_bayes", "Stan", rate / max(rates), rate, max(rates), "ESS/s")]


def formulas_against_peers() -> list[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        return against_r(cod_panel(), Path(scratch)) + against_stan(cod_panel(), Path(scratch))


def formula_scaling() -> pd.DataFrame:
    """Whole fits of simulated stocks. Memory is the peak that Python allocates."""
    records = []
    mixed(simulated_panel(SIZES[0]), MODELS["formula"])  # so that no import is counted
    for fitter, rounds in ((mixed, 5), (bayesian, 1)):
        for name, model in MODELS.items():
            for size in SIZES:
                panel = simulated_panel(size)
                tracemalloc.start()
                converged = fitter(panel, model).converged
                peak_mb = tracemalloc.get_traced_memory()[1] / 2**20
                tracemalloc.stop()
                taken = min(seconds(fitter, panel, model) for _ in range(rounds))
                records.append((fitter.__name__, name, size, taken, peak_mb, converged))
    columns = ["fitter", "model", "stocks", "seconds", "peak_mb", "converged"]
    return with_growth(pd.DataFrame(records, columns=columns), "seconds")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(pd.DataFrame(formulas_against_peers()).to_string(header=False))
