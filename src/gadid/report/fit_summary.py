"""The everyday fit in words, from its tables, for a terminal, a notebook and the report."""

import html
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.columns import NO_SPECIES
from gadid.core.notices import Notice
from gadid.models.curves import FORMS, RIVAL_AICC
from gadid.report.rounding import rounded, with_interval

Tables = Mapping[str, pd.DataFrame]
LEVEL = 0.05
WIDTH = 100
RESIDUALS = {"independent": "", "ar1": ", AR(1)"}


@dataclass(frozen=True)
class Section:
    """`table` holds text, with its headings as the first row."""

    key: str
    title: str
    table: list[list[str]]
    lines: list[str]


class Summary(str):
    """Text that a console shows as it is, and not as a quoted string."""

    __repr__ = str.__str__


class Summarised:
    """A result that shows as its summary, at a console and in a notebook."""

    notices: list[Notice]

    def summary(self) -> Summary:
        return Summary(as_text(self._sections))

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return as_html(self._sections, self.notices)

    @cached_property
    def _sections(self) -> list[Section]:
        raise NotImplementedError


def sections(tables: Tables) -> list[Section]:
    """One for each stock and each pooled species. Only `curves` must be among the tables."""
    by_stock = {
        name: dict(list(table.groupby("stock")))
        for name, table in tables.items()
        if "stock" in table
    }
    found = [
        stock_section(stock, {name: own[stock] for name, own in by_stock.items() if stock in own})
        for stock in tables["curves"].stock.unique()
    ]
    return [*found, *pooled_sections(tables)]


def pooled_sections(tables: Tables) -> list[Section]:
    found = []
    for species, pooled in tables["pooled"].groupby("species") if "pooled" in tables else ():
        effects = tables.get("pooled_effects", pooled[:0])
        found.append(_pooled(str(species), pooled, effects[effects.species == species]))
    return found


def as_text(parts: Sequence[Section]) -> str:
    blocks = []
    for section in parts:
        widths = [max(map(len, column)) for column in zip(*section.table, strict=True)]
        rows = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in section.table]
        lines = [textwrap.fill(line, WIDTH, subsequent_indent="  ") for line in section.lines]
        blocks.append("\n\n".join(filter(None, [section.title, "\n".join(rows), "\n".join(lines)])))
    return "\n\n\n".join(blocks)


def as_html(parts: Sequence[Section], notices: Sequence[str] = ()) -> str:
    def tagged(tag: str, texts: Sequence[str]) -> str:
        return "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts)

    blocks = []
    for section in [*parts, *[Section("", "Notices", [], list(notices))] * bool(notices)]:
        rows = [tagged("td" if k else "th", row) for k, row in enumerate(section.table)]
        table = "".join(f"<tr>{row}</tr>" for row in rows)
        blocks.append(
            f'{tagged("h4", [section.title])}<div class="scroll"><table>{table}</table></div>'
            f"<ul>{tagged('li', section.lines)}</ul>"
        )
    return "".join(blocks)


def equation(fit: Any) -> str:
    """That of a row of the table of curves, with its estimates."""
    values = {name: f"{getattr(fit, name):.5g}" for name in "abc"}
    return f"R = {FORMS[fit.curve].equation.format(**values)}".replace("−-", "")


def stock_section(stock: str, tables: Tables) -> Section:
    """From that stock's rows of each table."""
    curves = tables["curves"].sort_values("aicc", kind="stable")
    first, fitted = curves.iloc[0], curves[curves.aicc.notna()]
    title = (
        f"{stock}: {first.n} year classes, {first.first_year}-{first.last_year}. "
        f"S is in {first.ssb_unit} and R in {first.recruit_unit}."
    )
    parameters = [name for name in ("a", "b", "phi") if fitted[name].notna().any()]
    table = [["Curve", *(f"{name} (95% interval)" for name in parameters), "sigma", "AICc weight"]]
    for _, fit in fitted.iterrows():
        estimates = [_estimate(fit, name) for name in parameters]
        table.append([_label(fit), *estimates, f"{fit.sigma:.2f}", f"{fit.weight:.2f}"])
    lines = [*_choice(fitted)]
    for _, fit in curves.iterrows():
        remarks = [f"c is {_estimate(fit, 'c')}"] * bool(np.isfinite(fit.c))
        if remarks := remarks + [fit.status] * (fit.status != "ok"):
            lines.append(f"{_label(fit)}: {'; '.join(remarks)}.")
    if len(fitted) and first.residuals == "independent" and abs(first.lag1) > 1.96 / first.n**0.5:
        lines.append(
            f"Residuals are autocorrelated ({first.lag1:.2f} at one year), so these intervals and "
            f"weights are {'too sure' if first.lag1 > 0 else 'not exact'}. Fit again with --ar1."
        )
    lines += _effects(tables.get("effects"))
    lines += _productivity(tables.get("shifts"), tables.get("productivity"))
    lines += _posterior(tables.get("posterior"))
    return Section(stock, title, table if len(fitted) else [], lines)


