"""Stored Bayesian fits: their format, draws, intervals and diagnostics."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.errors import GadidError

FORMAT_VERSION = 1
# A fit of a formula also has the group `formula_data`. Any other is still written as version 1.
WITH_FORMULAS = 2
DIAGNOSTICS = ["fit", "max_rhat", "min_ess_bulk", "min_ess_tail", "divergences", "draws"]


def draws_of(fit: xr.DataTree) -> dict[str, np.ndarray]:
    """Each posterior variable, with its chains joined along the first axis."""
    version = fit.attrs.get("format_version")
    if version not in (FORMAT_VERSION, WITH_FORMULAS):
        raise GadidError(
            f"This fit has format version {version}, and this gadid reads up to "
            f"{WITH_FORMULAS}. "
            "Use a fit that gadid stored, or upgrade gadid."
        )
    return joined(fit["posterior"].to_dataset())


def joined(posterior: xr.Dataset) -> dict[str, np.ndarray]:
    count = posterior.sizes["chain"] * posterior.sizes["draw"]
    return {
        str(name): values.to_numpy().reshape(count, *values.shape[2:])
        for name, values in posterior.items()
    }


def interval(draws: np.ndarray) -> dict[str, np.ndarray]:
    """The median and the central 95% interval, over the first axis."""
    quantiles = np.quantile(draws, [0.5, 0.025, 0.975], axis=0)
    return dict(zip(["estimate", "lower", "upper"], quantiles, strict=True))


def diagnostics_table(fits: Sequence[xr.DataTree]) -> pd.DataFrame:
    """A row for each fit."""
    table = pd.DataFrame(
        [fit.attrs for fit in fits], columns=[*DIAGNOSTICS, "converged", "attempts"]
    )
    return table.astype({"converged": bool})


def posterior_table(fit: xr.DataTree) -> pd.DataFrame:
    """The median and interval of each parameter of a fit that has only scalars."""
    return pd.DataFrame([{"parameter": name, **interval(v)} for name, v in draws_of(fit).items()])
