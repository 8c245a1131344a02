"""Figures 5-10 of Bellier (2022), and the checks of its two models."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gadid.figures import marks, style
from gadid.studies.barents.hindcast import MOST_EXTRAPOLATED

COVARIATES = {
    "temperature": "Winter temperature (standard deviations)",
    "cod_density": "Cod's density-dependent mortality, summed over juvenile ages",
}


def biomass(table: pd.DataFrame) -> Figure:
    figure, axes = style.panels(1, 2, 3.6)
    for ax, (species, rows) in zip(axes, table.groupby("species"), strict=True):
        middle, lower, upper = rows[["ssb_t", "lower", "upper"]].to_numpy().T / 1e3
        style.ribbon(ax, rows.year, middle, lower, upper, label="Median and 95% interval")
        if "official_ssb_t" in rows:
            ax.plot(rows.year, rows.official_ssb_t / 1e3, "k--", label="ICES assessment of 2017")
        ax.set(title=species.capitalize(), xlabel="Year", ylabel=style.SSB, ylim=0)
    style.legend_above(figure, axes[0])
    return figure


def predation(parameters: pd.DataFrame) -> Figure:
    """Figure 5."""
    rows = parameters[parameters.parameter == "predation"]
    figure, (ax,) = style.panels(height_in=3.8)
    ax.bar(
        rows.age,
        3.92 * rows.prior_sd,
        0.12,
        -1.96 * rows.prior_sd,
        fc="#DDDDDD",
        label="Prior, 95%",
    )
    for status, own in rows.groupby("status"):
        values = own[["estimate", "lower", "upper"]].to_numpy().T
        look = "o" if status == "estimated" else "x"
        ax.errorbar(
            own.age, values[0], marks.errors(values), fmt=look, label=f"Posterior, 95%: {status}"
        )
    marks.reference(ax, y=0)
    ax.set(xticks=rows.age, xlabel="Age of haddock", xmargin=0.15)
    ax.set_ylabel("Change in log mortality per million t of cod")
    style.legend_above(figure, ax)
    return figure


def gams(points: pd.DataFrame, covariate: str) -> Figure:
    """Figures 6 and 7."""
    by_age = [
        rows.sort_values("x") for _, rows in points[points.covariate == covariate].groupby("age")
    ]
    titles = [f"Age {r.age.iloc[0]}: {r.deviance_percent.iloc[0]:.0f}% of deviance" for r in by_age]
    figure, axes = style.small_multiples(titles, COVARIATES[covariate], "Log haddock (thousands)")
    figure.set_figheight(5.2)
    for ax, rows in zip(axes, by_age, strict=True):
        middle, lower, upper = marks.bounds(rows, "smooth")
        style.ribbon(ax, rows.x, middle, lower, upper, label="Weighted GAM and 95% interval")
        ax.plot(rows.x, rows.log_thousands, ".", c=style.GREY, label="A year's estimate")
    style.legend_above(figure, axes[0])
    return figure


def hindcast(table: pd.DataFrame, species: str) -> Figure:
    """Figures 8 and 9."""
    table = table[table.species == species]
    multipliers = np.unique(table.multiplier)
    colours = colormaps["viridis"](np.linspace(0, 0.9, len(multipliers)))
    figure, (numbers, ssb) = style.panels(1, 2, 4.2)
    for multiplier, colour in zip(multipliers, colours, strict=True):
        rows = table[table.multiplier == multiplier]
        colour = "black" if multiplier == 1 else colour
        is_beyond = "extrapolated" in rows and rows.extrapolated.mean() > MOST_EXTRAPOLATED
        spawners = rows[["ssb_t", "lower", "upper"]].to_numpy().T / 1e3
        for ax, (middle, lower, upper) in [
            (numbers, marks.bounds(rows, "millions")),
            (ssb, spawners),
        ]:
            ax.plot(rows.year, middle, ":" if is_beyond else "-", c=colour, label=f"{multiplier:g}")
            if multiplier in multipliers[[0, -1]]:
                ax.fill_between(rows.year, lower, upper, color=colour, alpha=0.2, lw=0)
    numbers.set(ylabel=f"{species.capitalize()} aged 3 and over (millions)", xlabel="Year")
    ssb.set(ylabel=f"{species.capitalize()} {style.SSB}", xlabel="Year")
    for ax in (numbers, ssb):
        marks.log_axis(ax, "y")
    title = (
        "Multiplier on cod's fishing mortality: medians, with 95% intervals for the two extremes.\n"
        "Dotted lines are extrapolation: cod leave their fitted range in over a quarter of years."
    )
    figure.legend(
        *ssb.get_legend_handles_labels(), loc="outside upper center", ncols=8, title=title
    )
    return figure


def response(table: pd.DataFrame) -> Figure:
    """Figure 10."""
    labels = {
        "ssb_ratio": "Mean SSB",
        "abundance_ratio": "Mean abundance",
        "variability_ratio": "CV of abundance",
    }
    figure, axes = style.panels(2, 3, 5.5, sharex=True)
    panels = [(own, name) for own in table.groupby("species") for name in labels]
    for ax, ((species, rows), name) in zip(axes, panels, strict=True):
        middle, lower, upper = marks.bounds(rows, name)
        style.ribbon(
            ax, rows.multiplier, middle, lower, upper, marker="o", label="Median and 95% interval"
        )
        beyond = (rows.extrapolated_share > MOST_EXTRAPOLATED).to_numpy()
        label = "Cod outside its fitted range in over a quarter of years"
        ax.plot(rows.multiplier[beyond], middle[beyond], "^", c=style.RED, ms=6, label=label)
        marks.reference(ax, y=1)
        ax.set_title(f"{species.capitalize()}: {labels[name]}")
    figure.supxlabel("Multiplier on cod's fishing mortality")
    figure.supylabel("Relative to the fitted past")
    style.legend_above(figure, axes[0])
    return figure


def by_age(at_age: pd.DataFrame, quantity: str) -> Figure:
    """Abundance of ages 0-7, or natural mortality of ages 0-3 and F of the oldest."""
    shown: list[tuple[str, int | None]] = [("thousands", age) for age in range(8)]
    if quantity == "mortality":
        shown = [*(("m", age) for age in range(4)), ("f", None)]
    titles = [
        {"f": "F, fully selected", "m": f"M at age {age}"}.get(n, f"Age {age}") for n, age in shown
    ]
    label = "Mortality (per year)" if quantity == "mortality" else "Millions of fish"
    figure, axes = style.small_multiples(titles, "Year", label)
    for ax, (name, age) in zip(axes, shown, strict=True):
        for (species, rows), colour, dashes in zip(
            at_age.groupby("species"), (style.BLUE, style.RED), ("--", "-"), strict=True
        ):
            rows = rows[rows.age == (rows.age.max() if age is None else age)]
            middle, lower, upper = marks.bounds(rows, name) / (1e3 if name == "thousands" else 1)
            style.ribbon(
                ax,
                rows.year,
                middle,
                lower,
                upper,
                colour,
                ls=dashes,
                label=f"{species.capitalize()}, 95% interval",
            )
        if name == "thousands":
            marks.log_axis(ax, "y")
    style.legend_above(figure, axes[0])
    return figure


def residuals(table: pd.DataFrame) -> Figure:
    fleets = list(table.groupby(["species", "fleet"]))
    titles = [f"{species.capitalize()}: {fleet}" for (species, fleet), _ in fleets]
    figure, axes = style.small_multiples(titles, "Year", "Age", columns=3, sharex=True)
    for ax, (_, rows) in zip(axes, fleets, strict=True):
        colours = np.where(rows.residual > 0, style.BLUE, style.RED)
        ax.scatter(rows.year, rows.age, 36 * rows.residual.abs(), colours, alpha=0.6, lw=0)
        ax.set(
            yticks=np.unique(rows.age)[:: 1 + rows.age.nunique() // 6],
            ylim=(rows.age.min() - 0.8, rows.age.max() + 0.8),
        )
    keys = [
        Line2D(
            [],
            [],
            marker="o",
            ls="",
            ms=6,
            c=colour,
            alpha=0.6,
            label=f"Observed {words} by 1 log unit",
        )
        for colour, words in [(style.BLUE, "above fitted"), (style.RED, "below")]
    ]
    figure.legend(handles=keys, loc="outside upper center", ncols=2)
    return figure
