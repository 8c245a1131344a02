"""Join each stock's temperature and habitat area to its year classes."""

from collections.abc import Sequence

import pandas as pd

from gadid.ocean.hydrography import with_own_sources


def add_ocean(
    series: pd.DataFrame,
    temperature: pd.DataFrame,
    measured: Sequence[pd.DataFrame],
    habitat: pd.DataFrame,
    areas: str,
) -> pd.DataFrame:
    """Join temperature and habitat. A stock with no published area keeps its computed one.

    `measured` temperatures take the place of the proxy for their stocks.
    """
    habitat = habitat.assign(published_km2=habitat.published_km2.fillna(habitat.computed_km2))
    sizes = pd.DataFrame(
        {
            "stock": habitat.stock,
            "habitat_km2": habitat[f"{areas}_km2"],
            "computed_habitat_km2": habitat.computed_km2,
            "published_habitat_km2": habitat.published_km2,
        }
    )
    for own in measured:
        temperature = with_own_sources(temperature, own)
    temperature = temperature.rename(columns={"year": "year_class"})
    computed = (
        series[["stock", "year_class"]].merge(temperature, how="left").merge(sizes, how="left")
    )
    # A user's own values stand, and only a stock that has none gets computed ones.
    for column in ("temperature_c", "habitat_km2"):
        if column in series:
            given = series.groupby("stock")[column].transform("count") > 0
            computed[column] = series[column].where(given, computed[column])
    rows = series.assign(**computed)
    for own in measured:
        rows.attrs["note"] = f"For {', '.join(own.stock.unique())}, it is measured by depth instead"
    return rows
