"""Keep a hierarchy's rows and description in its stored fit, and take them out again."""

import json
from dataclasses import asdict

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.columns import COLUMNS
from gadid.core.stored_fits import WITH_FORMULAS
from gadid.models.description import Model
from gadid.models.formulas.columns import source_of
from gadid.models.observations import Rows, covariate_column

STORED_COLUMNS = [*COLUMNS, "name", "previous_y"]


def with_rows(fit: xr.DataTree, rows: Rows) -> xr.DataTree:
    """Store the data and the model's description with the draws."""
    model, described = rows.model, asdict(rows.model)
    constant = rows.table.filter([*STORED_COLUMNS, *["region"] * model.shared_years])
    fit["observed_data"] = xr.Dataset({"y": ("row", rows.y)})
    fit["constant_data"] = _as_dataset(constant.rename(columns={"stock": "row_stock"}), "row")
    if model.covariates:
        fit["constant_data/covariates"] = xr.DataArray(rows.covariates, dims=("row", "covariate"))
        fit["posterior"] = _covariates_by_name(fit["posterior"].to_dataset(), model)
    if model.has_formula:
        fit["formula_data"] = _formula_data(rows)
        fit.attrs["format_version"] = WITH_FORMULAS
    else:
        del described["alpha"], described["beta"]
    fit.attrs["model"] = json.dumps(described)
    return fit


def rows_of(fit: xr.DataTree) -> Rows:
    model, constant = Model(**json.loads(fit.attrs["model"])), fit["constant_data"].to_dataset()
    table = constant.drop_dims("covariate", errors="ignore").to_dataframe()
    table = table.reset_index(drop=True).rename(columns={"row_stock": "stock"})
    table["y"] = fit["observed_data"]["y"].to_numpy()
    for position, name in enumerate(model.covariates):
        table[covariate_column(name)] = constant["covariates"][:, position].to_numpy()
    history = None
    if model.has_formula:
        stored = fit["formula_data"].to_dataset()
        names = json.loads(stored.attrs["names"])
        history = pd.DataFrame({n: stored[f"column_{k}"] for k, n in enumerate(names)})
        history = history.replace("", None)
        others = history.columns.difference(table.columns)
        table = table.merge(history[["stock", "year_class", *others]], how="left")
    return Rows(table, model, history)


def _as_dataset(table: pd.DataFrame, dimension: str) -> xr.Dataset:
    return xr.Dataset({key: (dimension, np.asarray(x.tolist())) for key, x in table.items()})


def _formula_data(rows: Rows) -> xr.Dataset:
    """The columns that the formulas name, in every year. netCDF would not take all their names."""
    known = rows.table if rows.history is None else rows.history
    sources = (source_of(name, known) for name in rows.model.own_formula.variables)
    table = known[list(dict.fromkeys(["stock", "year_class", *filter(None, sources)]))]
    table = table.fillna(dict.fromkeys(table.select_dtypes(exclude="number"), ""))
    numbered = table.set_axis([f"column_{k}" for k in range(table.shape[1])], axis=1)
    return _as_dataset(numbered, "year").assign_attrs(names=json.dumps(list(table)))


def _covariates_by_name(posterior: xr.Dataset, model: Model) -> xr.Dataset:
    """The terms of the key `covariates` are stored apart from alpha's others."""
    names = {covariate_column(name): name for name in model.covariates}

    def of_covariates(variable: str, dimension: str) -> xr.DataArray:
        own = posterior[variable].sel({dimension: list(names)}).rename({dimension: "covariate"})
        return own.assign_coords(covariate=list(names.values()))

    apart = {"covariate_slope": of_covariates("alpha_mean", "term")}
    if model.random_covariates:
        apart["covariate_spread"] = of_covariates("alpha_spread", "random_term")
        apart["covariate_departure"] = of_covariates("alpha", "term") - apart["covariate_slope"]
    rest = posterior.drop_sel(term=list(names), random_term=list(names), errors="ignore")
    return rest.assign(apart)


def covariates_as_terms(draws: dict[str, np.ndarray], rows: Rows) -> dict[str, np.ndarray]:
    at, slopes = (
        [len(rows.model.alpha_terms)] * len(rows.model.covariates),
        draws["covariate_slope"],
    )
    own = slopes[:, None] + draws.get("covariate_departure", np.zeros((len(rows.stocks), 1)))
    joined = {"alpha_mean": slopes, "alpha": own, "alpha_spread": draws.get("covariate_spread")}
    return draws | {
        name: np.insert(draws[name], at, values, axis=-1)
        for name, values in joined.items()
        if values is not None
    }
