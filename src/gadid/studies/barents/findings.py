"""The Barents Sea study's key figures."""

from typing import Any

import numpy as np
import pandas as pd

from gadid.core import intervals
from gadid.core.estimates import findings_table, sampled, triple
from gadid.studies.barents.hindcast import MOST_EXTRAPOLATED

RATIOS = ("ssb_ratio", "abundance_ratio", "variability_ratio")
# The paper's inter-cohort covariate cannot be rebuilt from its text: see `gams.gam_points`.
STAND_IN = "cod_density"


def findings(
    biomass: pd.DataFrame, parameters: pd.DataFrame, gams: pd.DataFrame, response: pd.DataFrame
) -> pd.DataFrame:
    """A parameter that is fixed, or mostly prior, is left out: its claim is then not testable."""
    found: dict[str, Any] = {"first_year": biomass.year.min(), "last_year": biomass.year.max()}
    for _, row in parameters[parameters.status == "estimated"].iterrows():
        age = "" if pd.isna(row.age) else f":{row.age:.0f}"
        found[f"{row.species}_{row.parameter}{age}"] = sampled(row)
    found["mostly_prior"] = (parameters.status == "mostly prior").sum()
    if "official_ssb_t" in biomass:
        for species, rows in biomass.dropna().groupby("species"):
            found[f"{species}_correlation"] = np.log(rows.ssb_t).corr(np.log(rows.official_ssb_t))
            found[f"{species}_median_ratio"] = (rows.ssb_t / rows.official_ssb_t).median()
    return findings_table(found | _of_gams(gams) | _of_hindcast(response))


def _of_gams(gams: pd.DataFrame) -> dict[str, Any]:
    """The stand-in's keys have no estimate, so that no claim is judged on it."""
    found: dict[str, Any] = {}
    ends = [f"{name}_{end}" for name in ("deviance_percent", "trend") for end in ("lower", "upper")]
    for _, row in gams.reindex(columns=gams.columns.union(ends)).iterrows():
        found[f"deviance_{row.covariate}:{row.age}"] = triple(row, "deviance_percent")
        found[f"trend_{row.covariate}:{row.age}"] = triple(row, "trend")
    for covariate, own in gams.groupby("covariate") if "published_percent" in gams else ():
        by_age = intervals.correlation(own.deviance_percent, own.published_percent)
        found[f"deviance_{covariate}_as_published"] = by_age
    return {key: np.nan if STAND_IN in key else value for key, value in found.items()}


def _of_hindcast(response: pd.DataFrame) -> dict[str, Any]:
    """At the `hardest` fishing, and at the hardest that keeps cod `inside` the data."""
    hardest = response[response.multiplier == response.multiplier.max()]
    inside = response[
        (response.multiplier > 1) & (response.extrapolated_share <= MOST_EXTRAPOLATED)
    ]
    inside = inside[inside.multiplier == inside.multiplier.max()]
    found: dict[str, Any] = {}
    for name, prefix, rows in [("hardest", "", hardest), ("inside", "inside_", inside)]:
        for _, row in rows.iterrows():
            found |= {name: row.multiplier, f"{name}_extrapolated": row.extrapolated_share}
            found |= {f"{prefix}{row.species}_{ratio}": sampled(row, ratio) for ratio in RATIOS}
    return found
