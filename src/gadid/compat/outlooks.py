"""Next years' recruitment as the first release forecast it: by a combination of pooled models."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr

from gadid.compat.table_baselines import BASELINES
from gadid.core.estimates import findings_table
from gadid.core.notes import NOT_CONVERGED
from gadid.forecast.from_fit import recruitment
from gadid.forecast.history import Forecast
from gadid.forecast.outlook import ABOUT_THE_ISSUED, next_years_table
from gadid.forecast.rolling import KEYS, Descriptions, pooled_forecasts, with_long_past
from gadid.forecast.simple import mixed
from gadid.forecast.year_classes import lognormal, recruit_columns
from gadid.panel.present import next_years


def outlook_table(
    panel: pd.DataFrame,
    fit: xr.DataTree,
    candidates: Descriptions,
    headline: Sequence[str],
    years: int,
) -> pd.DataFrame:
    """The equal mix of the `candidates` that `headline` names, and then the stored fit's forecast.

    SSB stays at its last value, and temperature at its mean over the last ten year classes. The
    columns about the issued forecast are empty.
    """
    later, stored = next_years(panel, years), recruitment(fit, years)
    flags = ["extrapolated", "ssb_known"]
    tables = [stored.drop(columns=flags).assign(basis="stored fit").join(stored[flags])]
    members = {name: candidates[name] for name in headline}
    found = pooled_forecasts(panel.sort_values("year_class"), later, members, headline)
    found = found[found.kind == "headline"]
    if len(found):
        found = later.merge(found, on=KEYS)
        mix = recruit_columns(found, *lognormal(found["mean"].to_numpy(), found.sd.to_numpy()))
        tables.insert(0, mix.assign(basis="headline").merge(stored[[*KEYS, *flags]], how="left"))
    table = pd.concat(tables).assign(**dict.fromkeys(ABOUT_THE_ISSUED, np.nan))
    if not found.converged.all():
        table.attrs["note"] = f"{NOT_CONVERGED}: a forecast model"
    return table


def lone_outlook(panel: pd.DataFrame, years: int) -> pd.DataFrame:
    return next_years_table(panel, years)


def findings(outlook: pd.DataFrame) -> pd.DataFrame:
    return findings_table({"untested_stocks": outlook.stock.nunique()})


def forecast_from(
    past: pd.DataFrame,
    later: pd.DataFrame,
    candidates: Descriptions,
    headline: Sequence[str],
    at_origin: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """`pooled_forecasts`, and then the baselines' of the same rows."""
    pooled = pooled_forecasts(past, later, candidates, headline, at_origin)
    if candidates and pooled.empty:
        return pooled
    later = with_long_past(later, past)
    tables = [pooled] * bool(len(pooled))
    for name, baseline in BASELINES.items() if len(later) else ():
        mean, sd = np.zeros((2, len(later)))
        for stock, rows in later.groupby("stock"):
            mean[rows.index], sd[rows.index] = baseline(past[past.stock == stock], rows)
        found = {"model": name, "kind": "baseline", "mean": mean, "sd": sd, "converged": True}
        tables.append(later[KEYS].assign(**found))
    return pd.concat(tables or [pooled], ignore_index=True).reindex(columns=pooled.columns)


def combine(means: np.ndarray, sds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The mean and SD of the members' forecasts mixed with equal weights."""
    mean, variance = mixed([Forecast(mean, sd**2) for mean, sd in zip(means, sds, strict=True)])
    return mean, np.sqrt(variance)
