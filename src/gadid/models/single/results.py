"""Look up fits in a single-stock table, without loading the fitter."""

import pandas as pd


def plain_ricker(single: pd.DataFrame, temperature: str = "none") -> pd.DataFrame:
    """The Ricker rows of a single-stock table with the given temperature terms, by stock."""
    return single[(single.curve == "ricker") & (single.temperature == temperature)].set_index(
        "stock"
    )
