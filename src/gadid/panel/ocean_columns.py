"""Join each stock's temperature and habitat area to its year classes."""

from collections.abc import Mapping, Sequence

import pandas as pd

from gadid.core.notes import SEPARATOR
from gadid.ocean.blending import FILLED, MEASURED, PROXY, blend
from gadid.ocean.hydrography import with_own_sources

SUBSURFACE_NOTE = "Subsurface measurements replace it where they exist"


def add_ocean(
    series: pd.DataFrame,
    temperature: pd.DataFrame,
    measured: Sequence[pd.DataFrame],
    habitat: pd.DataFrame,
    areas: str,
    subsurface: Sequence[pd.DataFrame] = (),
) -> pd.DataFrame:
    """Join temperature and habitat. A stock with no published area keeps its computed one.

    The `subsurface` series are blended with the proxy. `measured` profiles take the place of both
    for their stocks.
    """
    habitat = habitat.assign(published_km2=habitat.published_km2.fillna(habitat.computed_km2))
    sizes = pd.DataFrame(
        {
            "stock": habitat.stock,
            "habitat_km2": habitat[f"{areas}_km2"],
            "computed_habitat_km2": habitat.computed_km2,
            "published_habitat_km2": habitat.published_km2,
            "corrected_habitat_km2": habitat.get("corrected_km2", habitat.computed_km2),
        }
    )
    temperature = temperature.assign(
        temperature_source=PROXY, proxy_temperature_c=temperature.temperature_c
    )
    for own in subsurface:
        temperature = blend(temperature, own, _fitted_years(series))
    for own in measured:
        temperature = with_own_sources(temperature, own)
        labels = temperature.columns.intersection(["temperature_source", "temperature_level"])
        temperature.loc[temperature.stock.isin(own.stock), labels] = MEASURED
    temperature = temperature.rename(columns={"year": "year_class"})
    computed = (
        series[["stock", "year_class"]].merge(temperature, how="left").merge(sizes, how="left")
    )
    # A user's own values stand, and only a stock that has none gets computed ones.
    for column in ("temperature_c", "habitat_km2"):
        if column in series:
            given = series.groupby("stock")[column].transform("count") > 0
            computed[column] = series[column].where(given, computed[column])
            if column == "temperature_c":
                computed.loc[given, temperature.columns.drop(["stock", "year_class", column])] = (
                    None
                )
    rows = series.assign(**computed)
    notes = [SUBSURFACE_NOTE] * bool(rows.temperature_source.isin([MEASURED, FILLED]).any())
    notes += [f"For {', '.join(own.stock.unique())}, that is your source" for own in measured]
    rows.attrs["note"] = SEPARATOR.join(notes)
    return rows


def with_yearly_temperature(
    at_age: pd.DataFrame,
    seas: Mapping[str, str],
    temperature: pd.DataFrame,
    measured: Sequence[pd.DataFrame],
    habitat: pd.DataFrame,
    subsurface: Sequence[pd.DataFrame],
) -> pd.DataFrame:
    """Stocks at age, each with the temperature of the stock that `seas` names for it."""
    keys = pd.DataFrame({"stock": at_age.stock.map(seas), "year_class": at_age.year})
    years = keys.drop_duplicates(ignore_index=True)
    found = add_ocean(years, temperature, measured, habitat, "computed", subsurface)
    rows = at_age.assign(temperature_c=keys.merge(found, how="left").temperature_c.to_numpy())
    rows.attrs = found.attrs
    return rows


def _fitted_years(series: pd.DataFrame) -> pd.DataFrame:
    amounts = series.filter(["ssb_t", "recruits_thousands"])
    return series[(amounts > 0).all(axis=1) & series.get("in_range", True)]
