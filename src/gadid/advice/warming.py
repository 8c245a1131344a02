"""The temperatures at which advice is given: steps above the present, or a user's own path."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from gadid.advice.sequence import StockAdvice
from gadid.advice.settings import MOST_WARMING_C, WARMING_C, AdviceSettings
from gadid.advice.stock import Stock
from gadid.advice.temperature import NO_EFFECT, Climate, Effect
from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.intake.at_age.temperatures import read_temperatures

Table: TypeAlias = Path | pd.DataFrame | None
# Along a path, the points are simulated this far apart, and interpolated between.
PATH_STEP_C = 0.5
LONGEST_PATH_YEARS = 300
# A path that starts further from the present than this, plus so much a year, is suspect.
LARGEST_START_C, FASTEST_WARMING_C = 0.7, 0.05
INTERPOLATED = [
    "msy_b_trigger_t",
    "f_msy",
    "f_msy_lower",
    "f_msy_upper",
    "f_p05",
    "f_lim",
    "msy_t",
    "b_msy_t",
]
PATH_COLUMNS = [
    *("stock", "year", "warming_c", "temperature_c", "risk_todays_f", "risk_todays_f_with_rule"),
    *INTERPOLATED,
    "extrapolated",
]


def with_temperatures(rows: pd.DataFrame, source: Table, notices: list[Notice]) -> pd.DataFrame:
    """The stocks at age, with the temperatures of a table of their own, if there is one."""
    if source is None:
        return rows
    if rows.temperature_c.notna().any():
        raise GadidError("The stocks have a temperature column, and --temperatures too. Keep one.")
    table = read_temperatures(source)
    if "stock" not in table and rows.stock.nunique() > 1:
        text = "The table of temperatures names no stock, so it serves them all."
        notices.append(Notice("shared_temperatures", text))
    rows = rows.drop(columns="temperature_c").merge(table, how="left")
    if rows.temperature_c.isna().all():
        raise GadidError(
            "--temperatures has no year of these stocks. Check its years, and any stock column."
        )
    return rows


def check_effects(
    stocks: Sequence[Stock],
    effects: Mapping[str, Effect],
    settings: AdviceSettings,
    notices: list[Notice],
) -> None:
    is_asked = (
        settings.warming_c or settings.path is not None or settings.effect in ("own", "pooled")
    )
    if is_asked and not effects:
        reasons = [told.text for told in map(Notice.of, notices) if told.code == NO_EFFECT][:1]
        remedy = (
            "Warming needs an effect of temperature. Give a temperature column or --temperatures "
            "FILE, or a slope and its standard error, such as: --effect=-0.2:0.1"
        )
        raise GadidError(" ".join([*reasons, remedy]))
    if effects and (lacking := [stock.name for stock in stocks if stock.name not in effects]):
        text = f"With no effect of temperature, and so no warming: {', '.join(lacking)}."
        notices.append(Notice("not_warmed", text))


def read_paths(
    stocks: Sequence[Stock], climates: Mapping[str, Climate], source: Table, notices: list[Notice]
) -> dict[str, pd.Series]:
    """Each stock's warming by year. It starts from none, in the stock's last year."""
    if source is None:
        return {}
    table, found = read_temperatures(source, may_be_warming=True), {}
    for stock in stocks:
        name, last_year, present_c = stock.name, stock.last_year, climates[stock.name].present_c
        own = table[table.stock == name] if "stock" in table else table
        own = own[own.year > last_year].set_index("year")
        if own.empty or own.index[-1] > last_year + LONGEST_PATH_YEARS:
            raise GadidError(
                f"{name}: the path of temperatures must have years after {last_year}, and end "
                f"within {LONGEST_PATH_YEARS} of it."
            )
        warming_c = own.warming_c if "warming_c" in own else own.temperature_c - present_c
        if not (warming_c.abs() <= MOST_WARMING_C).all():
            raise GadidError(
                f"{name}: the path is not within {MOST_WARMING_C} °C of a known present "
                "temperature. Give it as a column `warming`, in °C above the present."
            )
        usual_c = LARGEST_START_C + FASTEST_WARMING_C * (own.index[0] - last_year)
        if "temperature_c" in own and abs(warming_c.iloc[0]) > usual_c:
            text = (
                f"{name}: the path starts {warming_c.iloc[0]:+.1f} °C from the present "
                f"{present_c:.1f} °C. If it holds anomalies, or comes from a model "
                "with a level of its own, give it as a column `warming`, in °C above the present."
            )
            notices.append(Notice.warning("path_starts_far", text, name))
        found[name] = pd.concat([pd.Series({last_year: 0.0}), warming_c])
    return found


def levels(advice: StockAdvice, path: pd.Series | None) -> list[float]:
    """The degrees of warming at which a stock's points are simulated, from none."""
    if not advice.effect:
        return [0.0]
    if path is None:
        given = advice.settings.warming_c
        return [0.0, *(WARMING_C if given is None else given)]
    steps = range(
        int(np.floor(path.min() / PATH_STEP_C)), int(np.ceil(path.max() / PATH_STEP_C)) + 1
    )
    return [0.0, *(step * PATH_STEP_C for step in steps if step)]


def path_table(advice: StockAdvice, path: pd.Series, points: pd.DataFrame) -> pd.DataFrame:
    """The points are those that each year's temperature would give if it lasted."""
    table, points = advice.along(path), points.sort_values("warming_c")
    warming_c = np.interp(table.year, path.index, path)
    between = {
        name: np.interp(warming_c, points.warming_c, points[name].astype(float))
        for name in [*INTERPOLATED, "beyond_ssb"]
    }
    is_beyond = (between.pop("beyond_ssb") > 0) | np.array(
        list(map(advice.climate.is_beyond, warming_c))
    )
    return table.assign(
        stock=advice.stock.name,
        warming_c=warming_c,
        temperature_c=advice.climate.present_c + warming_c,
        **between,
        extrapolated=is_beyond,
    ).reindex(columns=PATH_COLUMNS)
