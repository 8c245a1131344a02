"""`gadid.advise`, and what it returns."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from gadid.advice.analysis import AdviceTables
from gadid.advice.settings import AdviceSettings
from gadid.api.calls import Source, source_of, warn, with_arguments
from gadid.core.errors import GadidError, known_stock
from gadid.core.notices import Notice
from gadid.intake.at_age.reading import read_stocks_at_age
from gadid.intake.options import ReadOptions
from gadid.panel.joining import with_joined_temperature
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


@with_arguments("advise")
def advise(data: Source, **settings: Any) -> Advice:
    """ICES' reference points for each stock at age of a file, a folder or a DataFrame.

    A range may be a tuple, such as `fbar=(3, 6)`, and a table may be a DataFrame. docs/advice.md
    explains the method.
    """
    result = advice_from(data, settings)
    warn([*result.notices, *result.warnings])
    return result


def advice_from(data: Source, settings: Mapping[str, Any]) -> Advice:
    chosen = AdviceSettings.of(settings)
    options = ReadOptions.of(settings)
    found = read_stocks_at_age(source_of(data), options)
    rows, joined = with_joined_temperature(found.rows, options)
    # Files and sheets are matched by guesswork, which the user must be able to check.
    guessed = [notice for notice in found.readings if notice.code != "column_role"]
    may_pool = rows.species.notna().any() and rows.temperature_c.notna().any()
    if settings.get("stock") and may_pool and chosen.effect == "auto":
        text = (
            "only the chosen stocks inform the effect of temperature. To pool it over the file, "
            "leave out --stock, and give each B_lim in a column b_lim_t."
        )
        guessed.append(Notice.warning("effect_of_chosen_stocks", text))
    return Advice(rows, chosen, [*guessed, *found.notices, *joined])
