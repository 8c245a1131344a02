"""python fit_once.py panel.csv fit.nc: the workflow's job that fits the final cod model.

It runs that job's own script in a new process, as a cluster does. The log is beside the fit.
"""

import runpy
import sys
from collections.abc import Iterator
from pathlib import Path

from gadid.runner.config import load_config

SCRIPT = Path(__file__).parents[1] / "scripts" / "fit_bayesian.py"


class Named(dict):
    """Stands in for Snakemake's named lists, so that Snakemake's own start is not timed."""

    def __getattr__(self, name: str) -> object:
        return self[name]

    def __iter__(self) -> Iterator[object]:
        return iter(self.values())


panel, fit = sys.argv[1:]
config = load_config()
final = config["ladders"]["cod"]["final"]
settings = {key: config[key] for key in ("priors", "sampler", "seed")}
rule = Named(
    input=Named(panel=panel),
    output=Named(fit=fit),
    log=[Path(fit).with_suffix(".log")],
    params=Named(model=config["models"][final], **settings),
    wildcards=Named(species="cod", model=final),
    threads=1,
)
runpy.run_path(str(SCRIPT), {"snakemake": rule}, "__main__")
