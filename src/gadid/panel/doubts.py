"""What looks wrong in a user's stocks, though it does not stop them being fitted."""

import numpy as np
import pandas as pd

from gadid.core.columns import NO_SPECIES
from gadid.core.notices import Notice
from gadid.models.single.no_scatter import lies_on_a_curve
from gadid.models.survival import log_survival

# R·SPR/S averages between about 1 and 100 in real stocks, so a slip of 1,000 falls outside this.
PLAUSIBLE_REPLACEMENT = (0.1, 300)
# Ling have about 0.1 recruits a kg of spawners, and sprat at age 0 about 700.
PLAUSIBLE_RECRUITS_PER_KG = (0.02, 20_000)
# The age at recruitment can put R/S a hundred times apart within a species.
MOST_TIMES_APART = 300


def stocks_on_a_curve(panel: pd.DataFrame) -> list[str]:
    ssb, recruits = panel.ssb_t.to_numpy(float), panel.recruits_thousands.to_numpy(float)
    positions = panel.groupby("stock").indices.items()
    return [str(stock) for stock, at in positions if lies_on_a_curve(ssb[at], recruits[at])]


def doubts(panel: pd.DataFrame) -> list[Notice]:
    warnings = [
        Notice.warning(
            "on_a_curve",
            f"{stock}: its recruits lie exactly on a curve, so they may have been computed "
            "from one. It is left out of pooled fits.",
            stock,
        )
        for stock in stocks_on_a_curve(panel)
    ]
    weighed = panel[panel.ssb_held_in == "t"] if "ssb_held_in" in panel else panel
    logs = pd.DataFrame(
        {
            "replacement": pd.Series(log_survival(weighed), weighed.index).where(
                weighed.spr0_kg > 0
            ),
            "survival": np.log(weighed.recruits_thousands / weighed.ssb_t),
        }
    )
    stocks = np.exp(logs.groupby([weighed.species, weighed.stock]).mean())
    for species, own in stocks.groupby("species"):
        own = own.droplevel("species")
        is_plausible = own.survival.between(*PLAUSIBLE_RECRUITS_PER_KG)
        for stock, (replacement, survival) in own.iterrows():
            others = own.survival[is_plausible].drop(stock, errors="ignore")
            kin = others if species != NO_SPECIES else others[:0]
            if doubt := _unit_doubt(replacement, survival, kin):
                warnings.append(Notice.warning("doubtful_unit", f"{stock}: {doubt}", stock))
    return warnings


def _unit_doubt(replacement: float, recruits_per_kg: float, kin: pd.Series) -> str | None:
    """`kin` has the recruits per kg of the species' other stocks, where those are plausible."""
    remedy = "so a unit may be off by 1,000. Check the units, and give --unit if they are wrong."
    low, high = PLAUSIBLE_REPLACEMENT
    if replacement < low or replacement > high:
        return (
            f"R·SPR/S is about {replacement:.2g}, so a unit may be off by 1,000. "
            "SSB should be in tonnes, recruits in thousands and SPR in kg."
        )
    apart = recruits_per_kg / np.exp(np.log(kin).median()) if len(kin) else 1.0
    if (times := max(apart, 1 / apart)) > MOST_TIMES_APART:
        others = kin.index[0] if len(kin) == 1 else "its species' other stocks"
        return (
            f"its R/S is about {float(f'{times:.1g}'):,.0f} times "
            f"{'above' if apart > 1 else 'below'} that of {others}, {remedy}"
        )
    low, high = PLAUSIBLE_RECRUITS_PER_KG
    if not low <= recruits_per_kg <= high:
        return f"{recruits_per_kg:.2g} recruits a kg of spawners is rare in fish, {remedy}"
    return None
