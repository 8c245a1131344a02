"""Figures of dataset `world`: the priors, and the stocks' responses to temperature."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from gadid.figures import marks, style
from gadid.figures.sheet import Sheet

# Each prior that is drawn, with what turns it back to its own scale.
PRIORS = {
    "curve_log_sigma": ("Residual SD", np.exp),
    "curve_atanh_phi": ("Autocorrelation", np.tanh),
    "log_drift_ratio": ("Drift over shock", np.exp),
    "ssb_power": ("Power of SSB", np.positive),
    "temperature_slope": ("Slope, per °C", np.positive),
}


def priors(table: pd.DataFrame) -> Figure:
    taxa = table.drop_duplicates("taxon").sort_values(["rank", "stocks"], ascending=[True, False])
    taxa = pd.concat([taxa[taxa["rank"] == rank] for rank in ("all", "order", "family")])
    names = [f"{row.taxon.capitalize()} ({row.stocks})" for row in taxa.itertuples()]
    figure, axes = style.panels(1, len(PRIORS), marks.forest_height(len(names)), sharey=True)
    for ax, (parameter, (title, unscaled)) in zip(axes, PRIORS.items(), strict=True):
        rows = table[table.parameter == parameter].set_index("taxon").loc[taxa.taxon]
        values = unscaled(rows["mean"].to_numpy() + np.outer([0, -1, 1], rows.sd))
        marks.forest(ax, names, {"": values})
        marks.reference(ax, x=values[0, 0])
        ax.set_title(title)
    figure.supxlabel(
        "What to expect of a new stock, and one SD either side. Brackets count stocks."
    )
    return figure


def gradient(slopes: pd.DataFrame, null: pd.DataFrame, table: pd.DataFrame) -> Figure:
    figure = Sheet(figsize=(style.WIDTH_IN, 4.8), layout="constrained")
    main, by_set, shares = figure.subplot_mosaic("aab;aac").values()
    compared, real, shifted = slopes[slopes.stocks_of_species > 1], null.iloc[0], null[1:]
    reach = compared.slope.abs().quantile(0.97)
    sizes = (12 * compared.error.median() / compared.error).clip(2, 60)
    main.scatter(
        compared.above_species_c, compared.slope.clip(-reach, reach), sizes, alpha=0.5, lw=0
    )
    x = np.linspace(compared.above_species_c.min(), compared.above_species_c.max())
    terms = table[table.method.str.contains("jackknife")].set_index("quantity")
    reaches = terms.upper - terms.estimate
    line, error = (
        real.mean_slope + real.gradient * x,
        np.hypot(reaches.mean_slope, reaches.gradient * x),
    )
    style.ribbon(main, x, line, line - error, line + error, style.RED)
    by_set.axvspan(*terms.loc["gradient", ["lower", "upper"]], color=style.RED, alpha=0.2, lw=0)
    marks.reference(main, y=0)
    main.set_title(f"{len(compared)} stocks; larger is surer, and the farthest are at the edge")
    main.set(
        xlabel="Stock's temperature less its species' mean (°C)",
        ylabel="Change in log recruits for each °C",
    )
    for ax, name, label in (
        (by_set, "gradient", "Gradient of that line"),
        (shares, "share_with_effect_ar1", "Stocks with an effect at 5%"),
    ):
        ax.hist(shifted[name], 15, color=style.PALE, label="Shifted temperatures")
        ax.axvline(real[name], color=style.RED, label="Real ones")
        ax.set(xlabel=label, ylabel="Sets")
    shares.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    figure.legend(*by_set.get_legend_handles_labels(), loc="outside upper right", ncols=2)
    return figure
