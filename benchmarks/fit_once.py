"""python fit_once.py panel.csv fit.nc: a whole process that fits the final cod model."""

import sys

import pandas as pd

from gadid.config import load_config
from gadid.recruitment.bayes import fit_bayesian
from gadid.recruitment.model import Model

config = load_config()
model = Model(**config["models"][config["ladders"]["cod"]["final"]])
settings = config["priors"], config["sampler"], config["seed"]
fit_bayesian(pd.read_csv(sys.argv[1]), model, "cod", *settings).to_netcdf(
    sys.argv[2], engine="netcdf4"
)
