"""Alpha against temperature under each product, with and without AR(1): what holds under all?"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.estimates import estimate_columns
from gadid.core.notes import NOT_CONVERGED
from gadid.ocean.blending import MEASURED
from gadid.studies.species.temperature_effect import LEVEL, TemperatureEffect, common_slopes

PRODUCTS = {"measured": "temperature_c", "proxy": "proxy_temperature_c"}
KEYS = ["rows", "product", "residuals"]
CURVE = ["temperature_c", "change", "change_lower", "change_upper"]
# The quantiles of the panel's temperatures at which the cold and the warm slope are taken.
ENDS = {"cold": 0.1, "warm": 0.9}


def product_curves(panel: pd.DataFrame, terms: Mapping[str, Any], seed: int) -> pd.DataFrame:
    """Each fit's summaries, beside its `change` in alpha from the panel's mean temperature."""
    centre = np.array([panel.temperature_c.mean()])
    tables = []
    for (rows, own), name, residuals in product(_row_sets(panel), PRODUCTS, ("independent", "ar1")):
        model = replace(common_slopes(terms), residuals=residuals)
        with suppress(GadidError):  # too few stocks have such rows
            effect = TemperatureEffect(own.assign(temperature_c=own[PRODUCTS[name]]), model, seed)
            record = dict(zip(KEYS, (rows, name, residuals), strict=True))
            record |= {"stocks": own.stock.nunique(), "n": len(own), **effect.record()}
            for end, quantile in ENDS.items():
                at_c = round(panel.temperature_c.quantile(quantile))
                below, above = effect.at(at_c + np.array([-0.5, 0.5])).T
                record |= {f"{end}_c": at_c, **estimate_columns(f"{end}_slope", above - below)}
            change = estimate_columns("change", effect.at(effect.grid(41)) - effect.at(centre))
            tables.append(pd.DataFrame(record | {"temperature_c": effect.grid(41), **change}))
    table = pd.concat(tables, ignore_index=True)
    if not table.converged.all():
        table.attrs["note"] = f"{NOT_CONVERGED}: a fit to one temperature product"
    return table


def product_table(curves: pd.DataFrame) -> pd.DataFrame:
    return curves.drop(columns=CURVE).drop_duplicates(KEYS, ignore_index=True)


def what_holds(products: pd.DataFrame) -> dict[str, float]:
    """In how many of the fits each statement is true, and the range of their optima."""
    found = {
        "product_fits": len(products),
        "products_with_effect": (products.p_value < LEVEL).sum(),
        "products_rising_when_cold": (products.cold_slope_lower > 0).sum(),
        "products_falling_when_warm": (products.warm_slope_upper < 0).sum(),
        "cold_c": products.cold_c.iloc[0],
        "warm_c": products.warm_c.iloc[0],
    }
    if "optimum_c" in products and products.optimum_c.notna().any():
        found["products_with_peak"] = (products.probability_of_dome > 1 - LEVEL).sum()
        found["products_lowest_optimum_c"] = products.optimum_c.min()
        found["products_highest_optimum_c"] = products.optimum_c.max()
        found["products_lowest_limit_c"] = products.optimum_c_lower.min()
        found["products_highest_limit_c"] = products.optimum_c_upper.max()
    return found


def _row_sets(panel: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    yield "all", panel
    if "temperature_level" in panel:
        yield "stocks with a spring series", panel[panel.temperature_level == MEASURED]
    yield "measured years", panel[panel.temperature_source == MEASURED]
