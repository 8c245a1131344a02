"""Set the mixed and the Bayesian estimates of one model side by side."""

import numpy as np
import pandas as pd
import xarray as xr

from gadid.core.estimates import estimate_columns
from gadid.models.bayes.posterior import Posterior


def agreement_table(fit: xr.DataTree, estimates: pd.DataFrame, model: str) -> pd.DataFrame:
    """Each stock's terms from both fitters. `density` is 1/beta, per thousand tonnes."""
    posterior = Posterior.of(fit)
    rows, draws = posterior.rows, posterior.draws
    own = estimates[(estimates.model == model) & (estimates.method == "REML")]
    fixed = own[own.level == "fixed"].set_index("term").estimate
    by_stock = own[own.level == "stock"].pivot(index="stock", columns="term", values="estimate")
    by_stock = by_stock.reindex(rows.stocks)
    slopes = [fixed[f"density_{term}"] for term in rows.model.habitat_terms[1:]]
    by_habitat = rows.habitat_basis(rows.habitat_km2)[:, 1:] @ np.array(slopes)
    by_stock["density"] = -(by_stock.density_intercept + by_habitat)
    bayesian = {f"alpha_{t}": draws["alpha"][..., k] for k, t in enumerate(rows.model.alpha_terms)}
    bayesian |= {"density": 1e3 / draws["beta_t"], "sigma": draws["sigma"]}
    tables = []
    for term, values in bayesian.items():
        mixed = by_stock[term].to_numpy() if term in by_stock else fixed[term]
        columns = {"term": term, "stock": rows.stocks, "mixed": mixed}
        tables.append(pd.DataFrame(columns | estimate_columns("bayesian", values)))
    return pd.concat(tables, ignore_index=True).assign(name=rows.names * len(tables))
