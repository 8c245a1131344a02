"""Figures of a user's own hierarchy: its effects, and checks of its residuals."""

import math
import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from scipy.special import ndtri

from gadid.figures import marks, style

SCALES = {
    "alpha": "Alpha, log(R·SPR/S) at low SSB",
    "slope of SSB": "Slope of SSB, −1/beta (per thousand t)",
    "log beta": "Log of beta (t)",
}
UNITS = {"temperature": "temperature (°C)", "habitat": "habitat (km²)", "year": "year class"}
MOST_LEVELS_NAMED = 25


def effects(effects: pd.DataFrame, stocks: pd.DataFrame) -> Figure:
    """A panel for each input of alpha and of beta. With none, each stock's own alpha."""
    if effects.empty:
        figure, (ax,) = style.panels(1, 1, marks.forest_height(len(stocks)), style.JOURNAL_WIDTH_IN)
        marks.forest(
            ax, stocks["name"], {"": marks.bounds(stocks, "alpha")}, np.argsort(-stocks.alpha)
        )
        ax.set(xlabel=style.ALPHA, title="Each stock's productivity, with its 95% interval")
        return figure
    panels = list(effects.groupby(["scale", "input"], sort=False))
    columns = min(len(panels), 2)
    rows = math.ceil(len(panels) / columns)
    figure, axes = style.panels(rows, columns, 0.6 + 3.1 * rows, style.JOURNAL_WIDTH_IN)
    for ax, ((scale, name), table) in zip(axes, panels, strict=False):
        (_by_level if table.level.notna().any() else _along)(ax, table.fillna({"given": ""}))
        ax.set(xlabel=UNITS.get(str(name), name), ylabel=SCALES[str(scale)])
        if table.given.nunique() > 1:
            low, high = ax.get_ylim()
            ax.set_ylim(low, high + 0.08 * table.given.nunique() * (high - low))
            ax.legend(fontsize=7, loc="upper left")
    for ax in axes[len(panels) :]:
        ax.remove()
    words = "In colour: a typical stock, with its 95% interval."
    words += " In grey: each stock, over its own values." * bool(effects.stock.notna().any())
    words += " Other inputs are held at their medians." * bool(
        effects.part.duplicated().any() and len(panels) > effects.part.nunique()
    )
    figure.suptitle(textwrap.fill(words, 100), size=8.5, x=0.01, ha="left")
    return figure


def _along(ax: Axes, table: pd.DataFrame) -> None:
    curves = [own[["value", "effect"]].to_numpy() for _, own in table.groupby("stock")]
    ax.add_collection(LineCollection(curves, color=style.GREY, lw=0.6, alpha=0.6, zorder=1))
    points = np.reshape([curve for curve in curves if len(curve) == 1], (-1, 2))
    ax.plot(*points.T, "o", color=style.GREY, ms=3, alpha=0.7)
    typical = table[table.stock.isna()].groupby("given", sort=False)
    for colour, (given, own) in zip(style.PALETTE, typical, strict=False):
        middle, lower, upper = marks.bounds(own, "effect")
        style.ribbon(ax, own.value, middle, lower, upper, colour, lw=2, label=given)
    if table.is_log.eq(True).all() and table.value.min() > 0:
        marks.log_axis(ax, "x")
        ax.tick_params("x", labelrotation=35, labelsize=8)


def _by_level(ax: Axes, table: pd.DataFrame) -> None:
    levels, groups = pd.Index(table.level.unique()), table.groupby("given", sort=False)
    for number, (given, own) in enumerate(groups):
        x = levels.get_indexer(own.level) + 0.12 * (number - (groups.ngroups - 1) / 2)
        values = marks.bounds(own, "effect")
        ax.errorbar(x, values[0], marks.errors(values), fmt="o", lw=1.2, label=given)
    named = range(0, len(levels), math.ceil(len(levels) / MOST_LEVELS_NAMED))
    ax.set_xticks(named, [str(levels[k])[:20] for k in named], rotation=35, ha="right", size=8)
    ax.set_xmargin(0.1)


def residual_checks(residuals: pd.DataFrame, autocorrelation: pd.DataFrame) -> Figure:
    """If the model is right, the innovations are independent and standard normal."""
    figure, (by_ssb, quantiles, by_lag, by_year) = style.panels(2, 2, 5.6, style.JOURNAL_WIDTH_IN)
    errors = residuals.innovation
    dots: dict[str, Any] = {"ls": "", "marker": ".", "ms": 3, "alpha": 0.45}
    label = "Standardised residual"

    relative = residuals.ssb_t / residuals.groupby("stock").ssb_t.transform("median")
    by_ssb.plot(relative, errors, **dots)
    groups = pd.qcut(relative.rank(method="first"), max(2, min(10, len(errors) // 20)))
    by_ssb.plot(relative.groupby(groups).median(), errors.groupby(groups).mean(), c=style.RED)
    marks.log_axis(by_ssb, "x")
    by_ssb.set(xlabel="SSB over its stock's median", ylabel=label)
    by_ssb.set_title("(a) Does the curve fit? The red\nmean should stay near zero")

    quantiles.plot(ndtri((np.arange(len(errors)) + 0.5) / len(errors)), np.sort(errors), **dots)
    marks.one_to_one(quantiles)
    quantiles.set(xlabel="Normal quantile", ylabel=label)
    quantiles.set_title("(b) Are they normal? Points\nshould follow the line")

    lags, chance = autocorrelation.lag, autocorrelation.chance
    by_lag.fill_between(lags, -chance, chance, color=style.PALE, alpha=0.5, lw=0)
    by_lag.bar(lags, autocorrelation.correlation, width=0.45)
    by_lag.set(xlabel="Years apart", ylabel="Correlation within stocks", xticks=lags)
    by_lag.set_title("(c) Do they come in runs? Bars\nshould stay in the grey band")

    years = errors.groupby(residuals.year_class).agg(["mean", "size"])
    reach = 1.96 / np.sqrt(years["size"])
    by_year.fill_between(years.index, -reach, reach, color=style.PALE, alpha=0.5, lw=0, step="mid")
    by_year.plot(years.index, years["mean"], "o", ms=3)
    by_year.set(xlabel="Year class", ylabel="Mean over stocks")
    by_year.set_title("(d) Do stocks share their years? 19\nin 20 should be in the grey band")
    for ax in (by_ssb, by_lag, by_year):
        marks.reference(ax, y=0)
    return figure
