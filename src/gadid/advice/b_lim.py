"""B_lim, the SSB below which recruitment is impaired: the candidates, and the choice among them."""

from dataclasses import dataclass

import numpy as np

from gadid.advice.settings import AdviceSettings
from gadid.advice.stock import Stock
from gadid.core.errors import GadidError
from gadid.models.single.curve_fit import CurveFit

BASES = {
    "break": "the hockey stick's break",
    "lowest_good": "the lowest SSB that gave above-median recruitment",
    "lowest": "the lowest SSB whose recruits are known",
    "given": "as you gave it",
}


@dataclass(frozen=True)
class BLim:
    """`basis` is a key of BASES. `break_interval` is open at an end that the data do not close."""

    tonnes: float
    basis: str
    candidates: dict[str, float]
    break_interval: tuple[float, float]


def choose_b_lim(stock: Stock, settings: AdviceSettings) -> BLim:
    """The break, if the data show that recruitment falls at low SSB, and else `lowest_good`."""
    series = stock.series
    stick = CurveFit(series, "hockey_stick", ar1=False)
    candidates = {
        "break": stick.estimates["b"],
        "lowest_good": series.ssb[series.recruits >= np.median(series.recruits)].min(),
        "lowest": series.ssb.min(),
    }
    interval = stick.intervals["b"]
    if stock.given_b_lim_t <= 0:
        raise GadidError(f"{stock.name}: b_lim_t is not above 0. Give tonnes, or leave it empty.")
    by_rule = "break" if interval[0] > 0 else "lowest_good"
    chosen = settings.b_lim or (by_rule if np.isnan(stock.given_b_lim_t) else stock.given_b_lim_t)
    if isinstance(chosen, str):
        return BLim(candidates[chosen], chosen, candidates, interval)
    return BLim(chosen, "given", candidates, interval)
