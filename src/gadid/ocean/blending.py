"""Choose each stock's measured series by a fixed rule, and fill its gaps from the surface proxy.

The rule looks at where, when and how deep a series was measured, and never at recruitment.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.notices import Notice, to_table

MEASURED, FILLED, PROXY = "measured", "filled", "proxy"
# A series must cover this many of the stock's year classes, and of the proxy's years.
FEWEST_YEAR_CLASSES, FEWEST_SHARED_YEARS = 5, 10
# A series that states its months must cover this share of the season's: one month of three.
# It is just under a third, since shares are rounded when they are stored.
LEAST_SEASON_SHARE = 0.33
# One that lies mostly outside the season must cover most of it, as a yearly mean does.
MOST_OF_THE_SEASON = 0.5
OTHER_SEASON = "it is of another season than `temperature.months`"
# Every shipped series is nearer than this to the proxy's level, and follows it more closely.
USUAL_GAP_C, USUAL_CORRELATION = 3.0, 0.2
# In order, and whether less is better. The order of subsurface.yaml breaks a tie.
RULE = {"inside": False, "in_season": False, "layer_gap_m": True, "year_classes": False}


def choose_series(
    subsurface: pd.DataFrame, proxy: pd.DataFrame, rows: pd.DataFrame
) -> pd.DataFrame:
    """A row for each stock and series: its traits, whether it is chosen, and its calibration.

    `rows` has the stocks' year classes. A series' value in use is its own plus `shift_c`, and a
    year that it lacks gets `intercept_c + slope × proxy`.
    """
    both = subsurface.merge(proxy, on=["stock", "year"], suffixes=("", "_proxy"), how="left")
    records = []
    for (stock, name), own in both.groupby(["stock", "series"], sort=False):
        traits = own.iloc[0][["inside", "in_season", "layer_gap_m"]].to_dict()
        shared = own.dropna(subset="temperature_c_proxy")
        covered = shared.year.isin(rows.year_class[rows.stock == stock]).sum()
        record = {"stock": stock, "series": name, **traits, "year_classes": covered}
        record |= {
            "season_share": own.iloc[0].get("season_share", np.nan),
            "shared_years": len(shared),
            "sets_level": traits["inside"] & traits["in_season"],
        }
        if len(shared) >= FEWEST_SHARED_YEARS:
            record |= _calibration(
                shared.temperature_c, shared.temperature_c_proxy, record["sets_level"]
            )
        records.append(record)
    table = pd.DataFrame(records)
    is_of_other_season = _is_of_other_season(table)
    is_short = table.year_classes < FEWEST_YEAR_CLASSES
    is_usable = ~is_of_other_season & ~is_short & (table.shared_years >= FEWEST_SHARED_YEARS)
    ranked = table[is_usable].sort_values(list(RULE), ascending=list(RULE.values()), kind="stable")
    best = ranked.drop_duplicates("stock")
    table.insert(2, "chosen", table.index.isin(best.index))
    winner = table.stock.map(best.set_index("stock").series).astype(str).fillna("")
    table["why_not"] = np.select(
        [table.chosen, is_usable, is_of_other_season, is_short],
        [
            "",
            "the rule prefers " + winner,
            OTHER_SEASON,
            f"it covers fewer than {FEWEST_YEAR_CLASSES} of the stock's year classes",
        ],
        f"it shares fewer than {FEWEST_SHARED_YEARS} years with the proxy",
    )
    return table[table.stock.isin(rows.stock)].sort_values("stock", kind="stable")


def _is_of_other_season(series: Any) -> Any:
    """A series with no stated season has no share, so it stays a candidate."""
    least = np.where(series.in_season, LEAST_SEASON_SHARE, MOST_OF_THE_SEASON + 1e-3)
    return series.season_share < least


def _calibration(measured: pd.Series, proxy: pd.Series, sets_level: bool) -> dict[str, float]:
    """A regression on the proxy gives each gap its expected value, so filling does not weaken
    the estimated effect of temperature as adding noise would.
    """
    slope = max(measured.cov(proxy) / proxy.var(), 0)
    level = measured.mean() if sets_level else proxy.mean()
    return {
        "mean_c": measured.mean(),
        "proxy_mean_c": proxy.mean(),
        "correlation": measured.corr(proxy),
        "shift_c": level - measured.mean(),
        "intercept_c": level - slope * proxy.mean(),
        "slope": slope,
    }


def blend(proxy: pd.DataFrame, subsurface: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The proxy's table, with measured or filled values for each stock that has a series."""
    chosen = choose_series(subsurface, proxy, rows).query("chosen")
    if chosen.empty:
        return proxy
    own = proxy[["stock", "year"]].merge(chosen, how="left", on="stock")
    own = own.merge(subsurface, how="left", on=["stock", "series", "year"]).set_axis(proxy.index)
    values = {
        MEASURED: own.temperature_c + own.shift_c,
        FILLED: own.intercept_c + own.slope * proxy.temperature_c,
        PROXY: proxy.temperature_c,
    }
    is_known = [value.notna() for value in values.values()]
    return proxy.assign(
        temperature_c=np.select(is_known, list(values.values())).round(4),
        temperature_source=np.select(is_known, list(values), ""),
        temperature_series=own.series.fillna(""),
        temperature_level=np.where(own.sets_level.eq(True), MEASURED, PROXY),
    )


