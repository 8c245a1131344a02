"""Reference points in words, from their tables, for a terminal, a notebook and the report."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.notes import ONLY_RECRUITMENT
from gadid.models.curves import FORMS
from gadid.report.fit_summary import Section, Tables

SUMMARISED = ("reference_points", "b_lim", "curves", "effects", "history", "path")
BENCHMARK_COLUMNS = ["stock", "framework", "point", "value", "mc_error", "basis"]
CAUTION = "Caution"
PATH_ROWS = 8


def benchmark_table(points: pd.DataFrame, b_lim: pd.DataFrame) -> pd.DataFrame:
    """Today's points as a benchmark report sets them out: rounded, and each with its basis."""
    basis = b_lim[b_lim.chosen].set_index("stock").meaning
    records = []
    for _, row in points[points.warming_c == 0].iterrows():
        for framework, name, key, words in _points(row, basis[row.stock]):
            records.append(
                (row.stock, framework, name, point_text(row, key), _error(row, key), words)
            )
        records += [(row.stock, CAUTION, "", "", "", flag) for flag in flags_of(row)]
    return pd.DataFrame(records, columns=BENCHMARK_COLUMNS)


def advice_sections(tables: Tables) -> list[Section]:
    found = []
    for stock in tables["reference_points"].stock.unique():
        own = {name: tables[name][tables[name].stock == stock] for name in SUMMARISED}
        found.append(_today(stock, own))
        if len(own["effects"]):
            found.append(_warming(stock, own))
    return found


def _points(row: pd.Series, b_lim_basis: str) -> Iterator[tuple[str, str, str, str]]:
    def capped(key: str, words: str) -> str:
        return f"{words}, capped at F_p05" if row[key] == row.f_p05 else words

    is_raised = row.msy_b_trigger_t > row.b_pa_t * (1 + 1e-5)
    trigger = "the 5th percentile of SSB at the F of highest landings" if is_raised else "B_pa"
    yield "MSY", "MSY B_trigger", "msy_b_trigger_t", trigger
    yield "MSY", "F_MSY", "f_msy", capped("f_msy", "highest median landings")
    yield "MSY", "F_MSY lower", "f_msy_lower", capped("f_msy_lower", "95% of those landings")
    yield "MSY", "F_MSY upper", "f_msy_upper", capped("f_msy_upper", "95% of those landings")
    yield "MSY", "MSY", "msy_t", "median landings at F_MSY, with no advice rule"
    yield "MSY", "B_MSY", "b_msy_t", "median SSB at F_MSY, with no advice rule"
    yield "Precautionary", "B_lim", "b_lim_t", b_lim_basis
    yield "Precautionary", "B_pa", "b_pa_t", f"B_lim × {row.b_pa_t / row.b_lim_t:.2f}"
    yield "Precautionary", "F_p05", "f_p05", "5% risk of SSB below B_lim, under the advice rule"
    yield "Precautionary", "F_lim", "f_lim", "50% risk, on a hockey stick that breaks at B_lim"
    yield "Per recruit", "F_0.1", "f_01", "a tenth of the yield curve's first slope"
    yield "Per recruit", "F_max", "f_max", "highest landings for each recruit"
    yield "Per recruit", "F_40%", "f_40", "40% of the unfished SSB for each recruit"


def _today(stock: str, tables: Tables) -> Section:
    points, fitted = tables["reference_points"], tables["history"].query("is_fitted").year
    now, last = points[points.warming_c == 0].iloc[0], tables["history"].iloc[-1]
    at_present = f", at {now.temperature_c:.1f} °C" if np.isfinite(now.temperature_c) else ""
    title = f"{stock}{at_present}. F is the mean over ages {now.fbar_from}-{now.fbar_to}."
    rows = benchmark_table(points, tables["b_lim"]).set_index(["stock", "framework"])
    rows = rows[rows.point != ""]
    shares = [f"{FORMS[row.curve].label} {row.share:.0%}" for row in tables["curves"].itertuples()]
    candidates = [
        f"{row.candidate} {_tonnes(row.ssb_t)}" + _break_interval(row)
        for row in tables["b_lim"].query("candidate != 'given'").itertuples()
    ]
    lines = [
        f"In {last.year}, SSB was {_tonnes(last.ssb_t)} and F was {_f(last.f)}.",
        f"Curves of year classes {fitted.min()}-{fitted.max()}: {', '.join(shares)}.",
        f"B_lim is the analyst's choice. For --b-lim, the candidates are: {'; '.join(candidates)}.",
        *(f"{CAUTION}: {flag}." for flag in flags_of(now)),
    ]
    header = ["Point", "Value", "Monte Carlo error", "Basis"]
    return Section(stock, title, [header, *rows.to_numpy().tolist()], lines)


