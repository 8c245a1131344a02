"""Figure 1 of Ottersen, Olsen and Stenseth."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from gadid.core.stored_fits import draws_of, interval
from gadid.figures import style
from gadid.studies.plankton.curve import log_survival

CLIMATES = {-2: "Very cold", -1: "Cold", 0: "Average", 1: "Warm", 2: "Very warm"}
FOOD = {
    "Low": (0.1, "-", style.RED),
    "Middle": (0.5, "--", style.GREEN),
    "High": (0.9, ":", style.BLUE),
}


def curves(
    rows: pd.DataFrame,
    estimates: pd.DataFrame,
    fit: xr.DataTree,
    names: Mapping[str, str] | None = None,
) -> Figure:
    theta = {
        model: own.set_index("parameter").estimate for model, own in estimates.groupby("model")
    }
    draws = {name: values[:, None] for name, values in draws_of(fit).items()}
    s = np.linspace(0, 1, 100)
    ssb_kt = s * rows.ssb_t.max() / 1e3
    figure, axes = style.panels(2, 3, 6.4, sharex=True, sharey=True)
    for ax in axes:
        points = rows.ssb_t / 1e3, rows.recruits_thousands / 1e3, (2 + 7 * rows.z) ** 2
        ax.scatter(*points, color=style.PALE, lw=0, label="Observed; diameter shows plankton")
    for model, name, dashes in [("3", "Ricker", "-"), ("4", "Beverton-Holt", "--")]:
        axes[0].plot(
            ssb_kt, ssb_kt * np.exp(log_survival(theta[model], s, 0, 0)), "k", ls=dashes, label=name
        )
    axes[0].legend(handles=axes[0].lines, loc="upper left")
    axes[0].set_title("(a) Classical curves")

    for ax, letter, (t, climate) in zip(axes[1:], "bcdef", CLIMATES.items(), strict=True):
        for name, (quantile, dashes, colour) in FOOD.items():
            z = rows.z.quantile(quantile)
            recruits = ssb_kt * np.exp(log_survival(theta["1"], s, t, z))
            ax.plot(
                ssb_kt,
                recruits,
                ls=dashes,
                c=colour,
                label=f"{name} plankton ({quantile:.0%} point)",
            )
        spread = interval(ssb_kt * np.exp(log_survival(draws, s, t, rows.z.median())))
        label = "Bayesian 95% interval, middle plankton"
        ax.fill_between(
            ssb_kt, spread["lower"], spread["upper"], fc=style.GREEN, alpha=0.12, label=label
        )
        degrees = rows.temperature_c.mean() + t * rows.temperature_c.std()
        ax.set_title(f"({letter}) {climate}, {degrees:.1f} °C")
    axes[0].set(xlim=(0, 1.04 * ssb_kt[-1]), ylim=(0, 1.2 * rows.recruits_thousands.max() / 1e3))
    stock = rows.stock.iloc[0]
    figure.supxlabel(f"{style.SSB} of {(names or {}).get(stock, stock)}")
    figure.supylabel("Recruits (millions)")
    style.legend_above(figure, axes[1], 3)
    return figure