def series_table(
    subsurface: pd.DataFrame, proxy: pd.DataFrame, panel: pd.DataFrame
) -> pd.DataFrame:
    """The choice among the series of a panel's stocks. `chosen` is as the panel has it."""
    table = choose_series(subsurface, proxy, panel)
    in_use = panel.reindex(columns=["stock", "temperature_series"]).groupby("stock").first()
    return table.assign(chosen=table.series == table.stock.map(in_use.temperature_series))


def series_notices(
    subsurface: pd.DataFrame, proxy: pd.DataFrame, panel: pd.DataFrame, names: Sequence[str]
) -> pd.DataFrame:
    """What became of each of the named series, for each of its stocks.

    Of any other series, it tells only if that is of another season, or is used though it is
    not of this one.
    """
    losses = subsurface[["stock", "series", "years_lost", "undated_samples"]].drop_duplicates()
    table = series_table(subsurface, proxy, panel).merge(losses)
    with_series, notices = set(table.stock[table.chosen]), []
    row: Any
    for row in table.itertuples():
        if _is_of_other_season(row):
            notices.append(_passed_over(row, row.stock in with_series and row.series not in names))
        elif row.series in names:
            notices.extend(_fate(row))
        elif row.chosen and pd.isna(row.season_share):
            notices.append(_season_unknown(row))
        elif row.chosen and not row.in_season:
            notices.extend(_fate(row))
    return to_table(notices)


def _passed_over(row: Any, is_routine: bool) -> Notice:
    return (Notice.routine if is_routine else Notice)(
        "series_of_other_season",
        f"{row.stock}: the temperature series {row.series} is not used, because {OTHER_SEASON}.",
        row.stock,
    )


def _season_unknown(row: Any) -> Notice:
    return Notice(
        "series_season_unknown",
        f"{row.stock}: the temperature series {row.series} states no season. Its anomalies stand "
        "for those of `temperature.months`, about the proxy's level.",
        row.stock,
    )


def _fate(row: Any) -> Iterator[Notice]:
    subject = f"{row.stock}: the temperature series {row.series}"
    if row.years_lost or row.undated_samples:
        yield Notice(
            "samples_left_out",
            f"{subject} loses {row.years_lost} years, whose samples are out of season, too few or "
            f"too shallow, and {row.undated_samples} samples that have no time.",
            row.stock,
        )
    if not row.chosen:
        reason = row.why_not or "the stock has its own values"
        yield Notice("series_not_used", f"{subject} is not used, because {reason}.", row.stock)
        return
    level = "It sets the stock's level."
    if not row.sets_level:
        level = f"It is moved by {row.shift_c:+.1f} °C to the proxy's level, because it is "
        level += (
            "not stated to be of `temperature.months`."
            if row.inside
            else "outside the stock's area."
        )
    yield Notice(
        "series_used",
        f"{subject} gives {row.year_classes} year classes. The proxy fills the rest. {level}",
        row.stock,
    )
    gap_c = row.mean_c + row.shift_c - row.proxy_mean_c
    if abs(gap_c) > USUAL_GAP_C:
        yield Notice.warning(
            "series_far_from_proxy",
            f"{subject} is {gap_c:+.1f} °C from the proxy. If it holds anomalies, leave "
            "out its `months`, so that it does not set the level.",
            row.stock,
        )
    if not row.correlation > USUAL_CORRELATION:
        yield Notice.warning(
            "series_unlike_proxy",
            f"{subject} correlates at only {row.correlation:.2f} with the proxy. Check its years.",
            row.stock,
        )
