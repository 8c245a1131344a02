"""Does warming help at the cold end of a species' range, and hurt at the warm end?

Each stock's slope of log recruits on temperature comes from its own Ricker curve. Then

    slope_i = mean + gradient·(T_i − its species' mean T) + species + region + own effect + error_i

The null shifts each stock's temperatures round its years, which keeps their autocorrelation.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import ndtri

from gadid.core.estimates import estimate_columns, findings_table, triple
from gadid.core.notes import NOT_CONVERGED
from gadid.core.random_streams import stream
from gadid.core.stored_fits import posterior_table
from gadid.models.nested import fit_nested
from gadid.models.single.covariates import p_value
from gadid.models.single.curve_fit import CurveFit
from gadid.studies.world.screening import series_of

SLOPE, LEVEL = "slope:temperature", 0.05
# As shares of a series' length, which is 20 years or more.
SHIFTS = np.linspace(0.2, 0.8, 8)
NULL_SETS = 199
JACKKNIFE, Z_95 = "mixed, with a jackknife over regions", ndtri(0.975)
TERMS = ("mean_slope", "gradient")
# Of the normal priors on those terms, and the half-normal ones on the spreads.
PRIOR_SD = 0.5


def shifted_slopes(panel: pd.DataFrame) -> pd.DataFrame:
    """Each stock's slope with AR(1), and its tests. At `shift` 0 its temperatures are real."""
    records = []
    for stock, rows in panel.groupby("stock"):
        about = rows.iloc[0][["name", "species", "region"]].to_dict()
        about |= {"stock": stock, "n": len(rows), "temperature_c": rows.temperature_c.mean()}
        for shift, share in enumerate([0, *SHIFTS]):
            series = series_of(
                rows, np.roll(rows.temperature_c.to_numpy(), round(share * len(rows)))
            )
            plain, fit = (CurveFit(series, "ricker", ar1) for ar1 in (False, True))
            slope = {"slope": fit.estimates[SLOPE], "error": fit.standard_error(SLOPE)}
            tests = {
                "p_ar1": p_value(fit, series.terms),
                "p_independent": p_value(plain, series.terms),
            }
            records.append(about | {"shift": shift} | slope | tests)
    table = pd.DataFrame(records)
    by_species = table.groupby("species")
    return table.assign(
        above_species_c=table.temperature_c - by_species.temperature_c.transform("mean"),
        stocks_of_species=by_species.stock.transform("nunique"),
    )


def slope_table(slopes: pd.DataFrame) -> pd.DataFrame:
    table = slopes[slopes["shift"] == 0].drop(columns="shift")
    return table[["stock", *table.columns.drop("stock")]].reset_index(drop=True)


def null_table(slopes: pd.DataFrame, seed: int) -> pd.DataFrame:
    """The statistics of the real temperatures (`set` 0), and of sets of shifted ones.

    The stocks of one region take the same shift, since they share their warm years.
    """
    region, regions = pd.factorize(slopes.region)
    picks = stream(seed, "shifted temperatures").integers(
        1, len(SHIFTS) + 1, (NULL_SETS + 1, len(regions))
    )
    picks[0] = 0
    table = pd.DataFrame([_statistics(slopes[slopes["shift"] == pick[region]]) for pick in picks])
    if not table.converged.all():
        table.attrs["note"] = f"{NOT_CONVERGED}: a mixed model of the stocks' slopes"
    return table.reset_index(names="set")


def without_each_region(slopes: pd.DataFrame) -> pd.DataFrame:
    """The mixed model's terms, when each region is left out in turn."""
    real = slope_table(slopes)
    counts = real.groupby("region").size().rename("stocks").reset_index()
    table = pd.DataFrame([_statistics(real[real.region != name]) for name in counts.region])
    return counts.join(table[[*TERMS, "converged"]])


def _design(slopes: pd.DataFrame) -> np.ndarray:
    return np.column_stack([np.ones(len(slopes)), slopes.above_species_c])


