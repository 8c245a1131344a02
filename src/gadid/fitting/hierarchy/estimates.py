"""What each of the two fitters gives of a hierarchy. Both have the same methods."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from gadid.core.notes import NOT_CONVERGED
from gadid.models.curve_draws import CurveDraws
from gadid.models.mixed.added_terms import HeldVariances
from gadid.models.mixed.design import Method, MixedFit
from gadid.models.mixed.draws import curve_draws
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.mixed.small_samples import fixed_effects
from gadid.models.observations import Rows

# Tables by row and draw would be slow with more.
MOST_DRAWS = 2000
PARETO_K_LIMIT = 0.7


class MixedEstimates:
    def __init__(
        self, rows: Rows, method: Method, seed: int, start: MixedFit | None = None
    ) -> None:
        self.rows, self.method, self.seed = rows, method, seed
        self.fit = fit_mixed(rows, method, start, is_thorough=True)
        self.loglik, self.parameters = self.fit.loglik, self.fit.df
        self.converged = self.fit.converged
        self.note = "" if self.converged else f"{NOT_CONVERGED}: the mixed fit"

    def again(self, rows: Rows, start: MixedFit | None = None) -> "MixedEstimates":
        return MixedEstimates(rows, self.method, self.seed, start)

    @cached_property
    def draws(self) -> CurveDraws:
        return curve_draws(self.fit, self.seed)

    @cached_property
    def centre(self) -> CurveDraws:
        return curve_draws(self.fit, self.seed, pairs=0)

    def coefficients(self, level: float) -> pd.DataFrame:
        """`se` takes the variances as known. The t intervals and p-values do not."""
        table = fixed_effects(self.fit)
        reach = stdtrit(table.df, (1 + level) / 2) * table.se_adjusted
        p_value = 2 * stdtr(table.df, -abs(table.estimate / table.se_adjusted))
        return table.assign(
            lower=table.estimate - reach, upper=table.estimate + reach, p_value=p_value
        )

    @cached_property
    def loo(self) -> pd.DataFrame:
        """Exact, with the variances held as they are."""
        error, sd = HeldVariances(self.fit).left_out()
        return pd.DataFrame({"elpd_loo": -((error / sd) ** 2 + np.log(2 * np.pi * sd**2)) / 2})


class BayesianEstimates:
    """It has no maximum of the likelihood, and no count of parameters."""

    method = "Bayes"
    loglik = parameters = np.nan

    def __init__(
        self,
        rows: Rows,
        priors: Mapping[str, Any],
        sampler: Mapping[str, Any],
        seed: int,
        cores: int = 1,
        name: str = "hierarchy",
    ) -> None:
        # PyMC takes seconds to import.
        from gadid.models.bayes.hierarchy import fit_rows
        from gadid.models.bayes.posterior import Posterior

        self.rows, self.priors, self._settings = rows, priors, (priors, sampler, seed, cores, name)
        self.fit = fit_rows(rows, name, priors, sampler, seed, cores)
        self.posterior = Posterior(rows, Posterior.of(self.fit).draws)
        self.every_draw = self.posterior.curve_draws()
        self.draws, self.centre = self.every_draw.thinned(MOST_DRAWS), self.every_draw.mean()
        self.converged, self.note = bool(self.fit.attrs["converged"]), self.fit.attrs["note"]

    def again(self, rows: Rows) -> "BayesianEstimates":
        return BayesianEstimates(rows, *self._settings)

    def coefficients(self, level: float) -> pd.DataFrame:
        """The posterior's median, SD and central interval."""
        rows, draws = self.rows, self.every_draw
        values = np.hstack([draws.alpha.shared, draws.beta.shared])
        estimate, lower, upper = np.quantile(
            values, [0.5, (1 - level) / 2, (1 + level) / 2], axis=0
        )
        return pd.DataFrame(
            {
                "part": ["alpha"] * len(rows.alpha.fixed) + ["beta"] * len(rows.beta.fixed),
                "term": [*rows.alpha.fixed, *rows.beta.fixed],
                **{"estimate": estimate, "se": values.std(axis=0), "lower": lower, "upper": upper},
                **{"p_value": np.nan, "probability_positive": (values > 0).mean(axis=0)},
            }
        )

    @cached_property
    def loo(self) -> pd.DataFrame:
        """By Pareto-smoothed importance sampling."""
        from gadid.models.bayes.criteria import normal_loglik, psis_loo

        parts = self.posterior.parts()
        loglik = np.vstack([normal_loglik(self.rows.y, *part.given_the_rest()) for part in parts])
        elpd, pareto_k = psis_loo(loglik)
        return pd.DataFrame({"elpd_loo": elpd, "high_k": pareto_k > PARETO_K_LIMIT})

    def prior_table(self) -> pd.DataFrame:
        from gadid.models.bayes.priors import is_coefficient, named_priors

        records = []
        for name, (mean, sd) in named_priors(self.rows, self.priors).items():
            kind = "normal" if is_coefficient(name) else "half-normal"
            offset = np.log(self.rows.typical_ssb_t) * (name == "beta[intercept]")
            records.append((name, "normal on atanh" if name == "phi" else kind, mean + offset, sd))
        return pd.DataFrame(records, columns=["parameter", "distribution", "mean", "sd"])


Estimates = MixedEstimates | BayesianEstimates