def _choice(fitted: pd.DataFrame) -> Iterator[str]:
    if fitted.empty:
        return
    best = fitted.iloc[0]
    at_means = (
        ", with covariates at their means"
        if isinstance(best.covariates, str) and best.covariates
        else ""
    )
    yield f"{'Lowest AICc' if len(fitted) > 1 else 'Median recruits'}: {equation(best)}{at_means}."
    if len(rivals := fitted[fitted.delta_aicc < RIVAL_AICC][1:]):
        names = "; ".join(_label(fit) for _, fit in rivals.iterrows())
        yield f"The data cannot tell that curve from: {names}."


def _effects(effects: pd.DataFrame | None) -> Iterator[str]:
    for term, own in () if effects is None else effects.groupby("term", sort=False):
        fits = dict(zip(own.residuals, (row for _, row in own.iterrows()), strict=True))
        shown = fits["ar1" if "ar1" in fits else "independent"]
        tests = [
            f"{_p(fits[kind].p_value)} {words}"
            for kind, words in (("ar1", "with AR(1)"), ("independent", "without"))
            if kind in fits
        ]
        verdict = "an effect" if shown.p_value < LEVEL else "no clear effect"
        verdict = verdict if "ar1" in fits else "too few years to test with AR(1)"
        slope = f"Log recruits change by {_estimate(shown, 'slope')} a unit."
        if "stocks" not in shown:
            under = f"Curve: {FORMS[shown.curve].label}."
            whole = " of the whole curve" * bool(shown.df > 1)
            yield f"{term}: {verdict}{whole} ({', '.join(tests)}). {slope} {under}"
            continue
        mean = f"{term}, on average over {shown.stocks} stocks"
        yield f"{mean}: {verdict} ({', '.join(tests)}). {slope}"
        if shown.p_differ < LEVEL:
            yield (
                f"The stocks' own slopes on {term} seem to differ ({_p(shown.p_differ)}), "
                f"with an SD of {rounded(shown.slope_sd)}, so read each stock's."
            )


def _productivity(shifts: pd.DataFrame | None, path: pd.DataFrame | None) -> Iterator[str]:
    if shifts is None:
        return
    shift = shifts.iloc[0]
    if shift.status != "ok":
        yield f"Change in productivity is {shift.status}."
        return
    tests = f"{_p(shift.p_value)} with AR(1), {_p(shift.p_independent)} without"
    if shift.p_value < LEVEL:
        yield (
            f"Productivity changes in {shift.first_year:.0f}, by a factor of about "
            f"{shift.factor:.2g} ({tests}). A steady trend can look like such a step."
        )
    else:
        yield f"There is no clear shift in productivity ({tests})."
    if path is not None and path.p_value.iloc[0] < LEVEL:
        start, end = path.iloc[0], path.iloc[-1]
        yield (
            f"If Ricker's a may drift, it goes from {_estimate(start, 'a')} in {start.year_class} "
            f"to {_estimate(end, 'a')} in {end.year_class}. Autocorrelation looks the same."
        )


def _posterior(posterior: pd.DataFrame | None) -> Iterator[str]:
    for _, own in (
        () if posterior is None else posterior.groupby(["curve", "residuals"], sort=False)
    ):
        estimates = [
            f"{row.parameter} {with_interval(row.estimate, row.lower, row.upper)}"
            for row in own.itertuples()
        ]
        notes = own.note.dropna()[:1] if "note" in own else []
        yield f"Posterior, {_label(own.iloc[0])}: {'; '.join([*estimates, *notes])}."


def _pooled(species: str, pooled: pd.DataFrame, effects: pd.DataFrame) -> Section:
    table = [["Stock", "a", "b", "sigma", ""]]
    for fit in pooled.itertuples():
        name, flags = fit.stock + RESIDUALS[fit.residuals], fit.status * (fit.status != "ok")
        table.append([name, rounded(fit.a), rounded(fit.b), f"{fit.sigma:.2f}", flags])
    of_species = "" if species == NO_SPECIES else f" of {species}"
    count = pooled.stock.nunique()
    title = f"Ricker curves pooled over {count} stocks{of_species}, each in its own units."
    lines = ["The file names no species, so all stocks are taken to be of one."] * (not of_species)
    return Section("", title, table, [*lines, *_effects(effects)])


def _label(fit: pd.Series) -> str:
    name = FORMS[fit.curve].label if fit.curve in FORMS else fit.curve.title()
    return name + RESIDUALS[fit.residuals]


def _estimate(row: pd.Series, name: str) -> str:
    if np.isnan(row[name]):
        return ""
    return with_interval(row[name], row[f"{name}_lower"], row[f"{name}_upper"])


def _p(value: float) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {value:.2g}"
