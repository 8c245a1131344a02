"""The map of a search of windows, with the best one's effect and what chance alone finds."""

from calendar import month_abbr
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gadid.core.palette import BLUE, GREY, RED
from gadid.core.seasons import window_name
from gadid.figures import style

LEVEL = 0.05
MOST_MONTH_LABELS = 36


def window_map(windows: pd.DataFrame, points: pd.DataFrame, chance: pd.DataFrame) -> Figure:
    figure, axes = style.panels(2, 2, height_in=6.8)
    grid = axes[0].get_gridspec()
    assert grid is not None
    top = figure.add_subplot(grid[0, :])
    for ax in axes[:2]:
        ax.remove()
    best = windows.iloc[0]
    _map(figure, top, windows, chance.aicc_gain.quantile(1 - LEVEL))
    _effect(axes[2], best, points)
    _chance(axes[3], best, chance)
    return figure


def _map(figure: Figure, ax: Axes, windows: pd.DataFrame, needed: float) -> None:
    """The colours reach at least the gain that a window needs, so that noise looks pale."""
    placed = windows.assign(end=windows.last_month - 1 - 12 * windows.lag)
    ends = np.arange(placed.end.min(), placed.end.max() + 1)
    gains = placed.pivot(index="months", columns="end", values="aicc_gain").reindex(columns=ends)
    mesh = ax.pcolormesh(
        np.append(ends, ends[-1] + 1) - 0.5,
        np.arange(len(gains) + 1) + 0.5,
        gains,
        cmap="YlGnBu",
        vmin=0,
        vmax=max(needed, placed.aicc_gain.max(), 1),
    )
    figure.colorbar(mesh, ax=ax, label="AICc gain over no window", extend="min", pad=0.01)
    mark: dict[str, Any] = {"linestyle": "", "markeredgecolor": "black", "markeredgewidth": 0.5}
    if len(passed := placed[placed.p_corrected <= LEVEL]):
        label = f"Corrected p ≤ {LEVEL}"
        ax.plot(passed.end, passed.months, marker="o", color="white", label=label, **mark)
    ax.plot(placed.end[0], placed.months[0], marker="*", ms=13, color=RED, label="Best", **mark)
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0, handletextpad=0)

    shown = ends[ends % (1 if len(ends) <= MOST_MONTH_LABELS else 3) == 0]
    ax.set_xticks(shown, [month_abbr[end % 12 + 1][0] for end in shown])
    years = pd.Series(ends).groupby(-(ends // 12))
    below = ax.secondary_xaxis("bottom")
    names = [
        _year_name(lag, share)
        for lag, share in zip(years.groups, years.size() / len(ends), strict=True)
    ]
    below.set_xticks(years.mean(), names)
    below.tick_params(length=0, pad=18)
    below.set_xlabel("Last month of the window")
    for first in years.min().nlargest(years.ngroups - 1):
        ax.axvline(first - 0.5, color=GREY, linewidth=0.6)
    ax.set_yticks(gains.index)
    ax.set_ylabel("Length of the window (months)")
    ax.set_title(f"How well each window of {windows.covariate[0]} explains recruitment")


def _year_name(lag: int, share: float) -> str:
    """It is brief for a year that has a small share of the axis."""
    if share < 0.22:
        return f"Lag {lag}"
    if not lag:
        return "Year of spawning (lag 0)"
    return f"{abs(lag)} year{'s' * (abs(lag) > 1)} {'before' if lag > 0 else 'after'} (lag {lag})"


def _effect(ax: Axes, best: pd.Series, points: pd.DataFrame) -> None:
    is_several = points.stock.nunique() > 1
    value = points.value - is_several * points.groupby("stock").value.transform("mean")
    ax.scatter(value, points.residual, s=12, color=BLUE, alpha=0.4 if is_several else 0.8, lw=0)
    reach = np.array([value.min(), value.max()])
    ax.plot(reach, best.slope * (reach - value.mean()), color=RED)
    ax.set_xlabel(best.covariate + ", less each stock's mean" * is_several)
    ax.set_ylabel("Log recruits, relative to the curve")
    name = window_name(best.first_month, best.last_month, best.lag)
    ax.set_title(f"The best window: {name} (slope {best.slope:.2g})")


def _chance(ax: Axes, best: pd.Series, chance: pd.DataFrame) -> None:
    ax.hist(chance.aicc_gain, bins=30, color=GREY, alpha=0.5, label="Unrelated series")
    ax.axvline(best.aicc_gain, ymax=0.85, color=RED, label="The real series")
    ax.margins(y=0.25)
    ax.legend(loc="upper center", ncols=2)
    ax.set_xlabel("AICc gain of the best window")
    ax.set_ylabel("Searches")
    ax.set_title(f"Could chance do as well? Corrected p = {best.p_corrected:.3f}")
