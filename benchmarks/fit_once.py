"""python fit_once.py panel.csv fit.nc: the workflow's job that fits the final cod model.

It runs that job's own script in a new process, as a cluster does. The log is beside the fit.
"""

import runpy
import sys
from pathlib import Path
from types import SimpleNamespace

from gadid.runner.config import load_config

SCRIPT = Path(__file__).parents[1] / "scripts" / "fit_bayesian.py"

panel, fit = sys.argv[1:]
config = load_config()
final = config["ladders"]["cod"]["final"]
settings = {key: config[key] for key in ("priors", "sampler", "seed")}
rule = SimpleNamespace(
    input={"panel": panel},
    output={"fit": fit},
    log=[Path(fit).with_suffix(".log")],
    params=SimpleNamespace(model=config["models"][final], **settings),
    wildcards=SimpleNamespace(species="cod", model=final),
    threads=1,
)
runpy.run_path(str(SCRIPT), {"snakemake": rule}, "__main__")
