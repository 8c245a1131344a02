"""Add the covariates of `--join` to a table's rows."""

from pathlib import Path

import pandas as pd

from gadid.core.notices import Notice
from gadid.intake.at_age.temperatures import read_temperatures
from gadid.intake.options import ReadOptions


def with_joined(rows: pd.DataFrame, options: ReadOptions) -> tuple[pd.DataFrame, list[Notice]]:
    """`rows` are as `by_year_class` gives them. Call this before `usable_rows`.

    Years that only a joined file has come as further rows, for lags. They have no SSB or recruits,
    and `usable_rows` passes over them with no notice.
    """
    for join in options.join:
        by_year = read_temperatures(join.source).groupby("year").temperature_c.mean()
        rows = rows.assign(temperature_c=rows.temperature_c.fillna(rows.year_class.map(by_year)))
    return rows, []


def joined_files(options: ReadOptions) -> list[Path]:
    """The files on which the joined rows depend."""
    return [join.source for join in options.join if isinstance(join.source, Path)]
