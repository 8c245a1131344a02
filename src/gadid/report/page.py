"""Lay the results out as one HTML page that opens offline."""

import base64
import hashlib
import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import ChoiceLoader, Environment, FileSystemLoader, PrefixLoader, StrictUndefined
from markupsafe import Markup

from gadid.core.notes import is_warning
from gadid.core.notices import Notice, from_table
from gadid.models.curves import FORMS
from gadid.report import charts
from gadid.report.fit_summary import as_html, pooled_sections
from gadid.report.pictures import Pictures
from gadid.report.rounding import cell, compact, estimate_text, number, rounded, typeset_text
from gadid.report.scorecard import VERDICTS
from gadid.report.stock_labels import labelled, stock_labels, with_labels, without_results
from gadid.report.stock_map import stock_map
from gadid.report.stock_views import stock_views
from gadid.studies import catalogue

MOST_ROWS = 200
# This marks the section on the curves of a species of the user's own.
OWN = "own:"
Read = Callable[[str], pd.DataFrame]
Studies = dict[str, dict[str, dict[str, Any]]]


class Findings(dict[str, Any]):
    """A study's key figures by name, each with `estimate`, `lower` and `upper`."""

    def value(self, key: str) -> float:
        return self[key].estimate if key in self else math.nan

    def say(self, key: str, unit: str = "") -> str:
        """The estimate and, if it has one, its interval."""
        value = self.value(key)
        if self.has_interval(key):
            return estimate_text(value, self[key].lower, self[key].upper, unit)
        # With no interval to go by, prose is spared a third figure.
        short = (
            float(f"{value:.2g}") if abs(value) < 1 else round(value, 0 if abs(value) >= 10 else 2)
        )
        return f"{number(short)}{unit}"

    def has_interval(self, key: str) -> bool:
        return key in self and not math.isnan(self[key].lower)

    def sign(self, key: str, positive: str, negative: str, unclear: str) -> str:
        """The words that the interval supports."""
        return positive if self[key].lower > 0 else negative if self[key].upper < 0 else unclear

    def by_sign(self, keys: Sequence[str], *words: str) -> dict[str, list[str]]:
        """The keys, grouped by the words that `sign` gives them."""
        groups: dict[str, list[str]] = {}
        for key in keys:
            groups.setdefault(self.sign(key, *words), []).append(key)
        return groups


def render(
    templates: Path,
    items: Sequence[Mapping[str, Any]],
    read: Read,
    notes: Sequence[str],
    stock_files: Mapping[str, Sequence[str]] | None = None,
    is_own_data: bool = False,
    **context: Any,
) -> str:
    """The report. Each item has a `study`, `name`, `file`, `title` and `caption`.

    `stock_files` names the tables behind the stocks' views and their map. `notes` is read after
    the tables are, so it may be a list that `read` adds to.
    """
    tables = {name: _stacked(files, read) for name, files in (stock_files or {}).items()}
    floor, backdrop = tables.pop("floor", None), tables.pop("backdrop", None)
    labels = {}
    if "rows" in tables:
        labels = stock_labels(
            tables["rows"], tables.get("advice/reference_points"), not is_own_data
        )
    shown = _by_study(items, lambda file: with_labels(read(file), labels))
    notices = labelled(_notices(shown), labels)
    views = stock_views(
        {name: with_labels(own, labels) for name, own in tables.items()},
        [(notice.stock, notice) for notice in notices],
    )
    fitted = tables["curves"].stock.map(labels).unique() if "curves" in tables else []
    stock_figures = _take_stock_figures(shown, labels)
    own = {name.removeprefix(OWN): shown.pop(name) for name in list(shown) if name.startswith(OWN)}
    findings = {
        study: Findings({row.key: row for row in parts.pop("table:findings")["table"].itertuples()})
        for study, parts in shown.items()
        if "table:findings" in parts
    }
    scripts = [charts.library(), (templates / "report.js").read_text("utf-8")] if views else []
    pictures = Pictures()
    page = (
        _environment(templates)
        .get_template("report.html.j2")
        .render(
            shown=shown,
            own=own,
            findings=findings,
            views=views,
            stock_count=len(fitted),
            left_out=without_results(notices, labels.values(), fitted),
            stock_figures=stock_figures,
            map=None if floor is None or backdrop is None else stock_map(floor, backdrop, labels),
            plots=charts.empty_plots() if views else {},
            scripts={_digest(script): Markup(script) for script in scripts},
            picture=pictures.place,
            is_own_data=is_own_data,
            general_warnings=[
                notice
                for notice in notices
                if notice.is_warning and notice.stock not in labels.values()
            ],
            notices=notices,
            warnings=[note for note in notes if is_warning(note)],
            notes=[note for note in notes if not is_warning(note)],
            **context,
        )
    )
    return pictures.fill(page)


def _environment(templates: Path) -> Environment:
    of_studies = FileSystemLoader([catalogue.FOLDER / name for name in catalogue.packages()])
    environment = Environment(
        loader=ChoiceLoader([FileSystemLoader(templates), PrefixLoader({"studies": of_studies})]),
        autoescape=True,
        undefined=StrictUndefined,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters |= {
        "number": number,
        "rounded": rounded,
        "typeset_text": typeset_text,
        "cell": cell,
        "compact": compact,
        "pooled": _pooled,
    }
    environment.tests |= {"startswith": str.startswith, "endswith": str.endswith}
    environment.globals |= {
        "verdicts": VERDICTS,
        "most_rows": MOST_ROWS,
        "curve_forms": FORMS,
        "curve_colours": {name: form.colour for name, form in FORMS.items()},
    }
    return environment


def _stacked(files: Sequence[str], read: Read) -> pd.DataFrame:
    """Empty tables are left out, because they would turn columns of numbers into objects."""
    tables = list(map(read, files))
    return pd.concat([table for table in tables if len(table)] or tables, ignore_index=True)


def _by_study(items: Sequence[Mapping[str, Any]], read: Read) -> Studies:
    shown: Studies = {}
    for item in items:
        parts = shown.setdefault(item["study"], {})
        if item["file"].endswith(".png"):
            parts[f"figure:{item['name']}"] = dict(item)
        else:
            parts[f"table:{item['name']}"] = {**item, "table": read(item["file"])}
    return shown


def _notices(shown: Studies) -> list[Notice]:
    """Those of every study. Its own exhibit is left with the printed lines alone."""
    notices = []
    for item in (parts["table:notices"] for parts in shown.values() if "table:notices" in parts):
        notices += from_table(item["table"])
        item["table"] = item["table"][["notice"]]
    return list(dict.fromkeys(notices))


def _take_stock_figures(shown: Studies, labels: Mapping[str, str]) -> dict[str, list[Any]]:
    """Those of one stock go in its view."""
    figures: dict[str, list[Any]] = {}
    for parts in shown.values():
        for key in [key for key, item in parts.items() if item.get("stock") in labels]:
            figures.setdefault(labels[parts[key]["stock"]], []).append(parts.pop(key))
    return figures


def _pooled(parts: Mapping[str, Mapping[str, Any]]) -> Markup:
    tables = {item["name"]: item["table"] for item in parts.values() if "table" in item}
    return Markup(as_html(pooled_sections(tables)))


def _digest(script: str) -> str:
    """By this, the page's policy lets a script run, and no other."""
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
