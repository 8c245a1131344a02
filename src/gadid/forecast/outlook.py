"""Next years' recruitment, from the tested combination and from the stored Bayesian fit."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import ndtri

from gadid.core.notes import NOT_CONVERGED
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
        mean, sd, z = found["mean"], found.sd, ndtri(0.95)
        logs = mean + sd**2 / 2, mean, mean - z * sd, mean + z * sd
        tables.insert(0, recruit_columns(found, *np.exp(logs)).assign(basis="headline"))
    table = pd.concat(tables)
    if not found.converged.all():
        table.attrs["note"] = f"{NOT_CONVERGED}: a forecast model"
    return table
