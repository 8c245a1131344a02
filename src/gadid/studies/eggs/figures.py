"""Figures 1-6 of Scott et al. (1999), and the application to a real stock."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure

from gadid.figures import style
from gadid.studies.eggs.population import AGES
from gadid.studies.eggs.windows import WINDOWS, in_windows

DAY = "Day of the year"
DAILY = "Potential recruits a day"
CONDITIONS = {"poor": (style.RED, ":"), "average": ("black", "-"), "good": (style.BLUE, "--")}
BY_AGE = ScalarMappable(BoundaryNorm(np.r_[AGES, AGES[-1] + 1] - 0.5, 256), colormaps["viridis_r"])


def traits(females: pd.DataFrame) -> Figure:
    """Figure 1."""
    labels = {
        "weight_g": "Weight (g)",
        "condition_k": "Condition, 100·W/L³",
        "fecundity_millions": "Fecundity (million eggs)",
        "largest_egg_mm": "Largest egg (mm)",
        "batches": "Batches",
    }
    figure, axes = style.panels(2, 3, 5.5, sharex=True)
    for ax, (column, label) in zip(axes, labels.items(), strict=False):
        for condition, (colour, dashes) in CONDITIONS.items():
            rows = females[females.condition == condition]
            ax.plot(
                rows.age,
                rows[column],
                c=colour,
                ls=dashes,
                label=f"{condition.capitalize()} condition",
            )
        ax.set_ylabel(label)
    average = females[females.condition == "average"]
    axes[-1].plot(average.age, average.start_day, c="black")
    axes[-1].plot(
        average.age, average.start_day_warmer, c=style.ORANGE, ls="-.", label="1 °C warmer"
    )
    axes[-1].plot(
        average.age, average.start_day_cooler, c=style.GREEN, ls="--", label="1 °C cooler"
    )
    axes[-1].set_ylabel("First spawning (day of the year)")
    axes[-1].legend(loc="lower left")
    figure.supxlabel("Age (years)")
    style.legend_above(figure, axes[0])
    return figure


def batches(season: pd.DataFrame) -> Figure:
    """Figure 2."""
    labels = {
        "egg_mm": "Egg size (mm)",
        "swim_bladder": "Egg quality (swim-bladder frequency)",
        "interval_h": "Time to the next batch (hours)",
        "per_female": "Potential recruits per batch",
    }
    figure, axes = style.panels(2, 2, 6, sharex=True)
    for ax, (column, label) in zip(axes, labels.items(), strict=True):
        for age, rows in _scenario(season, 0.2, "average", "quality").groupby("age"):
            ax.plot(100 * rows.pes, rows[column], ".-", c=BY_AGE.to_rgba(age), lw=1)
        ax.set_ylabel(label)
    figure.supxlabel("Eggs spawned so far (%), by one female in average condition")
    figure.colorbar(BY_AGE, ax=axes, label="Age (years)", ticks=AGES, shrink=0.7)
    return figure


def by_age(season: pd.DataFrame, scenarios: Sequence[Sequence[object]]) -> Figure:
    """Figures 3-5: two scenarios of [z, condition, egg survival], with the ages stacked."""
    figure, axes = style.panels(2, 1, 6, sharex=True, sharey=True)
    for ax, letter, (z, condition, rule) in zip(axes, "ab", scenarios, strict=True):
        daily = _daily(_scenario(season, z, condition, rule))
        ax.stackplot(daily.index, daily.T, colors=BY_AGE.to_rgba(AGES))
        survival = "constant egg survival" if rule == "constant" else "survival by egg quality"
        total = f"{daily.to_numpy().sum():,.0f} in all"
        ax.set(
            ylabel=DAILY, title=f"({letter}) Z = {z}, {condition} condition, {survival}: {total}"
        )
    axes[1].set_xlabel(f"{DAY}; each batch is spread over the days until the next")
    figure.colorbar(BY_AGE, ax=axes, label="Age (years)", ticks=AGES, shrink=0.7)
    return figure


def windows(season: pd.DataFrame, production: pd.DataFrame) -> Figure:
    """Figure 6."""
    figure, axes = style.panels(3, 2, 7.5, sharex="col")
    for left, right, z in zip(axes[::2], axes[1::2], (0.2, 0.6, 1.0), strict=True):
        for number, (condition, (colour, dashes)) in enumerate(CONDITIONS.items()):
            daily = _daily(_scenario(season, z, condition, "quality")).sum(axis=1)
            left.plot(daily, c=colour, ls=dashes, label=f"{condition.capitalize()} condition")
            totals = _scenario(production, z, condition, "quality").set_index("window")
            right.bar(
                np.arange(3) + (number - 1) / 4, totals.potential_recruits[WINDOWS], 0.23, fc=colour
            )
        _mark_middle(left, _scenario(season, z, "average", "quality"))
        left.set(ylabel=DAILY, title=f"Z = {z}; grey: middle window in average condition")
        right.set(
            ylabel="Potential recruits", xticks=range(3), xticklabels=WINDOWS, title=f"Z = {z}"
        )
    axes[-2].set_xlabel(DAY)
    axes[-1].set_xlabel("Window in which eggs survive")
    style.legend_above(figure, axes[0])
    return figure


def history(yearly: pd.DataFrame) -> Figure:
    rows = yearly[yearly.lengths == yearly.lengths[0]]
    figure, (years, quality, on_ssb, on_eggs) = style.panels(2, 2, 6)
    years.plot(rows.year_class, rows.ssb_t / rows.ssb_t.mean(), label="SSB")
    years.plot(
        rows.year_class, rows.viable_eggs / rows.viable_eggs.mean(), "--", label="Viable eggs"
    )
    years.set(xlabel="Year", ylabel="Relative to the mean", title="(a) Two measures of the stock")
    years.legend()
    quality.plot(rows.year_class, rows.viable_eggs / rows.ssb_t, c=style.GREEN)
    quality.set(
        xlabel="Year", ylabel="Viable eggs per g of SSB", title="(b) Effect of age structure"
    )
    on_ssb.plot(rows.ssb_t / 1e3, rows.recruits_thousands / 1e3, "o")
    on_ssb.set(xlabel=style.SSB, ylabel="Recruits (millions)", title="(c) Recruits on SSB")
    on_eggs.plot(rows.viable_eggs / 1e6, rows.recruits_thousands / 1e3, "o", c=style.ORANGE)
    on_eggs.set(
        xlabel="Viable eggs (10¹²)", ylabel="Recruits (millions)", title="(d) Recruits on eggs"
    )
    return figure


def _scenario(table: pd.DataFrame, z: object, condition: object, rule: object) -> pd.DataFrame:
    return table[(table.z == z) & (table.condition == condition) & (table.egg_survival == rule)]


def _daily(rows: pd.DataFrame) -> pd.DataFrame:
    """Recruits by day and age. One female stands for an age class, so batches are spread out."""
    days = np.arange(rows.day.min() - 1, rows.day.max() + 6)
    spread = {}
    for age, own in rows.groupby("age"):
        edges = np.r_[own.day, own.day.iloc[-1] + own.interval_h.iloc[-1] / 24]
        spread[age] = np.diff(np.interp(days, edges, np.r_[0, own.potential_recruits.cumsum()]))
    return pd.DataFrame(spread, days[:-1])


def _mark_middle(ax: Axes, rows: pd.DataFrame) -> None:
    """From the middle window's first batch to the first batch after it."""
    middle = rows.day[in_windows(rows).middle]
    for day in (middle.min(), rows.day[rows.day > middle.max()].min()):
        if pd.notna(day):
            ax.axvline(day, color=style.PALE, lw=0.8, zorder=0)
