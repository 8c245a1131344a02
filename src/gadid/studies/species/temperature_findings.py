"""The key figures of the tests of temperature, for the scorecard and the report."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.estimates import Finding, findings_table, triple
from gadid.models.bayes.posterior import Posterior
from gadid.models.mixed.surrogate_test import SURROGATES
from gadid.studies.species.temperature_error import PANEL
from gadid.studies.species.temperature_test import WARM_C


def temperature_findings(
    tests: pd.DataFrame,
    slopes: pd.DataFrame,
    error: pd.DataFrame | None = None,
    held_out: pd.DataFrame | None = None,
    fit: xr.DataTree | None = None,
) -> pd.DataFrame:
    """`fit` is the Bayesian twin of the headline's mixed model."""
    tests = tests.dropna(subset="ratio")
    found: dict[str, Any] = {
        f"p_surrogate:{row.model}": _p_value(row.p_surrogate) for row in tests.itertuples()
    }
    for _, headline in tests[tests.is_headline].iterrows():
        found |= _of_test("headline", headline)
        for _, mix in () if error is None else error[error.temperature == PANEL].iterrows():
            found["slope_kept"] = triple(mix, "slope_kept")
            found["warm_slope_without_error"] = headline.warm_slope / mix.slope_kept
    for _, row in slopes.iterrows():
        part = row.part.replace(" ", "_")
        found[f"{part}_slope"] = triple(row, "slope")
        found[f"{part}_detectable_slope"] = row.detectable_slope
    for _, row in () if held_out is None else held_out.dropna(subset="ratio").iterrows():
        found |= _of_test("held_out", row)
    if fit is not None:
        below, above = Posterior.of(fit).species_alpha(WARM_C + np.array([-0.5, 0.5])).T
        found["bayesian_warm_slope"] = above - below
    return findings_table(found)


def _of_test(name: str, row: pd.Series) -> dict[str, Any]:
    return {
        f"{name}_n": row.n,
        f"{name}_df": row.df,
        f"{name}_p_surrogate": _p_value(row.p_surrogate),
        f"{name}_warm_slope": triple(row, "warm_slope"),
        f"{name}_extrapolated": row.extrapolated,
    }


def _p_value(share: float) -> Finding:
    return Finding(share, mc_error=np.sqrt(share * (1 - share) / SURROGATES))
