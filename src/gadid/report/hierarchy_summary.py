"""A fitted hierarchy in words, from its tables, for a terminal and a notebook."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from gadid.report.fit_summary import Section
from gadid.report.rounding import rounded, with_interval

METHODS = {"ML": "Mixed model, by ML", "REML": "Mixed model, by REML", "Bayes": "Bayesian model"}


def hierarchy_sections(
    tables: Mapping[str, pd.DataFrame],
    equation: str,
    diagnostics: Mapping[Any, Any],
    notes: Sequence[str],
) -> list[Section]:
    """`tables` has coefficients, spreads, stocks and models, and may have priors."""
    own, stocks = tables["models"].iloc[0], tables["stocks"]
    warning = "".join(f"{note}. " for note in notes)
    title = f"{warning}{METHODS[own.method]}: {own.n} year classes of {len(stocks)} stocks."
    found = [
        Section("equation", title, [], equation.splitlines()),
        Section(
            "coefficients",
            "",
            _coefficients(tables["coefficients"]),
            [*_lines(tables, diagnostics)],
        ),
    ]
    if len(tables["models"]) > 1:
        found.append(_comparison(tables["models"]))
    if "priors" in tables:
        rows = [
            [row.parameter, row.distribution, rounded(row["mean"]), rounded(row.sd)]
            for _, row in tables["priors"].iterrows()
        ]
        line = "An intercept's prior is for its value where the other terms are at their means."
        found.append(
            Section("priors", "", [["Prior of", "Distribution", "Mean", "SD"], *rows], [line])
        )
    return found


def _coefficients(table: pd.DataFrame) -> list[list[str]]:
    is_bayesian = "probability_positive" in table
    rows = [["Part", "Term", "Estimate (95% interval)", "P(above 0)" if is_bayesian else "p"]]
    for _, row in table.iterrows():
        last = _probability(row.probability_positive) if is_bayesian else _p_value(row.p_value)
        estimate = with_interval(row.estimate, row.lower95, row.upper95)
        rows.append([row.part, row.term, estimate, "" if row.term == "intercept" else last])
    return rows


def _lines(tables: Mapping[str, pd.DataFrame], diagnostics: Mapping[str, Any]) -> Iterator[str]:
    own, stocks = tables["models"].iloc[0], tables["stocks"]
    spreads = [
        f"{row.parameter} "
        + (
            rounded(row.estimate)
            if pd.isna(row.lower)
            else with_interval(row.estimate, row.lower, row.upper)
        )
        for _, row in tables["spreads"].iterrows()
    ]
    if stocks.sigma.nunique() > 1:
        spreads.append(f"sigma {stocks.sigma.min():.2f} to {stocks.sigma.max():.2f} by stock")
    yield f"Variation: {'; '.join(spreads)}."
    if beyond := stocks.extrapolated.sum():
        none = (stocks.beta_t == float("inf")).sum()
        unbent = f", and {none} of them show no density dependence" * bool(none)
        yield f"Beta lies outside the observed SSB for {beyond} of {len(stocks)} stocks{unbent}."
    if diagnostics:
        yield (
            f"{diagnostics['draws']:,} draws, with R-hat up to {diagnostics['max_rhat']:.3f}, ESS "
            f"from {diagnostics['min_ess_bulk']:.0f} and {diagnostics['divergences']} divergent. "
            f"LOO log density {own.elpd_loo:.1f}."
        )
        return
    yield f"Log-likelihood {own.loglik:.2f}, with {own.parameters} parameters. AIC {own.aic:.1f}."
    if len(tables["models"]) == 1 and (tables["coefficients"].term != "intercept").any():
        yield (
            "These p-values trust the model's account of how years and stocks hang together. For "
            "one that does not, compare it with a simpler formula, such as: --against 1"
        )


def _comparison(models: pd.DataFrame) -> Section:
    if "against" not in models:
        rows = [
            [row.model, f"{row.elpd_loo:.1f}", f"{row.delta_elpd:.1f}", f"{row.delta_elpd_se:.1f}"]
            for _, row in models.iterrows()
        ]
        return Section("models", "", [["Model", "LOO", "From the best", "Its SE"], *rows], [])
    rows = [
        [row.model, str(row.parameters), f"{row.loglik:.2f}", f"{row.delta_aic:.1f}"]
        for _, row in models.iterrows()
    ]
    lines = []
    for _, row in models.dropna(subset="against").iterrows():
        test = f"p = {_p_value(row.p_value)} by the usual test"
        if pd.notna(row.get("p_surrogate")):
            test = f"p = {_p_value(row.p_surrogate)} against surrogate series, and {test}"
        lines.append(
            f"{row.model}, against {row.against}: likelihood ratio {row.ratio:.1f} on "
            f"{row.df:.0f} df; {test}."
        )
    header = ["Model", "Parameters", "Log-likelihood", "AIC above the best"]
    return Section("models", "", [header, *rows], lines)


def _p_value(p: float) -> str:
    return f"{p:.2g}"


def _probability(chance: float) -> str:
    return "over 0.99" if chance > 0.99 else "under 0.01" if chance < 0.01 else f"{chance:.2f}"
