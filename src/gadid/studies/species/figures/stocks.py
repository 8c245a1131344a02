"""Figures of the data themselves."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from gadid.figures import marks, style
from gadid.figures.labels import label_points
from gadid.ocean.blending import FILLED, MEASURED, PROXY
from gadid.ocean.habitat import habitat_centres

LAND, SHELF = "#D9D4C7", "#E3EEF5"
# Stocks further apart than this go in panels of their own.
OCEAN_GAP_DEG = 15


def series(panel: pd.DataFrame) -> Figure:
    """Figure S1 of Mantzouni et al. (2010), with each series in its own standard deviations."""
    stocks = [rows for _, rows in panel.groupby("stock")]
    names = [rows["name"].iloc[0] for rows in stocks]
    figure, axes = style.small_multiples(
        names, "Year class", "SDs from the stock's mean", sharey=True
    )
    for ax, rows in zip(axes, stocks, strict=False):
        years = range(rows.year_class.min(), rows.year_class.max() + 1)
        rows = rows.set_index("year_class").reindex(years)
        for label, values, colour, width in [
            ("Temperature", rows.temperature_c, style.PALE, 1),
            ("Log SSB", np.log(rows.ssb_t), style.BLUE, 1.5),
            ("Log recruits", np.log(rows.recruits_thousands), style.RED, 0.9),
        ]:
            if values.std() > 0:
                ax.plot((values - values.mean()) / values.std(), c=colour, lw=width, label=label)
        marks.reference(ax, y=0)
    style.legend_above(figure, axes[0])
    return figure


def stock_map(
    panel: pd.DataFrame, floor: pd.DataFrame, outlines: pd.DataFrame, backdrop: pd.DataFrame
) -> Figure:
    """Figure 1: each stock's areas and habitat."""
    names = panel.groupby("stock")["name"].first()
    habitat = floor[floor.habitat & floor.stock.isin(names.index)]
    centres = habitat_centres(habitat).sort_values("lon")
    sides = [side for _, side in centres.groupby((centres.lon.diff() > OCEAN_GAP_DEG).cumsum())]
    sides = [sides[0], pd.concat(sides[1:])] if len(sides) > 1 else sides
    depth = backdrop.pivot(index="lat", columns="lon", values="depth_m")
    figure, axes = style.panels(len(sides), 1, 5.6 * len(sides))
    for ax, side in zip(axes, sides, strict=True):
        own = habitat[habitat.stock.isin(side.index)]
        _sea_and_land(ax, depth, own)
        # The largest go first, so that a stock inside another stays visible.
        order = own.stock.value_counts().index
        colour = {
            stock: style.PALETTE[k % 6] for k, stock in enumerate(side.sort_values("lat").index)
        }
        for stock in order:
            _paint(ax, depth, own[own.stock == stock], colour[stock])
            for _, ring in outlines[outlines.stock == stock].groupby("ring"):
                ax.plot(ring.lon, ring.lat, color=style.GREY, lw=0.5, zorder=2)
        ax.plot(side.lon, side.lat, "o", color="black", ms=2.5, zorder=5)
    keys = [
        Patch(color=style.BLUE, alpha=0.6, label="Habitat, a colour a stock"),
        Patch(facecolor="none", edgecolor=style.GREY, label="Stock area"),
        Patch(color=SHELF, label="Other sea above 300 m"),
    ]
    figure.legend(handles=keys, loc="outside upper center", ncols=3)
    for ax, side in zip(axes, sides, strict=True):
        label_points(ax, side.lon, side.lat, names[side.index], ["black"])
    return figure


def _sea_and_land(ax: Axes, depth: pd.DataFrame, habitat: pd.DataFrame) -> None:
    x, y = depth.columns, depth.index
    ax.contourf(x, y, depth, [0, 300], colors=[SHELF], zorder=0)
    ax.contourf(x, y, depth, [-1e4, 0], colors=[LAND], zorder=2.5)
    ax.set(
        xlim=(habitat.lon.min() - 5, habitat.lon.max() + 5),
        ylim=(habitat.lat.min() - 1.5, habitat.lat.max() + 1.5),
        aspect=1 / np.cos(np.radians((habitat.lat.min() + habitat.lat.max()) / 2)),
        xlabel="Longitude (°E)",
        ylabel="Latitude (°N)",
    )
    ax.spines[:].set_visible(True)


def _paint(ax: Axes, depth: pd.DataFrame, nodes: pd.DataFrame, colour: str) -> None:
    column = depth.columns.get_indexer(nodes.lon, method="nearest")
    row = depth.index.get_indexer(nodes.lat, method="nearest")
    mask = np.full(depth.shape, np.nan)
    mask[row, column] = 1
    rows, columns = slice(row.min(), row.max() + 2), slice(column.min(), column.max() + 2)
    x, y, colours = depth.columns[columns], depth.index[rows], ListedColormap([colour])
    ax.pcolormesh(x, y, mask[rows, columns], cmap=colours, alpha=0.7, rasterized=True)


def measured_and_proxy(panel: pd.DataFrame) -> Figure:
    """The temperature of each stock that has a measured series, by where it comes from."""
    has_series = panel.temperature_source.ne(PROXY).groupby(panel.stock).transform("any")
    stocks = [
        rows for _, rows in (panel[has_series] if has_series.any() else panel).groupby("stock")
    ]
    names = [rows["name"].iloc[0] for rows in stocks]
    figure, axes = style.small_multiples(names, "Year class", style.TEMPERATURE)
    for ax, rows in zip(axes, stocks, strict=False):
        ax.plot(
            rows.year_class,
            rows.proxy_temperature_c,
            c=style.ORANGE,
            ls="--",
            lw=1,
            label="Surface proxy",
        )
        ax.plot(rows.year_class, rows.temperature_c, c=style.BLUE, lw=0.6)
        for source, fill in ((MEASURED, style.BLUE), (FILLED, "white")):
            own = rows[rows.temperature_source == source]
            label = source.capitalize()
            ax.plot(
                own.year_class,
                own.temperature_c,
                "o",
                c=style.BLUE,
                mfc=fill,
                ms=3,
                mew=0.6,
                label=label,
            )
    style.legend_above(figure, axes[0])
    return figure
