"""Figures of alpha, the maximum reproductive rate."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from gadid.core.stored_fits import interval
from gadid.figures import marks, style
from gadid.figures.labels import label_points
from gadid.models.bayes.posterior import Posterior
from gadid.models.curves import FORMS

PRODUCT_LINES = {
    "measured": (style.BLUE, "-", "Measured where possible"),
    "proxy": (style.ORANGE, "--", "Surface proxy"),
}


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


def warming(alpha: pd.DataFrame, k_max: pd.DataFrame, warming_c: float) -> Figure:
    """Figure 4: what warming does to alpha, and so to Ricker's K_eq, and to K_max."""
    figure, axes = style.panels(1, 2, marks.forest_height(len(alpha)), sharey=True)
    names, order = marks.by_temperature(alpha["name"], alpha.mean_temperature_c)
    row = order.argsort()
    k_max = k_max[k_max.curve == k_max.curve[0]]
    percents = [
        alpha[["change_percent", "change_lower", "change_upper"]].to_numpy().T,
        marks.bounds(k_max, "change_percent"),
    ]
    kinds = {
        "Within the stock's own range": (~alpha.extrapolated, style.GREEN, "s"),
        "Beyond the stock's range": (alpha.extrapolated & ~alpha.beyond_species, style.BLUE, "o"),
        "Beyond every stock's range": (alpha.beyond_species, style.RED, "^"),
    }
    for ax, percent, title in zip(axes, percents, ["(a) Alpha", "(b) K_max"], strict=True):
        for label, (chosen, colour, marker) in kinds.items():
            if chosen.any():
                x, y = percent[:, chosen.to_numpy()], row[chosen]
                ax.errorbar(x[0], y, xerr=marks.errors(x), fmt=marker, c=colour, lw=1, label=label)
        marks.reference(ax, x=0)
        marks.name_rows(ax, np.asarray(names)[order])
        ax.set(xlabel=f"Change under {warming_c:+g} °C (%)", title=f"{title}, with 95% intervals")
    style.legend_above(figure, axes[0])
    return figure


def coefficients(fits: Sequence[xr.DataTree], terms: Sequence[str]) -> Figure:
    """Figures 5 and S4: each stock's terms of alpha, under each curve."""
    posteriors = [Posterior.of(fit) for fit in fits]
    rows = posteriors[0].rows
    shown = [term for term in terms if term in rows.model.alpha_terms]
    names, order = marks.by_temperature(rows.names, rows.mean(rows.temperature_c))
    figure, axes = style.panels(1, len(shown), marks.forest_height(len(names)), sharey=True)
    for ax, term in zip(axes, shown, strict=True):
        k = rows.model.alpha_terms.index(term)
        series = {
            FORMS[p.rows.model.curve].label: list(interval(p.draws["alpha"][..., k]).values())
            for p in posteriors
        }
        marks.forest(ax, names, series, order)
        marks.reference(ax, x=np.median(posteriors[0].draws["alpha_mean"][:, k]))
        ax.set(xlabel=marks.TERM_LABELS[term], title="Median, 95% interval; dashed: species mean")
    style.legend_above(figure, axes[0])
    return figure


def survival_and_alpha(fit: xr.DataTree) -> Figure:
    """Figure S3: do good and bad years follow temperature-driven alpha?"""
    posterior = Posterior.of(fit)
    rows = posterior.rows
    alpha = posterior.alpha(rows.index, rows.temperature_c)
    # Adding back the density loss puts observed survival on alpha's scale.
    survival = rows.y - (posterior.fitted() - alpha).mean(axis=0)
    figure, axes = style.small_multiples(rows.names, "Year class", style.ALPHA)
    for position, ax in enumerate(axes):
        own = rows.index == position
        years = rows.table.year_class[own]
        style.band(ax, years, alpha[:, own], label="Alpha: median and 95% interval")
        label = "Observed log(R·SPR/S), density effect removed"
        ax.plot(years, survival[own], ".", color=style.GREY, label=label)
    style.legend_above(figure, axes[0])
    return figure


def sensitivity(table: pd.DataFrame, panel: pd.DataFrame | None = None) -> Figure:
    """The temperature effect under each variant of the analysis. `panel` names the stocks."""
    names = {} if panel is None else panel.groupby("stock")["name"].first()
    variants = table.variant.replace(
        {f"without {code}": f"without {name}" for code, name in names.items()}
    )
    labels = {"slope_per_c": "Slope of alpha at the mean (per °C)", "optimum_c": "Optimum (°C)"}
    shown = [name for name in labels if name in table and table[name].notna().any()]
    figure, axes = style.panels(1, len(shown), marks.forest_height(len(table)), sharey=True)
    for ax, name in zip(axes, shown, strict=True):
        marks.forest(ax, variants, {"": marks.bounds(table, name)})
        marks.reference(ax, x=0 if name == "slope_per_c" else None)
        ax.set(xlabel=labels[name], title="ML estimate and 95% interval")
    return figure


def temperature_products(curves: pd.DataFrame) -> Figure:
    """The curve under each product, for each set of rows, with and without AR(1)."""
    row_sets, kinds = curves.rows.unique(), {"independent": "Independent residuals", "ar1": "AR(1)"}
    figure, axes = style.panels(len(kinds), len(row_sets), 6.2, sharex=True, sharey=True)
    for ax, (residuals, rows) in zip(axes, product(kinds, row_sets), strict=True):
        shown = curves[(curves.rows == rows) & (curves.residuals == residuals)]
        for name, own in shown.groupby("product"):
            colour, dashes, label = PRODUCT_LINES[str(name)]
            middle, lower, upper = marks.bounds(own, "change")
            style.ribbon(
                ax, own.temperature_c, middle, lower, upper, colour, ls=dashes, label=label
            )
            if np.isfinite(peak := own.iloc[0].get("optimum_c", np.nan)):
                height = np.interp(peak, own.temperature_c, own.change)
                ax.plot(
                    peak, height, "v", c=colour, ms=7, mec="k", mew=0.5, label="Its likely peak"
                )
        marks.reference(ax, y=0)
        size = f"{shown.stocks.max()} stocks, {shown.n.max()} year classes"
        ax.set_title(
            f"{'All rows' if rows == 'all' else rows.capitalize()}\n{size}\n{kinds[residuals]}",
            size=8.5,
        )
    figure.supxlabel(style.TEMPERATURE)
    figure.supylabel("Productivity (alpha), less that at the mean temperature")
    style.legend_above(figure, axes[0])
    return figure
