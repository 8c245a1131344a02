"""Each stock's series for fitting: its year classes, in its file's units, with its covariates."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from gadid.core.columns import OTHER
from gadid.core.errors import GadidError, suggest
from gadid.core.notices import Notice
from gadid.fitting.settings import FitSettings
from gadid.intake.headers import parse_header
from gadid.intake.options import Covariate
from gadid.intake.units import words
from gadid.models.curves import FEW_YEAR_CLASSES
from gadid.models.single.covariates import untestable
from gadid.models.single.series import StockSeries, Term
from gadid.panel.user_stocks import MIN_YEAR_CLASSES, spans

# Of a covariate's sum of squares.
MOST_FROM_ONE_YEAR = 0.7


def select_series(
    rows: pd.DataFrame, settings: FitSettings
) -> tuple[list[StockSeries], list[Notice]]:
    """`rows` may hold years with no SSB or recruits, from which lagged covariates come."""
    columns = list(covariate_columns(rows, settings).values())
    selected = []
    notices: list[Notice] = []
    if "temperature_c" in columns and rows.temperature_converted.any():
        # Under the file's header, a slope per °C would pass for one per °F.
        named = zip(settings.covariates, columns, strict=True)
        renamed = [replace(c, header=name) if name == "temperature_c" else c for c, name in named]
        settings = replace(settings, covariates=tuple(renamed))
        text = "Temperature is converted to °C, and is called temperature_c in the fit."
        notices.append(Notice("temperature_renamed", text))
    for stock, own in rows.sort_values(["species", "stock", "year_class"]).groupby(
        "stock", sort=False
    ):
        if series := _one_series(str(stock), own, settings, columns, notices):
            selected.append(series)
    if not selected:
        raise GadidError(" ".join(["There is nothing to fit.", *notices[:3]]))
    return selected, notices


def covariate_columns(rows: pd.DataFrame, settings: FitSettings) -> dict[Covariate, str]:
    return {covariate: _column_of(covariate, rows, settings) for covariate in settings.covariates}


def _column_of(covariate: Covariate, rows: pd.DataFrame, settings: FitSettings) -> str:
    """The column that a covariate names: by its header in the file, or by its role."""
    known = {column.removeprefix(OTHER): column for column in rows if column.startswith(OTHER)}
    if covariate.header in known:
        return known[covariate.header]
    if rows.temperature_c.notna().any():
        for header in filter(None, ["temperature", settings.temperature_header]):
            known.setdefault(header, "temperature_c")
    known.setdefault("year", "year_class")
    for header, column in known.items():
        if words(header) == words(covariate.header):
            return column
    said = parse_header(covariate.header)
    if said and said.column in known.values():
        return said.column
    raise GadidError(
        f"--covariate '{covariate.header}': the table has no such column of numbers. "
        f"{suggest(covariate.header, known)}"
    )


def _one_series(
    stock: str,
    rows: pd.DataFrame,
    settings: FitSettings,
    columns: Sequence[str],
    notices: list[Notice],
) -> StockSeries | None:
    years, first = rows.year_class.to_numpy(int), rows.iloc[0]
    ssb = rows.ssb_t.to_numpy(float) / first.ssb_factor
    recruits = rows.recruits_thousands.to_numpy(float) / first.recruit_factor
    usable = (ssb > 0) & (recruits > 0)
    if usable.sum() < MIN_YEAR_CLASSES:
        return None  # The panel's own notices say so.
    usable &= (settings.years[0] <= years) & (years <= settings.years[1])
    if usable.sum() < MIN_YEAR_CLASSES:
        text = f"{stock} is left out: only {usable.sum()} year classes are within --years."
        notices.append(Notice("stock_left_out", text, stock))
        return None

    values = {}
    for covariate, column in zip(settings.covariates, columns, strict=True):
        by_year = pd.Series(rows[column].to_numpy(float), years)
        values[covariate] = by_year.reindex(years - covariate.lag).to_numpy()

    temperatures = [c for c, name in zip(values, columns, strict=True) if name == "temperature_c"]

    def series_with(covariates: Sequence[Covariate]) -> tuple[StockSeries, np.ndarray]:
        kept = usable & np.isfinite([values[covariate] for covariate in covariates]).all(axis=0)
        terms = tuple(
            Term(covariate.name, power, values[covariate][kept], covariate in temperatures)
            for covariate in covariates
            for power in range(1, 2 + covariate.quadratic)
        )
        units = first.ssb_unit, first.recruit_unit
        return StockSeries(stock, years[kept], ssb[kept], recruits[kept], terms, *units), kept

    # A covariate that cannot be tested must not cost the others any rows.
    tested: list[Covariate] = []
    for covariate in settings.covariates:
        trial, _ = series_with([*tested, covariate])
        if len(trial) < MIN_YEAR_CLASSES + len(trial.terms):
            reason = f"{len(trial)} year classes have it, which is too few"
        else:
            refused = [why for term, why in untestable(trial) if term.power == 1]
            reason = next(iter(refused), "")
        if reason:
            notices.append(_not_tested(stock, covariate.name, reason))
        else:
            tested.append(covariate)
    series, kept = series_with(tested)
    refusals = untestable(series)
    notices += [_not_tested(stock, term.name, why) for term, why in refusals]
    if (lost := years[usable & ~kept]).size:
        text = f"{stock}: {spans(lost)} left out of every fit, for want of a covariate."
        notices.append(Notice("years_left_out", text, stock))
    series = series.without(term for term, _ in refusals)
    notices += _weaknesses(series, settings)
    return series


def _not_tested(stock: str, name: str, reason: str) -> Notice:
    return Notice(
        "covariate_not_tested", f"{stock}: {name} is not tested, because {reason}.", stock
    )


def _weaknesses(series: StockSeries, settings: FitSettings) -> Iterator[Notice]:
    if len(series) < FEW_YEAR_CLASSES and len(settings.curves) > 1:
        yield Notice.warning(
            "few_year_classes",
            f"{series.stock}: with only {len(series)} year classes, AICc favours the "
            "simplest curve whatever the truth. Its weights do not show that SSB has no effect.",
            series.stock,
        )
    for term in (term for term in series.terms if term.power == 1):
        shares = term.values**2 / (term.values**2).sum()
        if shares.max() > MOST_FROM_ONE_YEAR:
            yield Notice.warning(
                "slope_rests_on_one_year",
                f"{series.stock}: the slope on {term.name} rests on year class "
                f"{series.years[shares.argmax()]}, whose value is far from the rest.",
                series.stock,
            )
