"""Each stock's present SSB and temperature, at which advice and forecasts start."""

import pandas as pd

PRESENT_YEARS = 10


def present(table: pd.DataFrame) -> pd.DataFrame:
    """Each stock's last year class, with its temperature averaged over the last ten."""
    ordered = table.sort_values(["stock", "year_class"])
    recent = ordered.groupby("stock").tail(PRESENT_YEARS).groupby("stock").temperature_c.mean()
    return (
        ordered.groupby("stock")
        .tail(1)
        .assign(temperature_c=recent.to_numpy())
        .reset_index(drop=True)
    )


def next_years(table: pd.DataFrame, years: int) -> pd.DataFrame:
    """Rows for each stock's next year classes, at its last SSB and present temperature."""
    rows = present(table).merge(pd.DataFrame({"horizon": range(1, years + 1)}), how="cross")
    return rows.assign(year_class=rows.year_class + rows.horizon)
