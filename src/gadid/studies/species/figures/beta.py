"""Figures of beta and carrying capacity."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gadid.core.stored_fits import interval
from gadid.figures import marks, style
from gadid.figures.habitat import draw_habitat_curve
from gadid.figures.labels import label_points
from gadid.figures.sheet import Sheet
from gadid.models.bayes.posterior import Posterior
from gadid.models.curves import FORMS


def beta_habitat(fits: Sequence[xr.DataTree], pooling: pd.DataFrame, beta: pd.DataFrame) -> Figure:
    """Figure 7 of Mantzouni et al. (2010). Points have numbers, and panel (d) is their key."""
    posteriors = [Posterior.of(fit) for fit in fits]
    stocks = beta[beta.curve == beta.curve.iloc[0]]
    names, order = marks.by_temperature(stocks["name"], stocks.mean_temperature_c)
    # From cold to warm, as in the figure of alpha.
    numbers = {stocks["name"].iloc[row]: str(rank) for rank, row in enumerate(order[::-1], 1)}

    figure = Sheet(figsize=(style.JOURNAL_WIDTH_IN, 7.6), layout="constrained")
    top, bottom = figure.subfigures(2, squeeze=False, height_ratios=[4, 5]).flat
    curves = top.subplots(1, len(fits), squeeze=False, sharey=True)[0]
    ratio, per_area = bottom.subplots(1, 2)
    points = [
        _habitat_panel(ax, letter, posterior, colour)
        for ax, letter, posterior, colour in zip(
            curves, "ab", posteriors, style.PALETTE, strict=False
        )
    ]
    marks.log_axis(curves[0], "y")
    for ax in curves[1:]:
        ax.set_ylabel("")

    ratio.plot(pooling.n, pooling.beta_ratio, "o")
    marks.reference(ratio, y=1)
    marks.log_axis(ratio, "y")
    ratio.set(xlabel="Year classes", ylabel="Hierarchical beta / single-stock beta", xmargin=0.15)
    ratio.set_title("(c) Pooling, for stocks that\nhave a beta of their own")
    _forest_per_area(per_area, beta, "Beta (t per km²)", doubled="beverton_holt")
    marks.name_rows(
        per_area, [f"{names[row]} ({numbers[stocks['name'].iloc[row]]})" for row in order]
    )
    per_area.set_title("(d) Beta per unit area,\nfrom warm to cold")
    bottom.legend(*per_area.get_legend_handles_labels(), loc="outside lower right", ncols=2)

    label_points(curves[0], *points[0], [numbers.get(n, n) for n in posteriors[0].rows.names])
    label_points(ratio, pooling.n, pooling.beta_ratio, [numbers.get(n, n) for n in pooling["name"]])
    return figure


def _habitat_panel(
    ax: Axes, letter: str, posterior: Posterior, colour: str
) -> tuple[np.ndarray, np.ndarray]:
    """Beta against area, under a title that gives the curve's slope at the mean log area."""
    points = draw_habitat_curve(ax, posterior, colour)
    for bars in ax.containers[-1][2]:
        bars.set_alpha(0.4)  # or the stocks' intervals hide the curve
    ax.set_xmargin(0.08)
    marks.log_axis(ax, "x")
    model = posterior.rows.model
    title = f"({letter}) {FORMS[model.curve].label}, with 95% intervals"
    if model.beta_distribution != "normal":
        power, lower, upper = interval(posterior.draws["beta_mean"][:, 1]).values()
        title += f"\nPower of area: {power:.2f} ({lower:.2f} to {upper:.2f})".replace("-", "−")
    ax.set_title(title)
    return points


def capacity_per_area(k_max: pd.DataFrame, k_eq: pd.DataFrame) -> Figure:
    """Figure S5."""
    figure, axes = style.panels(1, 2, marks.forest_height(k_max.stock.nunique()), sharey=True)
    _forest_per_area(axes[0], k_max, "K_max (t per km²)")
    _forest_per_area(axes[1], k_eq, "K_eq (t per km²)")
    axes[0].set_title("(a) Maximum recruitment: median, 95% interval")
    axes[1].set_title("(b) Unfished equilibrium")
    style.legend_above(figure, axes[0])
    return figure


def _forest_per_area(ax: Axes, table: pd.DataFrame, label: str, doubled: str = "") -> None:
    """The paper doubles Beverton-Holt's beta, to set it beside Ricker's."""
    by_curve = dict(list(table.groupby("curve", sort=False)))
    first = next(iter(by_curve.values()))
    names, order = marks.by_temperature(first["name"], first.mean_temperature_c)
    series = {}
    for curve, rows in by_curve.items():
        factor, words = (2, ", doubled") if curve == doubled else (1, "")
        series[FORMS[curve].label + words] = factor * marks.bounds(rows, "t_per_km2")
    marks.forest(ax, names, series, order)
    marks.log_axis(ax, "x")
    ax.set_xlabel(label)
