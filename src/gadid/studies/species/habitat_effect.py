"""How habitat's effect on beta moves with the set of areas and of stocks, by ML mixed models."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from gadid.core.errors import GadidError
from gadid.core.notes import NOT_CONVERGED
from gadid.models.description import Model
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.observations import select_rows

AREA_SETS = ("computed", "corrected", "published")
MOST_LEFT_OUT = 50


def habitat_effect_table(panel: pd.DataFrame, terms: Mapping[str, Any]) -> pd.DataFrame:
    """For each set of areas, and without each stock: the habitat terms, and their joint test.

    The model has the temperature and habitat terms in `terms`, with slopes common to all stocks.
    Its density slope, per thousand tonnes, is −1/beta = k₀ + k₁H + k₂H², where H is centred log
    area. `power` is d log beta / dH = −k₁/k₀ at the mean H: 1 if beta is in proportion to area.
    It is empty where k₀ is not negative, since there is then no beta.
    """
    final = Model(**terms)
    model = Model(habitat=final.habitat, alpha_temperature=final.alpha_temperature)
    records = [{"variant": "as configured", **_effect(panel, model)}]
    for variant, rows in _variants(panel):
        with suppress(GadidError):  # too few stocks are left for this variant
            records.append({"variant": variant, **_effect(rows, model)})
    table = pd.DataFrame(records)
    if not table.converged.all():
        table.attrs["note"] = f"{NOT_CONVERGED}: a fit of habitat's effect"
    return table


def _variants(panel: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    for name in AREA_SETS:
        areas = panel.get(f"{name}_habitat_km2")
        if areas is not None and areas.notna().all() and (areas != panel.habitat_km2).any():
            yield f"{name} areas", panel.assign(habitat_km2=areas)
    if panel.stock.nunique() <= MOST_LEFT_OUT:
        for stock in panel.stock.unique():
            yield f"without {stock}", panel[panel.stock != stock]


def _effect(panel: pd.DataFrame, model: Model) -> dict[str, Any]:
    null = fit_mixed(select_rows(panel, replace(model, habitat="none")))
    fit = fit_mixed(select_rows(panel, model), nested=null)
    ratio, df = max(2 * (fit.loglik - null.loglik), 0), len(model.habitat_terms) - 1
    level, slope = fit.fixed[["density_intercept", "density_linear"]]
    record = {
        "power": -slope / level if level < 0 else np.nan,
        "ratio": ratio,
        "df": df,
        "p_value": chdtrc(df, ratio),
    }
    errors = pd.Series(np.sqrt(np.diag(fit.fixed_covariance)), fit.fixed.index)
    for name in (f"density_{term}" for term in model.habitat_terms):
        record |= {name: fit.fixed[name], f"{name}_se": errors[name]}
    return record | {"converged": fit.converged and null.converged}
