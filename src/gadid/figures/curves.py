"""Each stock's own curves, and the checks of the best one, in the units of its file."""

from collections.abc import Mapping
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.transforms import offset_copy

from gadid.figures import marks, style
from gadid.figures.sheet import Sheet
from gadid.models.curves import FORMS, RIVAL_AICC

MOST_YEAR_LABELS = 25
# The share of the main panel's height that a row of its legend takes.
LEGEND_ROW = 0.055


def stock_figure(
    curves: pd.DataFrame,
    bands: pd.DataFrame,
    residuals: pd.DataFrame,
    productivity: pd.DataFrame,
    stock: str,
    names: Mapping[str, str] | None = None,
) -> Figure:
    """The points by year and the curves, beside the best curve's residuals and a drifting a."""
    fits = _fitted(curves, stock)
    if fits.empty:
        reasons = curves.status[curves.stock == stock].unique()
        return style.message(f"{_name(stock, names, 60)}: {'; '.join(reasons)}.")
    figure = Sheet(figsize=(style.WIDTH_IN, 6.2))
    grid = figure.add_gridspec(
        3,
        2,
        left=0.11,
        right=0.98,
        top=0.9,
        bottom=0.08,
        wspace=0.26,
        hspace=0.62,
        width_ratios=[1.9, 1],
    )
    main, drift = figure.add_subplot(grid[:2, 0]), figure.add_subplot(grid[2, 0])
    by_year, by_ssb, quantiles = (figure.add_subplot(grid[row, 1]) for row in range(3))
    best = fits.iloc[0]
    points = _of_fit(residuals, best)
    _curves(main, fits, bands, points)
    legend_rows = 1 + (len(fits) + 1) // 2
    main.set_ylim(top=1.1 * points.recruits.max() / (1 - LEGEND_ROW * legend_rows))
    _label_years(main, points)
    main.legend(
        fontsize=7.5,
        ncols=2,
        loc="upper left",
        title="AICc weight; dotted beyond the data",
        title_fontsize=7.5,
    )
    main.set(xlabel=f"Spawners ({best.ssb_unit})", ylabel=f"Recruits ({best.recruit_unit})")
    at_means = ", at mean covariates" * (isinstance(best.covariates, str) and best.covariates != "")
    figure.suptitle(_name(stock, names, 90), x=0.11, ha="left", size=11, weight="bold")
    main.set_title(f"Median recruits{at_means}, and 95% intervals")

    name = _label(best)
    by_year.vlines(points.year_class, 0, points.residual, color=style.PALE, lw=0.8)
    by_year.scatter(points.year_class, points.residual, 10, points.year_class, zorder=3)
    by_year.set(title=f"Residuals: {name}", xlabel="Year class", ylabel="Log residual")
    by_ssb.scatter(points.ssb, points.residual, 10, points.year_class)
    by_ssb.set(xlabel=f"Spawners ({best.ssb_unit})", ylabel="Log residual")
    shares = (np.arange(len(points)) + 0.5) / len(points)
    quantiles.plot(list(map(NormalDist().inv_cdf, shares)), np.sort(points.innovation), ".")
    quantiles.axline((0, 0), slope=1, color=style.GREY, lw=0.8, ls="--")
    quantiles.set(xlabel="Normal quantile", ylabel="Residual, in SDs")
    _drift(drift, productivity[productivity.stock == stock])
    for ax in (by_year, by_ssb):
        marks.reference(ax, y=0)
    for ax in (by_year, drift):
        ax.xaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]))
    # SSB in tonnes has long labels.
    main.locator_params("x", nbins=6)
    by_ssb.locator_params(nbins=3)
    _format_ticks(by_ssb.xaxis)
    return figure


def overview(
    curves: pd.DataFrame,
    bands: pd.DataFrame,
    residuals: pd.DataFrame,
    names: Mapping[str, str] | None = None,
    **layout: Any,
) -> Figure:
    """A panel for each stock, with its best curve."""
    best = [fits[:1] for stock in curves.stock.unique() if len(fits := _fitted(curves, stock))]
    titles = [f"{_name(fit.stock.item(), names, 40)}: {_label(fit.iloc[0])}" for fit in best]
    units = curves[["ssb_unit", "recruit_unit"]].drop_duplicates()
    labels = f"Spawners ({units.ssb_unit.iloc[0]})", f"Recruits ({units.recruit_unit.iloc[0]})"
    figure, axes = style.small_multiples(
        titles, *(labels if len(units) == 1 else ("Spawners", "Recruits")), **layout
    )
    for ax, fit in zip(axes, best, strict=False):
        _curves(ax, fit, bands, _of_fit(residuals, fit.iloc[0]))
        ax.locator_params(nbins=3)
        if len(units) > 1:
            ax.set_xlabel(fit.ssb_unit.item(), size=7.5)
            ax.set_ylabel(fit.recruit_unit.item(), size=7.5)
    figure.suptitle(
        "The curve of lowest AICc and its 95% interval. Points run from early (dark) to late.",
        size=9,
    )
    return figure


