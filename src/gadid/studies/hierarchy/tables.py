"""The files of a model that the configuration names."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.estimates import findings_table
from gadid.core.notices import Notice, to_table
from gadid.fitting.hierarchy.analysis import Hierarchy
from gadid.panel.assembly import split_usable
from gadid.settings.hierarchy import HierarchyGroup


def named_model(
    all_years: pd.DataFrame, name: str, settings: Mapping[str, Any], sampling: Mapping[str, Any]
) -> dict[str, Any]:
    """By the name of each file. `sampling` has the configuration's `priors` and `sampler`."""
    usable, chosen = split_usable(all_years, need_temperature=False)[0], HierarchyGroup.of(settings)
    try:
        model = Hierarchy(all_years, usable, chosen, lambda: sampling, name=name)
    except GadidError as error:
        raise GadidError(f"config.yaml: hierarchy.models.{name}: {error}") from None
    notices = [Notice(n.code, f"Model {name}: {n.text}", n.stock, n.level) for n in model.notices]
    tables = {
        "equation": model.noted(pd.DataFrame({"line": model.equation.splitlines()})),
        "coefficients": model.coefficients,
        "models": model.models,
        "spreads": model.spreads,
        "stock_parameters": model.stocks,
        "effect_curves": model.effects,
        "model_residuals": model.residuals,
        "autocorrelation": model.autocorrelation,
        "notices": to_table(notices),
        "findings": findings_table({"rows": len(model.rows.y), "stocks": len(model.rows.stocks)}),
    }
    if chosen.bayes:
        return tables | {"priors": model.priors, "fit": model.sampled("draws").fit}
    return tables
