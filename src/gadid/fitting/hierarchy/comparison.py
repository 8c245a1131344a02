"""Several hierarchies on the year classes that they share: likelihood ratios, AIC and LOO."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.fitting.hierarchy.estimates import Estimates, MixedEstimates
from gadid.fitting.hierarchy.tables import keys_of
from gadid.models.formulas.columns import Columns
from gadid.models.mixed.formula_surrogates import NoSurrogates, formula_test
from gadid.models.observations import Rows, select_rows
from gadid.panel.user_stocks import MIN_YEAR_CLASSES

LEADING = ["model", "n", "parameters", "loglik", "aic"]
SAME = 1e-6


def compare(
    fits: Mapping[str, Estimates], surrogate: bool = False
) -> tuple[pd.DataFrame, list[Notice]]:
    """A row for each. A model is tested against the largest of the others that is nested in it."""
    if len({fit.method for fit in fits.values()}) > 1:
        methods = " and ".join(dict.fromkeys(fit.method for fit in fits.values()))
        raise GadidError(f"Fits by {methods} cannot be compared. Fit every model in one way.")
    notices: list[Notice] = []
    fits = _on_shared_rows(fits, notices)
    first, *others = fits.values()
    if first.method == "REML" and not all(_same_fixed(first.rows, one.rows) for one in others):
        raise GadidError(
            "REML fits with different fixed terms or curves cannot be compared, since their "
            "likelihoods are of different data. Fit them by ML: leave out --reml."
        )
    tests = {}
    for name in sorted(fits, key=lambda name: fits[name].parameters):
        if isinstance(fits[name], MixedEstimates):
            tests[name] = _test(name, fits, surrogate, notices)
    if surrogate and not tests:
        raise GadidError("The surrogate test is of mixed fits. Fit the models without --bayes.")

    table = pd.DataFrame([_record(name, fit) | tests.get(name, {}) for name, fit in fits.items()])
    table.insert(len(LEADING), "delta_aic", table.aic - table.aic.min())
    best = list(fits.values())[table.elpd_loo.fillna(-np.inf).argmax()].loo.elpd_loo
    gaps = [fit.loo.elpd_loo - best for fit in fits.values()]
    place = list(table).index("elpd_loo") + 1
    table.insert(place, "delta_elpd", [gap.sum(skipna=False) for gap in gaps])
    table.insert(place + 1, "delta_elpd_se", [gap.std() * np.sqrt(len(gap)) for gap in gaps])
    for name, fit in fits.items():
        if not fit.converged:
            notices.append(Notice.warning("not_converged", f"{name} did not converge."))
        if high := fit.loo.get("high_k", pd.Series([])).sum():
            text = f"{name}: LOO is unreliable for {high} year classes, whose Pareto k is over 0.7."
            notices.append(Notice.warning("high_pareto_k", text))
    return table, notices


def _record(name: str, fit: Estimates) -> dict[str, Any]:
    aic = 2 * fit.parameters - 2 * fit.loglik
    leading = (name, len(fit.rows.y), fit.parameters, fit.loglik, aic)
    record = dict(zip(LEADING, leading, strict=True)) | dict(fit.loo.sum(skipna=False))
    return record | {"method": fit.method, "converged": fit.converged}


def _on_shared_rows(fits: Mapping[str, Estimates], notices: list[Notice]) -> dict[str, Any]:
    keys = {name: keys_of(fit.rows) for name, fit in fits.items()}
    shared = reduce(pd.MultiIndex.intersection, keys.values())
    stocks = pd.Series(shared.get_level_values(0))
    shared = shared[stocks.map(stocks.value_counts()).to_numpy() >= MIN_YEAR_CLASSES]
    if shared.empty:
        raise GadidError("The fits share too few year classes. Fit them to the same stocks.")
    tables = {name: fit.rows.table[keys[name].isin(shared)] for name, fit in fits.items()}
    data = [table[["y", "ssb_t"]].to_numpy(float) for table in tables.values()]
    if not all(np.allclose(data[0], other) for other in data):
        raise GadidError(
            "The fits have different SSB, recruits or SPR for the same year classes, so their "
            "likelihoods cannot be compared. Fit them to the same table, in the same units."
        )
    refitted = dict(fits)
    for name, fit in fits.items():
        if len(keys[name]) > len(shared):
            refitted[name] = fit.again(select_rows(tables[name], fit.rows.model, fit.rows.history))
            text = f"{name} is fitted again, to the {len(shared)} year classes that all share."
            notices.append(Notice("refitted", text))
    return refitted


def _test(
    name: str, fits: dict[str, Any], surrogate: bool, notices: list[Notice]
) -> dict[str, Any]:
    """If the larger model turns out the worse, it is fitted again from the other's optimum."""
    larger = fits[name]
    nested = [
        other
        for other, fit in fits.items()
        if fit.parameters < larger.parameters and _nests(larger.rows, fit.rows)
    ]
    record: dict[str, Any] = {"against": None, **dict.fromkeys(["ratio", "df", "p_value"], np.nan)}
    record |= {"p_surrogate": np.nan} if surrogate else {}
    if not nested:
        return record
    against = max(nested, key=lambda other: (fits[other].parameters, fits[other].loglik))
    smaller = fits[against]
    if larger.loglik < smaller.loglik - 1e-3:
        larger = fits[name] = larger.again(larger.rows, smaller.fit)
    ratio, df = max(2 * (larger.loglik - smaller.loglik), 0), larger.parameters - smaller.parameters
    record |= {"against": against, "ratio": ratio, "df": df, "p_value": chdtrc(df, ratio)}
    if surrogate:
        try:
            record["p_surrogate"] = formula_test(larger.rows, smaller.fit, larger.seed).p_value
        except NoSurrogates as reason:
            text = f"{name} has no surrogate p-value against {against}, because {reason}."
            notices.append(Notice("no_surrogates", text))
    return record


def _nests(larger: Rows, smaller: Rows) -> bool:
    """By the columns themselves, so that a spline nests the straight line that it can draw."""
    own, theirs = larger.model, smaller.model
    plain = [replace(model, alpha="", beta="") for model in (own, theirs)]
    if own.shared_years and theirs.shared_years and (larger.region != smaller.region).any():
        return False
    return (plain[0] == plain[1] or plain[0].nests(plain[1])) and all(
        _spans(ours.fixed, other.fixed) and _has_each(ours.by_stock, other.by_stock)
        for ours, other in ((larger.alpha, smaller.alpha), (larger.beta, smaller.beta))
    )


def _same_fixed(first: Rows, second: Rows) -> bool:
    return first.model.curve == second.model.curve and all(
        len(ours.fixed) == len(other.fixed) and _has_each(ours.fixed, other.fixed)
        for ours, other in ((first.alpha, second.alpha), (first.beta, second.beta))
    )


def _spans(larger: Columns, smaller: Columns) -> bool:
    span = np.linalg.qr(np.column_stack(list(larger.values())))[0]
    return all(
        np.linalg.norm(x - span @ (span.T @ x)) <= SAME * np.linalg.norm(x)
        for x in smaller.values()
    )


def _has_each(larger: Columns, smaller: Columns) -> bool:
    return all(any(np.allclose(x, own) for own in larger.values()) for x in smaller.values())
