"""The table of a run: the user's file, or ICES' stocks of one species as if they were that file."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from gadid.core.notices import Notice
from gadid.intake.options import ReadOptions
from gadid.panel.stock_details import listed_stocks
from gadid.panel.user_stocks import OwnTable, read_table
from gadid.sources.ices_stocks import ices_stocks
from gadid.sources.local_files import local_files
from gadid.sources.species import find_species
from gadid.sources.stocks import sag_sources


def table_of_run(config: Mapping[str, Any]) -> OwnTable:
    options, listed = ReadOptions.of(config), listed_stocks(config["stocks"])
    if config["data"]:
        return read_table(Path(config["data"]), options, listed)
    species = find_species(config["species"])
    files = [file for name in sag_sources(config["sources"]) for file in local_files(config, name)]
    found = ices_stocks(species, files, listed, options.stocks)
    # What says how a user's file is laid out does not apply.
    plain = replace(options, headers={}, units={}, recruit_age=None)
    table = read_table(found.table, plain, listed, found.assumed)
    read = set(table.rows.stock)
    notices = [notice for notice in found.notices if not options.stocks or notice.stock in read]
    if (table.rows.groupby("stock").spr0_kg.count() == 0).any():
        notices.append(
            Notice.warning(
                "alpha_not_comparable",
                "ICES' table has no SPR, so alpha is not comparable between stocks. Give each its "
                "spr0_kg in config/stocks.csv.",
            )
        )
    return replace(table, notices=[*notices, *table.notices])
