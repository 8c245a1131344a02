"""How the temperature effect on alpha moves with the choices behind it, by ML mixed models."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.notes import NOT_CONVERGED
from gadid.studies.species.temperature_effect import LEVEL, TemperatureEffect, common_slopes

SWAPS = {
    "the surface proxy for all stocks": ("temperature_c", "proxy_temperature_c"),
    "whole-area temperature": ("temperature_c", "whole_area_temperature_c"),
    "surface temperature, not moved to the layer": ("temperature_c", "surface_temperature_c"),
    "computed areas": ("habitat_km2", "computed_habitat_km2"),
    "corrected areas": ("habitat_km2", "corrected_habitat_km2"),
    "published areas": ("habitat_km2", "published_habitat_km2"),
}
MOST_LEFT_OUT = 50
WITH_AR1 = "with AR(1) residuals"


def sensitivity_table(panel: pd.DataFrame, terms: Mapping[str, Any], seed: int) -> pd.DataFrame:
    """For each variant: the test of temperature, its slope at the mean and, if curved, its optimum.

    The model has the temperature and habitat terms in `terms`, with slopes common to all stocks.
    """
    model = common_slopes(terms)
    records = []
    for variant, rows, controls in _variants(panel, len(model.alpha_terms)):
        with suppress(GadidError):  # too few stocks are left for this variant
            records.append(
                {"variant": variant, **TemperatureEffect(rows, model, seed, controls).record()}
            )
    with_ar1 = TemperatureEffect(panel, replace(model, residuals="ar1"), seed)
    table = pd.DataFrame([records[0], {"variant": WITH_AR1, **with_ar1.record()}, *records[1:]])
    if table.p_value[0] >= LEVEL:  # With no effect there is no optimum.
        table[list(table.filter(like="optimum_c"))] = np.nan
    if not table.converged.all():
        table.attrs["note"] = f"{NOT_CONVERGED}: a sensitivity fit"
    return table


def _variants(panel: pd.DataFrame, terms: int) -> Iterator[tuple[str, pd.DataFrame, list[str]]]:
    """Each variant's name, its panel, and the columns that both of its models control for."""
    yield "as configured", panel, []
    for name, (column, other) in SWAPS.items():
        if other in panel and panel[other].notna().all() and not panel[other].equals(panel[column]):
            yield name, panel.assign(**{column: panel[other]}), []
    # With each stock's mean of every temperature term in the model, the terms themselves are
    # estimated from changes within stocks alone (Mundlak's device).
    centred = panel.temperature_c - panel.temperature_c.mean()
    means = {
        f"mean_{k}": (centred**k).groupby(panel.stock).transform("mean") for k in range(1, terms)
    }
    yield "within stocks only", panel.assign(**means), list(means)
    between = panel.groupby("stock").temperature_c.transform("mean")
    yield "between stocks only", panel.assign(temperature_c=between), []
    yield (
        "with a year trend",
        panel.assign(year=panel.year_class - panel.year_class.mean()),
        ["year"],
    )
    if panel.stock.nunique() <= MOST_LEFT_OUT:
        for stock in panel.stock.unique():
            yield f"without {stock}", panel[panel.stock != stock], []
