"""`gadid.fit_hierarchy` and `gadid.compare`, and what the first returns."""

import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from gadid.api.calls import Source, warn, with_arguments
from gadid.api.fit import sampling_config, sampling_from_files
from gadid.api.read import load
from gadid.core.errors import GadidError
from gadid.core.folding import ColumnRole
from gadid.core.notes import SEPARATOR
from gadid.fitting.hierarchy import comparison, prediction
from gadid.fitting.hierarchy.analysis import Hierarchy, checked_level
from gadid.fitting.hierarchy.equation import model_names
from gadid.fitting.hierarchy.estimates import MixedEstimates
from gadid.fitting.hierarchy.new_rows import as_fitted
from gadid.fitting.hierarchy.selection import model_of
from gadid.intake.options import COLUMN_OF
from gadid.models.formulas.terms import parse
from gadid.models.mixed.design import alpha_name, beta_name
from gadid.report.fit_summary import Section, Summarised
from gadid.report.hierarchy_summary import hierarchy_sections
from gadid.settings.hierarchy import HierarchyGroup

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class HierarchyFit(Hierarchy, Summarised):
    """One hierarchical model of several stocks. docs/hierarchy.md describes its tables.

    They are `coefficients`, `stocks`, `spreads`, `effects`, `residuals`, `autocorrelation`,
    `models` and, if it is Bayesian, `priors`. `notices` lists all that was assumed or left out.
    """

    def predict(
        self, new: pd.DataFrame | Mapping[str, Any] | None = None, level: float = 0.95
    ) -> pd.DataFrame:
        """Median recruits on the curve, by default for the fitted year classes.

        `new` has `stock`, `ssb_t` and the formulas' columns. A stock that was not fitted, or none,
        is a new stock. Knots, means and factor levels stay as they were fitted. `lower` and `upper`
        bound the median, and `year_class_lower` and `year_class_upper` a single year class.
        """
        table, notices = (
            (self.rows.table, []) if new is None else as_fitted(self.rows, new, self.headers)
        )
        draws, seed = self.estimates.draws, self.settings.seed
        predicted = prediction.predict(draws, table, checked_level(level), seed)
        warn(notices, depth=0)
        return self.noted(predicted)

    def plot(self, file: str | Path | None = None) -> "Figure":
        """The effects. With `file` it is saved too, and a PDF also gets the residual checks."""
        from gadid.figures import hierarchy as figures

        checks = (self.plot_residuals() for _ in range(1))
        return self._saved(figures.effects(self.effects, self.stocks), file, checks)

    def plot_residuals(self, file: str | Path | None = None) -> "Figure":
        from gadid.figures import hierarchy as figures

        return self._saved(figures.residual_checks(self.residuals, self.autocorrelation), file, ())

    @cached_property
    def statsmodels(self) -> Any:
        """MixedLM's result, or None where MixedLM cannot state the model.

        It has no AR(1), drift, shared years or Beverton-Holt curve. It has one residual variance,
        so rows are weighted by their stocks' fitted SDs, which its AIC does not count.
        """
        estimates, model = self.estimates, self.model
        if not isinstance(estimates, MixedEstimates) or model.serial or not model.linear:
            return None
        from gadid.models.mixed.cross_check import by_statsmodels

        labels = {alpha_name(term): term for term in self.rows.alpha.names}
        labels |= {beta_name(term): f"S:{term}" for term in self.rows.beta.names}
        return by_statsmodels(estimates.fit, labels | {beta_name("intercept"): "S"})

    @cached_property
    def pymc_model(self) -> Any:
        """The model with each parameter as a variable, under the names of `idata`."""
        from gadid.models.bayes.for_arviz import plain_model

        return plain_model(self.rows, self.sampled("a PyMC model").priors)

    @cached_property
    def idata(self) -> Any:
        """ArviZ's InferenceData, with each year class's log-likelihood given all the others."""
        from gadid.models.bayes.for_arviz import inference_data, plain_posterior

        estimates = self.sampled("idata")
        chains = estimates.fit["posterior"].sizes["chain"]
        return inference_data(estimates.fit, plain_posterior(estimates.every_draw, chains))

    @cached_property
    def _sections(self) -> list[Section]:
        names = ["coefficients", "spreads", "stocks", "models", *["priors"] * self.settings.bayes]
        diagnostics = self.sampled("diagnostics").fit.attrs if self.settings.bayes else {}
        tables = {name: getattr(self, name) for name in names}
        return hierarchy_sections(tables, self.equation, diagnostics, self.notes)

    def _saved(self, figure: "Figure", file: str | Path | None, more: Any) -> "Figure":
        from gadid.figures.style import check_suffix, save_pages, stamp

        check_suffix(file)
        stamp(figure, self.notes)
        if file is not None:
            save_pages(figure, more, Path(file))
        return figure


@with_arguments("hierarchy")
def fit_hierarchy(data: Source, **settings: Any) -> HierarchyFit:
    """Fit one model to all the stocks of a file or a DataFrame: log(R·SPR/S) = alpha − S/beta.

    Each stock has its own alpha, beta and residual SD. The formulas add terms to those, such as
    `alpha="bs(temperature, df=4) + lag(NAO, 1)", beta="log(habitat)"`.
    """
    result = hierarchy_from(data, settings)
    warn(result.notices)
    return result


def hierarchy_from(data: Source, settings: Mapping[str, Any]) -> HierarchyFit:
    chosen = HierarchyGroup.of(settings)
    formulas = [model_of(chosen).own_formula, *map(parse, chosen.against)]
    # A joined series with no name may be meant by this one. Any other could be a slip of the pen.
    asked = {"temperature"} & {name for formula in formulas for name in formula.variables}
    reading = load(data, {**settings, "variables": list(asked)})
    roles = (notice.parts for notice in reading.readings if isinstance(notice, ColumnRole))
    headers = {header: COLUMN_OF[role] for header, role, *_ in roles}
    # Any column may serve in a formula, and only a lag minds a gap.
    needless = ["unused_columns", *["gap"] * (not any(formula.has_lags for formula in formulas))]
    notices = [notice for notice in reading.notices if notice.code not in needless]
    notices += sampling_from_files("the Bayesian fit") if chosen.bayes else []
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return HierarchyFit(
        reading.rows, reading.usable, chosen, sampling_config, notices, headers, cores or 1
    )


def compare(*fits: HierarchyFit, surrogate: bool = False, **named: HierarchyFit) -> pd.DataFrame:
    """Likelihood ratios, AIC and LOO of hierarchies, on the year classes that all of them have.

    A fit with other rows is fitted again. Each is tested against the largest of the others that is
    nested in it. `surrogate` adds the p-value from surrogate series, which is the one to quote.
    A fit that is given by keyword has that name in the table.
    """
    every = [*fits, *named.values()]
    if len(every) < 2 or not all(isinstance(fit, HierarchyFit) for fit in every):
        raise GadidError("Give compare() two or more results of gadid.fit_hierarchy.")
    names = [*model_names([fit.model for fit in every])[: len(fits)], *named]
    estimates = {name: fit.estimates for name, fit in zip(names, every, strict=True)}
    table, notices = comparison.compare(estimates, bool(surrogate))
    if caveats := dict.fromkeys(note for fit in every for note in fit.notes):
        table["note"] = SEPARATOR.join(caveats)
    table.attrs["notices"] = notices
    warn(notices, depth=0)
    return table
