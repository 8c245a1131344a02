"""Next years' recruitment from a stored Bayesian fit."""

from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.errors import GadidError, known_stock
from gadid.core.notices import Notice
from gadid.core.random_streams import stream
from gadid.forecast.issued import HEADLINE
from gadid.forecast.year_classes import recruit_columns
from gadid.models.bayes.posterior import Posterior
from gadid.panel.present import next_years
from gadid.settings.prediction import COLDEST_SEA_C, WARMEST_SEA_C
from gadid.settings.values import as_list


def recruitment(
    fit: xr.DataTree,
    years: int,
    stock: str | Sequence[str] | None = None,
    ssb_t: float | Sequence[float] | None = None,
    temperature_c: float | Sequence[float] | None = None,
    given: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The posterior predictive recruitment of the next year classes.

    A list of SSB or temperature has a value for each of them.
    `given` may hold their SSB and temperature, by stock and year class.
    """
    posterior = Posterior.of(fit)
    rows = posterior.rows
    if rows.model.lagged_survival:
        raise GadidError("A fit with lagged_survival cannot forecast. Use one with residuals: ar1.")
    stocks = [known_stock(name, rows.stocks) for name in as_list(stock)]
    if not isinstance(years, Integral) or years < 1:
        raise GadidError(f"The number of year classes is {years}. Give 1 or more.")
    asked = {"ssb_t": ssb_t, "temperature_c": temperature_c}
    chosen = {k: _yearly(k, v, years) for k, v in asked.items() if v is not None}
    for value in chosen.get("ssb_t", []):
        if not 0 < value < np.inf:
            raise GadidError(f"SSB is {value:g}. Give it in tonnes, above zero.")
    for value in chosen.get("temperature_c", []):
        if not COLDEST_SEA_C <= value <= WARMEST_SEA_C:
            raise GadidError(
                f"The temperature is {value:g}. "
                f"Give it in °C, from {COLDEST_SEA_C} to {WARMEST_SEA_C}."
            )
    later = _with_given(next_years(rows.table, years), given)
    later = later.assign(**{name: values[later.horizon - 1] for name, values in chosen.items()})
    later = later[later.stock.isin(stocks)] if stocks else later
    index = pd.Index(rows.stocks).get_indexer(later.stock)
    curve = posterior.log_survival(index, later.ssb_t.to_numpy(), later.temperature_c.to_numpy())
    carried, sd = posterior.departure_ahead(index, later.horizon.to_numpy())
    mean = curve + carried + np.log(later.ssb_t / later.spr0_kg.fillna(1)).to_numpy()
    # With a stream for each, a year class's interval does not depend on what else is asked for.
    streams = (
        stream(fit.attrs.get("seed", 0), "recruitment", *key)
        for key in zip(later.stock, later.horizon, strict=True)
    )
    logs = mean + sd * np.column_stack([rng.standard_normal(len(mean)) for rng in streams])
    extrapolated = rows.beyond("ssb_t", later.ssb_t.to_numpy(), index)
    if rows.model.uses_temperature:
        extrapolated |= rows.beyond("temperature_c", later.temperature_c.to_numpy(), index)
    return recruit_columns(
        later,
        np.exp(mean + sd**2 / 2).mean(axis=0),
        *np.exp(np.quantile(logs, [0.5, 0.05, 0.95], axis=0)),
    ).assign(extrapolated=extrapolated, ssb_known=later.ssb_known.to_numpy() | (ssb_t is not None))


def _yearly(name: str, given: float | Sequence[float], years: int) -> np.ndarray:
    try:
        return np.broadcast_to(np.asarray(given, float), years)
    except (TypeError, ValueError):
        raise GadidError(
            f"{name} is {given!r}. Give one number, or one for each of the {years} year classes."
        ) from None


def _with_given(later: pd.DataFrame, given: pd.DataFrame | None) -> pd.DataFrame:
    """After the last SSB that is given, it stays there."""
    if given is None:
        return later.assign(ssb_known=False)
    found = later[["stock", "year_class"]].merge(given, how="left")
    ssb_t = found.ssb_t.where(found.ssb_t > 0)
    return later.assign(
        ssb_t=ssb_t.groupby(found.stock).ffill().fillna(later.ssb_t),
        temperature_c=found.temperature_c.fillna(later.temperature_c),
        ssb_known=ssb_t.notna(),
    )


def better_forecast(fit: xr.DataTree, gains: pd.DataFrame | None) -> str:
    """What a user of this forecast should know, as a notice, or else "".

    `gains` is the test of the fit's own dataset.
    """
    rows = Posterior.of(fit).rows
    remedy = "For the tested forecast, use `gadid forecast`, or forecast/tables/next_years.csv."
    if gains is not None:
        tested = gains[(gains.species == rows.table.species.iloc[0]) & (gains.horizon == 1)]
        by_model = {row.model: row for row in tested.itertuples()}
        stored, issued = by_model.get("paper's model"), by_model.get(HEADLINE)
        if stored and issued and issued.gain_percent > stored.gain_percent:
            return Notice(
                "better_forecast",
                "A better forecast exists. One year ahead, its gain in CRPS on the best baseline "
                f"was {_gain(issued)}, and that of the papers' model {_gain(stored)}. {remedy}",
            )
    if rows.model.residuals == "independent" and not rows.model.drift:
        text = f"A better forecast is likely: this fit ignores recent good and bad years. {remedy}"
        return Notice("better_forecast", text)
    return ""


def _gain(row: Any) -> str:
    return f"{row.gain_percent:.0f}% ({row.gain_percent_lower:.0f} to {row.gain_percent_upper:.0f})"
