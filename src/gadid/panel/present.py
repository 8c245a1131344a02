"""Each stock's present SSB and temperature, from which advice, forecasts and warming start."""

import numpy as np
import pandas as pd

PRESENT_YEARS = 10
WARMING_STEP_C = 0.5
MOST_WARMING_STEPS = 10
CURVE_POINTS = 40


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


def warming_steps(warming_c: float) -> list[float]:
    """From none to `warming_c`, which may be a cooling, by half degrees or a multiple of them."""
    halves = np.ceil(abs(warming_c) / WARMING_STEP_C / MOST_WARMING_STEPS).clip(1)
    step_c = np.copysign(halves * WARMING_STEP_C, warming_c)
    return [*map(float, np.arange(0, warming_c, step_c)), float(warming_c)]


def ssb_grid(highest: float, points: int = CURVE_POINTS) -> np.ndarray:
    """For drawing a curve, from near the origin to a little beyond the highest SSB."""
    return np.linspace(0.001, 1.05, points) * highest
