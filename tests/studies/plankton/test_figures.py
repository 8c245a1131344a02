import numpy as np
import pandas as pd
import plotted
import xarray as xr
from plotted import same

from gadid.studies.plankton import figures


def test_each_climates_curves_are_in_millions_against_thousand_tonnes():
    rows = {"stock": "bank", "ssb_t": [5e4, 2e5, 1e5], "recruits_thousands": [3e5, 1e5, 4e5]}
    rows = pd.DataFrame(rows | {"temperature_c": [6, 7, 8], "z": [0, 0.5, 1]})
    full = {"a0": 1.0, "a1": 0.3, "log_b": np.log(2), "c": np.log(3)}
    models = {"1": full, "3": {"a0": 0.5, "log_b": 0}, "4": {"a0": 0.7, "c": 0}}
    estimates = pd.DataFrame(
        [(model, *pair) for model, theta in models.items() for pair in theta.items()],
        columns=["model", "parameter", "estimate"],
    )
    # The central 95% of these draws of a0 runs from 0.05 to 1.95.
    draws = {name: np.full(41, value) for name, value in full.items()}
    draws["a0"] = np.linspace(0, 2, 41)
    posterior = xr.Dataset({name: (("chain", "draw"), [values]) for name, values in draws.items()})
    fit = xr.DataTree.from_dict(
        {"/": xr.Dataset(attrs={"format_version": 1}), "posterior": posterior}
    )

    figure = figures.curves(rows, estimates, fit, {"bank": "Bank cod"})
    assert figure.get_supxlabel() == "SSB (thousand t) of Bank cod"
    assert figure.get_supylabel() == "Recruits (millions)"
    classical = plotted.panel(figure, "Classical")
    same(plotted.points(classical), [[50, 200, 100], [300, 100, 400]])
    x, y = plotted.line(classical, "Ricker")
    same(y, x * np.exp(0.5 - x / 200))
    same(plotted.line(classical, "Beverton-Holt")[1], x * np.exp(0.7) / (1 + x / 200))

    def recruits(level, food):
        return x * np.exp(level) * ((1 - food) * np.exp(-x / 100) + food / (1 + 3 * x / 200))

    for title, shift in (("Very cold, 5.0 °C", 0.6), ("Warm, 8.0 °C", -0.3)):
        ax = plotted.panel(figure, title)
        same(plotted.line(ax, "Low plankton (10% point)"), [x, recruits(1 + shift, 0.1)])
        same(plotted.line(ax, "High plankton (90% point)"), [x, recruits(1 + shift, 0.9)])
        same(plotted.bands(ax), [[x, recruits(0.05 + shift, 0.5), recruits(1.95 + shift, 0.5)]])
