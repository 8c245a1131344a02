"""Standard errors and degrees of freedom that allow for a mixed fit's variances being estimates.

A term that only whole stocks can tell, or that has a slope by stock, has the degrees of freedom of
the stocks. Any other has those of the rows. ML's variances are too small by the share that the
fixed terms use up. Weights from each stock's own variance, on ν degrees of freedom, make a
coefficient's variance 1 + 4/ν times what it seems: Meier (1953), doi:10.2307/3001633.
"""

import numpy as np
import pandas as pd

from gadid.models.formulas.checks import varies_within
from gadid.models.mixed.design import MixedFit, alpha_name, beta_name

COLUMNS = ["part", "term", "estimate", "se", "se_adjusted", "df"]


def fixed_effects(fit: MixedFit) -> pd.DataFrame:
    rows, records = fit.rows, []
    stocks, size = len(rows.stocks), len(rows.y)
    own_df = np.maximum(rows.counts - len(fit.random.columns), 1)
    weights = 1 + 4 * stocks / own_df.sum() if rows.model.variance == "stock" else 1
    for name, part, named in (("alpha", rows.alpha, alpha_name), ("beta", rows.beta, beta_name)):
        between = [term for term, x in part.fixed.items() if not varies_within(x, rows.index).any()]
        for term in part.fixed:
            if term in between or {term, *term.split(":")} & set(part.by_stock):
                count, inflation = stocks, 1.0
                df = stocks - (len(between) if term in between else 1)
            else:
                count, inflation = size - stocks, weights
                df = max(count - len(fit.fixed) + 1, 1)
            inflation *= count / df if fit.method == "ML" else 1
            error = np.sqrt(fit.fixed_covariance.at[named(term), named(term)])
            records.append((name, term, fit.fixed[named(term)], error, error * inflation**0.5, df))
    return pd.DataFrame(records, columns=COLUMNS)
