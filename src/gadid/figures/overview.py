"""The figures that open the report. They are narrow, so that a phone can show them."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gadid.core.estimates import estimate_columns
from gadid.figures import curves as own_curves
from gadid.figures import marks, style
from gadid.figures.sheet import Sheet
from gadid.models.bayes.posterior import Posterior

WIDTH_IN = 5.6
MOST_STOCKS = 6
STUDIES = {"comparison": "Haddock against cod", "barents": "Barents Sea"}
# Each has a label, a colour, and a colour for the text on it.
OUTCOMES = {
    "reproduced": ("Reproduced", style.BLUE, "white"),
    "partly": ("Partly", style.SKY, "black"),
    "not reproduced": ("Not reproduced, but unsettled", "#F3C98B", "black"),
    "contradicted": ("Contradicted", style.RED, "white"),
    "not testable": ("Not testable", "#DDDDDD", "black"),
}
# The same, where a claim also has its stricter test or the cause of its miss.
DETAILS = {
    "yes": ("Reproduced, and robust", "#004A75", "white"),
    "untested": ("Reproduced, no stricter test", "#3C97CF", "black"),
    "no": ("Reproduced, but not robust", "#B5DDF5", "black"),
    "power": ("Missed: too little power", "#FBE7C2", "black"),
    "data": ("Missed: other data", "#EDB55F", "black"),
    "method": ("Missed: other method", "#CC79A7", "black"),
}


def productivity(
    curves: Sequence[pd.DataFrame], species: Sequence[str], references: Sequence[xr.DataTree] = ()
) -> Figure:
    """Each species' response to temperature, under every product and kind of residual.

    With the species' fits of the reference model, it is that one which stands out.
    """
    figure = Sheet(figsize=(WIDTH_IN, 3.5), layout="constrained")
    axes = figure.subplots(1, len(species), sharex=True, sharey=True, squeeze=False)[0]
    for ax, name, table, reference in zip_longest(axes, species, curves, references):
        fits = dict(list(table.groupby(["rows", "product", "residuals"], sort=False)))
        if reference is None:
            main, title = fits.pop(("all", "measured", "ar1")), "All data, AR(1)"
        else:
            main, title = _change_from_the_mean(Posterior.of(reference)), "The reference model"
        for position, fit in enumerate(fits.values()):
            label = None if position else "Other ways of fitting"
            ax.plot(fit.temperature_c, np.exp(fit.change), c=style.PALE, lw=0.8, label=label)
        factors = np.exp(marks.bounds(main, "change"))
        label = f"{title}, with its 95% interval"
        style.ribbon(ax, main.temperature_c, *factors, lw=2, label=label)
        marks.reference(ax, y=1)
        ax.set_title(name.capitalize(), size=11, weight="bold")
    marks.log_axis(axes[0], "y")
    axes[0].set_ylabel("Recruits per spawner, as a multiple\nof those at the mean temperature")
    figure.supxlabel("Sea temperature (°C)")
    style.legend_above(figure, axes[0], columns=2)
    return figure


def _change_from_the_mean(posterior: Posterior) -> pd.DataFrame:
    observed = posterior.rows.temperature_c
    grid = np.linspace(observed.min(), observed.max(), 41)
    change = posterior.species_alpha(grid) - posterior.species_alpha(observed.mean(keepdims=True))
    return pd.DataFrame({"temperature_c": grid, **estimate_columns("change", change)})


def stocks(
    curves: Sequence[pd.DataFrame],
    bands: Sequence[pd.DataFrame],
    residuals: Sequence[pd.DataFrame],
    names: Mapping[str, str],
) -> Figure:
    """The best curves of the user's first few stocks."""
    fitted = pd.concat(curves).dropna(subset="aicc")
    codes = fitted.stock.unique()
    if not len(codes):
        return style.message("No curve could be fitted. Each stock's warnings say why.")
    first = fitted[fitted.stock.isin(codes[:MOST_STOCKS])]
    figure = own_curves.overview(
        first, pd.concat(bands), pd.concat(residuals), names, columns=2, width_in=WIDTH_IN
    )
    which = f" of the first {MOST_STOCKS} of {len(codes)} stocks" * (len(codes) > MOST_STOCKS)
    figure.suptitle(
        f"The best curve{which}, with its 95% interval.\nPoints run from early (dark) to late.",
        size=9,
    )
    return figure


def scorecard(claims: pd.DataFrame) -> Figure:
    """A bar for each study, cut up by what became of its claims."""
    kinds = DETAILS | OUTCOMES
    counts = pd.crosstab(claims.study, _outcomes(claims))
    counts = counts.reindex(claims.study.unique(), columns=[k for k in kinds if k in counts])
    figure = Sheet(figsize=(WIDTH_IN, 1.5 + 0.33 * len(counts)), layout="constrained")
    ax, starts = figure.subplots(), counts.cumsum(axis=1) - counts
    names = [STUDIES.get(study, study.capitalize()) for study in counts.index]
    for key in counts:
        label, colour, ink = kinds[key]
        bars = ax.barh(names, counts[key], left=starts[key], color=colour, label=label, ec="white")
        ax.bar_label(
            bars, [str(n or "") for n in counts[key]], label_type="center", color=ink, size=8
        )
    ax.invert_yaxis()
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set_xlabel("Published claims")
    style.legend_above(figure, ax, columns=2)
    return figure


def _outcomes(claims: pd.DataFrame) -> pd.Series:
    if "cause" not in claims:
        return claims.verdict.mask(claims.contradicted, "contradicted")
    outcomes = claims.verdict.mask(claims.verdict == "reproduced", claims.robust)
    return outcomes.mask(claims.cause.fillna("") != "", claims.cause)
