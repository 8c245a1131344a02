"""`gadid.read`, which is the command `gadid check`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from gadid.api.calls import Source, source_of, warn, with_arguments
from gadid.core.layout import CONFIG
from gadid.core.notices import Notice
from gadid.intake.options import ReadOptions
from gadid.panel.stock_areas import habitat_keys
from gadid.panel.stock_details import listed_stocks
from gadid.panel.user_stocks import own_panel, read_table, survey, tidy_table, usable_rows
from gadid.settings.reading import CheckGroup
from gadid.sources.stocks import Stock


@dataclass(frozen=True)
class Reading:
    """`rows` has every year class, and `usable` those that can be fitted."""

    rows: pd.DataFrame
    usable: pd.DataFrame
    readings: list[Notice]
    notices: list[Notice]
    mapped: list[Stock] = field(default_factory=list)

    def table(self, settings: Mapping[str, Any]) -> pd.DataFrame:
        return tidy_table(self.rows if CheckGroup.of(settings).all_years else self.usable)

    def in_a_run(self, config: dict[str, Any]) -> list[Notice]:
        """What `gadid run` would leave out besides."""
        from gadid.runner.plan import plan_species

        pooled = own_panel(self.rows, [])
        species = survey(self.rows, pooled.panel, habitat_keys(self.mapped)).items()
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
    """The configuration is read only if the folder has a stocks.csv, or a stock has areas."""
    options = ReadOptions.of(settings)
    table = read_table(source_of(data), options, _listed())
    if any(stock["lacks"] for stock in table.mapped):
        from gadid.panel.own_ocean import with_ocean
        from gadid.runner.config import OWN_DATA, load_config

        table = with_ocean(table, load_config(overrides=OWN_DATA, is_guest=True))
    usable = usable_rows(table.rows, table.notices)
    return Reading(table.rows, usable.panel, table.readings, usable.notices, table.mapped)


def _listed() -> dict[str, Stock]:
    if not (CONFIG / "stocks.csv").exists():
        return {}
    from gadid.runner.config import own_stock_list

    return listed_stocks(own_stock_list())