def _curves(ax: Axes, fits: pd.DataFrame, bands: pd.DataFrame, points: pd.DataFrame) -> None:
    for _, fit in fits.iterrows():
        band, colour = _of_fit(bands, fit), FORMS[fit.curve].colour
        is_best = fit.delta_aicc == 0
        if fit.delta_aicc < RIVAL_AICC:
            shade = 0.2 if is_best else 0.08
            ax.fill_between(band.ssb, band.lower, band.upper, color=colour, alpha=shade, lw=0)
        ax.plot(band.ssb, band["median"], ":", color=colour, lw=1)
        ax.plot(
            band.ssb,
            band["median"].mask(band.extrapolated),
            "--" if fit.residuals == "ar1" and fits.residuals.nunique() > 1 else "-",
            color=colour,
            lw=2.2 if is_best else 1.1,
            label=f"{_label(fit)}, {fit.weight:.2f}",
        )
    size = 20 if len(fits) > 1 else 10
    ax.scatter(points.ssb, points.recruits, size, points.year_class, ec="k", lw=0.3, zorder=3)
    ax.set(xlim=(0, 1.05 * points.ssb.max()), ylim=(0, 1.1 * points.recruits.max()))
    for axis in (ax.xaxis, ax.yaxis):
        _format_ticks(axis)


def _label_years(ax: Axes, points: pd.DataFrame) -> None:
    """The last, the first, and others as long as they keep clear of each other."""
    places = ax.transLimits.transform(points[["ssb", "recruits"]].to_numpy())
    chosen: list[int] = []
    for row in [len(points) - 1, 0, *np.argsort(-points.recruits.to_numpy())]:
        gaps = np.abs(places[chosen] - places[row])
        if len(chosen) < MOST_YEAR_LABELS and (gaps > [0.08, 0.06]).any(axis=1).all():
            chosen.append(row)
    above = offset_copy(ax.transData, ax.get_figure(root=True), y=3.5, units="points")
    for year, ssb, recruits in points[["year_class", "ssb", "recruits"]].to_numpy()[chosen]:
        ax.text(
            ssb, recruits, f"{year:.0f}", transform=above, ha="center", size=6.5, in_layout=False
        )


def _drift(ax: Axes, path: pd.DataFrame) -> None:
    if path.empty:
        ax.set_axis_off()
        ax.text(
            0, 0.5, "These data are too few, or too regular, to follow productivity through time."
        )
        return
    style.ribbon(ax, path.year_class, path.a, path.a_lower, path.a_upper)
    verdict = "if it may drift" if path.p_value.iloc[0] < 0.05 else "with no clear drift"
    ax.set_title(f"Productivity (Ricker's a), {verdict}; 95% interval")
    ax.set(xlabel="Year class", ylabel="R / S at low S", ylim=(0, None))


def _fitted(curves: pd.DataFrame, stock: str) -> pd.DataFrame:
    return curves[(curves.stock == stock) & curves.aicc.notna()].sort_values("aicc", kind="stable")


def _of_fit(table: pd.DataFrame, fit: pd.Series) -> pd.DataFrame:
    own = table[table.stock == fit.stock]
    return own[(own.curve == fit.curve) & (own.residuals == fit.residuals)]


def _name(stock: str, names: Mapping[str, str] | None, longest: int) -> str:
    name = (names or {}).get(stock, stock)
    return name if len(name) <= longest else f"{name[: longest - 1]}…"


def _label(fit: pd.Series) -> str:
    name = FORMS[fit.curve].label + " AR(1)" * (fit.residuals == "ar1")
    return f"{name} (b < 0)" if fit.b < 0 else name


def _format_ticks(axis: Axis) -> None:
    """In full, or all with one power of ten if the largest would be too long."""

    def tick(value: float, _: object) -> str:
        largest = max(axis.get_view_interval())
        if largest < 1e7 or value == 0:
            return f"{value:,.10g}"
        power = int(np.log10(largest)) // 3 * 3
        return f"{value / 10**power:.10g}e{power}"

    axis.set_major_formatter(FuncFormatter(tick))
