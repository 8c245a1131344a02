"""What `gadid.forecast_recruits` returns."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from gadid.core.errors import known_stock
from gadid.forecast.analysis import Forecasts
from gadid.report.fit_summary import Section, Summarised
from gadid.report.forecast_summary import forecast_sections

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
