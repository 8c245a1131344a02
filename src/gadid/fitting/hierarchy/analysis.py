"""The tables of one hierarchy. The command, its Python call and the workflow all give these."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import pandas as pd

from gadid.core import notes
from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.fitting.hierarchy import tables
from gadid.fitting.hierarchy.comparison import compare
from gadid.fitting.hierarchy.effects import effect_table
from gadid.fitting.hierarchy.equation import equation, model_names
from gadid.fitting.hierarchy.estimates import BayesianEstimates, Estimates, MixedEstimates
from gadid.fitting.hierarchy.selection import choose_rows, model_of
from gadid.models.mixed.design import alpha_name, beta_name
from gadid.settings.hierarchy import HierarchyGroup

COEFFICIENTS = ["part", "term", "estimate", "se", "lower", "upper", "p_value"]
# In log-likelihood.
NEAR_RIVAL = 2.0


class Hierarchy:
    """Each table is computed when it is first asked for.

    `usable` has the year classes with SSB and recruits, and `all_years` any others too. `headers`
    has the column that each of a file's became. `sampling` gives the configuration's `priors` and
    `sampler`, and is called only for a Bayesian fit.
    """

    def __init__(
        self,
        all_years: pd.DataFrame,
        usable: pd.DataFrame,
        settings: HierarchyGroup,
        sampling: Callable[[], Mapping[str, Any]],
        notices: Sequence[str] = (),
        headers: Mapping[str, str] | None = None,
        cores: int = 1,
        name: str = "",
    ) -> None:
        self.settings, self.model = settings, model_of(settings)
        self.headers = headers or {}
        rivals = [replace(settings, alpha=formula) for formula in settings.against]
        names = model_names([model_of(own) for own in (settings, *rivals)])
        self.name = name or names[0]

        def fit(
            own: HierarchyGroup, label: str, among: pd.DataFrame
        ) -> tuple[Estimates, list[Notice]]:
            rows, lost = choose_rows(all_years, among, model_of(own), own, self.headers)
            if not own.bayes:
                return MixedEstimates(rows, "REML" if own.reml else "ML", own.seed), lost
            from gadid.models.bayes.priors import with_own

            # A rival may lack some of the terms that have been given priors.
            config = sampling()
            priors = with_own(rows, config["priors"], own.priors, is_strict=own is settings)
            return BayesianEstimates(rows, priors, config["sampler"], own.seed, cores, label), lost

        self.estimates, lost = fit(settings, self.name, usable)
        self.rows = self.estimates.rows
        is_simulated = all("SIMULATED" in stock for stock in self.rows.stocks)
        self.notes = [*[notes.SIMULATED] * is_simulated, *notes.split(self.estimates.note)]
        self.notices = [*map(Notice.of, notices), *lost, *self._cautions()]
        fitted = usable.merge(self.rows.table[["stock", "year_class"]])
        self._rivals = {
            label: fit(own, label, fitted)[0] for label, own in zip(names[1:], rivals, strict=True)
        }
        if rivals:
            self.notices += self._comparison[1]

    @property
    def loglik(self) -> float:
        """The highest log-likelihood. A Bayesian fit has none."""
        return self.estimates.loglik

    @property
    def aic(self) -> float:
        return 2 * self.estimates.parameters - 2 * self.loglik

    @property
    def converged(self) -> bool:
        return self.estimates.converged

    @property
    def equation(self) -> str:
        """With the estimates in place."""
        return "\n".join(equation(self.model, self.coefficients, self.estimates.centre))

    @cached_property
    def coefficients(self) -> pd.DataFrame:
        """The terms that all stocks share, with 95% intervals."""
        return self.intervals().rename(columns={"lower": "lower95", "upper": "upper95"})

    def intervals(self, level: float = 0.95) -> pd.DataFrame:
        """The coefficients, with `lower` and `upper` at another level."""
        table = self.estimates.coefficients(checked_level(level))
        return self.noted(table[[*COEFFICIENTS, *table.columns.drop(COEFFICIENTS)]])

    @cached_property
    def stocks(self) -> pd.DataFrame:
        """Each stock's alpha, beta, residual SD and own coefficients."""
        return self.noted(tables.stock_table(self.estimates.draws))

    @cached_property
    def spreads(self) -> pd.DataFrame:
        """The SD among stocks of each random term, and the serial terms."""
        draws = self.sampled("draws").every_draw if self.settings.bayes else self.estimates.centre
        return self.noted(tables.spread_table(draws))

    @cached_property
    def effects(self) -> pd.DataFrame:
        """Alpha and beta over the range of each of their inputs."""
        return self.noted(effect_table(self.estimates.draws, self.estimates.centre))

    @cached_property
    def residuals(self) -> pd.DataFrame:
        return self.noted(tables.residual_table(self.estimates.centre))

    @cached_property
    def autocorrelation(self) -> pd.DataFrame:
        """What the model leaves, by lag. `chance` is the size that noise passes one time in 20."""
        return self.noted(tables.autocorrelation_table(self.residuals))

    @cached_property
    def models(self) -> pd.DataFrame:
        """This model, and then any that it is set `against`."""
        return self.noted(self._comparison[0])

    @cached_property
    def priors(self) -> pd.DataFrame:
        return self.sampled("priors").prior_table()

    def sampled(self, wanted: str) -> BayesianEstimates:
        if not isinstance(self.estimates, BayesianEstimates):
            raise GadidError(f"Only a Bayesian fit has {wanted}. Add --bayes, or bayes=True.")
        return self.estimates

    def noted(self, table: pd.DataFrame) -> pd.DataFrame:
        """With a `note` column, if the fit carries a caveat."""
        return table.assign(note=notes.SEPARATOR.join(self.notes)) if self.notes else table

    @cached_property
    def _comparison(self) -> tuple[pd.DataFrame, list[Notice]]:
        surrogate = bool(self._rivals) and not self.settings.bayes
        return compare({self.name: self.estimates} | self._rivals, surrogate)

    def _cautions(self) -> Iterator[Notice]:
        estimates, rows = self.estimates, self.rows
        if not self.converged:
            remedy = "Take out terms that the data may not support"
            if isinstance(estimates, MixedEstimates):
                remedy += ", or add --bayes"
                if not self.model.form.is_linear_in_b:
                    remedy = f"The data may not show where the curves bend. {remedy}"
            yield Notice.warning("not_converged", f"The fit did not converge. {remedy}.")
        if isinstance(estimates, MixedEstimates):
            if (gap := estimates.fit.rival_gap) < NEAR_RIVAL:
                yield Notice.warning(
                    "two_optima",
                    f"The likelihood has a second peak, only {gap:.2f} lower, at which the stocks' "
                    "betas differ by another amount. The estimates may rest on that choice: "
                    "compare them with those of --bayes.",
                )
            names = {alpha_name(term): f"alpha_sd[{term}]" for term in rows.alpha.by_stock}
            names |= {beta_name(term): f"beta_sd[{term}]" for term in rows.beta.by_stock}
            if zero := [names.get(name, f"{name}_sd") for name in estimates.fit.boundary]:
                yield Notice(
                    "zero_spread",
                    f"{' and '.join(zero)}: estimated as zero, which intervals take as certain.",
                )
        lag1 = tables.has_lag1(self.autocorrelation)
        if lag1 and self.model.residuals == "independent":
            yield Notice.warning(
                "autocorrelated",
                f"Residuals come in runs (lag-1 correlation {lag1:.2f}), so the intervals are too "
                "narrow and any p-values too small. Add --ar1.",
            )


def checked_level(level: Any) -> float:
    if not isinstance(level, float) or not 0 < level < 1:
        raise GadidError(f"level is {level!r}. Give a share, such as 0.9.")
    return level
