"""Tables of what follows from a hierarchical fit. Intervals are central 95% posterior intervals."""

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import chdtri

from gadid.core.estimates import estimate_columns
from gadid.core.stored_fits import interval
from gadid.models.bayes.posterior import Posterior
from gadid.studies.species.model_comparison import habitat_r2

LIKELY = 0.5


def parameter_table(fit: xr.DataTree) -> pd.DataFrame:
    """The species-level parameters, and the quantities that sum them up.

    `optimum_c` is where the peak lies if there is one inside the observed temperatures, which has
    `probability_of_dome`. It is left out if that is unlikely, or if temperature has no effect.
    """
    posterior = Posterior.of(fit)
    rows, draws = posterior.rows, posterior.draws
    model = rows.model
    quantities = {
        f"{name}_{term}": values
        for name, terms in [
            ("alpha_mean", model.alpha_terms),
            ("alpha_spread", model.random_alpha_terms),
            ("beta_mean", model.habitat_terms),
        ]
        for term, values in zip(terms, draws[name].T, strict=True)
    }
    quantities["beta_spread"] = draws["beta_spread"]
    if model.habitat != "none":
        quantities["habitat_r2"] = habitat_r2(posterior)
    shares = {}
    if model.alpha_temperature == "quadratic":
        best, dome = optimum(posterior)
        if _has_temperature_effect(draws["alpha_mean"][:, 1:]) and dome.mean() > LIKELY:
            quantities["optimum_c"] = best[dome]
        shares["probability_of_dome"] = dome.mean()
    records = [{"parameter": name, **interval(values)} for name, values in quantities.items()]
    records += [{"parameter": name, "estimate": value} for name, value in shares.items()]
    return pd.DataFrame(records)


def _has_temperature_effect(slopes: np.ndarray) -> bool:
    """Whether zero lies outside the 95% ellipse of the draws of the linear and quadratic terms."""
    mean, covariance = slopes.mean(axis=0), np.cov(slopes.T)
    ridge = 1e-12 * np.diag(mean**2)  # for draws that do not vary
    return bool(mean @ np.linalg.solve(covariance + ridge, mean) > chdtri(len(mean), 0.05))


def optimum(posterior: Posterior) -> tuple[np.ndarray, np.ndarray]:
    """By draw: the observed temperature at which the species' alpha is highest, and whether that
    is a peak inside the range. −c₁/2c₂ itself runs to infinity as the curve straightens.
    """
    observed = posterior.rows.temperature_c
    grid = np.linspace(observed.min(), observed.max(), 501)
    return highest_point(grid, posterior.species_alpha(grid))


def highest_point(grid: np.ndarray, curves: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each curve: where on the grid it is highest, and whether that is inside the grid."""
    best = curves.argmax(axis=1)
    return grid[best], (best > 0) & (best < len(grid) - 1)


def alpha_table(fit: xr.DataTree, warming_c: float) -> pd.DataFrame:
    """Table 3 of Mantzouni et al. (2010): alpha over each stock's years, and under warming.

    `change_log` is the change in alpha, and `recruits_change_percent` is what that does to recruits
    per spawner. `change_percent` is the paper's percentage of alpha itself. Alpha is a log, so that
    can pass −100%, and serves only for comparison with the paper.

    `extrapolated` marks a warmed mean temperature that the stock has never met, and
    `beyond_species` one that no stock has.
    """
    posterior = Posterior.of(fit)
    rows = posterior.rows
    yearly = posterior.alpha(rows.index, rows.temperature_c)
    now = rows.mean(yearly)
    change = rows.mean(posterior.alpha(rows.index, rows.temperature_c + warming_c)) - now
    by_year = pd.Series(yearly.mean(axis=0)).groupby(rows.index)
    # Relative to the estimate's size, since a draw near zero would make the ratio meaningless.
    percent = 100 * change / np.abs(now.mean(axis=0))
    level, percent_interval = interval(now), interval(percent)
    table = pd.DataFrame(
        {
            "stock": rows.stocks,
            "mean": by_year.mean(),
            "minimum": by_year.min(),
            "maximum": by_year.max(),
            "change_percent": percent.mean(axis=0),
            "change_lower": percent_interval["lower"],
            "change_upper": percent_interval["upper"],
            "mean_lower": level["lower"],
            "mean_upper": level["upper"],
        }
    )
    table = table.assign(name=rows.names).join(warming_range(posterior, warming_c))
    return table.assign(
        **estimate_columns("change_log", change),
        **estimate_columns("recruits_change_percent", 100 * np.expm1(change)),
    )


def warming_range(posterior: Posterior, warming_c: float) -> pd.DataFrame:
    """By stock: mean temperature, and whether warming takes it outside what was observed."""
    observed = pd.Series(posterior.rows.temperature_c)
    by_stock = observed.groupby(posterior.rows.index)
    warmed = by_stock.mean() + warming_c
    return pd.DataFrame(
        {
            "mean_temperature_c": by_stock.mean(),
            "extrapolated": ~warmed.between(by_stock.min(), by_stock.max()),
            "beyond_species": ~warmed.between(observed.min(), observed.max()),
        }
    )
