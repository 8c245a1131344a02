"""Figures that set the hierarchical fit against single-stock and mixed fits."""

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gadid.figures import marks, style
from gadid.figures.labels import label_points
from gadid.models.bayes.posterior import Posterior
from gadid.models.single.results import plain_ricker
from gadid.models.survival import log_survival

RECRUITS = "Recruits × SPR (thousand t)"
AGREEMENT_TERMS = {
    "alpha_intercept": ("Alpha, c₀", "log units"),
    "alpha_linear": ("Linear, c₁", "per °C"),
    "alpha_quadratic": ("Quadratic, c₂", "per °C²"),
    "density": ("1/beta", "per thousand t"),
    "sigma": ("Residual SD", "log units"),
}


def slope_pooling(pooling: pd.DataFrame) -> Figure:
    """Figure 6 of Mantzouni et al. (2010)."""
    terms = [term for term in ("linear", "quadratic") if f"{term}_ratio" in pooling]
    figure, axes = style.panels(1, len(terms), 4.6)
    for ax, letter, term in zip(axes, "ab", terms, strict=False):
        ax.plot(pooling.n, pooling[f"{term}_ratio"], "o")
        marks.reference(ax, y=1)
        ax.set_yscale("asinh")
        ax.margins(y=0.08)
        low, high = ax.get_ylim()
        ticks = [t for t in (-1000, -100, -10, -1, 1, 10, 100, 1000) if low < t < high]
        ax.set_yticks(ticks, [f"{tick:g}".replace("-", "−") for tick in ticks])
        ax.minorticks_off()
        ax.set(xlabel="Year classes", ylabel="Single-stock term / hierarchical term", xmargin=0.15)
        ax.set_title(f"({letter}) {term.capitalize()} temperature term; dashed: no pooling")
    for ax, term in zip(axes, terms, strict=True):
        label_points(ax, pooling.n, pooling[f"{term}_ratio"], pooling["name"])
    return figure


def precision(pooling: pd.DataFrame) -> Figure:
    """Figure 8."""
    figure, (gain, squares) = style.panels(1, 2, max(4.5, marks.forest_height(len(pooling))))
    series = {
        name.capitalize(): np.tile(pooling[f"{name}_precision_ratio"], (3, 1))
        for name in ("alpha", "beta")
    }
    names = [f"{name} ({n})" for name, n in zip(pooling["name"], pooling.n, strict=True)]
    marks.forest(gain, names, series, np.argsort(-pooling.n.to_numpy(), kind="stable"))
    marks.reference(gain, x=1)
    marks.log_axis(gain, "x")
    gain.set(xlabel="s.e./mean: single-stock over hierarchical", ylabel="Stock (year classes)")
    gain.set_title("(a) Above 1, pooling is more precise")
    squares.plot(pooling.n, pooling.squares_ratio, "o", color=style.GREEN)
    marks.reference(squares, y=1)
    squares.set(xlabel="Year classes", xmargin=0.2, title="(b) Above 1, the hierarchy fits closer")
    squares.set_ylabel("Error sum of squares: single-stock over hierarchical")
    style.legend_above(figure, gain)
    label_points(squares, pooling.n, pooling.squares_ratio, pooling["name"])
    return figure


def curves(fit: xr.DataTree, single: pd.DataFrame) -> Figure:
    """Figure 9: each stock's curve at its mean temperature, and each year's fitted value."""
    posterior = Posterior.of(fit)
    rows = posterior.rows
    alone = plain_ricker(single)
    fitted_kt = rows.ssb_t * np.exp(np.median(posterior.fitted(), axis=0)) / 1e3
    figure, axes = style.small_multiples(rows.names, style.SSB, RECRUITS)
    for position, ax in enumerate(axes):
        own = rows.index == position
        grid = _observations(ax, rows.ssb_t[own], rows.y[own])
        _single_ricker(ax, grid, alone.loc[rows.stocks[position]], "Single stock, 95% interval")
        mean_c = np.full(len(grid), rows.temperature_c[own].mean())
        survival = posterior.log_survival(np.full(len(grid), position), grid * 1e3, mean_c)
        style.band(ax, grid, grid * np.exp(survival), label="Hierarchical, 95% interval")
        if rows.model.uses_temperature:
            label = "At each year's temperature"
            ax.plot(
                rows.ssb_t[own] / 1e3, fitted_kt[own], "+", c=style.BLUE, ms=3, mew=0.6, label=label
            )
    style.legend_above(figure, axes[0])
    return figure


