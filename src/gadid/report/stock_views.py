"""Gather what the report says of each stock, from the tables of every study."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from gadid.core import notes
from gadid.models.curves import FORMS, RIVAL_AICC
from gadid.report import advice_summary
from gadid.report.charts import Chart, curves_chart, series_chart, warming_chart
from gadid.report.fit_summary import Section, Tables, stock_section
from gadid.report.forecast_summary import forecast_sections
from gadid.report.rounding import rounded, to_precision
from gadid.report.stock_labels import WARNING
from gadid.report.warming_panel import WarmingPanel, replacement_points, warming_panel

MOST_VIEWS = 120
SERIES = ["year_class", "ssb_t", "recruits_thousands", "temperature_c", "temperature_source"]


@dataclass
class StockView:
    """A part that the stock's data do not support is None, or absent from `charts`."""

    anchor: str
    label: str
    species: str
    series: pd.DataFrame
    units: dict[str, str]
    warnings: list[str]
    notices: list[str]
    follows_ssb: bool | None = None
    has_estimated_temperature: bool = False
    lead: list[str] = field(default_factory=list)
    charts: dict[str, Chart] = field(default_factory=dict)
    curves: Section | None = None
    forecast: Section | None = None
    advice: list[Section] = field(default_factory=list)
    replacement: dict[str, str] = field(default_factory=dict)
    warming: WarmingPanel | None = None


def stock_views(tables: Tables, notices: Sequence[tuple[str | None, str]]) -> list[StockView]:
    """Every table's `stock` holds labels. Each notice comes with the label that it is about."""
    if "next_years" in tables:
        tables = {**tables, "next_years": tables["next_years"].query("basis == 'headline'")}
    parts: dict[str, dict[str, pd.DataFrame]] = {}
    for name, table in tables.items():
        for label, rows in table.groupby("stock"):
            parts.setdefault(str(label), {})[name] = rows
    fitted = [label for label, own in parts.items() if own.keys() & {"curves", "advice/history"}]
    fitted.sort(key=lambda label: (_species(label, parts[label]), label.casefold()))
    return [
        _view(f"stock-{n}", label, parts[label], [text for of, text in notices if of == label])
        for n, label in enumerate(fitted[:MOST_VIEWS], start=1)
    ]


def _view(anchor: str, label: str, tables: Tables, notices: Sequence[str]) -> StockView:
    rows = (
        tables["rows"]
        if "rows" in tables
        else tables["advice/history"].rename(columns={"year": "year_class"})
    )
    rows = rows.sort_values("year_class")
    about = rows.iloc[0]
    units = {
        "ssb": about.get("ssb_held_in", "t"),
        "recruits": about.get("recruits_held_in", "thousands"),
    }
    warnings = [text for text in notices if text.startswith(WARNING)]
    view = StockView(
        anchor,
        label,
        _species(label, tables),
        rows.filter(SERIES),
        units,
        warnings=[text.removeprefix(WARNING).removeprefix(f"{label}: ") for text in warnings],
        notices=[text.removeprefix(f"{label}: ") for text in notices if text not in warnings],
    )
    _add_series(view, rows, tables.get("next_years"))
    if "curves" in tables:
        _add_curves(view, tables)
    if "next_years" in tables:
        _add_forecast(view, tables["next_years"])
    if "advice/reference_points" in tables:
        _add_advice(
            view, {name.removeprefix("advice/"): own for name, own in tables.items() if "/" in name}
        )
    elif "warmed_points" in tables:
        today = tables["warmed_points"].query("warming_c == 0").iloc[0]
        view.replacement = {name: text(today) for name, text in replacement_points()}
    if warming := warming_panel(tables):
        view.warming = warming
        view.charts["warming"] = warming_chart(warming.points, warming.curves)
    view.warnings = [text[:1].upper() + text[1:] for text in view.warnings]
    return view


def _species(label: str, tables: Tables) -> str:
    """A built-in stock that has advice alone ends its name with its species."""
    return tables["rows"].species.iloc[0] if "rows" in tables else label.rpartition(" ")[2]


