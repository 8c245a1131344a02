"""A simulated stock at age, and its equilibrium, written out apart from the library's own."""

import warnings

import numpy as np
import pandas as pd
from helpers import CURVES
from scipy.optimize import brentq

import gadid
from gadid.core.random_streams import red_noise

M, SELECTION = 0.25, np.array([0.1, 0.5, 0.9, 1.1, 1.0, 1.0])
WEIGHT_KG = np.array([0.2, 0.5, 1.0, 1.6, 2.2, 3.0])
MATURITY = np.array([0, 0.3, 0.8, 1, 1, 1])
LANDED = np.array([0.2, 0.7, 1, 1, 1, 1])
# Selection is 1 on average over the third to fifth ages.
QUICK = {"fbar": (3, 5), "draws": 100, "f_grid": "0:1.6:0.1"}


def at_age(
    curve="ricker", years=40, seed=0, sigma=0.4, slope=0.0, first_age=1, early=0.0, plus_group=True
):
    """F rises and falls. `early` is the share of F and M that comes before spawning."""
    rng, rows = np.random.default_rng(seed), []
    temperature_c = 8 + 0.02 * np.arange(years) + 0.6 * red_noise(rng, years, 0.3)
    factors = np.exp(sigma * rng.standard_normal(years) + slope * (temperature_c - 8))
    numbers, spawned = 4e4 * np.exp(-0.8 * np.arange(6)), [3e4] * first_age
    for year in range(years):
        f = (0.9 - 0.7 * np.cos(5 * year / years)) * SELECTION
        ssb = numbers * np.exp(-early * (f + M)) @ (WEIGHT_KG * MATURITY)
        spawned.append(CURVES[curve](ssb) * factors[year])
        numbers[0] = spawned.pop(0)
        caught = numbers * f / (f + M) * (1 - np.exp(-f - M))
        columns = {"year": 1980 + year, "age": first_age + np.arange(6), "numbers": numbers}
        columns |= {"f": f, "m": M, "maturity": MATURITY, "stock_weight": WEIGHT_KG}
        columns |= {"catch_weight": 1.1 * WEIGHT_KG, "landings_weight": 1.2 * WEIGHT_KG}
        columns |= {"catch_numbers": caught, "landings_numbers": caught * LANDED}
        rows.append(pd.DataFrame(columns).assign(temperature=temperature_c[year]))
        alive = numbers * np.exp(-f - M)
        numbers = np.array([0, *alive[:-2], alive[-2] + alive[-1] * plus_group])
    table = pd.concat(rows, ignore_index=True)
    table = table.assign(f_before_spawning=early, m_before_spawning=early) if early else table
    return table if slope else table.drop(columns="temperature")


def for_each_recruit(f, early=0.0, plus_group=True):
    """SSB and landings in kg, by following one cohort until it is gone."""
    alive, ssb, landings = 1.0, 0.0, 0.0
    for age in np.minimum(range(300 if plus_group else 6), 5):
        z = f * SELECTION[age] + M
        ssb += alive * np.exp(-early * z) * WEIGHT_KG[age] * MATURITY[age]
        landings += alive * (1 - M / z) * (1 - np.exp(-z)) * LANDED[age] * 1.2 * WEIGHT_KG[age]
        alive *= np.exp(-z)
    return ssb, landings


def equilibrium(curve, f, factor=1.0, **options):
    """SSB and landings in tonnes, where recruits replace their parents."""
    spr, ypr = for_each_recruit(f, **options)
    if factor * CURVES[curve](1e-6) * spr <= 1e-6:
        return 0.0, 0.0
    ssb = brentq(lambda s: factor * CURVES[curve](s) * spr - s, 1e-6, 1e8)
    return ssb, ssb / spr * ypr


def advised(table, **settings):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gadid.GadidWarning)
        return gadid.advise(table, **QUICK | settings)
