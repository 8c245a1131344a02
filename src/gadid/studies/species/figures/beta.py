"""Figures of beta and carrying capacity."""

from collections.abc import Sequence

import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from gadid.figures import marks, style
from gadid.figures.habitat import draw_habitat_curve
from gadid.figures.labels import label_points
from gadid.figures.sheet import Sheet
from gadid.models.bayes.posterior import Posterior
from gadid.models.curves import FORMS


def beta_habitat(fits: Sequence[xr.DataTree], pooling: pd.DataFrame, beta: pd.DataFrame) -> Figure:
    """Figure 7 of Mantzouni et al. (2010)."""
    posteriors = [Posterior.of(fit) for fit in fits]
    figure = Sheet(figsize=(style.WIDTH_IN, 10), layout="constrained")
    top, bottom = figure.subfigures(2, squeeze=False).flat
    curves = top.subplots(1, len(fits), squeeze=False, width_ratios=[2, 1][: len(fits)])[0]
    ratio, per_area = bottom.subplots(1, 2, width_ratios=[3, 2])
    points = []
    for ax, letter, posterior in zip(curves, "ab", posteriors, strict=False):
        points.append((ax, *draw_habitat_curve(ax, posterior, style.BLUE)))
        marks.log_axis(ax, "xy")
        ax.set_title(f"({letter}) {FORMS[posterior.rows.model.curve].label}, 95% intervals")
    ratio.plot(pooling.n, pooling.beta_ratio, "o")
    marks.reference(ratio, y=1)
    for ax in curves[1:]:
        ax.xaxis.set_major_locator(LogLocator())
    marks.log_axis(ratio, "y")
    ratio.set(xlabel="Year classes", ylabel="Hierarchical beta / single-stock beta", xmargin=0.15)
    ratio.set_title("(c) Pooling; meaningless single fits left out")
    _forest_per_area(per_area, beta, "Beta (t per km²)")
    per_area.set_title("(d) Beta per unit area")
    bottom.legend(*per_area.get_legend_handles_labels(), loc="outside lower right", ncols=2)
    label_points(*points[0], posteriors[0].rows.names)
    label_points(ratio, pooling.n, pooling.beta_ratio, pooling["name"])
    return figure


def capacity_per_area(k_max: pd.DataFrame, k_eq: pd.DataFrame) -> Figure:
    """Figure S5."""
    figure, axes = style.panels(1, 2, marks.forest_height(k_max.stock.nunique()), sharey=True)
    _forest_per_area(axes[0], k_max, "K_max (t per km²)")
    _forest_per_area(axes[1], k_eq, "K_eq (t per km²)")
    axes[0].set_title("(a) Maximum recruitment: median, 95% interval")
    axes[1].set_title("(b) Unfished equilibrium")
    style.legend_above(figure, axes[0])
    return figure


def _forest_per_area(ax: Axes, table: pd.DataFrame, label: str) -> None:
    by_curve = dict(list(table.groupby("curve", sort=False)))
    first = next(iter(by_curve.values()))
    names, order = marks.by_temperature(first["name"], first.mean_temperature_c)
    series = {
        FORMS[curve].label: marks.bounds(rows, "t_per_km2") for curve, rows in by_curve.items()
    }
    marks.forest(ax, names, series, order)
    marks.log_axis(ax, "x")
    ax.set_xlabel(label)
