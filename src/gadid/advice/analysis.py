"""The tables of advice. `gadid advise`, `gadid.advise` and target `advice` all give these."""

from collections.abc import Sequence
from functools import cached_property

import pandas as pd

from gadid.advice.groundwork import Groundwork
from gadid.advice.settings import AdviceSettings
from gadid.advice.stock_tables import gather
from gadid.core.notes import ONLY_RECRUITMENT
from gadid.core.notices import Notice


class AdviceTables:
    """Each table is computed when it is first asked for. Biomass is in tonnes."""

    def __init__(
        self, rows: pd.DataFrame, settings: AdviceSettings, notices: Sequence[str] = ()
    ) -> None:
        groundwork = Groundwork.of(rows, settings, notices)
        self.settings, self.notices = settings, groundwork.notices
        self._parts = [groundwork.tables_of(stock) for stock in groundwork.stocks]
        self.stocks = {part.advice.stock.name: part.advice for part in self._parts}

    @cached_property
    def reference_points(self) -> pd.DataFrame:
        """A row for each stock and warming. A point beyond the F grid is empty."""
        return gather(part.reference_points for part in self._parts)

    @cached_property
    def profile(self) -> pd.DataFrame:
        """By stock, warming and F: quantiles of SSB, catch and landings, and the risks."""
        return gather(part.profile for part in self._parts)

    @cached_property
    def per_recruit(self) -> pd.DataFrame:
        """Landings, catch and SSB for each recruit, by F."""
        return gather(part.per_recruit for part in self._parts)

    @cached_property
    def b_lim(self) -> pd.DataFrame:
        """The candidates for B_lim, with the break's 95% interval."""
        return gather(part.b_lim for part in self._parts)

    @cached_property
    def curves(self) -> pd.DataFrame:
        """Each curve's share of the draws, and the medians of its parameters."""
        return gather(part.curves for part in self._parts)

    @cached_property
    def draws(self) -> pd.DataFrame:
        """Every simulated curve, at present temperature."""
        return gather(part.draws for part in self._parts)

    @cached_property
    def recruitment(self) -> pd.DataFrame:
        """By SSB: the median of those curves, and the interval that holds 95% of them."""
        return gather(part.recruitment for part in self._parts)

    @cached_property
    def warmed_curves(self) -> pd.DataFrame:
        """The same at each warming, for the stocks that have an effect of temperature."""
        return gather(part.warmed_curves for part in self._parts)

    @cached_property
    def effects(self) -> pd.DataFrame:
        """The change in log recruits for each °C, with its 95% interval."""
        return gather(part.effects for part in self._parts)

    @cached_property
    def history(self) -> pd.DataFrame:
        """By year: SSB, mean F, and the recruits that were spawned in it."""
        return gather(part.history for part in self._parts)

    @cached_property
    def path(self) -> pd.DataFrame:
        """By year of a path of temperatures: its points, and the risk at today's F_MSY."""
        return gather(part.path for part in self._parts)

    @cached_property
    def warnings(self) -> list[Notice]:
        """What the `status` of each stock's points says, and what warming leaves out."""
        found = [warning for part in self._parts for warning in part.warnings]
        return found + [Notice("only_recruitment", f"{ONLY_RECRUITMENT}.")] * bool(
            len(self.effects)
        )
