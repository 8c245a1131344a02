"""Simulated stocks whose true coefficients are known, for the tests and benchmarks/intervals.py."""

import numpy as np
import pandas as pd

from gadid.core.random_streams import red_noise

ALPHA = "temperature + I(temperature^2) + anomaly(x) + (anomaly(x) || stock) + depth"
BETA = "log(habitat)"
TRUE_ALPHA = {"temperature": 0.2, "I(temperature^2)": -0.03, "anomaly(x)": 0.25, "depth": -0.3}


def known_hierarchy(seed, stocks=15, years=35, phi=0.0, drift=0.0, shared=0.0, log_beta=None):
    """The table, and the truth by part and term.

    Beta's terms act on Ricker's slope or, under the curve that `log_beta` names, on log beta.
    Temperature and x have runs, and half of their variance is shared by all stocks.
    """
    rng = np.random.default_rng(seed)

    def swings():
        return (red_noise(rng, (years, stocks), 0.5).T + red_noise(rng, years, 0.5)) / np.sqrt(2)

    def by_stock(mean, sd):
        return rng.normal(mean, sd, (stocks, 1))

    temperature, x, depth = by_stock(6, 2) + 0.8 * swings(), swings(), by_stock(0, 1)
    log_habitat, anomaly = by_stock(11, 0.5), x - x.mean(axis=1, keepdims=True)
    ssb_t = 6e4 * np.exp(by_stock(0, 0.3) + 0.6 * red_noise(rng, (years, stocks), 0.7).T)
    columns = (temperature, temperature**2, anomaly, depth)
    y = by_stock(2, 0.5) + by_stock(0, 0.15) * anomaly
    y = y + sum(slope * values for slope, values in zip(TRUE_ALPHA.values(), columns, strict=True))
    if log_beta:
        crowding = ssb_t / np.exp(by_stock(0, 0.4) + log_habitat)
        y -= crowding if log_beta == "ricker" else np.log1p(crowding)
    else:
        y += (by_stock(-0.059, 0.003) + 0.004 * log_habitat) * ssb_t / 1e3
    y += rng.uniform(0.3, 0.7, (stocks, 1)) * red_noise(rng, (years, stocks), phi).T
    y += drift * rng.normal(size=y.shape).cumsum(axis=1) + shared * rng.normal(size=years)
    grids = {
        "stock": np.array([[f"s{k:03}"] for k in range(stocks)]),
        "year_class": 1980 + np.arange(years),
        "ssb_t": ssb_t,
        "recruits_thousands": ssb_t * np.exp(y),
        "temperature": temperature,
        "habitat": np.exp(log_habitat),
        "x": x,
        "depth": depth,
    }
    table = pd.DataFrame({k: np.broadcast_to(v, y.shape).ravel() for k, v in grids.items()})
    truth = {("alpha", term): value for term, value in TRUE_ALPHA.items()}
    return table, pd.Series(truth | {("beta", BETA): 1.0 if log_beta else 0.004})


def covered(fit, truth, level=0.9):
    found = fit.intervals(level).set_index(["part", "term"]).loc[truth.index]
    return truth.between(found.lower, found.upper)
