"""Gather what the report says of each stock, from the tables of every study."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from gadid.core import notes
from gadid.core.notices import Notice
from gadid.models.curves import FEW_YEAR_CLASSES, FORMS, RIVAL_AICC
from gadid.report import advice_summary
from gadid.report.charts import Chart, curves_chart, series_chart, warming_chart
from gadid.report.fit_summary import Section, Tables, stock_section
from gadid.report.forecast_summary import CONVENTIONS, forecast_sections
from gadid.report.rounding import rounded, to_precision
from gadid.report.warming_panel import WarmingPanel, replacement_points, warming_panel

MOST_VIEWS = 120
# Two series of SSB that differ by more than this share are from different assessments.
SAME_ASSESSMENT = 0.01
MOST_RISK = 0.05
UNCONVERGED = "The pooled fit did not converge. Do not use its reference points or its warming."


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
    told = [Notice.of(notice).renamed(label) for notice in notices]
    view = StockView(
        anchor,
        label,
        _species(label, tables),
        _series_table(rows, units),
        units,
        warnings=[notice.detail for notice in told if notice.is_warning],
        notices=[notice.detail for notice in told if not notice.is_warning],
    )
    forecast = _issued(tables["next_years"], units["recruits"]) if "next_years" in tables else None
    _add_series(view, rows, forecast)
    if "curves" in tables:
        _add_curves(view, tables)
    if forecast is not None:
        _add_forecast(view, forecast)
    if "advice/reference_points" in tables:
        advice = {name.removeprefix("advice/"): own for name, own in tables.items() if "/" in name}
        _add_advice(view, advice, rows)
    elif "warmed_points" in tables:
        _add_replacement(view, tables["warmed_points"].query("warming_c == 0").iloc[0], rows)
    if warming := warming_panel(tables):
        view.warming = warming
        view.charts["warming"] = warming_chart(warming.points, warming.curves)
    shows_pooled_fit = view.replacement or (warming and warming.basis == "pooled")
    pooled = tables.get("warmed_points", tables.get("pooled_warmed_curves"))
    if shows_pooled_fit and pooled is not None and not pooled.converged.all():
        view.warnings.append(UNCONVERGED)
    view.warnings = [text[:1].upper() + text[1:] for text in dict.fromkeys(view.warnings)]
    return view


def _species(label: str, tables: Tables) -> str:
    """A built-in stock that has advice alone ends its name with its species."""
    return tables["rows"].species.iloc[0] if "rows" in tables else label.rpartition(" ")[2]


def _series_table(rows: pd.DataFrame, units: Mapping[str, str]) -> pd.DataFrame:
    headings = {
        "year_class": "year_class",
        "ssb_t": f"SSB ({units['ssb']})",
        "recruits_thousands": f"recruits ({units['recruits']})",
        "temperature_c": "temperature (°C)",
        "temperature_source": "temperature_source",
    }
    return rows.filter(list(headings)).rename(columns=headings)


def _issued(next_years: pd.DataFrame, unit: str) -> pd.DataFrame | None:
    """The forecast that `gadid forecast` gives, in the unit of the stock's series."""
    rows = next_years.query("basis == 'headline'")
    if unit == "fish":
        rows = rows.assign(**rows.filter(like="_thousands") * 1e3, recruit_unit=unit)
    return rows if len(rows) else None


def _add_series(view: StockView, rows: pd.DataFrame, forecast: pd.DataFrame | None) -> None:
    years, last = rows.year_class, rows.dropna(subset="ssb_t").iloc[-1]
    share = last.ssb_t / rows.ssb_t.max()
    view.lead.append(
        f"In {last.year_class:.0f}, the last year of its data, SSB was {rounded(last.ssb_t)} "
        f"{view.units['ssb']}, which is {f'{share:.0%} of ' * bool(share < 1)}its highest."
    )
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
    constant = fits[[not FORMS[curve].parameters for curve in fits.curve]]
    if best.n >= FEW_YEAR_CLASSES and 0 < len(constant) < len(fits):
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
    if (years := fits.n.iloc[0]) < FEW_YEAR_CLASSES:
        return f"Its {years} year classes are too few to choose a curve by."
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
    caveat = ", but that is beyond the data" if first.extrapolated else ""
    view.lead.append(
        f"Year class {first.year_class} is forecast at {median} (in {first.recruit_unit}), with a "
        f"90% interval from {lower} to {upper}{caveat}."
    )
    if rows.extrapolated.any():
        view.warnings.append("The forecast uses an SSB or a covariate beyond those in its data.")
    for gain, rule in CONVENTIONS.items():
        if first[f"{gain}_upper"] < 0:
            view.warnings.append(f"On its own past, the forecast did clearly worse than {rule}.")
    if first.status != "ok":
        view.warnings += notes.split(first.status)


def _add_advice(view: StockView, tables: Tables, rows: pd.DataFrame) -> None:
    empty = {name: pd.DataFrame(columns=["stock"]) for name in advice_summary.SUMMARISED}
    view.advice = advice_summary.advice_sections(empty | dict(tables))
    today = tables["reference_points"].query("warming_c == 0").iloc[0]
    f_msy, b_lim = (advice_summary.point_text(today, name) for name in ("f_msy", "b_lim_t"))
    at_age_t = tables["history"].set_index("year").ssb_t
    ratios = (at_age_t / rows.set_index("year_class").ssb_t).dropna()
    if (ratios - 1).abs().max() > SAME_ASSESSMENT:
        points = f"F_MSY is {f_msy}"
        view.warnings.append(
            f"The reference points rest on an assessment at age that ends in {at_age_t.index.max()}"
            f", and the series, curves and forecast on another. Its SSB is {ratios.min():.2f} to "
            f"{ratios.max():.2f} times theirs, so set B_lim only beside the SSB given with it."
        )
    else:
        points = f"F_MSY is {f_msy} and B_lim {b_lim}"
    view.lead.append(f"{points}, by gadid's rules and not as ICES advice.")
    view.warnings += [f"Reference points: {flag}." for flag in advice_summary.flags_of(today)]


def _add_replacement(view: StockView, today: pd.Series, rows: pd.DataFrame) -> None:
    view.replacement = {name: text(today) for name, text in replacement_points()}
    if (times := today.s_msy_t / rows.ssb_t.max()) > 1:
        view.warnings.append(
            f"SSB at MSY is beyond the data, at {times:,.{int(times < 10)}f} times its highest SSB."
        )
    elif today.beyond_ssb:
        view.warnings.append("SSB at MSY rests on a part of the curve that is beyond the data.")
    if today.p_cannot_replace > MOST_RISK:
        chance = advice_summary.risk_text(today.p_cannot_replace)
        view.warnings.append(f"The chance that it cannot replace itself, unfished, is {chance}.")
