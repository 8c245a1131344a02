"""What a stock's warming control shows. Every value is one that the workflow computed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd

from gadid.report.advice_summary import point_text, risk_text
from gadid.report.fit_summary import Tables
from gadid.report.rounding import estimate_text

Row = tuple[str, Callable[[pd.Series], str]]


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
        fitted = tables["advice/history"].query("is_fitted")
        points = fitted.assign(
            year_class=fitted.year, recruits_thousands=fitted.recruits_at_present_thousands
        )
        references = tables["advice/reference_points"]
        return _panel("at_age", tables["advice/warmed_curves"], points, references, _management())
    for basis in ("pooled", "own"):
        if (curves := tables.get(f"{basis}_warmed_curves")) is not None:
            points = tables["rows"].query("ssb_t > 0 and recruits_thousands > 0")
            if basis == "pooled" and "warmed_points" in tables:
                return _panel(basis, curves, points, tables["warmed_points"], replacement_points())
            return _panel(basis, curves, points, None, iter(()))
    return None


def replacement_points() -> Iterator[Row]:
    yield "Steepness", _estimate("steepness")
    yield "SSB at MSY (t)", _estimate("s_msy_t")
    yield "Harvest rate at MSY", _estimate("harvest_rate")
    yield "Chance that it cannot replace itself", lambda row: risk_text(row.p_cannot_replace)
    yield "SSB at MSY, or beta, is beyond the data", _yes_or_no("beyond_ssb")


def _management() -> Iterator[Row]:
    yield "F_MSY", _point("f_msy")
    yield "F_p05", _point("f_p05")
    yield "F_lim", _point("f_lim")
    yield "MSY", _point("msy_t")
    yield "B_MSY", _point("b_msy_t")
    yield "Risk of SSB below B_lim at today's F_MSY", lambda row: risk_text(row.risk_todays_f)
    yield "A biomass point is beyond the data", _yes_or_no("beyond_ssb")


def _panel(
    basis: str,
    curves: pd.DataFrame,
    points: pd.DataFrame,
    references: pd.DataFrame | None,
    reference_rows: Iterator[Row],
) -> WarmingPanel:
    levels = curves.drop_duplicates("warming_c").set_index("warming_c").sort_index()
    if references is not None:
        levels = levels.combine_first(references.set_index("warming_c"))
    rows: list[Row] = [
        ("Temperature", _temperature),
        ("Recruits at low SSB, as a multiple of today's", _factor),
        *reference_rows,
    ]
    cells = {name: [text(level) for _, level in levels.iterrows()] for name, text in rows}
    return WarmingPanel(basis, _verdict(levels), list(levels.index), cells, curves, points)


def _verdict(levels: pd.DataFrame) -> str:
    """Of the smallest step, which is the least likely to lie beyond the data."""
    steps = levels.drop(0)
    if steps.empty:
        return "No warming was asked for."
    step = steps.loc[min(steps.index, key=abs)]
    change = f"A change of {step.name:+g} °C".replace("-", "−")
    if step.recruit_factor_lower <= 1 <= step.recruit_factor_upper:
        return f"{change} has no clear effect on its recruitment."
    return f"{change} goes with {'fewer' if step.recruit_factor < 1 else 'more'} recruits."


def _temperature(level: pd.Series) -> str:
    degrees = "unknown" if pd.isna(level.temperature_c) else f"{level.temperature_c:.1f} °C"
    return degrees.replace("-", "−") + ", beyond the data" * bool(level.beyond_temperature)


def _factor(level: pd.Series) -> str:
    return _estimate("recruit_factor")(level) if level.name else "1"


def _estimate(name: str) -> Callable[[pd.Series], str]:
    return lambda row: estimate_text(row[name], row[f"{name}_lower"], row[f"{name}_upper"])


def _point(name: str) -> Callable[[pd.Series], str]:
    return lambda row: point_text(row, name)


def _yes_or_no(name: str) -> Callable[[pd.Series], str]:
    return lambda row: "yes" if row[name] else "no"
