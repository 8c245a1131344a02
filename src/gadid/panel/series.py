"""Choose each configured stock's series and SPR."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from gadid.core.notices import Notice
from gadid.panel.assembly import pair_year_classes
from gadid.panel.linking import MIN_SHARED, best_shift, linked_spr, usable
from gadid.panel.live_checks import cautions, refusals
from gadid.panel.spr import spr_from_at_age
from gadid.sources.assessments import select
from gadid.sources.stocks import NOT_INHERITED, Stock

# A live series arrives in these units, and by year class.
LIVE = NOT_INHERITED | {"source": "live", "ssb_unit": "t", "recruit_unit": "thousands"}
SPR_COLUMNS = ["stock", "source", "spr0_kg", "method", "factor_on_paper", "paper_last_year"]


@dataclass(frozen=True)
class Series:
    rows: pd.DataFrame
    spr: pd.DataFrame
    notices: list[Notice]


def tidy_series(
    stocks: Sequence[Stock],
    read: Callable[[Stock], pd.DataFrame],
    at_age: pd.DataFrame,
    spr_until_year: int,
    live: Mapping[str, pd.DataFrame],
    not_live: Mapping[str, str],
) -> Series:
    """Every stock's year classes. `live` series replace frozen ones; `not_live` says why not."""

    def paired(
        stock: Stock, series: pd.DataFrame, frozen: pd.DataFrame | None = None
    ) -> pd.DataFrame:
        rows = pair_year_classes(series, stock, stock["spr0_kg"]).assign(spr_method="given")
        if stock["spr0_kg"] is None and stock["spr_from"]:
            ages = select(at_age, "series", stock["spr_from"], "The at-age data of spr_from")
            spr0_kg = spr_from_at_age(ages, stock["recruit_age"], spr_until_year)
            return rows.assign(spr0_kg=spr0_kg, spr_method="computed")
        if stock["spr0_kg"] is None and frozen is not None:
            return rows.assign(spr0_kg=linked_spr(rows, frozen), spr_method="linked")
        return rows

    tables, sprs, notices = [], [], []
    for stock in stocks:
        code, old = stock["stock"], stock.get("frozen", stock)
        if stock["merged_into"]:
            notices.append(
                Notice(
                    "stock_left_out",
                    f"{code} is left out: it is now assessed within {stock['merged_into']}.",
                    code,
                )
            )
            continue
        frozen = paired(old, read(old))
        rows = frozen if old is stock else paired(stock, read(stock), frozen)
        source, reason = stock["source"], not_live.get(code)
        if code in live:
            shift, reason = _judge_live(live[code], stock, rows)
            if not reason:
                newer = paired(stock | LIVE | {"year_shift": shift}, live[code], rows)
                doubts = cautions(newer, rows, live[code].attrs)
                notices += [
                    Notice.warning("doubtful_live_series", f"{code}: {doubt}.", code)
                    for doubt in doubts
                ]
                rows, source = newer, "live"
        if reason:
            notices.append(
                Notice("frozen_series", f"{code} keeps its frozen series: {reason}.", code)
            )
        elif old is not stock and (source, stock["source_id"], stock["last_year"]) == (
            old["source"],
            old["source_id"],
            old["last_year"],
        ):
            notices.append(
                Notice(
                    "frozen_series", f"{code} keeps its frozen series: there is no newer one.", code
                )
            )
        spr0_kg = rows.spr0_kg.iloc[0]
        on_paper = spr0_kg / frozen.spr0_kg.iloc[0], usable(frozen).index.max()
        sprs.append((code, source, spr0_kg, rows.spr_method.iloc[0], *on_paper))
        tables.append(rows.drop(columns="spr_method"))
    spr = pd.DataFrame(sprs, columns=SPR_COLUMNS)
    return Series(pd.concat(tables, ignore_index=True), spr, notices)


def _judge_live(series: pd.DataFrame, stock: Stock, frozen: pd.DataFrame) -> tuple[int, str]:
    """The shift that its recruits need, and any reason why it cannot replace the frozen series."""
    shift = best_shift(pair_year_classes(series, stock | LIVE, 1), frozen)
    if shift is None:
        return 0, f"the live series shares fewer than {MIN_SHARED} year classes with it"
    if shift not in (0, series.attrs.get("other_shift")):
        return shift, f"the live recruits match it best at a shift of {shift:+d} in year"
    live = pair_year_classes(series, stock | LIVE | {"year_shift": shift}, 1)
    return shift, next(refusals(live, frozen, series.attrs), "")
