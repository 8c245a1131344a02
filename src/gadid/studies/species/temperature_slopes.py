"""Where the evidence on temperature lies: in years within stocks, or between stocks."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from gadid.models.description import Model
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.mixed.surrogate_test import SurrogateTest
from gadid.models.observations import Rows, covariate_column, select_rows
from gadid.studies.species.temperature_test import flagged, without_temperature

WITHIN, BETWEEN = "within stocks", "between stocks"
THIRDS = ["cold stocks", "middle stocks", "warm stocks"]
FEWEST_STOCKS_IN_A_THIRD = 2
# How often the usual test of a slope would find one of the size `detectable_slope`.
POWER = 0.8


def slope_table(panel: pd.DataFrame, terms: Mapping[str, Any], seed: int) -> pd.DataFrame:
    """The straight slope of alpha on temperature, under the model of `terms`.

    Within stocks it is on each stock's anomalies, and between them on their means. The thirds of
    the stocks, by mean temperature, each get their own slope within stocks.
    """
    rows = select_rows(panel, without_temperature(Model(**terms)))
    means_c = rows.mean(rows.temperature_c)
    everyone = np.ones(len(rows.stocks), bool)
    records = _slopes(rows, {WITHIN: everyone}, seed)
    if len(rows.stocks) >= len(THIRDS) * FEWEST_STOCKS_IN_A_THIRD:
        third = means_c.argsort().argsort() * len(THIRDS) // len(means_c)
        groups = {name: third == number for number, name in enumerate(THIRDS)}
        records += [row for row in _slopes(rows, groups, seed) if row["part"] != BETWEEN]
    return flagged(pd.DataFrame(records))


def _slopes(rows: Rows, groups: Mapping[str, np.ndarray], seed: int) -> list[dict[str, Any]]:
    """One fit, with a slope within each group of stocks and, if their means differ, between all."""
    means_c = rows.mean(rows.temperature_c)
    row_means_c = means_c[rows.index]
    columns = {
        name: (rows.temperature_c - row_means_c) * members[rows.index]
        for name, members in groups.items()
    }
    if np.ptp(means_c) > 1e-6:
        columns[BETWEEN] = row_means_c - means_c.mean()
    without = fit_mixed(rows)
    table = rows.table.assign(**{covariate_column(name): x for name, x in columns.items()})
    fit = fit_mixed(Rows(table, replace(rows.model, covariates=tuple(columns))), nested=without)

    def p_surrogate(name: str) -> float:
        def anomalies(temperatures_c: np.ndarray) -> np.ndarray:
            return ((temperatures_c - row_means_c) * groups[name][rows.index])[..., None]

        others = [x for other, x in columns.items() if other != name]
        controls = np.column_stack(others) if others else None
        return SurrogateTest.of(without, rows.temperature_c, anomalies, seed, controls).p_value

    records = []
    for name in columns:
        key, members = covariate_column(name), groups.get(name, np.ones(len(means_c), bool))
        # Between stocks there is one observation a stock, and surrogates leave those as they are.
        df = len(means_c) - 2 if name == BETWEEN else np.inf
        slope, error = fit.fixed[key], np.sqrt(fit.fixed_covariance.loc[key, key])
        reach = stats.t.ppf(0.975, df) * error
        records.append(
            {
                "part": name,
                "stocks": members.sum(),
                "n": members[rows.index].sum(),
                "coldest_mean_c": means_c[members].min(),
                "warmest_mean_c": means_c[members].max(),
                "slope": slope,
                "slope_lower": slope - reach,
                "slope_upper": slope + reach,
                "p_nominal": 2 * stats.t.sf(abs(slope / error), df),
                "p_surrogate": np.nan if name == BETWEEN else p_surrogate(name),
                "detectable_slope": reach + stats.norm.ppf(POWER) * error,
                "converged": fit.converged and without.converged,
            }
        )
    return records
