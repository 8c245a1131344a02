"""Next years' recruitment in the workflow: the issued forecast, and the stored fit's."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import xarray as xr

from gadid.core.notes import SEPARATOR
from gadid.fitting.settings import FitSettings
from gadid.forecast.analysis import Forecasts, horizons_to
from gadid.forecast.from_fit import recruitment
from gadid.forecast.rolling import KEYS
from gadid.forecast.scores import RECORD
from gadid.forecast.year_classes import GIVEN, RECRUITS

COLUMNS = [*GIVEN, *RECRUITS, "extrapolated", "basis", "ssb_known"]
ABOUT_THE_ISSUED = ["covariates", "recruit_unit", "status", *RECORD[1:]]


def next_years_table(
    rows: pd.DataFrame,
    years: int,
    species: str | None = None,
    settings: Mapping[str, Any] | None = None,
    priors: pd.DataFrame | None = None,
    fit: xr.DataTree | None = None,
    ages: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """`rows` has every year class. Both forecasts use any later SSB and temperature.

    The issued one comes with its record on the stock's own past, and any doubts as its `status`.
    """
    rows = rows if species is None else rows[rows.species == species]
    forecasts = Forecasts(
        rows, FitSettings.of(settings or {}), horizons_to(years), priors=priors, ages=ages
    )
    statuses = {
        stock: SEPARATOR.join(doubt.detail for doubt in own.doubts) or "ok"
        for stock, own in forecasts.stocks.items()
    }
    issued = forecasts.forecast.assign(status=lambda table: table.stock.map(statuses))
    tables = [issued.merge(rows[[*KEYS, "temperature_c"]], how="left").assign(basis="headline")]
    if fit is not None:
        tables.append(recruitment(fit, years, given=rows).assign(basis="stored fit"))
    return pd.concat(tables, ignore_index=True)[[*COLUMNS, *ABOUT_THE_ISSUED]]
