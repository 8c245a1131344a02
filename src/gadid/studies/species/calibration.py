"""How often each test of temperature finds an effect where there is none.

The stocks, their SSB and their temperatures are the real ones. Only recruitment is simulated, so
the check does not rest on the surrogates that it checks.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from gadid.core import intervals
from gadid.core.notes import SIMULATED
from gadid.core.random_streams import red_noise, stream
from gadid.models.description import Model
from gadid.models.mixed.design import MixedFit, design
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.mixed.surrogate_test import LEVEL
from gadid.models.observations import select_rows
from gadid.studies.species.temperature_test import TemperatureTest, without_temperature

# The autocorrelation of the years that a region shares, and the SD of swings that all stocks share.
# The second null has what the reference model lacks, as real seas may.
NULLS = {"as_fitted": (0.0, 0.0), "ocean_wide": (0.7, 0.25)}


def calibration_table(
    panel: pd.DataFrame, models: Mapping[str, Mapping[str, Any]], null: str, sets: int, seed: int
) -> pd.DataFrame:
    """The share of `sets` of simulated recruits in which each test rejects at the 5% level.

    The last of `models` is the reference. Its fit with no temperature makes the recruits.
    """
    described = {name: Model(**terms) for name, terms in models.items()}
    truth = fit_mixed(select_rows(panel, without_temperature(list(described.values())[-1])))
    records = []
    for number in range(sets):
        rng = stream(seed, "calibration", null, number)
        simulated = null_panel(truth, *NULLS[null], rng)
        for name, model in described.items():
            test = TemperatureTest(simulated, model, int(rng.integers(2**31)))
            nominal = chdtrc(test.df, test.ratio)
            records += [(name, "nominal", nominal), (name, "surrogate", test.surrogates.p_value)]
    p_values = pd.DataFrame(records, columns=["model", "test", "p_value"])
    table = pd.DataFrame(
        [
            (null, *key, sets, *intervals.share(own.p_value <= LEVEL)[:3])
            for key, own in p_values.groupby(["model", "test"], sort=False)
        ],
        columns=["null", "model", "test", "sets", "rejected", "rejected_lower", "rejected_upper"],
    )
    table.attrs["note"] = f"{SIMULATED}: recruits with no effect of temperature"
    return table


def null_panel(
    fit: MixedFit, year_phi: float, ocean_sd: float, rng: np.random.Generator
) -> pd.DataFrame:
    """The fit's rows, with new recruits about each stock's own fitted curve."""
    rows, columns = fit.rows, pd.DataFrame(design(fit.rows))
    effects = columns[fit.random.columns].to_numpy() * fit.random.to_numpy()[rows.index]
    y = columns.to_numpy() @ fit.fixed.to_numpy() + effects.sum(axis=1)
    year = rows.table.year_class.to_numpy(int) - rows.table.year_class.min()
    shape = year.max() + 1, len(rows.stocks)
    residuals = red_noise(rng, shape, fit.serial.get("phi", 0.0)) * fit.sigma
    walks = fit.serial.get("drift", 0.0) * rng.standard_normal(shape).cumsum(axis=0)
    walks -= walks[year[rows.first], range(len(rows.stocks))]
    y += (residuals + walks)[year, rows.index]
    if rows.model.shared_years:
        y += fit.serial["year"] * red_noise(rng, shape, year_phi)[year, rows.region]
    y += ocean_sd * red_noise(rng, shape[0], year_phi)[year]
    recruits = rows.table.recruits_thousands * np.exp(y - rows.y)
    return rows.table.drop(columns="y").assign(recruits_thousands=recruits)