def _statistics(slopes: pd.DataFrame) -> dict[str, float]:
    fit = fit_nested(
        slopes.slope.to_numpy(),
        slopes.error.to_numpy(),
        _design(slopes),
        [slopes.species, slopes.region],
    )
    errors = np.sqrt(np.diag(fit.covariance))
    return {
        "share_with_effect_independent": (slopes.p_independent < LEVEL).mean(),
        "share_with_effect_ar1": (slopes.p_ar1 < LEVEL).mean(),
        **dict(zip(TERMS, fit.coefficients, strict=True)),
        **{f"{term}_error": error for term, error in zip(TERMS, errors, strict=True)},
        "converged": fit.converged,
    }


def fit_gradient(
    slopes: pd.DataFrame, sampler: Mapping[str, Any], seed: int, cores: int = 1
) -> xr.DataTree:
    """The same model in PyMC, with each stock's own effect integrated out."""
    from gadid.models.bayes.libraries import pm
    from gadid.models.bayes.sampling import sample

    real = slope_table(slopes)
    with pm.Model(check_bounds=False) as model:
        mean, gradient = (pm.Normal(term, 0, PRIOR_SD) for term in TERMS)
        expected = mean + gradient * real.above_species_c.to_numpy()
        for level in ("species", "region"):
            group, names = pd.factorize(real[level])
            spread = pm.HalfNormal(f"{level}_sd", PRIOR_SD)
            expected += spread * pm.Normal(f"_{level}", shape=len(names))[group]
        stock_sd = pm.HalfNormal("stock_sd", PRIOR_SD)
        scatter = (stock_sd**2 + real.error.to_numpy() ** 2) ** 0.5
        pm.Normal("slope", expected, scatter, observed=real.slope.to_numpy())
    return sample(model, "warming/gradient", sampler, seed, cores, backend="jax")


def gradient_table(null: pd.DataFrame, fit: xr.DataTree, without: pd.DataFrame) -> pd.DataFrame:
    """Each statistic beside the median and 95% range of the shifted sets.

    The models take the stocks' errors as independent, but a region's stocks share their warm and
    their good years. The jackknife over regions allows for that, so its interval is the one quoted.
    """
    real, records = null.iloc[0], []
    for name in ("share_with_effect_independent", "share_with_effect_ar1", *TERMS):
        errors = {"each stock alone": np.nan}
        if name in TERMS:
            jackknife = np.sqrt((len(without) - 1) * without[name].var(ddof=0))
            errors = {"mixed": real[f"{name}_error"], JACKKNIFE: jackknife}
        shifted = estimate_columns("shifted", null[name].to_numpy()[1:])
        for method, error in errors.items():
            ends = {"lower": real[name] - Z_95 * error, "upper": real[name] + Z_95 * error}
            records.append(
                {"quantity": name, "method": method, "estimate": real[name]} | ends | shifted
            )
    posterior = posterior_table(fit).rename(columns={"parameter": "quantity"})
    return pd.concat(
        [pd.DataFrame(records), posterior.assign(method="Bayesian")], ignore_index=True
    )


def findings(gradient: pd.DataFrame, slopes: pd.DataFrame, screened: pd.DataFrame) -> pd.DataFrame:
    compared = slopes[slopes.stocks_of_species > 1]
    found: dict[str, Any] = {
        "stocks": len(slopes),
        "species": slopes.species.nunique(),
        "screened": len(screened),
        "compared_stocks": len(compared),
        "compared_species": compared.species.nunique(),
    }
    for _, row in gradient.iterrows():
        if row.method in ("mixed", "Bayesian"):
            found[f"{row.method.lower()}:{row.quantity}"] = triple(row)
        else:
            found[row.quantity], found[f"shifted:{row.quantity}"] = (
                triple(row),
                triple(row, "shifted"),
            )
    return findings_table(found)
