"""Figures of management reference points: one stock's page, and many stocks side by side."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from gadid.figures import marks, style
from gadid.figures.sheet import Sheet

DRAWN = ("reference_points", "profile", "history", "recruitment", "per_recruit", "path")
# Each point keeps one label, colour and line in every panel.
LINES = {
    "f_msy": ("F_MSY", style.GREEN, "-"),
    "f_p05": ("F_p05", style.ORANGE, "--"),
    "f_lim": ("F_lim", style.RED, ":"),
    "b_lim_t": ("B_lim", style.RED, "-"),
    "b_pa_t": ("B_pa", style.ORANGE, "-."),
    "msy_b_trigger_t": ("MSY B_trigger", style.GREEN, (0, (1, 2))),
}
F_POINTS, B_POINTS = list(LINES)[:3], list(LINES)[3:]
OFFICIAL = {
    "f_msy": "F_MSY",
    "f_lim": "F_lim",
    "b_lim_t": "B_lim",
    "msy_b_trigger_t": "MSY B_trigger",
}
LANDINGS, WARMING = "Landings (thousand t)", "Warming (°C)"
PAGE = ["aabbcc", "dddeee", "ffgghh", "iijjkk"]


def stock_advice(
    reference_points: pd.DataFrame,
    profile: pd.DataFrame,
    history: pd.DataFrame,
    recruitment: pd.DataFrame,
    per_recruit: pd.DataFrame,
    path: pd.DataFrame,
    stock: str,
    names: Mapping[str, str] | None = None,
) -> Figure:
    """Yield, SSB and risk against F; the history; recruitment; and, with an effect, warming."""
    tables = reference_points, profile, history, recruitment, per_recruit, path
    points, profile, history, recruitment, per_recruit, path = (t[t.stock == stock] for t in tables)
    if points.empty:
        name = (names or {}).get(stock, stock)
        return style.message(f"{name[:60]} has no reference points. The notices say why.")
    rows = PAGE[: 3 + (len(points) > 1)]
    figure = Sheet(figsize=(style.WIDTH_IN, 0.8 + 2.5 * len(rows)), layout="constrained")
    axes = list(figure.subplot_mosaic(";".join(rows)).values())
    now = points[points.warming_c == 0].iloc[0]
    f_label = f"F, ages {now.fbar_from}-{now.fbar_to}"
    highest_f = min(1.25 * now[[*F_POINTS, "f_range_upper", "f_01"]].max(), profile.f.max())
    _against_f(axes[:3], profile[profile.warming_c == 0], now, highest_f)
    _history(axes[3], axes[4], history, now)
    _recruitment(axes[5], recruitment, history[history.is_fitted], now)
    _per_recruit(axes[6], axes[7], per_recruit[per_recruit.f <= highest_f], now)
    for ax in (*axes[:3], *axes[6:8]):
        ax.set(xlabel=f_label, xlim=(0, highest_f))
    axes[4].set_ylabel(f_label)
    if len(points) > 1:
        _warming(axes[8:], points.sort_values("warming_c"), path)
    handles = [line for ax in axes[3:5] for line in ax.get_legend_handles_labels()[0]]
    at_present = f", at {now.temperature_c:.1f} °C" if np.isfinite(now.temperature_c) else ""
    title = {
        "title": f"{str(now['name'])[:80]}{at_present}",
        "title_fontproperties": {"size": 11, "weight": "bold"},
    }
    figure.legend(handles=handles, loc="outside upper center", ncols=len(LINES), **title)
    return figure


def _mark(ax: Axes, now: pd.Series, keys: list[str], upright: bool, named: bool = False) -> None:
    for key in (key for key in keys if np.isfinite(now[key])):
        label, colour, dashes = LINES[key]
        draw, value = (
            ax.axvline if upright else ax.axhline,
            now[key] / (1e3 if key in B_POINTS else 1),
        )
        draw(value, color=colour, ls=dashes, lw=1.2, label=label if named else None)


def _against_f(axes: list[Axes], profile: pd.DataFrame, now: pd.Series, highest_f: float) -> None:
    landings, ssb, risk = axes
    profile = profile[profile.f.shift(fill_value=0) <= highest_f]
    for ax, name in ((landings, "landings"), (ssb, "ssb")):
        quantiles = (profile[f"{name}_{part}_t"] / 1e3 for part in ("median", "p05", "p95"))
        style.ribbon(ax, profile.f, *quantiles)
    landings.axvspan(
        *now[["f_msy_lower", "f_msy_upper"]].fillna(highest_f), color=style.GREEN, alpha=0.1, lw=0
    )
    landings.set(title="Landings: median, 90% of years", ylabel=LANDINGS)
    landings.set_ylim(
        0, min(landings.get_ylim()[1], 3e-3 * max(profile.landings_median_t.max(), 1e-3))
    )
    _mark(ssb, now, B_POINTS, upright=False)
    # SSB without fishing can dwarf all that matters.
    top_t = 1.5 * max(*now[[*B_POINTS, "b_msy_t"]].dropna(), profile.ssb_median_t.max() / 2)
    ssb.set(title="SSB: median, 90% of years", ylabel=style.SSB, ylim=(0, top_t / 1e3))
    risk.plot(profile.f, profile.p_below_b_lim, color=style.BLUE, label="Constant F")
    risk.plot(profile.f, profile.p_below_b_lim_with_rule, "k", lw=1, label="Advice rule")
    risk.plot(
        profile.f, profile.p_below_b_lim_for_f_lim, color=style.RED, lw=1, label="As for F_lim"
    )
    _risk_axis(risk, "Risk of SSB below B_lim")
    for ax in axes:
        _mark(ax, now, F_POINTS, upright=True)


def _risk_axis(ax: Axes, title: str) -> None:
    marks.reference(ax, y=0.05)
    ax.set(title=title, ylabel="Risk (dashed: 5%)", ylim=(0, max(ax.get_ylim()[1], 0.1)))
    ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.legend(fontsize=7.5, frameon=True, framealpha=1, edgecolor="white")


def _history(ssb: Axes, f: Axes, history: pd.DataFrame, now: pd.Series) -> None:
    ssb.plot(history.year, history.ssb_t / 1e3, "k")
    _mark(ssb, now, B_POINTS, upright=False, named=True)
    ssb.set(title="SSB against today's points", ylabel=style.SSB)
    f.plot(history.year, history.f, "k")
    _mark(f, now, F_POINTS, upright=False, named=True)
    f.set_title("F against today's points")
    for ax in (ssb, f):
        ax.set(xlabel="Year", ylim=(0, None))
        ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))


def _recruitment(ax: Axes, curve: pd.DataFrame, pairs: pd.DataFrame, now: pd.Series) -> None:
    style.ribbon(ax, curve.ssb_t / 1e3, *marks.bounds(curve, "recruits_thousands") / 1e3)
    ax.plot(pairs.ssb_t / 1e3, pairs.recruits_at_present_thousands / 1e3, "k.", ms=3)
    _mark(ax, now, ["b_lim_t"], upright=True)
    top = 1.1e-3 * max(pairs.recruits_at_present_thousands.max(), curve.recruits_thousands.max())
    at = f" at {now.temperature_c:.1f} °C" if np.isfinite(now.temperature_c) else ""
    ax.set(
        title="Curves: median, 95% of draws", xlabel=style.SSB, ylabel=f"Recruits{at} (millions)"
    )
    ax.set(xlim=(0, None), ylim=(0, top))


def _per_recruit(landings: Axes, spr: Axes, table: pd.DataFrame, now: pd.Series) -> None:
    panels = (
        (
            landings,
            table.landings_kg,
            "Landings for each recruit",
            {"f_01": "F_0.1", "f_max": "F_max"},
        ),
        (spr, table.spr_kg, "SSB for each recruit", {"f_40": "F_40%"}),
    )
    for ax, kg, title, named in panels:
        ax.plot(table.f, kg)
        for key, label in named.items():
            if now[key] <= table.f.max():
                at = now[key], np.interp(now[key], table.f, kg)
                ax.plot(*at, "ko")
                # F_0.1 is named below the curve and the others above, since it can be near F_max.
                offset = (4, -10) if key == "f_01" else (0, 5)
                ax.annotate(label, at, offset, textcoords="offset points", size=7.5)
        ax.set(title=title, ylabel="kg", ylim=(0, 1.15 * kg.max()))


def _warming(axes: list[Axes], points: pd.DataFrame, path: pd.DataFrame) -> None:
    f, landings, risk = axes
    for key in F_POINTS:
        _dots(f, points, points[key], LINES[key][1], ls=LINES[key][2])
    f.set(title="If only recruitment responds", xlabel=WARMING, ylabel="F (open: new °C or SSB)")
    _dots(landings, points, points.msy_t / 1e3, style.BLUE)
    landings.set(title="Landings at that F_MSY", xlabel=WARMING, ylabel=LANDINGS)
    lines = {
        "risk_todays_f": ("Constant F", style.BLUE),
        "risk_todays_f_with_rule": ("Advice rule", "k"),
    }
    for key, (label, colour) in lines.items():
        if len(path):
            risk.plot(path.year, path[key], color=colour, label=label)
        else:
            _dots(risk, points, points[key], colour, label=label)
    risk.set_xlabel("Year of the path" if len(path) else WARMING)
    _risk_axis(risk, "Risk at today's F_MSY")
    for ax in (f, landings):
        ax.set_ylim(0, 1.1 * max(ax.dataLim.ymax, 0.01))


def _dots(ax: Axes, points: pd.DataFrame, values: pd.Series, colour: str, **line: Any) -> None:
    ax.plot(points.warming_c, values, color=colour, **line)
    faces = np.where(points.extrapolated, "white", colour)
    ax.scatter(
        points.warming_c, values, 18, facecolors=faces, edgecolors=colour, zorder=3, clip_on=False
    )


def official(table: pd.DataFrame) -> Figure:
    """Each point over ICES' value, with gadid's own B_lim and with that of ICES."""
    stocks = pd.Index(table.stock.unique())
    figure, axes = style.panels(1, len(OFFICIAL), marks.forest_height(len(stocks)), sharey=True)
    series = {
        "gadid": ("With gadid's B_lim", "o"),
        "gadid_at_ices_b_lim": ("With ICES' B_lim", "x"),
    }
    for ax, (point, title) in zip(axes, OFFICIAL.items(), strict=True):
        rows = table[table.point == point]
        for column, (label, marker) in series.items():
            ratio = (rows[column] / rows.ices).clip(0.2, 5)
            ax.plot(ratio, stocks.get_indexer(rows.stock), marker, label=label, clip_on=False)
        ax.set(title=title, xlim=(0.2, 5))
        marks.log_axis(ax, "x")
        marks.reference(ax, x=1)
        marks.name_rows(ax, table.drop_duplicates("stock")["name"])
    figure.supxlabel(
        "gadid's value over ICES' official one. Ratios beyond 0.2 to 5 are drawn at the edge."
    )
    style.legend_above(figure, axes[0])
    return figure


def warming(points: pd.DataFrame, effects: pd.DataFrame) -> Figure:
    """Every stock's effect of temperature, and its F_MSY and risk at each warming."""
    effects = effects.sort_values("present_c", ascending=False)
    stocks = pd.Index(effects.stock)
    figure, (slope, f, risk) = style.panels(1, 3, marks.forest_height(len(stocks)), sharey=True)
    change = 100 * np.expm1(marks.bounds(effects, "slope"))
    slope.errorbar(change[0], range(len(stocks)), xerr=marks.errors(change), fmt="o", c="k", lw=1)
    marks.reference(slope, x=0)
    sources = " or ".join(effects.source.unique())
    slope.set_xlabel(f"Change in recruits for each °C (%):\n{sources}, with its 95% interval")
    by_warming = points[points.stock.isin(stocks)].groupby("warming_c")
    for number, (warming_c, rows) in enumerate(by_warming):
        colour = style.PALETTE[number % len(style.PALETTE)]
        y = stocks.get_indexer(rows.stock) + 0.6 * ((number + 0.5) / len(by_warming) - 0.5)
        faces = np.where(rows.extrapolated, "white", colour)
        for ax, values in ((f, rows.f_msy), (risk, rows.risk_todays_f)):
            ax.scatter(values, y, 14, facecolors=faces, edgecolors=colour, zorder=3)
        f.plot([], [], "o", color=colour, label=f"{warming_c:+g} °C" if warming_c else "Present")
    f.plot([], [], "o", color=style.GREY, mfc="white", label="Beyond observed °C or SSB")
    f.set_xlabel("F_MSY, which an unsure\neffect alone can lower")
    marks.reference(risk, x=0.05)
    risk.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    risk.set_xlabel("Risk of SSB below B_lim,\nat today's F_MSY")
    names = points.drop_duplicates("stock").set_index("stock")["name"]
    for ax in (slope, f, risk):
        marks.name_rows(ax, marks.by_temperature(names[stocks], effects.present_c)[0])
    style.legend_above(figure, f, columns=5)
    return figure
