"""The marks that several figures draw: estimates with intervals, in rows or as points."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, NullLocator

from gadid.figures import style

TERM_LABELS = {
    "intercept": "Alpha at the common mean temperature, c₀",
    "linear": "Linear term, c₁ (per °C)",
    "quadratic": "Quadratic term, c₂ (per °C²)",
}


def bounds(table: pd.DataFrame, name: str) -> np.ndarray:
    """The columns NAME, NAME_lower and NAME_upper, as three rows."""
    return table[[name, f"{name}_lower", f"{name}_upper"]].to_numpy(float).T


def errors(values: Any) -> np.ndarray:
    """Matplotlib's error bars, from three rows: estimate, lower and upper."""
    middle, lower, upper = np.asarray(values)
    # An interval that misses its estimate is stretched to reach it, since no bar can be negative.
    return np.maximum([middle - lower, upper - middle], 0)


def forest(ax: Axes, names: Any, series: Mapping[str, Any], order: Any = None) -> None:
    """A row for each name from the top down, with each series' estimate and interval."""
    order = np.arange(len(names)) if order is None else np.asarray(order)
    for number, (label, values) in enumerate(series.items()):
        values = np.asarray(values)[:, order]
        y = np.arange(len(order)) + 0.3 * (number - (len(series) - 1) / 2)
        marker = "osD^"[number % 4]
        ax.errorbar(values[0], y, xerr=errors(values), fmt=marker, lw=1, label=label, ms=3.5)
    name_rows(ax, np.asarray(names)[order])


def name_rows(ax: Axes, names: Any) -> None:
    """Name the rows from the top down. Of panels that share their rows, the first does."""
    if ax.yaxis.get_tick_params().get("labelleft", True):
        ax.set_yticks(range(len(names)), [str(name)[:50] for name in names], fontsize=8)
    else:
        ax.yaxis.set_visible(False)
    ax.set_ylim(len(names) - 0.4, -0.6)
    # Grid lines would need a tick for each row of each panel, and ticks are slow to make.
    rules = [[(0, row), (1, row)] for row in range(len(names))]
    look: dict[str, Any] = {"color": "#EEEEEE", "lw": 0.8, "zorder": -1}
    ax.add_collection(
        LineCollection(rules, transform=ax.get_yaxis_transform(), **look), autolim=False
    )


def forest_height(rows: int) -> float:
    return min(1.5 + 0.23 * rows, 60)


def by_temperature(names: Any, temperature_c: Any) -> tuple[list[str], np.ndarray]:
    """Row labels that give each stock's mean temperature, and their order from warm to cold."""
    pairs = zip(names, temperature_c, strict=True)
    labels = [name if np.isnan(value) else f"{name}, {value:.1f} °C" for name, value in pairs]
    return labels, np.argsort(-np.asarray(temperature_c), kind="stable")


def reference(ax: Axes, x: float | None = None, y: float | None = None) -> None:
    """A dashed line at the value that means no effect."""
    line: dict[str, Any] = {"color": style.GREY, "lw": 0.8, "ls": "--", "zorder": 0}
    if x is not None:
        ax.axvline(x, **line)
    if y is not None:
        ax.axhline(y, **line)


def one_to_one(ax: Axes) -> None:
    """Give both axes one range, and draw the line of equality."""
    limits = [*ax.get_xlim(), *ax.get_ylim()]
    ends = (min(limits), max(limits))
    ax.plot(ends, ends, color=style.GREY, lw=0.8, ls="--", zorder=0)
    ax.set(xlim=ends, ylim=ends)


def log_axis(ax: Axes, which: str) -> None:
    """A log scale with plain numbers. Call it once the data are drawn."""
    for name in which:
        ax.set(**{f"{name}scale": "log"})
        axis = getattr(ax, f"{name}axis")
        low, high = axis.get_view_interval()
        steps = (1,) if high > 300 * low else (1, 2, 5) if high > 8 * low else (1, 1.5, 2, 3, 5, 7)
        # Side by side, the labels of more than five powers of ten would touch.
        base = 100 if name == "x" and high > 1e5 * low else 10
        axis.set_major_locator(LogLocator(base, steps))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
        axis.set_minor_formatter(NullFormatter())
        if len(steps) > 1:  # The labels then show the scale, and ticks are slow to make.
            axis.set_minor_locator(NullLocator())