def _add_series(view: StockView, rows: pd.DataFrame, forecast: pd.DataFrame | None) -> None:
    years, last = rows.year_class, rows.dropna(subset="ssb_t").iloc[-1]
    view.lead.append(
        f"In {last.year_class:.0f}, the last year of its data, SSB was {rounded(last.ssb_t)} "
        f"{view.units['ssb']}, which is {last.ssb_t / rows.ssb_t.max():.0%} of its highest."
    )
    if forecast is not None and view.units["recruits"] == "fish":  # A forecast is in thousands.
        forecast = forecast.assign(**forecast.filter(like="_thousands") * 1e3)
    view.charts["ssb"] = series_chart(years, rows.ssb_t)
    view.charts["recruits"] = series_chart(years, rows.recruits_thousands, forecast=forecast)
    if rows.temperature_c.notna().any():
        source = rows.get("temperature_source", pd.Series(index=rows.index))
        is_estimated = source.isin(["proxy", "filled"])
        view.charts["temperature"] = series_chart(
            years, rows.temperature_c, is_estimated, from_zero=False
        )
        if is_estimated.any():
            view.has_estimated_temperature = True
            view.warnings.append(
                f"Temperature is estimated from the sea surface, and not measured at depth, in "
                f"{is_estimated.sum()} of {rows.temperature_c.count()} years."
            )


def _add_curves(view: StockView, tables: Tables) -> None:
    view.curves = stock_section(view.label, tables)
    fits = tables["curves"].dropna(subset="aicc").sort_values("aicc", kind="stable")
    if fits.empty:
        view.warnings.append(f"No curve has an estimate: {tables['curves'].status.iloc[0]}.")
        return
    best = fits.iloc[0]
    view.units |= {"file_ssb": best.ssb_unit, "file_recruits": best.recruit_unit}
    view.lead.append(_which_curve(fits))
    if 0 < len(constant := fits[fits.curve == "constant"]) < len(fits):
        view.follows_ssb = bool(constant.delta_aicc.min() >= RIVAL_AICC)
    view.warnings += _curve_warnings(best)
    bands = {
        fit.curve: _of_fit(tables["bands"], fit)
        for _, fit in fits.drop_duplicates("curve").iterrows()
    }
    view.charts["curves"] = curves_chart(_of_fit(tables["residuals"], best), bands)


def _of_fit(table: pd.DataFrame, fit: pd.Series) -> pd.DataFrame:
    return table[(table.curve == fit.curve) & (table.residuals == fit.residuals)]


def _which_curve(fits: pd.DataFrame) -> str:
    best, *rivals = (
        FORMS[curve].label for curve in fits.curve[fits.delta_aicc < RIVAL_AICC].unique()
    )
    if fits.curve.nunique() == 1:
        return f"The curve that was fitted is {best}."
    if not rivals:
        return f"Of the curves tried, {best} fits best."
    return f"The data cannot choose among these curves: {', '.join([best, *rivals])}."


def _curve_warnings(best: pd.Series) -> Iterator[str]:
    if best.status != "ok":
        yield f"Best curve ({FORMS[best.curve].label}): {best.status}."
    if best.residuals == "independent" and best.lag1 > 1.96 / best.n**0.5:
        yield "Good and bad years come in runs, so the curves' intervals are too narrow."


def _add_forecast(view: StockView, rows: pd.DataFrame) -> None:
    (view.forecast,) = forecast_sections(rows)
    first = rows.iloc[0]
    median, lower, upper = to_precision(
        first.median_thousands, first.lower90_thousands, first.upper90_thousands
    )
    view.lead.append(
        f"Year class {first.year_class} is forecast at {median} (in {first.recruit_unit}), with a "
        f"90% interval from {lower} to {upper}."
    )
    if rows.extrapolated.any():
        view.warnings.append("The forecast uses an SSB or a covariate beyond those in its data.")
    if first.status != "ok":
        view.warnings += notes.split(first.status)


def _add_advice(view: StockView, tables: Mapping[str, pd.DataFrame]) -> None:
    empty = {name: pd.DataFrame(columns=["stock"]) for name in advice_summary.SUMMARISED}
    view.advice = advice_summary.advice_sections(empty | dict(tables))
    today = tables["reference_points"].query("warming_c == 0").iloc[0]
    f_msy, b_lim = (advice_summary.point_text(today, name) for name in ("f_msy", "b_lim_t"))
    view.lead.append(
        f"F_MSY is {f_msy} and B_lim {b_lim}, by gadid's rules and not as ICES advice."
    )
    view.warnings += [f"Reference points: {flag}." for flag in advice_summary.flags_of(today)]
