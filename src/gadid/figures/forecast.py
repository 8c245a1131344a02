"""Figures of forecast skill and of reference points."""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gadid.figures import marks, style

KINDS = {
    "headline": (style.RED, "D", "The forecast that gadid issues"),
    "candidate": (style.BLUE, "o", "Other models"),
    "baseline": (style.GREY, "s", "Simple rules"),
}
LABELS = {
    "state space": "the issued forecast",
    "paper's model": "pooled, as in the paper",
    "ar1": "pooled, AR(1)",
    "ar1_by_stock": "pooled, AR(1) by stock",
    "drift": "pooled, drift",
    "ar1_drift_shared_years": "pooled, AR(1), drift, shared years",
    "power_ar1_drift": "pooled power curve, AR(1), drift",
    "combination": "mix of pooled models",
}


def gains(table: pd.DataFrame) -> Figure:
    species, horizons = table.species.unique(), np.unique(table.horizon)
    if table.empty:
        return style.message("The series are too short, or end too early, for a forecast test.")
    models = pd.Index(
        dict.fromkeys(
            [*table.sort_values(["kind", "model"], ascending=False).model, *table.against]
        )
    )
    height = 0.5 + len(species) * marks.forest_height(len(models)) * 0.85
    figure, axes = style.panels(len(species), len(horizons), height, sharey=True, sharex="row")
    panels = [(name, horizon) for name in species for horizon in horizons]
    for ax, (name, horizon) in zip(axes, panels, strict=True):
        rows = table[(table.species == name) & (table.horizon == horizon)]
        for kind, (colour, marker, label) in KINDS.items():
            own = rows[rows.kind == kind]
            x, y = marks.bounds(own, "gain_percent"), models.get_indexer(own.model)
            ax.errorbar(x[0], y, xerr=marks.errors(x), fmt=marker, c=colour, lw=1, label=label)
        best = models.get_indexer(rows.against[:1])
        ax.plot(0 * best, best, "k*", ms=8, label="Best simple rule")
        marks.reference(ax, x=0)
        marks.name_rows(ax, [_in_words(model) for model in models])
        ax.set_title(f"{name.capitalize()}, {horizon} ahead")
    figure.supxlabel(
        "Error (CRPS) below that of the best simple rule (%), with 95% intervals; right is better"
    )
    style.legend_above(figure, axes[0])
    return figure


def _in_words(model: str) -> str:
    """A candidate that has no label here is one of the user's, and keeps its name."""
    label = LABELS.get(model, model)
    return label[:1].upper() + label[1:]


def outlook(
    forecast: pd.DataFrame,
    recruits: pd.DataFrame,
    hindcasts: pd.DataFrame,
    names: Mapping[str, str],
) -> Figure:
    """A panel for each stock: its recruits, their forecasts of a year before, and the next."""
    stocks, units = list(forecast.stock.unique()), " or ".join(forecast.recruit_unit.unique())
    figure, axes = style.small_multiples(
        [names[stock] for stock in stocks], "Year class", f"Recruits ({units})", columns=3
    )
    tested = hindcasts[(hindcasts.kind == "headline") & (hindcasts.horizon == 1)]
    for ax, stock in zip(axes, stocks, strict=False):
        ahead, known, past = (table[table.stock == stock] for table in (forecast, recruits, tested))
        if len(past):
            reach = np.outer([0, -1, 1], NormalDist().inv_cdf(0.95) * past.sd)
            logs = past["mean"].to_numpy() + reach
            style.ribbon(ax, past.year_class, *np.exp(logs), lw=1, label="Forecast a year before")
        ax.plot(known.year_class, known.recruits_thousands, "k.", label="Recruits")
        values = ahead[["median_thousands", "lower90_thousands", "upper90_thousands"]].to_numpy().T
        ax.errorbar(
            ahead.year_class,
            values[0],
            marks.errors(values),
            fmt="o",
            c=style.RED,
            label="Next, with 90% intervals",
        )
        beyond = ahead[ahead.extrapolated]
        ax.plot(
            beyond.year_class,
            beyond.median_thousands,
            "o",
            c=style.RED,
            mfc="white",
            zorder=3,
            label="Beyond the data",
        )
        marks.log_axis(ax, "y")
        ax.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    style.legend_above(figure, axes[0])
    return figure


def reference_points(table: pd.DataFrame) -> Figure:
    by_warming = dict(list(table.groupby("warming_c")))
    now = by_warming[0]
    names, order = marks.by_temperature(now["name"], now.temperature_c)
    figure, axes = style.panels(1, 2, marks.forest_height(len(now)), sharey=True)
    for ax, column in zip(axes, ["harvest_rate", "p_cannot_replace"], strict=True):
        series = {
            f"{warming:+g} °C" if warming else "Present": (
                marks.bounds(rows, column)
                if column == "harvest_rate"
                else np.tile(rows[column], (3, 1))
            )
            for warming, rows in by_warming.items()
        }
        marks.forest(ax, names, series, order)
        ax.set_xlim(-0.03, 1.03)
    axes[0].set(xlabel="Harvest rate at MSY, in replacement units", title="Median and 95% interval")
    count = table[table.extrapolated].stock.nunique()
    beyond = f"Beyond observed temperature or SSB: {count} of {len(now)} stocks" * bool(count)
    axes[1].set(xlabel="Probability that the stock cannot replace itself", title=beyond)
    style.legend_above(figure, axes[0])
    return figure
