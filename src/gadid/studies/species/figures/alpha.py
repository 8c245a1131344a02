"""Figures of alpha, the maximum reproductive rate."""

import math
import textwrap
from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gadid.core.stored_fits import interval
from gadid.figures import marks, style
from gadid.figures.labels import MOST_LABELS, label_points
from gadid.figures.sheet import Sheet
from gadid.models.bayes.posterior import Posterior
from gadid.models.curves import FORMS

RISES, UNCLEAR, FALLS = "Rises with temperature", "No clear change", "Falls with temperature"
TRENDS = {RISES: (style.GREEN, "^"), UNCLEAR: (style.GREY, "o"), FALLS: (style.RED, "v")}
PRODUCT_LINES = {
    "measured": (style.BLUE, "-", "Measured where possible"),
    "proxy": (style.ORANGE, "--", "Surface proxy"),
}


def alpha_temperature(fit: xr.DataTree, reference: xr.DataTree | None = None) -> Figure:
    """Figure 3 of Mantzouni et al. (2010), with the species' curve of a `reference` fit too."""
    posterior = Posterior.of(fit)
    rows = posterior.rows
    names = [textwrap.shorten(name, 36, placeholder="…") for name in rows.names]
    is_named = len(names) <= MOST_LABELS
    columns = 4 if max(map(len, names)) <= 24 else 3
    heights_in = [3.3, 0.05 + 0.15 * is_named * math.ceil(len(names) / columns)]
    figure = Sheet(figsize=(style.JOURNAL_WIDTH_IN, 0.7 + sum(heights_in)), layout="constrained")
    grid = figure.add_gridspec(2, 2, height_ratios=heights_in)
    species = figure.add_subplot(grid[0, 0])
    stocks = figure.add_subplot(grid[0, 1], sharex=species, sharey=species)
    key = figure.add_subplot(grid[1, :])
    key.set_axis_off()

    _species_curves(species, posterior, None if reference is None else Posterior.of(reference))
    x, y, colours = _stock_curves(stocks, posterior)
    species.set(xlabel=style.TEMPERATURE, ylabel=style.ALPHA, title="(a) The species")
    stocks.set(xlabel=style.TEMPERATURE, title="(b) Each stock, in the paper's model")
    stocks.tick_params(labelleft=False)
    if is_named:
        # Numbers run from cold to warm, so that a stock in the key is easy to find on the axis.
        numbers = rows.mean(rows.temperature_c).argsort().argsort() + 1
        entries = [f"{n}  {name}" for n, name in sorted(zip(numbers, names, strict=True))]
        for column, part in enumerate(np.array_split(entries, columns)):
            key.text(column / columns, 1, "\n".join(part), va="top", size=7.5, linespacing=1.4)
        label_points(stocks, x, y, numbers.astype(str), colours)
    return figure


def _species_curves(ax: Axes, posterior: Posterior, reference: Posterior | None) -> None:
    observed = posterior.rows.temperature_c
    grid = np.linspace(observed.min(), observed.max(), 100)
    label = "Median, 95% interval" if reference is None else "The paper's model"
    style.band(ax, grid, posterior.species_alpha(grid), label=label)
    if reference is not None:
        draws = reference.species_alpha(grid)
        style.band(ax, grid, draws, style.ORANGE, ls="--", label="Reference model")
    rug = ax.get_xaxis_transform()
    ax.plot(observed, 0 * observed + 0.015, "|", c=style.GREY, alpha=0.2, transform=rug)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 0.03), fontsize=8)


def _stock_curves(ax: Axes, posterior: Posterior) -> tuple[np.ndarray, np.ndarray, list[str]]:
    """Draw each stock's mean curve, and give the middle and the colour of each."""
    rows, middles, colours, by_trend = posterior.rows, [], [], {}
    for position in range(len(rows.stocks)):
        observed = rows.temperature_c[rows.index == position]
        grid = np.linspace(observed.min(), observed.max(), 21)
        draws = posterior.alpha(np.full(len(grid), position), grid)
        rise, mean = interval(draws[:, -1] - draws[:, 0]), draws.mean(axis=0)
        trend = RISES if rise["lower"] > 0 else FALLS if rise["upper"] < 0 else UNCLEAR
        colour, marker = TRENDS[trend]
        (by_trend[trend],) = ax.plot(
            grid, mean, marker=marker, markevery=[10], color=colour, lw=1.1, label=trend
        )
        middles.append((grid[10], mean[10]))
        colours.append(colour)
    handles = [by_trend[trend] for trend in TRENDS if trend in by_trend]
    ax.legend(handles=handles, loc="lower left", fontsize=8)
    x, y = np.transpose(middles)
    return x, y, colours


def warming(alpha: pd.DataFrame, k_max: pd.DataFrame, warming_c: float) -> Figure:
    """Figure 4: what warming does to alpha, in log units, and to K_max, in percent."""
    figure, axes = style.panels(1, 2, marks.forest_height(len(alpha)), sharey=True)
    names, order = marks.by_temperature(alpha["name"], alpha.mean_temperature_c)
    row = order.argsort()
    k_max = k_max[k_max.curve == k_max.curve[0]]
    changes = [
        ("(a) Alpha", "log units", _change_in_alpha(alpha)),
        ("(b) K_max", "%", marks.bounds(k_max, "change_percent")),
    ]
    kinds = {
        "Within the stock's own range": (~alpha.extrapolated, style.GREEN, "s"),
        "Beyond the stock's range": (alpha.extrapolated & ~alpha.beyond_species, style.BLUE, "o"),
        "Beyond every stock's range": (alpha.beyond_species, style.RED, "^"),
    }
    for ax, (title, unit, change) in zip(axes, changes, strict=True):
        for label, (chosen, colour, marker) in kinds.items():
            if chosen.any():
                x, y = change[:, chosen.to_numpy()], row[chosen]
                ax.errorbar(x[0], y, xerr=marks.errors(x), fmt=marker, c=colour, lw=1, label=label)
        marks.reference(ax, x=0)
        marks.name_rows(ax, np.asarray(names)[order])
        ax.set(
            xlabel=f"Change under {warming_c:+g} °C ({unit})", title=f"{title}, with 95% intervals"
        )
    figure.supxlabel("In the paper's model, which takes years as independent", size=8)
    style.legend_above(figure, axes[0])
    return figure


def _change_in_alpha(alpha: pd.DataFrame) -> np.ndarray:
    """In log units. A table of an earlier release has it only as a percentage of alpha."""
    if "change_log" in alpha:
        return marks.bounds(alpha, "change_log")
    percent = alpha[["change_percent", "change_lower", "change_upper"]].to_numpy().T
    return percent / 100 * alpha["mean"].abs().to_numpy()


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
