"""`advice.warming.paths` took stocks whose curves were already drawn."""

from collections.abc import Iterable

import pandas as pd

from gadid.advice.sequence import StockAdvice
from gadid.advice.warming import Table, read_paths
from gadid.core.notices import Notice


def paths(
    advised: Iterable[StockAdvice], source: Table, notices: list[Notice]
) -> dict[str, pd.Series]:
    warmed = [advice for advice in advised if advice.effect]
    climates = {advice.stock.name: advice.climate for advice in warmed}
    return read_paths([advice.stock for advice in warmed], climates, source, notices)
