"""Next years' recruitment, from the tested combination and from the stored Bayesian fit."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import ndtri

from gadid.core.estimates import findings_table
from gadid.core.notes import NOT_CONVERGED
from gadid.forecast.baselines import PHI_GRID, ricker
from gadid.forecast.from_fit import recruit_columns, recruitment
from gadid.forecast.rolling import KEYS, Descriptions, forecast_from
from gadid.panel.present import next_years


def outlook_table(
    panel: pd.DataFrame,
    fit: xr.DataTree,
    candidates: Descriptions,
    headline: Sequence[str],
    years: int,
) -> pd.DataFrame:
    """SSB stays at its last value, and temperature at its mean over the last ten year classes."""
    later = next_years(panel, years)
    tables = [recruitment(fit, years).assign(basis="stored fit")]
    members = {name: candidates[name] for name in headline}
    found = forecast_from(panel.sort_values("year_class"), later, members, headline).query(
        "kind == 'headline'"
    )
    if len(found):
        found = later.merge(found, on=KEYS)
        tables.insert(0, _lognormal(found, found["mean"], found.sd).assign(basis="headline"))
    table = pd.concat(tables)
    if not found.converged.all():
        table.attrs["note"] = f"{NOT_CONVERGED}: a forecast model"
    return table


def lone_outlook(panel: pd.DataFrame, years: int) -> pd.DataFrame:
    """For too few stocks to pool: each one's Ricker curve with AR(1) residuals, at its last SSB."""
    histories, tables = dict(list(panel.sort_values("year_class").groupby("stock"))), []
    for stock, later in next_years(panel, years).groupby("stock"):
        tables.append(_lognormal(later, *ricker(histories[stock], later, PHI_GRID)))
    return pd.concat(tables).assign(basis="single-stock Ricker, AR(1), not tested on this stock")


def findings(outlook: pd.DataFrame) -> pd.DataFrame:
    return findings_table({"untested_stocks": outlook.stock.nunique()})


def _lognormal(later: pd.DataFrame, mean: np.ndarray, sd: np.ndarray) -> pd.DataFrame:
    reach = ndtri(0.95) * sd
    logs = [mean + sd**2 / 2, mean, mean - reach, mean + reach]
    # The last SSB and the recent mean temperature are always within the stock's own range.
    return recruit_columns(later, *np.exp(logs)).assign(extrapolated=False)
