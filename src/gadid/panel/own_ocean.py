"""Temperature and habitat for a user's stocks at once, with no workflow."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.ocean.habitat import habitat_table, sea_floor
from gadid.ocean.products import proxy_temperature, read_areas
from gadid.panel.ocean_columns import add_ocean
from gadid.panel.stock_areas import months_by_stock, with_assumptions
from gadid.panel.user_stocks import OwnTable
from gadid.sources.grids import read_depth
from gadid.sources.local_files import local_files
from gadid.sources.stocks import Stock, polygon_file


def with_ocean(table: OwnTable, config: Mapping[str, Any]) -> OwnTable:
    """Only --area makes a failure an error, since a table that has areas may not need them."""
    stocks = [stock for stock in table.mapped if stock["lacks"]]
    try:
        temperature, habitat = _ocean_tables(stocks, config)
    except GadidError as error:
        if any(stock["origin"] == "--area" for stock in stocks):
            raise
        failure = Notice.warning("no_ocean", f"the areas give no temperature or habitat. {error}")
        return replace(table, notices=[*table.notices, failure])
    rows = add_ocean(table.rows, temperature, [], habitat, "computed")
    rows.attrs = {}
    notices = with_assumptions(table.notices, rows, stocks, config["temperature"])
    measured = {*config["temperature"]["sources"]}
    measured |= {stock for series in config["series"].values() for stock in series["stocks"]}
    for stock in stocks:
        if (code := stock["stock"]) in measured and "temperature_c" in stock["lacks"]:
            text = f"{code}: only `gadid run` uses its measured temperatures. This is the proxy."
            notices.append(Notice.warning("measured_not_used", text, code))
    return replace(table, rows=rows, notices=notices)


def _ocean_tables(
    stocks: Sequence[Stock], config: Mapping[str, Any]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    files = partial(local_files, config)
    areas = read_areas(files("fao"), [file for stock in stocks if (file := polygon_file(stock))])
    floor = sea_floor(stocks, areas, read_depth(files("etopo")[0]))
    habitat = habitat_table(floor, pd.DataFrame(columns=["stock", "habitat_km2"]))
    if not any("temperature_c" in stock["lacks"] for stock in stocks):
        return habitat[["stock"]].assign(year=0, temperature_c=np.nan)[:0], habitat
    season = config["temperature"]
    ersst = [*files("ersst"), *files("ersst_climatology")]
    months = months_by_stock(stocks, season)
    return proxy_temperature(
        floor, season, months, files("cobe"), ersst, files("atlas")[0]
    ), habitat
