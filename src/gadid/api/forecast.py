"""`gadid.forecast_recruits`, and what it returns."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gadid.api.calls import Source, warn, with_arguments
from gadid.api.read import load
from gadid.core.errors import known_stock
from gadid.fitting.settings import FitSettings
from gadid.forecast.analysis import Forecasts, horizons_to
from gadid.report.fit_summary import Section, Summarised
from gadid.report.forecast_summary import forecast_sections
from gadid.settings.fitting import ForecastGroup

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class RecruitForecast(Forecasts, Summarised):
    """Each stock's next year classes. docs/forecast.md describes its tables.

    They are `forecast`, `hindcasts`, `skill` and `gains`. `notices` lists what was assumed or
    left out.
    """

    def plot(self, stock: str | None = None, file: str | Path | None = None) -> "Figure":
        """Recruits, past forecasts and the next ones, of one stock or all. `file` saves it."""
        from gadid.figures.forecast import outlook
        from gadid.figures.style import check_suffix, save_pages

        check_suffix(file)
        shown = self.stocks if stock is None else [known_stock(stock, self.stocks)]
        chosen = self.next_years[self.next_years.stock.isin(shown)]
        names = {code: subject.name for code, subject in self.stocks.items()}
        figure = outlook(chosen, self.recruits, self.hindcasts, names)
        if file is not None:
            save_pages(figure, [], Path(file))
        return figure

    @cached_property
    def _sections(self) -> list[Section]:
        return forecast_sections(self.forecast)


@with_arguments("forecast")
def forecast_recruits(data: Source, **settings: Any) -> RecruitForecast:
    """Forecast each stock's next `ahead` year classes, and test that forecast on its own past.

    Any later SSB and covariates in the table are used. With no `covariate`, temperature is one if
    the table has it.
    """
    result = forecast_from(data, settings, ForecastGroup.of(settings).ahead)
    warn(result.notices)
    return result


def forecast_from(data: Source, settings: Mapping[str, Any], ahead: int) -> RecruitForecast:
    horizons, chosen, reading = horizons_to(ahead), FitSettings.of(settings), load(data, settings)
    # The forecast has its own column for the recruits' unit.
    notices = [notice for notice in reading.notices if notice.code != "other_units"]
    return RecruitForecast(reading.rows, chosen, horizons, notices)
