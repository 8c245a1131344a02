"""Add the covariates of `--join` to a table's rows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from gadid.core.columns import OTHER
from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.intake.amounts import UNIT_RECORD
from gadid.intake.covariates.reading import ALL_STOCKS, Series, first_few, read_covariates
from gadid.intake.options import ReadOptions
from gadid.intake.roles import listed
from gadid.intake.units import words
from gadid.intake.validity import PER_STOCK
from gadid.panel import joined_seasons as seasons
from gadid.panel.assembly import JOINED_ONLY
from gadid.panel.joined_names import (
    TEMPERATURE,
    as_temperature,
    column_for,
    has_areas,
    named_as_asked,
)
from gadid.settings.fitting import LONGEST_LAG

KEY = ["stock", "year_class"]


def with_joined(rows: pd.DataFrame, options: ReadOptions) -> tuple[pd.DataFrame, list[Notice]]:
    """`rows` are as `by_year_class` gives them. Call this before `usable_rows`.

    Years that only a joined file has come as further rows, for lags. They are marked JOINED_ONLY,
    and `usable_rows` passes over them with no notice.
    """
    notices: list[Notice] = []
    found = joined_series(rows, options, notices)
    are_yearly = found and not any(series.is_monthly for series in found)
    if options.months and are_yearly and not has_areas(rows, options):
        text = "--months has no effect, because no joined series is monthly."
        notices.append(Notice.warning("unused_months", text))
    return with_series(rows, found, options, notices), list(dict.fromkeys(notices))


def joined_files(options: ReadOptions) -> list[Path]:
    """The files on which the joined rows depend."""
    return [join.source for join in options.join if isinstance(join.source, Path)]


def with_joined_temperature(
    at_age: pd.DataFrame, options: ReadOptions
) -> tuple[pd.DataFrame, list[Notice]]:
    """Stocks at age, with the temperature of a joined file. Advice has no other covariate."""
    if not options.join:
        return at_age, []
    years = at_age.groupby(["stock", "year"], as_index=False)[["species", TEMPERATURE]].first()
    rows = years.rename(columns={"year": "year_class"}).assign(name=years.stock)
    rows = rows.assign(ssb_t=1.0, recruits_thousands=1.0)
    joined, notices = with_joined(rows, replace(options, variables=("temperature",)))
    if joined[TEMPERATURE].count() == rows[TEMPERATURE].count():
        raise GadidError(
            "--join gives advice only a sea temperature, for stocks that have none, and it found "
            "nothing to give. To name the series, give: --join temperature=FILE"
        )
    temperatures = joined[[*KEY, TEMPERATURE]].rename(columns={"year_class": "year"})
    merged = at_age.drop(columns=TEMPERATURE).merge(temperatures, how="left")
    return merged[at_age.columns], notices


def joined_series(rows: pd.DataFrame, options: ReadOptions, notices: list[Notice]) -> list[Series]:
    """Every series of every file. A file may call a stock by its code or by its name."""
    if not options.join and not options.months:
        return []
    about = rows.drop_duplicates("stock")
    labels = dict(zip([*about["name"], *about.stock], [*about.stock] * 2, strict=True))
    stocks = {words(label): stock for label, stock in labels.items()}
    found = [
        one for join in options.join for one in read_covariates(join, options, stocks, notices)
    ]
    found = named_as_asked(found, rows, options, notices)
    seasons.check_names(options, [*labels, *(series.name for series in found)])
    return found


def with_series(
    rows: pd.DataFrame, found: Sequence[Series], options: ReadOptions, notices: list[Notice]
) -> pd.DataFrame:
    """With a column for each series. A file that matches no year class is refused."""
    if not found:
        return rows
    by_stock = seasons.months_by_stock(rows, options)
    temperatures = as_temperature(found, options, notices)
    fitted = pd.MultiIndex.from_frame(rows.dropna(subset=["ssb_t", "recruits_thousands"])[KEY])
    joined = rows.set_index(KEY)
    for where in dict.fromkeys(series.where for series in found):
        own = {k: temperatures.get(k, one) for k, one in enumerate(found) if one.where == where}
        matches: dict[str, list[str]] = {}
        warnings: list[Notice] = []
        matched = 0
        for position, series in own.items():
            months = seasons.seasons_of(series, by_stock, options)
            values = _within_reach(seasons.yearly_values(series, months).value, rows)
            known = values.dropna()
            covered = joined[joined.index.isin(known.index.unique("stock"), level="stock")]
            column = column_for(series, position in temperatures, covered, notices)
            joined = joined.reindex(joined.index.union(known.index))
            joined[column] = known.reindex(joined.index).fillna(joined.get(column, float("nan")))
            matched += (count := int(fitted.isin(known.index).sum()))
            how = f", as {seasons.seasons_in_words(months.values())}" if series.is_monthly else ""
            told = matches.setdefault(f"for {count} of {len(fitted)} year classes{how}", [])
            told.append(_label(series, column))
            warnings += _missing_months(series, values, fitted)
        if len(fitted) and not matched:
            raise GadidError(_no_match(list(own.values()), rows, warnings))
        sentences = (f"{', '.join(labels)} {count}" for count, labels in matches.items())
        notices.append(Notice("joined", f"{where} gives {'; '.join(sentences)}."))
        notices += [*warnings, *_missing_stocks(list(own.values()), rows, found)]
    return _completed(joined.reset_index(), rows)


def _within_reach(values: pd.Series, rows: pd.DataFrame) -> pd.Series:
    years = values.index.get_level_values("year_class")
    first, last = rows.year_class.min() - LONGEST_LAG, rows.year_class.max() + LONGEST_LAG
    return values[(years >= first) & (years <= last)]


def _label(series: Series, column: str) -> str:
    if column != TEMPERATURE:
        return f"'{column.removeprefix(OTHER)}'"
    return "temperature" + f" ('{series.name}')" * (series.name != "temperature")


def _missing_months(series: Series, values: pd.Series, fitted: pd.MultiIndex) -> Iterator[Notice]:
    partial = values.index[values.isna()].intersection(fitted).to_frame()
    by_stock = partial.year_class.groupby(level="stock").agg(first_few).to_dict()
    for years in dict.fromkeys(by_stock.values()):
        stocks = [str(stock) for stock, own in by_stock.items() if own == years]
        some = f" for {listed(stocks)}" * (len(stocks) < len(fitted.unique("stock")))
        text = (
            f"{series.where}: '{series.name}' is left empty in {years}{some}, because months are "
            "missing. A shorter season, such as --months 3-5, may be complete."
        )
        yield Notice.warning("missing_months", text, stocks[0] if len(stocks) == 1 else None)


def _missing_stocks(
    own: Sequence[Series], rows: pd.DataFrame, found: Sequence[Series]
) -> Iterator[Notice]:
    """Those to which neither this file nor another gives its series."""
    names = {series.name for series in own}
    given = {stock for one in found if one.name in names for stock in one.values.stock.unique()}
    lacking = [stock for stock in rows.stock.unique() if stock not in given]
    if lacking and ALL_STOCKS not in given:
        yield Notice.warning(
            "stocks_not_joined", f"{own[0].where} has nothing for {listed(lacking)}."
        )


def _no_match(own: Sequence[Series], rows: pd.DataFrame, warnings: Sequence[Notice]) -> str:
    values, opening = (
        pd.concat([one.values for one in own]),
        f"{own[0].where} matches no year class.",
    )
    years = f"{values.year.min()}-{values.year.max()}"
    if values.month.all() and len(months := set(values.month)) < 12:
        return f"{opening} It has only months {first_few(months)}, in {years}. Check --months."
    if warnings:
        return f"{opening} {warnings[0].text.removeprefix(f'{own[0].where}: ')}"
    if not values.stock.isin([ALL_STOCKS, *rows.stock.unique()]).any():
        return (
            f"{opening} Its stocks are {listed(list(values.stock.unique()))}, and the table's are "
            f"{listed(list(rows.stock.unique()))}. Spell them alike."
        )
    return (
        f"{opening} It has {years}, and the table has "
        f"{rows.year_class.min()}-{rows.year_class.max()}. Check its years, and any --months."
    )


def _completed(joined: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The new rows are marked, and take what is constant within their stock."""
    is_new = ~joined.set_index(KEY).index.isin(rows.set_index(KEY).index)
    constant = [column for column in (*PER_STOCK, *UNIT_RECORD) if column in rows]
    about = rows.drop_duplicates("stock").set_index("stock")[constant]
    joined[constant] = about.loc[joined.stock].set_axis(joined.index)
    joined = joined[[*rows.columns, *joined.columns.difference(rows.columns, sort=False)]]
    joined = joined.assign(**{JOINED_ONLY: is_new}).astype(rows.dtypes[KEY].to_dict())
    return joined.sort_values(["species", *KEY], ignore_index=True)
