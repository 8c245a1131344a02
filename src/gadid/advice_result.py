"""What `gadid.advise` returns."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from gadid.advice.analysis import AdviceTables
from gadid.core.errors import GadidError, known_stock
from gadid.report.advice_summary import SUMMARISED, advice_sections, benchmark_table
from gadid.report.fit_summary import Section, Summarised

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Advice(AdviceTables, Summarised):
    """Each stock's management reference points. docs/advice.md describes its tables.

    They are `reference_points`, `benchmark`, `b_lim`, `profile`, `per_recruit`, `curves`, `draws`,
    `recruitment`, `history`, `effects` and `path`. `notices` lists what was assumed or left out.
    """

    @cached_property
    def benchmark(self) -> pd.DataFrame:
        """Today's points as a benchmark report sets them out: rounded, and each with its basis."""
        return benchmark_table(self.reference_points, self.b_lim)

    def plot(self, stock: str | None = None, file: str | Path | None = None) -> "Figure":
        """One stock's page. With `file` it is saved too, and a PDF then takes every stock's."""
        from gadid.figures.advice import DRAWN, stock_advice
        from gadid.figures.style import check_suffix, save_pages

        names = list(self.stocks) if stock is None else [known_stock(stock, self.stocks)]
        if len(names) > 1 and Path(file or "").suffix.lower() != ".pdf":
            raise GadidError(
                f"There are {len(names)} stocks. Name one, such as {names[0]}, or draw to a .pdf."
            )
        check_suffix(file)
        tables = {name: getattr(self, name) for name in DRAWN}
        pages = (stock_advice(**tables, stock=name) for name in names)
        figure = next(pages)
        if file is not None:
            save_pages(figure, pages, Path(file))
        return figure

    @cached_property
    def _sections(self) -> list[Section]:
        return advice_sections({name: getattr(self, name) for name in SUMMARISED})
