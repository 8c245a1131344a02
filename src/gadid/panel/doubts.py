"""What looks wrong in a user's stocks, though it does not stop them being fitted."""

import numpy as np
import pandas as pd

from gadid.models.single.no_scatter import lies_on_a_curve
from gadid.models.survival import log_survival

# R·SPR/S averages between about 1 and 100 in real stocks, so a slip of 1,000 falls outside this.
PLAUSIBLE_REPLACEMENT = (0.1, 300)
# The age at recruitment can put R/S a hundred times apart within a species.
MOST_TIMES_APART = 300


def stocks_on_a_curve(panel: pd.DataFrame) -> list[str]:
    ssb, recruits = panel.ssb_t.to_numpy(float), panel.recruits_thousands.to_numpy(float)
    positions = panel.groupby("stock").indices.items()
    return [str(stock) for stock, at in positions if lies_on_a_curve(ssb[at], recruits[at])]


def doubts(panel: pd.DataFrame) -> list[str]:
    warnings = [
        f"Warning: {stock}: its recruits lie exactly on a curve, so they may have been computed "
        "from one. It is left out of pooled fits."
        for stock in stocks_on_a_curve(panel)
    ]
    weighed = panel[panel.ssb_held_in == "t"] if "ssb_held_in" in panel else panel
    stocks = (
        weighed.assign(
            replacement=log_survival(weighed),
            survival=np.log(weighed.recruits_thousands / weighed.ssb_t),
        )
        .groupby(["species", "stock"])[["replacement", "survival", "spr0_kg"]]
        .mean()
    )
    low, high = PLAUSIBLE_REPLACEMENT
    for (species, stock), own in stocks.iterrows():
        others = stocks.survival[species].drop(stock)
        apart = np.exp(own.survival - others.median()) if len(others) else 1.0
        if np.isfinite(own.spr0_kg) and not low < np.exp(own.replacement) < high:
            warnings.append(
                f"Warning: {stock}: R·SPR/S is about {np.exp(own.replacement):.2g}, so a unit may "
                "be off by 1,000. SSB should be in tonnes, recruits in thousands and SPR in kg."
            )
        elif (times := max(apart, 1 / apart)) > MOST_TIMES_APART:
            warnings.append(
                f"Warning: {stock}: its R/S is about {float(f'{times:.1g}'):,.0f} times "
                f"{'above' if apart > 1 else 'below'} that of its species' other stocks, so a "
                "unit may be off by 1,000. Check the units, and give --unit if they are wrong."
            )
    return warnings
