"""`gadid.read`, which is the command `gadid check`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from gadid.api.calls import Source, source_of, warn, with_arguments
from gadid.core.notices import Notice
from gadid.intake.options import ReadOptions
from gadid.intake.stock_table import read_stock_table
from gadid.panel.user_stocks import by_year_class, own_panel, survey, tidy_table, usable_rows
from gadid.settings.reading import CheckGroup


@dataclass(frozen=True)
class Reading:
    """`rows` has every year class, and `usable` those that can be fitted."""

    rows: pd.DataFrame
    usable: pd.DataFrame
    readings: list[Notice]
    notices: list[Notice]

    def table(self, settings: Mapping[str, Any]) -> pd.DataFrame:
        return tidy_table(self.rows if CheckGroup.of(settings).all_years else self.usable)

    def in_a_run(self, config: dict[str, Any]) -> list[Notice]:
        """What `gadid run` would leave out besides."""
        from gadid.runner.plan import plan_species

        pooled = own_panel(self.rows, [])
        mapped = [stock["stock"] for stock in config["stocks"] if not stock["source"]]
        species = survey(self.rows, pooled.panel, mapped).items()
        left_out = [reason for found in species for reason in plan_species(config, *found).left_out]
        return [
            Notice(notice.code, f"In `gadid run`, {notice.text}", notice.stock, notice.level)
            for notice in map(Notice.of, [*pooled.notices, *left_out])
            if notice not in self.notices
        ]


@with_arguments("check")
def read(data: Source, **settings: Any) -> pd.DataFrame:
    """The tidy table of a file or a DataFrame: a row for each stock and year class.

    `column` and `unit` are by role, such as `column={"ssb": "Adults"}, unit={"ssb": "kt"}`. What
    was assumed or left out comes as a GadidWarning, and is in the table's `attrs["notices"]`.
    """
    reading = load(data, settings)
    table = reading.table(settings)
    table.attrs = {"readings": reading.readings, "notices": reading.notices}
    warn(reading.notices)
    return table


def load(data: Source, settings: Mapping[str, Any]) -> Reading:
    table = read_stock_table(source_of(data), options=ReadOptions.of(settings))
    rows = by_year_class(table.rows)
    usable = usable_rows(rows, table.notices)
    return Reading(rows, usable.panel, table.readings, usable.notices)
