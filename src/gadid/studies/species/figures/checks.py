"""Figures that check a hierarchical fit against its data."""

from statistics import NormalDist

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from gadid.figures import marks, style
from gadid.figures.labels import label_points
from gadid.models.bayes.posterior import Posterior


def residual_sd(fit: xr.DataTree) -> Figure:
    """Figure 2 of Mantzouni et al. (2010)."""
    posterior = Posterior.of(fit)
    rows, sigma = posterior.rows, posterior.draws["sigma"]
    figure, (ax,) = style.panels(height_in=4.6)
    ax.errorbar(rows.counts, sigma.mean(axis=0), sigma.std(axis=0), fmt="o", lw=0.6)
    ax.set(xlabel="Year classes", ylabel="Residual SD of log(R/S)", xmargin=0.12)
    ax.set_title("Posterior mean ±1 SD")
    label_points(ax, rows.counts, sigma.mean(axis=0), rows.names)
    return figure


def residuals(fit: xr.DataTree) -> Figure:
    posterior = Posterior.of(fit)
    rows, fitted = posterior.rows, posterior.fitted().mean(axis=0)
    residual = (rows.y - fitted) / posterior.draws["sigma"].mean(axis=0)[rows.index]
    shares = (residual.argsort().argsort() + 0.5) / len(residual)
    against = {
        "Normal quantile": np.array([NormalDist().inv_cdf(share) for share in shares]),
        "Fitted log(R·SPR/S)": fitted,
        "Year class": rows.table.year_class.to_numpy(),
    }
    if np.isfinite(rows.temperature_c).all():
        against[style.TEMPERATURE] = rows.temperature_c
    figure, axes = style.panels(2, 2, 6, sharey=True)
    for ax, (label, x) in zip(axes, against.items(), strict=False):
        ax.plot(x, residual, ".", ms=3, alpha=0.5, label="A stock in one year")
        ax.set_xlabel(label)
        if ax is not axes[0]:
            tenths = pd.DataFrame({"x": x, "y": residual}).groupby(
                pd.qcut(x, 10, duplicates="drop")
            )
            ax.plot(tenths.x.mean(), tenths.y.mean(), "o-", c=style.RED, label="Mean of each tenth")
            marks.reference(ax, y=0)
    for ax in axes[len(against) :]:
        ax.remove()
    axes[0].axline((0, 0), slope=1, color=style.GREY, lw=0.8, ls="--")
    figure.supylabel("Residual, in the stock's own SDs")
    style.legend_above(figure, axes[1])
    return figure


def predictive_checks(checks: pd.DataFrame) -> Figure:
    groups = checks.groupby("statistic", sort=False)
    height = marks.forest_height(checks.stock.nunique())
    figure, axes = style.panels(1, len(groups), height, sharey=True)
    for ax, (name, rows) in zip(axes, groups, strict=True):
        y = np.arange(len(rows))
        lower, upper = rows.replicated_lower, rows.replicated_upper
        ax.hlines(y, lower, upper, style.PALE, lw=4, label="95% of replicated data")
        outside = ~rows.observed.between(lower, upper).to_numpy()
        ax.plot(rows.observed[~outside], y[~outside], "o", label="Observed, inside")
        ax.plot(rows.observed[outside], y[outside], "D", c=style.RED, label="Observed, outside")
        marks.name_rows(ax, rows["name"])
        ax.set_xlabel(f"Residual {name}")
    style.legend_above(figure, axes[0])
    return figure
