"""What is settled over all stocks before any is simulated: which are usable, and their effects.

After that each stock stands alone, so the workflow gives each a job, and passes these on as tables.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import pandas as pd

from gadid.advice import warming
from gadid.advice.sequence import StockAdvice
from gadid.advice.settings import AdviceSettings
from gadid.advice.stock import Stock, stock_of
from gadid.advice.stock_tables import StockTables
from gadid.advice.temperature import Climate, Effect, climate_of, find_effects
from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.intake.at_age.reading import MOST_FAULTS, left_out


@dataclass(frozen=True)
class Groundwork:
    """`rows` are those of the usable `stocks`, with their temperatures. The rest is by name."""

    settings: AdviceSettings
    rows: pd.DataFrame
    stocks: list[Stock]
    effects: Mapping[str, Effect]
    climates: Mapping[str, Climate]
    paths: Mapping[str, pd.Series]
    notices: list[Notice]

    @classmethod
    def of(
        cls, rows: pd.DataFrame, settings: AdviceSettings, notices: Iterable[str] = ()
    ) -> "Groundwork":
        told = list(map(Notice.of, notices))
        if isinstance(settings.b_lim, float) and rows.stock.nunique() > 1:
            raise GadidError(
                f"--b-lim is in tonnes, and there are {rows.stock.nunique()} stocks. Choose one "
                f"with --stock {rows.stock.iloc[0]}, or give each its own in a column b_lim_t."
            )
        rows = warming.with_temperatures(rows, settings.temperatures, told)
        stocks = usable_stocks(rows, settings, told)
        effects = find_effects(stocks, settings.effect, told)
        warming.check_effects(stocks, effects, settings, told)
        return cls._with_climates(settings, rows, stocks, effects, told)

    @classmethod
    def of_stock(
        cls, stock: str, rows: pd.DataFrame, slopes: pd.DataFrame, settings: AdviceSettings
    ) -> "Groundwork":
        """One stock's part, from the `rows` and `slopes` of the whole. It may have no stocks."""
        rows = rows[rows.stock == stock]
        stocks = usable_stocks(rows, settings, []) if len(rows) else []
        own = slopes[slopes.stock == stock]
        effects = {name: Effect(*values) for name, *values in own.to_numpy()}
        return cls._with_climates(settings, rows, stocks, effects, [])

    @classmethod
    def _with_climates(
        cls,
        settings: AdviceSettings,
        rows: pd.DataFrame,
        stocks: list[Stock],
        effects: Mapping[str, Effect],
        notices: list[Notice],
    ) -> "Groundwork":
        warmed = [stock for stock in stocks if stock.name in effects]
        climates = {stock.name: climate_of(stock, notices) for stock in warmed}
        paths = warming.read_paths(warmed, climates, settings.path, notices)
        rows = rows[rows.stock.isin([stock.name for stock in stocks])]
        return cls(settings, rows, stocks, effects, climates, paths, list(dict.fromkeys(notices)))

    @property
    def slopes(self) -> pd.DataFrame:
        """The effects, as a table."""
        records = [(name, e.source, e.slope, e.error) for name, e in self.effects.items()]
        return pd.DataFrame(records, columns=["stock", "source", "slope", "error"])

    def tables_of(self, stock: Stock) -> StockTables:
        effect, climate = self.effects.get(stock.name), self.climates.get(stock.name)
        advice = StockAdvice(stock, self.settings, effect, climate)
        return StockTables(advice, self.paths.get(stock.name))


def usable_stocks(
    rows: pd.DataFrame, settings: AdviceSettings, notices: list[Notice]
) -> list[Stock]:
    stocks, faults = [], {}
    for name, own in rows.groupby("stock"):
        try:
            stocks.append(
                stock_of(own.sort_values(["year", "age"], ignore_index=True), settings, notices)
            )
        except GadidError as error:
            faults[str(name)] = str(error)
    if not stocks:
        raise GadidError("\n".join(list(faults.values())[:MOST_FAULTS]))
    notices += [left_out(*fault) for fault in faults.items()]
    return stocks
