"""`gadid predict`: advice from a stored fit, with no refit. docs/stored-fits.md has examples.

Every table has a `note` column if the fit carries any caveat, such as simulated data.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from gadid.advice import replacement_units
from gadid.core.errors import GadidError
from gadid.core.netcdf_files import load_tree
from gadid.forecast import from_fit
from gadid.settings.prediction import PredictionGroup
from gadid.settings.values import as_list


def load_fit(path: str | Path) -> xr.DataTree:
    """Open a fit such as results/paper/cod/fits/BR3.HQ.TAQ.RS.nc."""
    fit = _load(path)
    if "model" not in fit.attrs:
        raise GadidError(
            f"{path} is not a stock-recruit fit. Give one from a species' fits folder."
        )
    return fit


def inference_data(fit: xr.DataTree | str | Path) -> Any:
    """Any stored Bayesian fit, or its path, as ArviZ's InferenceData.

    That of a hierarchy has each year class's log-likelihood too, for `az.loo`.
    """
    from gadid.models.bayes import for_arviz

    tree = fit if isinstance(fit, xr.DataTree) else _load(fit)
    if "posterior" not in tree.children:
        raise GadidError("That file has no posterior. Give one from a study's fits folder.")
    return for_arviz.inference_data(tree)


def reference_points(fit: xr.DataTree, warming_c: float = PredictionGroup.warming) -> pd.DataFrame:
    """Steepness, S_MSY, harvest rate and the risk of no replacement, now and after warming."""
    return _noted(replacement_units.reference_points(fit, warming_c), fit)


def recruitment(
    fit: xr.DataTree,
    years: int | None = None,
    stock: str | Sequence[str] | None = None,
    ssb_t: float | Sequence[float] | None = None,
    temperature_c: float | Sequence[float] | None = None,
) -> pd.DataFrame:
    """Recruits of the next year classes, by default at the last SSB and present temperature.

    `stock` may list several. A list of `ssb_t` or `temperature_c` has a value for each year class
    in turn. `years` is how many there are: by default the length of such a list, or else 3.

    `attrs["notice"]` says if `gadid.forecast_recruits` is likely to do better.
    """
    if years is None:
        lists = [as_list(one) for one in (ssb_t, temperature_c) if pd.api.types.is_list_like(one)]
        years = max(map(len, lists), default=PredictionGroup.years)
    table = _noted(from_fit.recruitment(fit, years, stock, ssb_t, temperature_c), fit)
    table.attrs["notice"] = from_fit.better_forecast(fit, None)
    return table


def new_stock(
    fit: xr.DataTree, temperature_c: float | None = None, habitat_km2: float | None = None
) -> pd.DataFrame:
    """A predictive prior for a stock with no series, from its mean temperature and habitat area."""
    from gadid.advice import new_stock as prior

    return _noted(prior.new_stock(fit, temperature_c, habitat_km2), fit)


def _load(path: str | Path) -> xr.DataTree:
    try:
        return load_tree(Path(path).expanduser())
    except (OSError, ValueError):
        raise GadidError(
            f"{path} is not a netCDF file. Give one from a species' fits folder."
        ) from None


def _noted(table: pd.DataFrame, fit: xr.DataTree) -> pd.DataFrame:
    return table.assign(note=fit.attrs["note"]) if fit.attrs.get("note") else table
