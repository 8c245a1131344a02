"""python fit_once.py panel.csv fit.nc: a whole process that fits the final cod model."""

import sys

from gadid.runner.caches import use_run_caches

use_run_caches()

import pandas as pd

from gadid.models.bayes.hierarchy import fit_bayesian
from gadid.models.description import Model
from gadid.runner.config import load_config

config = load_config()
model = Model(**config["models"][config["ladders"]["cod"]["final"]])
settings = config["priors"], config["sampler"], config["seed"]
fit_bayesian(pd.read_csv(sys.argv[1]), model, "cod", *settings).to_netcdf(
    sys.argv[2], engine="netcdf4"
)