def _warming(stock: str, tables: Tables) -> Section:
    points, effect = tables["reference_points"].sort_values("warming_c"), tables["effects"].iloc[0]
    is_path = len(tables["path"]) > 0
    rows = _spaced(tables["path"]) if is_path else points
    table = [
        ["Year"] * is_path + ["Warming", "F_MSY", "F_p05", "F_lim", "MSY", "Risk", "With rule", ""]
    ]
    for _, row in rows.iterrows():
        table.append(
            [str(row.get("year"))] * is_path
            + [
                f"{row.warming_c:+.1f} °C",
                *(point_text(row, key) for key in ("f_msy", "f_p05", "f_lim", "msy_t")),
            ]
            + [risk_text(row.risk_todays_f), risk_text(row.risk_todays_f_with_rule)]
            + [", ".join(words for words, applies in _marks(row) if applies)]
        )
    today = flags_of(points[points.warming_c == 0].iloc[0])
    by_flag: dict[str, list[str]] = {}
    for _, row in points.iterrows():
        for flag in (flag for flag in flags_of(row) if flag not in today):
            by_flag.setdefault(flag, []).append(f"{row.warming_c:+g}")
    lines = [
        *_effect(effect),
        "Risk is that of SSB below today's B_lim if today's F_MSY is kept, "
        + (
            "in that year. The points are for that temperature, held."
            if is_path
            else "in the long run."
        )
        + " The advice rule cuts F below today's MSY B_trigger.",
        f"{ONLY_RECRUITMENT}.",
        *(f"At {', '.join(levels)} °C: {flag}." for flag, levels in by_flag.items()),
    ]
    return Section(stock, f"{stock} under warming.", table, lines)


def _effect(effect: pd.Series) -> Iterator[str]:
    source = {
        "own": "its own, with AR(1)",
        "pooled": "pooled, with AR(1)",
        "given": "as you gave it",
    }
    change, lower, upper = (
        100 * np.expm1(effect[f"slope{end}"]) for end in ("", "_lower", "_upper")
    )
    yield (
        f"Each °C changes recruitment by {change:+.0f}% (95% interval {lower:+.0f} to "
        f"{upper:+.0f}). That effect is {source[effect.source]}."
    )
    if lower < 0 < upper:
        yield (
            "The effect is not clear. Its uncertainty alone raises the risk and lowers F_p05, so "
            "those changes are no evidence of harm."
        )


def _marks(row: pd.Series) -> Iterator[tuple[str, bool]]:
    yield "capped", row.f_msy == row.f_p05
    yield "beyond the data", row.extrapolated


def _spaced(path: pd.DataFrame) -> pd.DataFrame:
    return path.iloc[np.unique(np.linspace(0, len(path) - 1, PATH_ROWS).round().astype(int))]


def flags_of(row: pd.Series) -> list[str]:
    return [] if row.status == "ok" else row.status.split("; ")


def _break_interval(candidate: Any) -> str:
    if np.isnan(candidate.ssb_t_lower):
        return ""
    ends = (candidate.ssb_t_lower, candidate.ssb_t_upper)
    lower, upper = (_tonnes(end) if end < np.inf else "no limit" for end in ends)
    return f" (95% interval {lower} to {upper})"


def point_text(row: pd.Series, key: str) -> str:
    if np.isnan(row[key]):
        return "none found"
    return _tonnes(row[key]) if key.endswith("_t") else _f(row[key])


def _error(row: pd.Series, key: str) -> str:
    error = row.get(f"{key}_mc_error", np.nan)
    if not error > 1e-6 * row[key]:
        return ""
    rounded = float(f"{error:.1g}")
    return f"±{rounded:,.0f} t" if key.endswith("_t") and rounded >= 1 else f"±{rounded:g}"


def _tonnes(value: float) -> str:
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f} t" if rounded >= 100 or rounded < 0.01 else f"{rounded:g} t"


def _f(value: float) -> str:
    return f"{value:.3f}" if 0 < value < 0.2 else f"{value:.2f}"


def risk_text(share: float) -> str:
    if np.isnan(share):
        return ""
    return "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else f"{share:.0%}"
