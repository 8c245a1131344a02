"""Figures of alpha, the maximum reproductive rate."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from gadid.figures import style
from gadid.figures.labels import label_points
from gadid.recruitment.posterior import Posterior


def alpha_temperature(fit: xr.DataTree) -> Figure:
    """Figure 3 of Mantzouni et al. (2010)."""
    posterior = Posterior.of(fit)
    rows = posterior.rows
    figure, (species, stocks) = style.panels(1, 2, 6, width_ratios=[1, 2])

    grid = np.linspace(rows.temperature_c.min(), rows.temperature_c.max(), 100)
    style.band(species, grid, posterior.species_alpha(grid))
    rug = species.get_xaxis_transform()
    species.plot(
        rows.temperature_c, 0 * rows.y + 0.015, "|", c=style.GREY, alpha=0.2, transform=rug
    )
    species.set(xlabel=style.TEMPERATURE, ylabel=style.ALPHA)
    species.set_title("(a) Species: median, 95% interval\nTicks mark observed temperatures")

    middles = []
    # Neighbours in temperature get different colours.
    ranks = rows.mean(rows.temperature_c).argsort().argsort()
    colours = [style.PALETTE[rank % len(style.PALETTE)] for rank in ranks]
    for position, colour in enumerate(colours):
        observed = rows.temperature_c[rows.index == position]
        grid = np.linspace(observed.min(), observed.max(), 21)
        draws = posterior.alpha(np.full(len(grid), position), grid)
        mean, error = draws.mean(axis=0), draws.std(axis=0)
        stocks.plot(grid, mean, "o-", markevery=[10], color=colour)
        stocks.errorbar(grid[::20], mean[::20], error[::20], fmt="none", color=colour, lw=0.5)
        middles.append((grid[10], mean[10]))
    stocks.set(xlabel=style.TEMPERATURE, ylabel=style.ALPHA, xmargin=0.08)
    stocks.set_title("(b) Each stock, over its own temperatures\nBars are ±1 posterior SD")
    x, y = np.transpose(middles)
    label_points(stocks, x, y, rows.names, colours)
    return figure
