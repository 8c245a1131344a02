"""Does warming help at the cold end of a species' range, and hurt at the warm end?

Each stock's slope of log recruits on temperature comes from its own Ricker curve. Then

    slope_i = mean + gradient·(T_i − its species' mean T) + species effect + own effect + error_i

The null shifts each stock's temperatures round its years, which keeps their autocorrelation.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import ndtri

from gadid.core.estimates import findings_table, triple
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


def without_each_species(slopes: pd.DataFrame) -> pd.DataFrame:
    """The gradient, when each species that informs it is left out in turn."""
    real = slope_table(slopes)
    compared = real[real.stocks_of_species > 1].groupby("species").size().rename("stocks")
    table = pd.DataFrame([_statistics(real[real.species != name]) for name in compared.index])
    reach = ndtri(0.975) * table.gradient_error
    return compared.reset_index().assign(
        gradient=table.gradient,
        gradient_lower=table.gradient - reach,
        gradient_upper=table.gradient + reach,
        converged=table.converged,
    )


def _design(slopes: pd.DataFrame) -> np.ndarray:
    return np.column_stack([np.ones(len(slopes)), slopes.above_species_c])


def _statistics(slopes: pd.DataFrame) -> dict[str, float]:
    fit = fit_nested(
        slopes.slope.to_numpy(), slopes.error.to_numpy(), _design(slopes), [slopes.species]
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
    import pymc as pm

    from gadid.models.bayes.sampling import sample

    real = slope_table(slopes)
    species, names = pd.factorize(real.species)
    with pm.Model(check_bounds=False) as model:
        mean, gradient = (pm.Normal(term, 0, PRIOR_SD) for term in TERMS)
        species_sd, stock_sd = (
            pm.HalfNormal(name, PRIOR_SD) for name in ("species_sd", "stock_sd")
        )
        effects = species_sd * pm.Normal("_species", shape=len(names))
        expected = mean + gradient * real.above_species_c.to_numpy() + effects[species]
        scatter = (stock_sd**2 + real.error.to_numpy() ** 2) ** 0.5
        pm.Normal("slope", expected, scatter, observed=real.slope.to_numpy())
    return sample(model, "warming/gradient", sampler, seed, cores, backend="jax")


def gradient_table(null: pd.DataFrame, fit: xr.DataTree) -> pd.DataFrame:
    """Each statistic beside the 95% range of the shifted sets, with a two-sided p-value."""
    real, shifted, records = null.iloc[0], null[1:], []
    for name in ("share_with_effect_independent", "share_with_effect_ar1", *TERMS):
        reach = ndtri(0.975) * real.get(f"{name}_error", np.nan)
        as_far = (
            (shifted[name] - shifted[name].mean()).abs() >= abs(real[name] - shifted[name].mean())
        ).sum()
        records.append(
            {"quantity": name, "method": "mixed" if name in TERMS else "each stock alone"}
            | {"estimate": real[name], "lower": real[name] - reach, "upper": real[name] + reach}
            | dict(
                zip(
                    ("shifted", "shifted_lower", "shifted_upper"),
                    shifted[name].quantile([0.5, 0.025, 0.975]),
                    strict=True,
                )
            )
            | {"p_shifted": (as_far + 1) / len(null)}
        )
    posterior = posterior_table(fit).rename(columns={"parameter": "quantity"})
    return pd.concat(
        [pd.DataFrame(records), posterior.assign(method="Bayesian")], ignore_index=True
    )


def findings(
    gradient: pd.DataFrame, slopes: pd.DataFrame, screened: pd.DataFrame, without: pd.DataFrame
) -> pd.DataFrame:
    compared = slopes[slopes.stocks_of_species > 1]
    found: dict[str, Any] = {
        "stocks": len(slopes),
        "species": slopes.species.nunique(),
        "screened": len(screened),
        "compared_stocks": len(compared),
        "compared_species": compared.species.nunique(),
        "species_that_it_rests_on": (without.gradient_lower * without.gradient_upper < 0).sum(),
    }
    for _, row in gradient.iterrows():
        if row.method == "Bayesian":
            found[f"bayesian:{row.quantity}"] = triple(row)
        else:
            found[row.quantity], found[f"p:{row.quantity}"] = triple(row), row.p_shifted
            found[f"shifted:{row.quantity}"] = triple(row, "shifted")
    return findings_table(found)
