"""The Barents Sea study's key figures."""

from typing import Any

import numpy as np
import pandas as pd

from gadid.core.estimates import findings_table, triple


def findings(
    biomass: pd.DataFrame, parameters: pd.DataFrame, gams: pd.DataFrame, response: pd.DataFrame
) -> pd.DataFrame:
    """A parameter that is fixed, or mostly prior, is left out: its claim is then not testable."""
    found: dict[str, Any] = {"first_year": biomass.year.min(), "last_year": biomass.year.max()}
    for _, row in parameters[parameters.status == "estimated"].iterrows():
        age = "" if pd.isna(row.age) else f":{row.age:.0f}"
        found[f"{row.species}_{row.parameter}{age}"] = triple(row)
    found["mostly_prior"] = (parameters.status == "mostly prior").sum()
    if "official_ssb_t" in biomass:
        for species, rows in biomass.dropna().groupby("species"):
            found[f"{species}_correlation"] = np.log(rows.ssb_t).corr(np.log(rows.official_ssb_t))
            found[f"{species}_median_ratio"] = (rows.ssb_t / rows.official_ssb_t).median()
    for row in gams.itertuples():
        found[f"deviance_{row.covariate}:{row.age}"] = row.deviance_percent
        found[f"trend_{row.covariate}:{row.age}"] = row.trend
    found["hardest"] = response.multiplier.max()
    for _, row in response[response.multiplier == found["hardest"]].iterrows():
        for name in ("ssb_ratio", "abundance_ratio", "variability_ratio"):
            found[f"{row.species}_{name}"] = triple(row, name)
    return findings_table(found)
