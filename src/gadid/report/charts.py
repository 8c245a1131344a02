"""A stock's charts: empty Bokeh plots, and the data with which the page's script fills them.

Each plot's layers are named sources of data. No user's text reaches a plot, since Bokeh would read
some text as mathematics.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from bokeh.embed import json_item
from bokeh.models import (
    BasicTicker,
    ColumnDataSource,
    DataRange1d,
    HoverTool,
    NumeralTickFormatter,
    Range1d,
)
from bokeh.plotting import figure
from bokeh.resources import Resources

from gadid.core.palette import BLUE, GREY, RED
from gadid.models.curves import FORMS

Layer = dict[str, list[float | None]]
Chart = dict[str, Any]
SIGNIFICANT_FIGURES = 4
# An open interval is drawn up to this many times the top of the plot.
OFF_THE_TOP = 10
IN_FULL = "0,0.[000000]"


def library() -> str:
    """BokehJS, as the installed package has it."""
    return "\n".join(Resources(mode="inline", components=["bokeh"], log_level="error").js_raw)


def empty_plots() -> dict[str, Any]:
    plots = {
        "amounts": _series_plot(from_zero=True),
        "degrees": _series_plot(from_zero=False),
        "curves": _curves_plot(),
        "warming": _warming_plot(),
    }
    return {name: json_item(plot) for name, plot in plots.items()}


def series_chart(
    years: pd.Series,
    values: pd.Series,
    is_estimated: pd.Series | None = None,
    forecast: pd.DataFrame | None = None,
    from_zero: bool = True,
) -> Chart:
    """Values by year class. Those that are estimated, and not observed, are drawn open."""
    every_year = pd.Series(values.to_numpy(), years).reindex(range(years.min(), years.max() + 1))
    is_open = np.zeros(len(years), bool) if is_estimated is None else is_estimated.to_numpy()
    layers = {
        "line": _layer(x=every_year.index, y=every_year),
        "points": _layer(x=years[~is_open], y=values[~is_open]),
        "open": _layer(x=years[is_open], y=values[is_open]),
    }
    if forecast is not None:
        layers["forecast"] = _layer(
            x=forecast.year_class,
            y=forecast.median_thousands,
            lower=forecast.lower90_thousands,
            upper=forecast.upper90_thousands,
        )
    return {"plot": "amounts" if from_zero else "degrees", "layers": layers}


def curves_chart(points: pd.DataFrame, bands: Mapping[str, pd.DataFrame]) -> Chart:
    """`bands` has each curve's rows, with the best first. That one is shaded, and in `front`."""
    top = 1.1 * points.recruits.max()
    best = next(iter(bands.values()))
    layers = {
        "points": _layer(x=points.ssb, y=points.recruits, year=points.year_class),
        "band": _layer(x=best.ssb, lower=best.lower, upper=best.upper.clip(0, OFF_THE_TOP * top)),
    }
    for curve, band in bands.items():
        layers[curve] = _curve(band.ssb, band["median"], band.extrapolated)
    return {"plot": "curves", "layers": layers, "top": top, "front": next(iter(bands))}


def warming_chart(points: pd.DataFrame, curves: pd.DataFrame) -> Chart:
    """`levels` has the layers that change, for each warming from the lowest up."""
    today = curves[curves.warming_c == 0]
    highest = points.recruits_thousands.max()
    top = 1.1 * np.clip(curves.recruits_thousands.max(), highest, 3 * highest)
    levels = [
        {
            "warmed": _curve(
                own.ssb_t, own.recruits_thousands, own.extrapolated | own.beyond_temperature
            ),
            "band": _layer(
                x=own.ssb_t,
                lower=own.recruits_thousands_lower,
                upper=own.recruits_thousands_upper.clip(0, OFF_THE_TOP * top),
            ),
        }
        for _, own in curves.groupby("warming_c")
    ]
    layers = {
        "points": _layer(x=points.ssb_t, y=points.recruits_thousands, year=points.year_class),
        "today": _curve(today.ssb_t, today.recruits_thousands, today.extrapolated),
    }
    return {"plot": "warming", "layers": layers, "levels": levels, "top": top}


def _curve(x: pd.Series, y: pd.Series, is_beyond: pd.Series) -> Layer:
    return _layer(x=x, y=y, within=y.mask(is_beyond))


def _layer(**columns: Any) -> Layer:
    def short(value: float) -> float | None:
        """JSON has no NaN."""
        if not np.isfinite(value):
            return None
        near = float(f"{value:.{SIGNIFICANT_FIGURES}g}")
        return int(near) if near.is_integer() else near

    return {
        name: [short(value) for value in np.asarray(values, float)]
        for name, values in columns.items()
    }


def _plot(height: int, x_format: str) -> figure:
    plot = figure(
        height=height, sizing_mode="stretch_width", tools="", toolbar_location=None, name="plot"
    )
    plot.outline_line_color = None
    plot.grid.grid_line_color = "#EEEEEE"
    for axis, digits in ((plot.xaxis[0], x_format), (plot.yaxis[0], IN_FULL)):
        axis.formatter = NumeralTickFormatter(format=digits)
        axis.update(minor_tick_line_color=None, major_label_text_font_size="12px")
        axis.ticker = BasicTicker(desired_num_ticks=4)
    return plot


def _source(name: str, *columns: str) -> ColumnDataSource:
    return ColumnDataSource({column: [] for column in columns}, name=name)


def _series_plot(from_zero: bool) -> figure:
    plot = _plot(210, "0")
    if from_zero:
        plot.y_range = DataRange1d(start=0)
    plot.line("x", "y", source=_source("line", "x", "y"), color=BLUE)
    forecast = _source("forecast", "x", "y", "lower", "upper")
    plot.segment("x", "lower", "x", "upper", source=forecast, color=RED, line_width=2)
    marks = [
        plot.scatter("x", "y", source=_source("points", "x", "y"), color=BLUE, size=4),
        plot.scatter(
            "x", "y", source=_source("open", "x", "y"), line_color=BLUE, fill_color="white", size=5
        ),
        plot.scatter("x", "y", source=forecast, color=RED, size=6, marker="square"),
    ]
    plot.add_tools(HoverTool(renderers=[*marks], tooltips="@x{0}: @y{0,0.[000]}"))
    return plot


def _curves_plot() -> figure:
    plot = _stock_recruit_plot(GREY)
    for curve, form in FORMS.items():
        _draw_curve(plot, curve, form.colour)
    return plot


def _warming_plot() -> figure:
    plot = _stock_recruit_plot(RED)
    _draw_curve(plot, "today", BLUE)
    _draw_curve(plot, "warmed", RED)
    return plot


def _stock_recruit_plot(band_colour: str) -> figure:
    plot = _plot(320, IN_FULL)
    plot.x_range, plot.y_range = DataRange1d(start=0), Range1d(start=0, end=1)
    band = _source("band", "x", "lower", "upper")
    plot.varea("x", "lower", "upper", source=band, color=band_colour, alpha=0.15)
    points = plot.scatter(
        "x", "y", source=_source("points", "x", "y", "year"), color="#333333", size=5, alpha=0.7
    )
    plot.add_tools(HoverTool(renderers=[points], tooltips="Year class @year{0}"))
    return plot


def _draw_curve(plot: figure, name: str, colour: str) -> None:
    """It is dotted where it lies beyond the data."""
    source = _source(name, "x", "y", "within")
    plot.line("x", "y", source=source, color=colour, line_width=1.5, line_dash="dotted")
    plot.line("x", "within", source=source, color=colour, line_width=2.5)
