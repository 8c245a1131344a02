"""The forecast in words, from its table, for a terminal and a notebook."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import bdtr

from gadid.report.fit_summary import Section, rounded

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
    *others, last = filter(None, ["recent year classes", "SSB", *first.covariates.split("+")])
    title = f"{stock}: recruits in {first.recruit_unit}, from {', '.join(others)} and {last}."
    table = [HEADER] + [
        [
            str(row.year_class),
            rounded(row.median_thousands),
            f"{rounded(row.lower90_thousands)} to {rounded(row.upper90_thousands)}",
            rounded(row.mean_thousands),
            f"{rounded(row.ssb_t)}, {'given' if row.ssb_known else 'forecast'}",
            "beyond the data" * bool(row.extrapolated),
        ]
        for row in rows.itertuples()
    ]
    return Section(stock, title, table, [*_record(rows)])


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
        if bdtr(held, row.past_forecasts, 0.9) < UNLIKELY:
            verdict += " Its intervals have been too narrow for this stock."
        yield (
            f"On its own past, {row.horizon} ahead: the interval held {held} of "
            f"{row.past_forecasts} year classes. {verdict}"
        )


def _gain(row: pd.Series, name: str) -> str:
    return f"{row[name]:.0f}% ({row[f'{name}_lower']:.0f} to {row[f'{name}_upper']:.0f})"
