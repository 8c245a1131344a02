"""Figures 1-4 of Mantzouni and MacKenzie (2009)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from gadid.figures import marks, style
from gadid.figures.habitat import draw_habitat_curve
from gadid.figures.labels import label_points
from gadid.models.bayes.posterior import Posterior
from gadid.studies.comparison.sympatry import Pairs, members, pair_name

COLOURS = (style.RED, style.BLUE)


def alpha_by_pair(fits: Sequence[xr.DataTree], pairs: Pairs, species: Sequence[str]) -> Figure:
    """Figure 1."""
    stocks = members(fits, pairs)
    names = [pair_name(*pair) for pair in stocks]
    figure, axes = style.small_multiples(names, style.TEMPERATURE, style.ALPHA, sharey=True)
    for ax, pair in zip(axes, stocks, strict=True):
        for member, name, colour, dashes in zip(pair, species, COLOURS, ("-", "--"), strict=True):
            grid = np.linspace(member.temperature_c.min(), member.temperature_c.max(), 30)
            label = f"{name.capitalize()}: median and 95% interval"
            style.band(ax, grid, member.alpha(grid), colour, label=label, ls=dashes)
    style.legend_above(figure, axes[0])
    return figure


def one_against_other(pairs: pd.DataFrame, species: Sequence[str], quantity: str) -> Figure:
    """Figure 2 (alpha) and Figure 4 (beta_t)."""
    unit = 1e3 if quantity == "beta_t" else 1
    y, x = (marks.bounds(pairs, f"{side}_{quantity}") / unit for side in ("first", "second"))
    figure, (ax,) = style.panels(height_in=5.5)
    ax.errorbar(x[0], y[0], marks.errors(y), marks.errors(x), "o", lw=0.5, ecolor=style.SKY)
    if quantity == "beta_t":
        marks.log_axis(ax, "xy")
    marks.one_to_one(ax)
    words = "beta (thousand t)" if quantity == "beta_t" else "alpha at its mean temperature"
    ax.set(ylabel=f"{species[0].capitalize()} {words}", xlabel=f"{species[1].capitalize()} {words}")
    ax.set_title(f"Medians and 95% intervals. Below the dashed line, {species[1]} is the higher")
    label_points(ax, x[0], y[0], pairs["name"])
    return figure


def habitat_by_species(fits: Sequence[xr.DataTree], species: Sequence[str]) -> Figure:
    """Figure 3."""
    figure, (ax,) = style.panels(height_in=5.5)
    posteriors = [Posterior.of(fit) for fit in fits]
    points = [
        draw_habitat_curve(ax, posterior, colour, name.capitalize())
        for posterior, name, colour in zip(posteriors, species, COLOURS, strict=True)
    ]
    marks.log_axis(ax, "xy")
    ax.set_title(f"Medians and 95% intervals; {species[0]} stocks are named")
    style.legend_above(figure, ax)
    label_points(ax, points[0][0], points[0][1], posteriors[0].rows.names, COLOURS[:1])
    return figure