def single_curves(panel: pd.DataFrame, single: pd.DataFrame) -> Figure:
    """Each stock's own Ricker and Beverton-Holt curves."""
    stocks = list(panel.groupby("stock"))
    alone = single[single.temperature == "none"].set_index(["stock", "curve"])
    figure, axes = style.small_multiples(
        [rows["name"].iloc[0] for _, rows in stocks], style.SSB, RECRUITS
    )
    for ax, (stock, rows) in zip(axes, stocks, strict=False):
        grid = _observations(ax, rows.ssb_t.to_numpy(), log_survival(rows).to_numpy())
        _single_ricker(ax, grid, alone.loc[stock, "ricker"], "Ricker, 95% interval")
        fit = alone.loc[stock, "beverton_holt"]
        recruits = grid * np.exp(fit.alpha) / (1 + 1e3 * grid / fit.beta_t)
        ax.plot(grid, recruits, color=style.BLUE, label="Beverton-Holt")
        if fit.status != "ok":
            ax.text(
                0.97,
                0.97 if alone.status[stock, "ricker"] == "ok" else 0.75,
                f"Beverton-Holt\n{fit.status}",
                transform=ax.transAxes,
                ha="right",
                va="top",
                size=6.5,
            )
    style.legend_above(figure, axes[0])
    return figure


def _observations(ax: Axes, ssb_t: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Plot one stock's data, and return a grid of SSB that spans them, in thousand tonnes."""
    ssb_kt = ssb_t / 1e3
    ax.plot(ssb_kt, ssb_kt * np.exp(y), ".", color=style.GREY, label="Observed", zorder=3)
    ax.set(xlim=(0, 1.05 * ssb_kt.max()), ylim=(0, 1.1 * (ssb_kt * np.exp(y)).max()))
    return np.linspace(0, 1.05 * ssb_kt.max(), 60)


def _single_ricker(ax: Axes, grid: np.ndarray, fit: pd.Series, label: str) -> None:
    mean = fit.alpha - fit.density_per_kt * grid
    slope_error = fit.density_se * grid
    covariance = fit.alpha_density_correlation * fit.alpha_se * slope_error
    error = 1.96 * np.sqrt(fit.alpha_se**2 + slope_error**2 - 2 * covariance)
    middle, lower, upper = (grid * np.exp(mean + sign * error) for sign in (0, -1, 1))
    style.ribbon(ax, grid, middle, lower, upper, style.ORANGE, label=label, ls="--")
    if fit.status != "ok":
        ax.text(
            0.03, 0.97, f"Single Ricker\n{fit.status}", transform=ax.transAxes, va="top", size=6.5
        )


def mixed_against_bayesian(estimates: pd.DataFrame) -> Figure:
    """Figure S2: does each stock's mixed estimate lie inside its Bayesian interval?"""
    by_term = dict(list(estimates.groupby("term", sort=False)))
    first = next(iter(by_term.values())).sort_values("bayesian", ascending=False)
    figure, axes = style.panels(
        1,
        len(by_term),
        min(1.6 + 0.16 * len(first), 60),
        style.JOURNAL_WIDTH_IN,
        sharey=True,
        width_ratios=[1.35 if term == "density" else 1 for term in by_term],
    )
    row = np.arange(len(first))
    for ax, (term, own) in zip(axes, by_term.items(), strict=True):
        own = own.set_index("stock").loc[first.stock]
        values, mixed = marks.bounds(own, "bayesian"), own.mixed.to_numpy()
        inside = (values[1] <= mixed) & (mixed <= values[2])
        label = "Bayesian median, 95% interval"
        ax.errorbar(values[0], row, xerr=marks.errors(values), fmt="o", lw=1, ms=3, label=label)
        for chosen, marker, colour, label in [
            (inside, "|", "k", "Mixed, inside the interval"),
            (~inside, "x", style.RED, "Mixed, outside"),
        ]:
            ax.plot(mixed[chosen], row[chosen], marker, c=colour, ms=6, zorder=3, label=label)
        marks.name_rows(ax, first.get("name", first.stock))
        title, unit = AGREEMENT_TERMS[str(term)]
        ax.set_title(f"{title}\n{inside.sum()} of {len(own)} inside", size=8)
        ax.set_xlabel(unit, size=8)
        ax.tick_params(labelsize=7.5)
        ax.locator_params("x", nbins=3, steps=[1, 2, 4, 5, 10])
        if term == "density":
            _spread_by_size(ax, np.median(values[0]))
    style.legend_above(figure, axes[0])
    return figure


def _spread_by_size(ax: Axes, typical: float) -> None:
    """An x axis that is linear near zero and logarithmic beyond.

    Stocks differ in size by orders of magnitude, but a mixed estimate of 1/beta can be negative.
    """
    knee = 10 ** np.floor(np.log10(typical))
    ax.set_xscale("symlog", linthresh=knee)
    ax.xaxis.set_major_formatter(lambda value, _: f"{value:g}".replace("-", "−"))
    ax.tick_params("x", labelrotation=90)
