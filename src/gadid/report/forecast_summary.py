"""The forecast in words, from its table, for a terminal and a notebook."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import bdtr

from gadid.report.fit_summary import Section
from gadid.report.rounding import rounded, to_precision, with_interval

# Misses come in runs, so only a count that chance would very seldom give is flagged.
UNLIKELY = 0.01
HEADER = ["Year class", "Median", "90% interval", "Mean", "SSB", ""]
CONVENTIONS = {
    "gain_over_last_five_percent": "the last five",
    "gain_over_mean_percent": "the long-term mean",
}


def forecast_sections(forecast: pd.DataFrame) -> list[Section]:
    return [_stock(str(stock), rows) for stock, rows in forecast.groupby("stock", sort=False)]


def _stock(stock: str, rows: pd.DataFrame) -> Section:
    first = rows.iloc[0]
    covariates = first.covariates.split("+") if pd.notna(first.covariates) else []
    *others, last = filter(None, ["recent year classes", "SSB", *covariates])
    title = f"{stock}: recruits in {first.recruit_unit}, from {', '.join(others)} and {last}."
    table = [HEADER, *(_year_class(row) for _, row in rows.iterrows())]
    return Section(stock, title, table, [*_record(rows)])


def _year_class(row: pd.Series) -> list[str]:
    ends = row.lower90_thousands, row.upper90_thousands
    median, lower, upper = to_precision(row.median_thousands, *ends)
    return [
        str(row.year_class),
        median,
        f"{lower} to {upper}",
        to_precision(row.mean_thousands, *ends)[0],
        f"{rounded(row.ssb_t)}, {'given' if row.ssb_known else 'forecast'}",
        "beyond the data" * bool(row.extrapolated),
    ]


def _record(rows: pd.DataFrame) -> Iterator[str]:
    """For the nearest and the farthest horizon."""
    tested = rows[rows.past_forecasts > 0]
    if tested.empty:
        yield "The series is too short to test the forecast on its own past."
    for _, row in tested.iloc[np.unique([0, len(tested) - 1]) if len(tested) else []].iterrows():
        held = round(row.past_coverage90 * row.past_forecasts)
        gains = [f"{_gain(row, name)} on {words}" for name, words in CONVENTIONS.items()]
        verdict = f"The gain in CRPS was {', and '.join(gains)}."
        if np.isnan(row.gain_over_mean_percent_lower):
            verdict = "Those are too few to judge it by."
        if bdtr(held, int(row.past_forecasts), 0.9) < UNLIKELY:
            verdict += " Its intervals have been too narrow for this stock."
        yield (
            f"On its own past, {row.horizon:.0f} ahead: the interval held {held} of "
            f"{row.past_forecasts:.0f} year classes. {verdict}"
        )


def _gain(row: pd.Series, name: str) -> str:
    return with_interval(row[name], row[f"{name}_lower"], row[f"{name}_upper"], "%")
