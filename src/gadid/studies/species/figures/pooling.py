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
    """Figure S2."""
    titles = {f"alpha_{term}": label for term, label in marks.TERM_LABELS.items()}
    titles |= {"density": "1/beta (per thousand t)", "sigma": "Residual SD"}
    terms = list(estimates.term.unique())
    figure, axes = style.small_multiples(
        [titles[term] for term in terms],
        "Mixed model (REML); a point for each stock; dashed: equality",
        "Bayesian median and 95% interval",
    )
    figure.set_figheight(6)
    for ax, term in zip(axes, terms, strict=True):
        rows = estimates[estimates.term == term]
        values = marks.bounds(rows, "bayesian")
        ax.errorbar(rows.mixed, values[0], marks.errors(values), fmt="o", lw=0.5, ms=3)
        marks.one_to_one(ax)
    return figure
