"""Values of a stock at age that are possible, but are more likely slips or codes."""

from collections.abc import Iterator

import pandas as pd

from gadid.core.notices import Notice
from gadid.intake.at_age.quantities import named, places
from gadid.intake.options import WEIGHTS

# If a stock's highest SSB is outside these, a unit is likely to be wrong.
USUAL_SSB_T = (500, 2e7)
# Times its age's median.
FAR_TOO_HEAVY = 20
# From the median, both in °C and in median absolute deviations.
FAR_TOO_WARM_C, FAR_TOO_WARM_DEVIATIONS = 2, 7


def doubts(rows: pd.DataFrame, ssb_t: pd.Series) -> Iterator[Notice]:
    """`rows` is one stock's whole grid, and `ssb_t` is what each row adds to SSB."""
    stock = rows.stock.iloc[0]
    for code, doubt in _doubts(rows, ssb_t.groupby(rows.year).sum().max()):
        yield Notice.warning(code, f"{stock}: {doubt}", stock)


def _doubts(rows: pd.DataFrame, highest_t: float) -> Iterator[tuple[str, str]]:
    if highest_t > 0 and not USUAL_SSB_T[0] <= highest_t <= USUAL_SSB_T[1]:
        yield (
            "doubtful_unit",
            (
                f"its highest SSB comes to {highest_t:,.0f} t. If a unit is wrong, give it, "
                "such as: --unit numbers=millions --unit weight=kg"
            ),
        )
    for role in WEIGHTS:
        usual = rows[role].where(rows[role] > 0).groupby(rows.age).transform("median")
        if len(heavy := rows[rows[role] > FAR_TOO_HEAVY * usual]):
            yield (
                "doubtful_weight",
                f"{named(role)} is over {FAR_TOO_HEAVY} times that age's median {places(heavy)}.",
            )
    for role in ("m", "maturity"):
        if len(zeros := rows[rows.groupby("year")[role].transform("max") == 0]):
            yield (
                "doubtful_zero",
                f"{named(role)} is 0 at every age, {places(zeros)}. If unknown, leave it empty.",
            )
    a_year_later = rows.groupby(rows.year - rows.age).numbers.shift(-1)
    is_followed = rows.age < rows.age.max() - 1
    if len(empty := rows[is_followed & (rows.numbers == 0) & (a_year_later > 0)]):
        yield (
            "doubtful_zero",
            f"{named('numbers')} is 0 {places(empty)}, but that cohort has fish a year later.",
        )
    temperature_c = rows.groupby("year").temperature_c.first().dropna()
    gap_c = (temperature_c - temperature_c.median()).abs()
    is_far = gap_c > max(FAR_TOO_WARM_C, FAR_TOO_WARM_DEVIATIONS * gap_c.median())
    if is_far.any():
        years = ", ".join(map(str, temperature_c.index[is_far]))
        yield (
            "doubtful_temperature",
            f"temperature is far from the rest in {years}. If it is missing, leave it empty.",
        )
