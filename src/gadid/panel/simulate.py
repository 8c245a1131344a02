"""Simulated panels with known truth, for the `example` dataset and for tests."""

import numpy as np
import pandas as pd

from gadid.core.columns import COLUMNS
from gadid.core.notes import SIMULATED
from gadid.core.random_streams import red_noise

# Published by Mantzouni et al. (2010): cod's optimum, and the warming behind their Table 3.
COD_OPTIMUM_C = 5.0
TABLE_3_WARMING_C = 3.0
# Assumed, where the papers give only a sign or a figure.
HADDOCK_ALPHA = 2.0
HADDOCK_SLOPE_PER_C = 0.1
BETA_T_PER_KM2 = {"cod": 2.0, "haddock": 1.0}
LOG_BETA_SPREAD = 0.5
SIGMA_RANGE = (0.4, 1.0)
TEMPERATURE_SD_C = 0.7
LOG_SSB_SD = 0.6


def example_truth(stocks: pd.DataFrame, published: pd.DataFrame, seed: int) -> pd.DataFrame:
    """Each stock's parameters. `alpha` and `slope` hold at its mean temperature.

    Cod take alpha from Table 3, and the curvature about 5 °C that best gives that table's changes.
    """
    rng = np.random.default_rng([seed, 0])
    table_3 = published.set_index("stock").reindex(stocks.stock).reset_index()
    cod = table_3.alpha_mean.notna()
    above = stocks.temperature_c - COD_OPTIMUM_C
    change = (table_3.alpha_mean * table_3.alpha_change_percent / 100)[cod]
    per_curvature = ((above + TABLE_3_WARMING_C) ** 2 - above**2)[cod]
    curvature = change @ per_curvature / (per_curvature @ per_curvature)
    habitat_km2 = table_3.habitat_km2.fillna(stocks.habitat_km2)
    scatter = rng.lognormal(0, LOG_BETA_SPREAD, len(stocks))
    return stocks.assign(
        habitat_km2=habitat_km2,
        alpha=table_3.alpha_mean.fillna(HADDOCK_ALPHA),
        slope=np.where(cod, 2 * curvature * above, HADDOCK_SLOPE_PER_C),
        curvature=np.where(cod, curvature, 0),
        beta_t=habitat_km2 * stocks.species.map(BETA_T_PER_KM2) * scatter,
        sigma=rng.uniform(*SIGMA_RANGE, len(stocks)),
    )


def simulate_panel(truth: pd.DataFrame, seed: int) -> pd.DataFrame:
    """Ricker recruitment for each row of `truth`, with SSB and temperature as red noise."""
    rng = np.random.default_rng([seed, 1])
    panels = []
    for stock in truth.to_dict("records"):
        years = np.arange(stock["first_year"], stock["last_year"] + 1)
        anomaly = TEMPERATURE_SD_C * red_noise(rng, len(years), 0.4)
        ssb_t = 0.7 * stock["beta_t"] * np.exp(LOG_SSB_SD * red_noise(rng, len(years), 0.8))
        alpha = stock["alpha"] + stock["slope"] * anomaly + stock["curvature"] * anomaly**2
        y = rng.normal(alpha - ssb_t / stock["beta_t"], stock["sigma"])
        series = {
            "year_class": years,
            "ssb_t": ssb_t,
            "recruits_thousands": ssb_t * np.exp(y) / stock["spr0_kg"],
            "temperature_c": stock["temperature_c"] + anomaly,
        }
        panels.append(pd.DataFrame(stock | series).filter([*COLUMNS, "name", "region"]))
    panel = pd.concat(panels, ignore_index=True)
    panel.attrs["note"] = SIMULATED
    return panel
