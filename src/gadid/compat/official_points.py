"""The comparison with ICES' values in one call. The workflow makes it stock by stock."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from gadid.advice.groundwork import usable_stocks
from gadid.advice.official import compare, plain_points
from gadid.advice.settings import AdviceSettings


def beside_official(
    stocks: pd.DataFrame, official: pd.DataFrame, settings: Mapping[str, Any]
) -> pd.DataFrame:
    """A row for each stock and point. `official` has stock, point and ices."""
    chosen = AdviceSettings.of(settings)
    usable = usable_stocks(stocks[stocks.stock.isin(official.stock)], chosen, [])
    return compare([plain_points(stock, official, chosen) for stock in usable], official)
