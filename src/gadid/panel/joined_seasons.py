"""A joined series as one value a year for each stock: the mean of that stock's months."""

from collections.abc import Collection, Iterable, Mapping, Sequence

import pandas as pd

from gadid.core.columns import LABEL, OTHER
from gadid.core.errors import GadidError, suggest
from gadid.core.seasons import season_year
from gadid.intake.covariates.reading import Series
from gadid.intake.options import ReadOptions
from gadid.intake.other_columns import MONTHS_HEADER
from gadid.intake.units import words
from gadid.settings.joining import MONTH_NAMES, season


def months_by_stock(rows: pd.DataFrame, options: ReadOptions) -> dict[str, tuple[int, ...]]:
    """From `--months STOCK=…`, else the table's column `months`, else `--months`. Or else none."""
    columns = [
        column
        for prefix in (LABEL, OTHER)
        for column in rows
        if column.startswith(prefix) and words(column.removeprefix(prefix)) == MONTHS_HEADER
    ]
    found = {}
    for stock, own in rows.groupby("stock", sort=False):
        written = {cell for column in columns for cell in own[column].dropna()}
        told = {season(cell, f"Column 'months' for {stock}") for cell in written}
        if len(told) > 1:
            raise GadidError(f"Column 'months' differs within {stock}. Give one season a stock.")
        given = (options.months.given_for(str(name)) for name in (stock, own["name"].iloc[0]))
        found[str(stock)] = next(filter(None, [*given, *told]), options.months.default)
    return found


def check_names(options: ReadOptions, known: Collection[str]) -> None:
    """With --stock, a name may be that of a stock which was not chosen."""
    for name in () if options.stocks else options.months.named:
        if name.casefold() not in map(str.casefold, known):
            raise GadidError(
                f"--months: no stock or joined series is '{name}'. {suggest(name, known)}"
            )


def seasons_of(
    series: Series, by_stock: Mapping[str, tuple[int, ...]], options: ReadOptions
) -> dict[str, tuple[int, ...]]:
    """Each stock's months. By default they are all that the file has, which is 0 if yearly."""
    own, every = options.months.given_for(series.name), tuple(sorted(set(series.values.month)))
    if not series.is_monthly:
        return dict.fromkeys(by_stock, every)
    return {stock: own or months or every for stock, months in by_stock.items()}


def yearly_values(series: Series, seasons: Mapping[str, Sequence[int]]) -> pd.DataFrame:
    """`value` by stock and year class. It is NaN for a season that has only some of its months."""
    tables = {}
    for stock, months in seasons.items():
        own = series.of_stock(stock)
        own = own[own.month.isin(months)]
        years = own.value.groupby(season_year(own.year, own.month, months))
        tables[stock] = years.mean().where(years.count() == len(months))
    return pd.concat(tables, names=["stock", "year_class"]).to_frame("value")


def seasons_in_words(seasons: Iterable[Sequence[int]]) -> str:
    """Such as "the mean of March to May"."""
    months, *others = set(map(tuple, seasons))
    if others:
        return "the mean of each stock's own months"
    names = [MONTH_NAMES[month - 1] for month in months]
    if len(months) == 1:
        return f"the value of {names[0]}"
    if (months[-1] - months[0]) % 12 + 1 > len(months):
        return f"the mean of {', '.join(names[:-1])} and {names[-1]}"
    return (
        f"the mean of {names[0]}{' of the year before' * (months[0] > months[-1])} to {names[-1]}"
    )
