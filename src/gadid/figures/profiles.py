"""Temperature from profiles of the water column, beside the proxy that stands in for it."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from gadid.figures import style


def profiles_and_proxy(
    measured: pd.DataFrame, proxy: pd.DataFrame, names: Mapping[str, str] | None = None
) -> Figure:
    stocks = list(measured.groupby("stock"))
    figure, axes = style.panels(len(stocks), 1, 1 + 1.9 * len(stocks), sharex=True)
    for ax, (stock, rows) in zip(axes, stocks, strict=True):
        own = proxy[proxy.stock == stock]
        years = rows.set_index("year").temperature_c.reindex(
            range(own.year.min(), rows.year.max() + 1)
        )
        ax.plot(own.year, own.temperature_c, c=style.ORANGE, ls="--", label="Surface proxy")
        ax.plot(years, "o-", ms=3, label="Profiles")
        ax.set(title=(names or {}).get(str(stock), stock), ylabel=style.TEMPERATURE)
    axes[-1].set_xlabel("Year")
    style.legend_above(figure, axes[0])
    return figure
