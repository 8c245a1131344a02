"""`gadid.search_windows`, and what it returns."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from gadid.api.calls import Source, warn, with_arguments
from gadid.api.read import load
from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.core.text import quoted
from gadid.fitting.settings import FitSettings
from gadid.fitting.windows import Windows
from gadid.intake.covariates.reading import Series
from gadid.intake.options import Covariate, ReadOptions
from gadid.intake.roles import listed
from gadid.intake.units import words
from gadid.panel.joined_names import as_temperature
from gadid.panel.joining import joined_series, with_series
from gadid.report.fit_summary import Section, Summarised
from gadid.report.windows_summary import windows_section
from gadid.settings.windows import WindowsGroup

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class WindowSearch(Windows, Summarised):
    """Every window of a monthly series. docs/covariates.md describes its tables.

    They are `windows`, `stocks`, `points` and `chance`. `notices` lists what was assumed or left
    out.
    """

    def plot(self, file: str | Path | None = None) -> "Figure":
        """The map of windows, the best one's effect, and what chance finds. `file` saves it."""
        from gadid.figures.style import check_suffix, save_pages
        from gadid.figures.windows import window_map

        check_suffix(file)
        figure = window_map(self.windows, self.points, self.chance)
        if file is not None:
            save_pages(figure, [], Path(file))
        return figure

    @cached_property
    def _sections(self) -> list[Section]:
        return [windows_section(self.windows, self.stocks, self.chance, self.held)]


@with_arguments("windows")
def search_windows(data: Source, **settings: Any) -> WindowSearch:
    """Find the months and lag in which a monthly series best explains recruitment.

    `join` gives the series. If it gives several, the first `covariate` that names one is searched.
    Any other `covariate` stays in every model. `months` narrows the search to those months.
    """
    result = search_from(data, settings)
    warn(result.notices)
    return result


def search_from(data: Source, settings: Mapping[str, Any]) -> WindowSearch:
    options, fitting = ReadOptions.of(settings), FitSettings.of(settings)
    chosen = WindowsGroup.of(settings)
    # The searched series is not joined as a yearly mean, and --months may name it.
    reading = load(data, {**settings, "join": None, "months": options.months.default or None})
    notices: list[Notice] = []
    found = joined_series(reading.rows, options, notices)
    name, held = _searched(found, fitting.covariates, options)
    searched = [one for one in found if one.is_monthly and one.name == name]
    others = [one for one in found if not (one.is_monthly and one.name == name)]
    rows = with_series(reading.rows, others if held else [], options, notices)
    values = pd.concat([one.values for one in searched])
    if len(searched) > 1 and values.stock.nunique() < sum(
        s.values.stock.nunique() for s in searched
    ):
        raise GadidError(f"Two joined series are called '{name}'. Name one: --join NAME=FILE")
    months = options.months.given_for(name) or options.months.default or sorted(set(values.month))
    return WindowSearch(
        rows,
        replace(searched[0], values=values),
        months,
        replace(fitting, covariates=held),
        chosen,
        [*reading.notices, *notices],
    )


def _searched(
    found: Sequence[Series], covariates: Sequence[Covariate], options: ReadOptions
) -> tuple[str, tuple[Covariate, ...]]:
    """The name of the series to search, and the covariates that stay in every model."""
    monthly = [one for one in found if one.is_monthly]
    names = {words(one.name): one.name for one in monthly}
    if not names:
        cause = f"{found[0].where} has one value a year" if found else "There is no series"
        raise GadidError(f"{cause}, and a search needs months. Add: --join MONTHLY_FILE")
    temperatures = list(as_temperature(monthly, options, []).values())
    known = {"temperature": temperatures[0].name} if temperatures else {}
    for covariate in covariates:
        if name := (known | names).get(words(covariate.header)):
            if covariate.lag or covariate.quadratic:
                raise GadidError(
                    f"'{name}' is searched as a straight line, at each of --lags. Name it alone: "
                    f"--covariate {quoted(name)}"
                )
            return name, tuple(other for other in covariates if other != covariate)
    if len(names) > 1:
        raise GadidError(
            f"The monthly series are {listed(list(names.values()))}. Say which to search, such "
            f"as: --covariate {quoted(monthly[0].name)}"
        )
    return monthly[0].name, tuple(covariates)
