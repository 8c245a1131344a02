"""gadid's reference points beside ICES' official ones, and the study's key figures."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from gadid.advice.sequence import StockAdvice
from gadid.advice.settings import AdviceSettings
from gadid.advice.stock import Stock
from gadid.advice.stock_tables import gather, points_table
from gadid.core.estimates import findings_table

# Two values are close if their ratio is within this factor of 1.
CLOSE = 1.25
RUNS = ["gadid", "gadid_at_ices_b_lim"]


def plain_points(stock: Stock, official: pd.DataFrame, settings: AdviceSettings) -> pd.DataFrame:
    """A row for each of RUNS, if it has official values. Like ICES', they leave temperature out.

    The second run takes ICES' B_lim, to show how much of each difference comes from that choice.
    """
    ices = official[official.stock == stock.name].set_index("point").ices
    if ices.empty:
        return pd.DataFrame()
    own = StockAdvice(stock, replace(settings, b_lim=None))
    constant = own.at_constant_f()
    runs = own, own.with_b_lim(ices.get("b_lim_t", np.nan))
    return points_table((run, run.today_from(constant)) for run in runs).assign(run=RUNS)


def compare(plain: Iterable[pd.DataFrame], official: pd.DataFrame) -> pd.DataFrame:
    """Each stock's `plain_points` beside the official values, with the cause of each difference."""
    runs, table = gather(plain), official
    for column in RUNS:
        points = runs[runs.run == column]
        values = points.melt(["stock", "name"], official.point.unique(), "point", column)
        table = table.merge(values)
    # What follows is of the run with ICES' B_lim.
    about = points.set_index("stock").loc[table.stock].set_axis(table.index)
    is_f_msy, is_b_lim = table.point == "f_msy", table.point == "b_lim_t"
    causes = {
        "close": _is_close(table.gadid, table.ices),
        "the choice of B_lim": is_b_lim | _is_close(table.gadid_at_ices_b_lim, table.ices),
        "the cap at F_p05": is_f_msy & _is_close(about.f_max_landings, table.ices),
        "within the range that keeps 95% of the landings": is_f_msy
        & table.ices.between(about.f_range_lower, about.f_range_upper.fillna(np.inf)),
        "a B_trigger raised above B_pa": (table.point == "msy_b_trigger_t")
        & (about.msy_b_trigger_t > about.b_pa_t),
    }
    table["difference"] = np.select(list(causes.values()), list(causes), "other settings")
    leading = ["stock", "name", "point", "ices", *RUNS, "difference"]
    return table[leading].assign(status=about.status)


def findings(
    points: pd.DataFrame, effects: pd.DataFrame, official: pd.DataFrame | None = None
) -> pd.DataFrame:
    warmest = points[points.warming_c == points.warming_c.max()].query("warming_c > 0")
    found = {
        "stocks": points.stock.nunique(),
        "stocks_with_effect": len(effects),
        "stocks_clearly_losing": (effects.slope_upper < 0).sum(),
        "stocks_clearly_gaining": (effects.slope_lower > 0).sum(),
        "most_warming_c": points.warming_c.max(),
        "stocks_beyond_temperature": warmest.beyond_temperature.sum(),
    }
    for point, rows in () if official is None else official.groupby("point"):
        found[f"official:{point}"] = len(rows)
        found[f"close:{point}"] = _is_close(rows.gadid, rows.ices).sum()
        found[f"close_at_ices_b_lim:{point}"] = _is_close(rows.gadid_at_ices_b_lim, rows.ices).sum()
    return findings_table(found)


def _is_close(ours: pd.Series, theirs: pd.Series) -> pd.Series:
    return (ours / theirs).between(1 / CLOSE, CLOSE)
