"""How the temperature effect on alpha moves with the choices behind it, by ML mixed models."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from gadid.core.errors import GadidError
from gadid.core.estimates import estimate_columns
from gadid.core.notes import NOT_CONVERGED
from gadid.core.random_streams import stream
from gadid.models.description import Degree, Model
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.observations import select_rows

SWAPS = {
    "whole-area temperature": ("temperature_c", "whole_area_temperature_c"),
    "surface temperature, not moved to the layer": ("temperature_c", "surface_temperature_c"),
    "computed areas": ("habitat_km2", "computed_habitat_km2"),
    "published areas": ("habitat_km2", "published_habitat_km2"),
}
MOST_LEFT_OUT = 50
DRAWS = 20_000


def sensitivity_table(panel: pd.DataFrame, terms: Mapping[str, Any], seed: int) -> pd.DataFrame:
    """For each variant: the test of temperature, its slope at the mean and, if curved, its optimum.

    The model has the temperature and habitat terms in `terms`, with slopes common to all stocks.
    """
    final = Model(**terms)
    degree: Degree = "linear" if final.alpha_temperature == "linear" else "quadratic"
    model = Model(habitat=final.habitat, alpha_temperature=degree)
    records = []
    for variant, rows, controls in _variants(panel, len(model.alpha_terms)):
        with suppress(GadidError):  # too few stocks are left for this variant
            records.append({"variant": variant, **_effect(rows, model, controls, seed)})
    table = pd.DataFrame(records)
    if table.p_value[0] >= 0.05:  # With no effect there is no optimum.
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


def _effect(panel: pd.DataFrame, model: Model, controls: list[str], seed: int) -> dict[str, Any]:
    rows = select_rows(panel, model)
    extra = {column: rows.table[column].to_numpy() for column in controls}
    null = fit_mixed(select_rows(panel, replace(model, alpha_temperature="none")), extra=extra)
    fit = fit_mixed(rows, nested=null, extra=extra)
    names = [f"alpha_{term}" for term in model.alpha_terms[1:]]
    estimates, covariance = fit.fixed[names], fit.fixed_covariance.loc[names, names]
    draws = stream(seed, "sensitivity").multivariate_normal(estimates, covariance, DRAWS)
    ratio = max(2 * (fit.loglik - null.loglik), 0)
    effect = {"ratio": ratio, "df": len(names), "p_value": chdtrc(len(names), ratio)}
    effect |= estimate_columns("slope_per_c", draws[:, 0])
    if len(names) == 2:
        grid = np.linspace(rows.temperature_c.min(), rows.temperature_c.max(), 201)
        best = (draws @ rows.alpha_basis(grid)[:, 1:].T).argmax(axis=1)
        effect |= estimate_columns("optimum_c", grid[best])
    effect = {key: float(value) for key, value in effect.items()}
    return effect | {"converged": fit.converged and null.converged}
