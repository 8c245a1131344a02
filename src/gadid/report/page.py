"""Lay the results out as one HTML page that opens offline."""

import base64
import math
import numbers
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from gadid.core.notes import is_warning
from gadid.report.advice_summary import advice_sections
from gadid.report.fit_summary import as_html, sections
from gadid.report.scorecard import VERDICTS

MOST_ROWS = 200
# This marks a section on each of the user's own stocks, which leads the report.
OWN = "own:"
WHOLE_NUMBERS = ("year", "first_year", "last_year", "year_class")


class Findings(dict[str, Any]):
    """A study's key figures by name, each with `estimate`, `lower` and `upper`."""

    def value(self, key: str) -> float:
        return self[key].estimate if key in self else math.nan

    def say(self, key: str, unit: str = "") -> str:
        """The estimate and, if it has one, its interval."""
        text = f"{number(self.value(key))}{unit}"
        if key not in self or math.isnan(self[key].lower):
            return text
        return f"{text} ({number(self[key].lower)} to {number(self[key].upper)})"

    def sign(self, key: str, positive: str, negative: str, unclear: str) -> str:
        """The words that the interval supports."""
        return positive if self[key].lower > 0 else negative if self[key].upper < 0 else unclear


def render(
    templates: Path,
    items: Sequence[Mapping[str, Any]],
    read: Callable[[str], pd.DataFrame],
    notes: Sequence[str],
    **context: Any,
) -> str:
    """The report. Each item has a `study`, `name`, `file`, `title` and `caption`.

    `notes` is read after the tables are, so it may be a list that `read` adds to.
    """
    shown: dict[str, dict[str, dict[str, Any]]] = {}
    for item in items:
        if item["file"].endswith(".png"):
            content = {"image": base64.b64encode(Path(item["file"]).read_bytes()).decode()}
        else:
            content = {"table": read(item["file"])}
        kind = "figure" if "image" in content else "table"
        shown.setdefault(item["study"], {})[f"{kind}:{item['name']}"] = {**item, **content}
    own = {name.removeprefix(OWN): shown.pop(name) for name in list(shown) if name.startswith(OWN)}
    findings = {
        study: Findings({row.key: row for row in parts.pop("table:findings")["table"].itertuples()})
        for study, parts in shown.items()
        if "table:findings" in parts
    }
    environment = Environment(
        loader=FileSystemLoader(templates),
        autoescape=True,
        undefined=StrictUndefined,
    )
    environment.filters |= {
        "number": number,
        "cell": cell,
        "compact": compact,
        "summaries": summaries,
        "advice_summaries": advice_summaries,
    }
    return environment.get_template("report.html.j2").render(
        shown=shown,
        own=own,
        findings=findings,
        verdicts=VERDICTS,
        most_rows=MOST_ROWS,
        warnings=[note for note in notes if is_warning(note)],
        notes=[note for note in notes if not is_warning(note)],
        **context,
    )


def summaries(items: Mapping[str, Mapping[str, Any]]) -> list[dict[str, str]]:
    """What `gadid fit` says of each stock, from a species' tables."""
    parts = sections(_tables(items))
    return [{"key": part.key, "html": Markup(as_html([part]))} for part in parts]


def advice_summaries(items: Mapping[str, Mapping[str, Any]]) -> list[dict[str, str]]:
    """What `gadid advise` says of each stock."""
    tables = _tables(items)
    names = tables["reference_points"].groupby("stock", sort=False)["name"].first()
    parts = advice_sections(tables)
    return [
        {"name": name, "html": Markup(as_html([part for part in parts if part.key == stock]))}
        for stock, name in names.items()
    ]


def _tables(items: Mapping[str, Mapping[str, Any]]) -> dict[str, pd.DataFrame]:
    return {item["name"]: item["table"] for item in items.values() if "table" in item}


def compact(table: pd.DataFrame) -> pd.DataFrame:
    """Fold each estimate and its interval into one column, and drop empty columns."""
    table = table.dropna(axis=1, how="all").copy()
    for name in list(table):
        prefix = "" if name == "estimate" else f"{name}_"
        ends = [f"{prefix}lower", f"{prefix}upper"]
        if all(end in table for end in ends):
            table[name] = [
                number(middle) + ("" if pd.isna(low) else f" ({number(low)} to {number(high)})")
                for middle, low, high in table[[name, *ends]].to_numpy()
            ]
            table = table.drop(columns=ends)
    return table


def cell(value: Any, column: str = "") -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, numbers.Real) and not pd.isna(value) and column in WHOLE_NUMBERS:
        return f"{value:.0f}"
    return number(value) if isinstance(value, numbers.Real) else str(value)


def number(value: Any) -> str:
    """Three significant figures, or one decimal from 100 up so that criteria can be compared."""
    if pd.isna(value):
        return "–"
    size = abs(value)
    if math.isinf(size):
        return "∞" if value > 0 else "−∞"
    if size >= 1e4 or size % 1 == 0:
        text = f"{value:,.0f}"
    else:
        text = (
            f"{value:,.1f}" if size >= 100 else f"{value:.3g}" if size >= 1e-3 else f"{value:.1e}"
        )
    return text.replace("-", "−")
