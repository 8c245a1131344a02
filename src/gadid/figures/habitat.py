"""Beta against the area of habitat, from a hierarchical fit."""

import numpy as np
from matplotlib.axes import Axes

from gadid.core.stored_fits import interval
from gadid.figures import marks, style
from gadid.models.bayes.posterior import Posterior


def draw_habitat_curve(
    ax: Axes, posterior: Posterior, colour: str, label: str = ""
) -> tuple[np.ndarray, np.ndarray]:
    """Beta against area: the species' curve, and each stock, whose positions are returned."""
    rows = posterior.rows
    grid = np.geomspace(rows.habitat_km2.min(), rows.habitat_km2.max(), 60)
    level = posterior.draws["beta_mean"] @ rows.habitat_basis(grid).T
    curve = level.clip(1e-3) if rows.model.beta_distribution == "normal" else np.exp(level)
    style.band(ax, grid / 1e3, curve * rows.typical_ssb_t / 1e3, colour, label=label)
    stocks = list(interval(posterior.draws["beta_t"] / 1e3).values())
    ax.errorbar(rows.habitat_km2 / 1e3, stocks[0], marks.errors(stocks), fmt="o", c=colour, lw=0.5)
    ax.set(xlabel="Habitat area (thousand km²)", ylabel="Beta (thousand t)", xmargin=0.15)
    return rows.habitat_km2 / 1e3, stocks[0]
