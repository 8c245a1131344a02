"""What temperature and plankton each do to recruitment, after Figure 1 of Ottersen et al."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from gadid.core.stored_fits import draws_of, interval
from gadid.figures import style
from gadid.studies.plankton.curve import MODELS, log_survival

# The same quantiles of both covariates, so that the two panels' gaps can be compared.
LOW, HIGH = 0.1, 0.9
MODEL_NAMES = {
    "1": "Plankton and temperature (model 1)",
    "2": "Plankton (model 2)",
    "3": "Ricker (model 3)",
    "4": "Beverton-Holt (model 4)",
    "ricker_temperature": "Ricker and temperature",
    "beverton_holt_temperature": "Beverton-Holt and temperature",
}


def curves(
    rows: pd.DataFrame,
    estimates: pd.DataFrame,
    fit: xr.DataTree,
    names: Mapping[str, str] | None = None,
    selection: pd.DataFrame | None = None,
) -> Figure:
    """Model 1 as one covariate moves and the other stays at its median, above each model's AIC."""
    theta = estimates[estimates.model == "1"].set_index("parameter").estimate
    draws = {name: values[:, None] for name, values in draws_of(fit).items()}
    s = np.linspace(rows.ssb_t.min() / rows.ssb_t.max(), 1, 100)
    ssb_kt = s * rows.ssb_t.max() / 1e3

    def draw(ax: Axes, degrees: float, z: float, label: str, colour: str, dashes: str) -> None:
        t = (degrees - rows.temperature_c.mean()) / rows.temperature_c.std()
        _, lower, upper = interval(ssb_kt * np.exp(log_survival(draws, s, t, z))).values()
        best = ssb_kt * np.exp(log_survival(theta, s, t, z))
        style.ribbon(ax, ssb_kt, best, lower, upper, colour, ls=dashes, label=label)

    figure, (by_temperature, by_plankton) = _layout(selection)
    cold, middling, warm = rows.temperature_c.quantile([LOW, 0.5, HIGH])
    scarce, usual, rich = rows.z.quantile([LOW, 0.5, HIGH])
    draw(by_temperature, cold, usual, f"Cold, {cold:.1f} °C", style.BLUE, "-")
    draw(by_temperature, warm, usual, f"Warm, {warm:.1f} °C", style.RED, "--")
    draw(by_plankton, middling, rich, "Much plankton", style.GREEN, "-")
    draw(by_plankton, middling, scarce, "Little plankton", style.PINK, "--")

    stock = rows.stock.iloc[0]
    by_temperature.set(
        title="(a) Temperature, at median plankton",
        ylabel=f"Recruits (millions)\n{(names or {}).get(stock, stock)}",
        yscale="log",
    )
    by_plankton.set_title("(b) Plankton, at median temperature")
    for ax, label in [(by_temperature, "A year class"), (by_plankton, None)]:
        points = rows.ssb_t / 1e3, rows.recruits_thousands / 1e3
        ax.scatter(*points, s=9, color=style.GREY, lw=0, label=label)
        ax.set_xlabel(style.SSB)
        ax.legend(loc="lower right", fontsize=8, labelspacing=0.2, borderaxespad=0.1)
    by_temperature.yaxis.set(
        major_locator=LogLocator(subs=(1, 3)),
        major_formatter="{x:g}",
        minor_formatter=NullFormatter(),
    )
    return figure


def _layout(selection: pd.DataFrame | None) -> tuple[Figure, list[Axes]]:
    """Two panels for curves, and the comparison of models below them if there is one."""
    if selection is None:
        return style.panels(1, 2, 3.0, style.JOURNAL_WIDTH_IN, sharey=True)
    figure, (placeholder,) = style.panels(height_in=5.0, width_in=style.JOURNAL_WIDTH_IN)
    placeholder.remove()
    # Subfigures, so that the models' long names do not push the curves aside.
    grid = figure.add_gridspec(2, 1, height_ratios=[3, 2])
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    axes = list(above.subplots(1, 2, sharey=True))
    _support(below.subplots(), selection)
    return figure, axes


def _support(ax: Axes, selection: pd.DataFrame) -> None:
    aic = selection.set_index(selection.model.astype(str)).aic.sort_values()
    behind = aic - aic.min()
    has_temperature = np.array(["a1" in MODELS[model] for model in aic.index])
    for chosen, label, colour in [
        (has_temperature, "With temperature", "black"),
        (~has_temperature, "Without", style.PALE),
    ]:
        bars = ax.barh(np.flatnonzero(chosen), behind[chosen], 0.6, color=colour, label=label)
        ax.bar_label(bars, fmt="%.1f", padding=3, fontsize=8)
    ax.set_yticks(range(len(aic)), [MODEL_NAMES[model] for model in aic.index])
    ax.invert_yaxis()
    ax.margins(x=0.08)
    ax.set(title="(c) Support for each model", xlabel="AIC above the best model (lower is better)")
    ax.legend(loc="upper right", fontsize=8, labelspacing=0.2, borderaxespad=0.1)
