import numpy as np
import pandas as pd
import plotted
import pytest
import xarray as xr
from plotted import same

from gadid.studies.plankton import figures


@pytest.fixture(scope="module")
def inputs():
    rows = {"stock": "bank", "ssb_t": [5e4, 2e5, 1e5], "recruits_thousands": [3e5, 1e5, 4e5]}
    rows = pd.DataFrame(rows | {"temperature_c": [6, 7, 8], "z": [0, 0.5, 1]})
    full = {"a0": 1.0, "a1": 0.3, "log_b": np.log(2), "c": np.log(3)}
    models = {"1": full, "3": {"a0": 0.5, "log_b": 0}}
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
    return rows, estimates, fit


def test_each_panel_moves_one_covariate_in_millions_against_thousand_tonnes(inputs):
    figure = figures.curves(*inputs, {"bank": "Bank cod"})
    temperature, plankton = (plotted.panel(figure, letter) for letter in ("(a)", "(b)"))
    assert temperature.get_ylabel() == "Recruits (millions)\nBank cod"
    x = np.linspace(50, 200, 100)

    def recruits(level, food):
        return x * np.exp(level) * ((1 - food) * np.exp(-x / 100) + food / (1 + 3 * x / 200))

    # The 10% and 90% points of temperature are 0.8 SD from its mean, and a1 is 0.3.
    for ax, lines in [
        (temperature, {"Cold, 6.2 °C": (0.24, 0.5), "Warm, 7.8 °C": (-0.24, 0.5)}),
        (plankton, {"Much plankton": (0, 0.9), "Little plankton": (0, 0.1)}),
    ]:
        assert (ax.get_xlabel(), ax.get_yscale()) == ("SSB (thousand t)", "log")
        same(plotted.points(ax), [[50, 200, 100], [300, 100, 400]])
        for (label, (shift, food)), band in zip(lines.items(), plotted.bands(ax), strict=True):
            same(plotted.line(ax, label), [x, recruits(1 + shift, food)])
            same(band, [x, recruits(0.05 + shift, food), recruits(1.95 + shift, food)])


def test_models_are_ranked_by_aic_and_marked_by_temperature_at_journal_width(inputs):
    selection = pd.DataFrame({"model": ["1", "2", "ricker_temperature"], "aic": [71, 80, 70]})
    figure = figures.curves(*inputs, selection=selection)
    assert figure.get_figwidth() == 6.7
    ax = plotted.panel(figure, "(c)")
    names = plotted.row_names(ax)
    assert next(iter(names.values())) == "Ricker and temperature"
    shown = {
        bars.get_label(): {names[round(bar.get_center()[1])]: bar.get_width() for bar in bars}
        for bars in ax.containers
    }
    assert shown == {
        "With temperature": {"Ricker and temperature": 0, "Plankton and temperature (model 1)": 1},
        "Without": {"Plankton (model 2)": 10},
    }
