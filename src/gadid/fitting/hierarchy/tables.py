"""A fitted hierarchy's tables of stocks, spreads and residuals."""

import numpy as np
import pandas as pd

from gadid.core.estimates import estimate_columns
from gadid.models.curve_draws import CurveDraws
from gadid.models.observations import Rows

QUANTILES = [0.5, 0.025, 0.975]
LONGEST_LAG = 8


def stock_table(draws: CurveDraws) -> pd.DataFrame:
    """Each stock's mean alpha and beta over its own years, and its own coefficients."""
    rows = draws.rows
    alpha = rows.mean(draws.alpha.at(rows.alpha, rows.index) + draws.drift)
    beta = rows.mean(draws.beta.at(rows.beta, rows.index))
    # Quantiles are taken first, since beta can be infinite.
    beta_t, lower_t, upper_t = draws.beta_t(np.quantile(beta, QUANTILES, axis=0))
    table = {
        "stock": rows.stocks,
        "name": rows.names,
        "n": rows.counts,
        **estimate_columns("alpha", alpha),
        **{"beta_t": beta_t, "beta_t_lower": lower_t, "beta_t_upper": upper_t},
        "extrapolated": rows.beyond("ssb_t", beta_t),
        "sigma": np.median(draws.sigma, axis=0),
    }
    for name, columns, part in (
        ("alpha", rows.alpha, draws.alpha),
        ("beta", rows.beta, draws.beta),
    ):
        shared = dict(zip(columns.fixed, part.shared.T[..., None], strict=True))
        for k, term in enumerate(columns.by_stock):
            own = shared.get(term, 0) + part.departure[..., k]
            table |= estimate_columns(f"{name}[{term}]", own)
    return pd.DataFrame(table)


def spread_table(draws: CurveDraws) -> pd.DataFrame:
    """The SDs of the random terms, and phi. A mixed fit gives them no interval."""
    rows, model = draws.rows, draws.rows.model
    found: dict[str, np.ndarray] = {}
    for name, columns, part in (
        ("alpha", rows.alpha, draws.alpha),
        ("beta", rows.beta, draws.beta),
    ):
        found |= {
            f"{name}_sd[{term}]": part.spread[:, k] for k, term in enumerate(columns.by_stock)
        }
    found |= {"sigma": draws.sigma[:, 0]} if model.variance == "common" else {}
    found |= {"phi": draws.phi} if model.residuals == "ar1" else {}
    found |= {"drift_sd": draws.drift_sd} if model.drift else {}
    found |= {"year_sd": draws.year_sd} if model.shared_years else {}
    estimate, *ends = np.quantile(list(found.values()), QUANTILES, axis=1)
    lower, upper = ends if len(draws.phi) > 1 else (np.nan, np.nan)
    return pd.DataFrame(
        {"parameter": list(found), "estimate": estimate, "lower": lower, "upper": upper}
    )


def residual_table(centre: CurveDraws) -> pd.DataFrame:
    """Of log(R·SPR/S). An `innovation` is what AR(1) leaves of a residual, in its own SDs."""
    rows, fitted = centre.rows, centre.fitted()[0]
    residual = rows.y - fitted
    carried = (rows.gaps > 0) * centre.phi[0] ** rows.gaps
    sd = centre.sigma[0, rows.index] * np.sqrt(1 - carried**2)
    return rows.table[["stock", "year_class", "ssb_t", "recruits_thousands"]].assign(
        log_survival=rows.y,
        fitted=fitted,
        residual=residual,
        innovation=(residual - carried * np.roll(residual, 1)) / sd,
        drift=0 * fitted + centre.drift[0],
        year_effect=0 * fitted + centre.year_effect[0],
    )


def autocorrelation_table(residuals: pd.DataFrame) -> pd.DataFrame:
    """Of innovations, over all pairs of one stock's year classes that are `lag` years apart."""
    by_year = residuals.pivot(index="year_class", columns="stock", values="innovation")
    grid = by_year.reindex(range(by_year.index.min(), by_year.index.max() + 1)).to_numpy()
    records = []
    for lag in range(1, min(LONGEST_LAG, len(grid) - 1) + 1):
        products = grid[lag:] * grid[:-lag]
        if pairs := np.isfinite(products).sum():
            correlation = np.nanmean(products) / np.nanmean(grid**2)
            records.append((lag, pairs, correlation, 1.96 / np.sqrt(pairs)))
    return pd.DataFrame(records, columns=["lag", "pairs", "correlation", "chance"])


def has_lag1(autocorrelation: pd.DataFrame) -> float | None:
    """The correlation at one year, if it is above what chance would give."""
    first = autocorrelation[
        (autocorrelation.lag == 1) & (autocorrelation.correlation > autocorrelation.chance)
    ]
    return float(first.correlation.iloc[0]) if len(first) else None


def keys_of(rows: Rows) -> pd.MultiIndex:
    return pd.MultiIndex.from_frame(rows.table[["stock", "year_class"]])
