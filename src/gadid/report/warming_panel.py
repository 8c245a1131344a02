"""What a stock's warming control shows. Every value is one that the workflow computed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gadid.report.advice_summary import point_text, risk_text
from gadid.report.fit_summary import Tables
from gadid.report.rounding import estimate_text, typeset

Row = tuple[str, Callable[[pd.Series], str]]
BEYOND = ", beyond the data"
SOURCES = {
    "own": "In this stock's own years",
    "pooled": "In a model that pools the stocks of its species",
    "given": "With the effect that you gave",
}


@dataclass(frozen=True)
class WarmingPanel:
    """`basis` names the model: at_age, pooled or own. Each of the `rows` has a cell a level.

    `points` are the year classes that the `curves` were fitted to.
    """

    basis: str
    verdict: str
    levels: list[float]
    rows: dict[str, list[str]]
    curves: pd.DataFrame
    points: pd.DataFrame


def warming_panel(tables: Tables) -> WarmingPanel | None:
    """From one stock's tables, by the model that gives it the fullest reference points."""
    if "advice/warmed_curves" in tables:
        basis, curves = "at_age", tables["advice/warmed_curves"]
        fitted = tables["advice/history"].query("is_fitted")
        points = fitted.assign(
            year_class=fitted.year, recruits_thousands=fitted.recruits_at_present_thousands
        )
        source = tables["advice/effects"].source.iloc[0]
        references, reference_rows = tables.get("advice/reference_points"), _management()
    elif "pooled_warmed_curves" in tables:
        basis = source = "pooled"
        curves = tables["pooled_warmed_curves"]
        points = tables["rows"].query(
            "ssb_t > 0 and recruits_thousands > 0 and temperature_c.notna()"
        )
        references, reference_rows = tables.get("warmed_points"), replacement_points()
    elif "own_warmed_curves" in tables:
        basis = source = "own"
        curves = tables["own_warmed_curves"]
        points = tables["rows"][tables["rows"].year_class.isin(tables["residuals"].year_class)]
        references, reference_rows = None, iter(())
    else:
        return None

    levels = curves.drop_duplicates("warming_c").set_index("warming_c").sort_index()
    rows: list[Row] = [
        ("Temperature", _temperature),
        ("Recruits at low SSB, as a multiple of today's", _factor),
    ]
    if references is not None:
        levels = levels.combine_first(references.set_index("warming_c"))
        rows += reference_rows
    cells = {name: [text(level) for _, level in levels.iterrows()] for name, text in rows}
    verdict = _verdict(levels, source)
    if source == "pooled" and "own_effects" in tables:
        verdict += f" {_own_evidence(tables['own_effects'].iloc[0])}"
    return WarmingPanel(basis, verdict, list(levels.index), cells, curves, points)


def replacement_points() -> Iterator[Row]:
    yield "Steepness", _estimate("steepness")
    yield "SSB at MSY (t)", lambda row: _estimate("s_msy_t")(row) + BEYOND * bool(row.beyond_ssb)
    yield "Harvest rate at MSY", _estimate("harvest_rate")
    yield "Chance that it cannot replace itself", lambda row: risk_text(row.p_cannot_replace)


def _management() -> Iterator[Row]:
    yield "F_MSY", _point("f_msy")
    yield "F_p05", _point("f_p05")
    yield "F_lim", _point("f_lim")
    yield "MSY", _point("msy_t")
    yield "B_MSY", _point("b_msy_t")
    yield "Risk of SSB below B_lim at today's F_MSY", lambda row: risk_text(row.risk_todays_f)
    yield "A biomass point is beyond the data", lambda row: "yes" if row.beyond_ssb else "no"


def _verdict(levels: pd.DataFrame, source: str) -> str:
    """Of the smallest step, which is the least likely to lie beyond the data."""
    steps = levels.drop(0)
    if steps.empty:
        return "No warming was asked for."
    step = steps.loc[min(steps.index, key=abs)]
    change = f"{SOURCES[source]}, a change of {typeset(f'{step.name:+g}')} °C"
    if step.recruit_factor_lower <= 1 <= step.recruit_factor_upper:
        return f"{change} has no clear effect on recruitment."
    return f"{change} goes with {'fewer' if step.recruit_factor < 1 else 'more'} recruits."


def _own_evidence(effect: pd.Series) -> str:
    if effect.status != "ok":
        return f"Its own years cannot test temperature, because {effect.status}."
    factor, lower, upper = np.exp(effect[["slope", "slope_lower", "slope_upper"]].astype(float))
    found = f"{'fewer' if factor < 1 else 'more'} recruits in warm years"
    if lower <= 1 <= upper:
        found = "no clear effect"
    return (
        f"Its own years alone, with AR(1), show {found}: each °C multiplies recruits by "
        f"{estimate_text(factor, lower, upper, null=1)}."
    )


def _temperature(level: pd.Series) -> str:
    degrees = "unknown" if pd.isna(level.temperature_c) else f"{level.temperature_c:.1f} °C"
    return typeset(degrees) + BEYOND * bool(level.beyond_temperature)


def _factor(level: pd.Series) -> str:
    return _estimate("recruit_factor", null=1)(level) if level.name else "1"


def _estimate(name: str, null: float = 0) -> Callable[[pd.Series], str]:
    return lambda row: estimate_text(
        row[name], row[f"{name}_lower"], row[f"{name}_upper"], null=null
    )


def _point(name: str) -> Callable[[pd.Series], str]:
    return lambda row: point_text(row, name)
