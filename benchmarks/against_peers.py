"""Time gadid beside nlme and JAGS, on one core each, and check that their answers agree."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import arviz as az
import numpy as np
import pandas as pd
import xarray as xr
from peers import HERE, run_jags, run_nlme

from gadid.models.bayes.posterior import Posterior
from gadid.models.description import Model
from gadid.models.mixed.ladder import fit_ladder
from gadid.runner.config import load_config

REFERENCE = Path("../shared/reference/panel.csv")
LADDER = {
    "REML": ["MR.1", "MR.2", "MR.3", "MR3.HQ.TAQ", "MR3.HQ.TAQ.RS"],
    "ML": ["MR.3", "MR3.HL", "MR3.HQ", "MR3.HQ.TAL", "MR3.HQ.TAQ", "MR3.HQ.TBL", "MR3.HQ.TBQ"],
}
TARGET_ESS = 1000
JAGS_DRAWS = 10_000
MOST_STANDARD_ERRORS = 4
CACHED_REPEATS = 5
Row = tuple[str, str, float, float, float, str]
CONFIG = load_config()


def mixed_ladder(panel: pd.DataFrame, folder: Path) -> list[Row]:
    models = {
        method: {name: Model(**CONFIG["models"][name]) for name in names}
        for method, names in LADDER.items()
    }
    times, fits = [], {}
    for _ in range(7):
        started = time.perf_counter()
        for method, own in models.items():
            fits |= fit_ladder(panel, own, [method]).fits
        times.append(time.perf_counter() - started)
    peer = run_nlme(
        panel, [(n, method, m) for method, own in models.items() for n, m in own.items()], folder
    )
    gaps = np.array([fits[row.model, row.method].loglik - row.loglik for row in peer.itertuples()])
    print(f"Log-likelihood less nlme's: {gaps.round(3)}")
    # nlme stops at a local optimum in a few models, so a higher value is no disagreement.
    if gaps.min() < -0.01 or np.median(np.abs(gaps)) > 0.01:
        sys.exit("gadid and nlme disagree.")
    ours, theirs = np.median(times), peer.seconds.sum()
    return [("mixed_ladder", "nlme", theirs / ours, ours, theirs, "s")]


def fit_in_a_new_process(folder: Path) -> float:
    """Its seconds from start to end. The first call in a folder finds the cache empty."""
    command = [sys.executable, "-W", "ignore", HERE / "fit_once.py", "panel.csv", "fit.nc"]
    started = time.perf_counter()
    subprocess.run(command, check=True, cwd=folder, env=os.environ | {"GADID_CACHE": "cache"})
    return time.perf_counter() - started


def bayesian(panel: pd.DataFrame, folder: Path) -> list[Row]:
    panel.to_csv(folder / "panel.csv", index=False)
    empty_s = fit_in_a_new_process(folder)
    cached_s = np.median([fit_in_a_new_process(folder) for _ in range(CACHED_REPEATS)])
    fit = xr.load_datatree(folder / "fit.nc", engine="netcdf4")
    if fit.attrs["note"]:
        sys.exit(f"gadid's fit has the note: {fit.attrs['note']}")
    if fit.attrs["min_ess_bulk"] < TARGET_ESS or fit.attrs["attempts"] > 1:
        sys.exit(f"gadid did not reach an ESS of {TARGET_ESS} at its first attempt.")

    rates, wholes = [], []
    for module in ("base", "glm"):
        run = run_jags(Posterior.of(fit).rows, CONFIG["priors"], module, JAGS_DRAWS, folder)
        ess = float(az.ess(run.draws.to_dataset(name="x"))["x"].min())
        print(
            f"JAGS, {module}: lowest ESS {ess:.0f} in {run.warm_up_s:.0f} + {run.sampling_s:.0f} s"
        )
        check_agreement(fit["posterior"].to_dataset(), run.draws)
        rates.append(ess / (run.warm_up_s + run.sampling_s))
        wholes.append(run.ready_s + run.sampling_s * TARGET_ESS / ess)
    rate = fit.attrs["min_ess_bulk"] / fit.attrs["sampling_s"]
    return [
        ("bayes_sampling", "JAGS", rate / max(rates), rate, max(rates), "ESS/s"),
        ("bayes_end_to_end", "JAGS", min(wholes) / empty_s, empty_s, min(wholes), "s"),
        ("bayes_end_to_end_cached", "JAGS", min(wholes) / cached_s, cached_s, min(wholes), "s"),
    ]


def check_agreement(ours: xr.Dataset, theirs: xr.DataArray) -> None:
    """Posterior means must lie within a few Monte Carlo standard errors of each other."""
    for name in ("alpha_mean", "alpha_spread", "beta_mean", "beta_spread", "sigma"):
        peer = theirs.sel(name=theirs["name"].str.startswith(name)).to_numpy()
        own = ours[name].to_numpy().reshape(*ours[name].shape[:2], -1)
        for k in range(own.shape[-1]):
            error = np.hypot(az.mcse(own[..., k]), az.mcse(peer[..., k]))
            if abs(own[..., k].mean() - peer[..., k].mean()) > MOST_STANDARD_ERRORS * error:
                sys.exit(f"gadid and JAGS disagree on {name}[{k}].")


def cod_panel() -> pd.DataFrame:
    data = (
        pd.read_csv(REFERENCE)
        if REFERENCE.exists()
        else pd.read_parquet("results/paper/data/panel.parquet")
    )
    return data[data.species == "cod"]


def against_peers() -> list[Row]:
    if not shutil.which("Rscript"):
        sys.exit("The peers are missing. On Debian: apt-get install r-cran-nlme jags r-cran-rjags")
    cod = cod_panel()
    with tempfile.TemporaryDirectory() as scratch:
        return mixed_ladder(cod, Path(scratch)) + bayesian(cod, Path(scratch))
