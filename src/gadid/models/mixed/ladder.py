"""Fit a species' ladder of mixed models, and compare them: Table 2 of Mantzouni et al. (2010)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from gadid.core.errors import GadidError
from gadid.core.notes import NOT_CONVERGED
from gadid.models.description import Model
from gadid.models.mixed.design import Method, MixedFit
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.observations import select_rows

METHODS: tuple[Method, ...] = ("ML", "REML")
MODEL_COLUMNS = ["model", "method", "loglik", "df", "aic", "n", "stocks", "converged", "boundary"]
TEST_COLUMNS = ["model", "against", "method", "ratio", "df", "p_value", "converged"]


@dataclass(frozen=True)
class Ladder:
    """The fits by name and method, and the reason for each model that the data cannot support."""

    fits: dict[tuple[str, Method], MixedFit]
    skipped: dict[str, str]


def fit_ladder(
    panel: pd.DataFrame, models: Mapping[str, Model], methods: Sequence[Method] = METHODS
) -> Ladder:
    """Fit each model after those nested in it, starting also from the best of them."""
    fits: dict[tuple[str, Method], MixedFit] = {}
    skipped = {}
    for name in sorted(models, key=lambda name: sum(map(models[name].nests, models.values()))):
        model = models[name]
        try:
            rows = select_rows(panel, model)
            for method in methods:
                nested = [
                    fit
                    for fit in fits.values()
                    if fit.method == method
                    and model.nests(fit.rows.model)
                    and (method == "ML" or model.same_fixed_effects(fit.rows.model))
                ]
                best = max(nested, key=lambda fit: fit.loglik, default=None)
                fits[name, method] = fit_mixed(rows, method, best)
        except GadidError as error:
            skipped[name] = str(error)
    order = [(name, method) for name in models for method in methods]
    return Ladder({key: fits[key] for key in order if key in fits}, skipped)


def model_table(ladder: Ladder) -> pd.DataFrame:
    """A row for each model and method."""
    fitted = [
        {
            "model": name,
            "method": method,
            "loglik": fit.loglik,
            "df": fit.df,
            "aic": fit.aic,
            "n": len(fit.rows.y),
            "stocks": len(fit.rows.stocks),
            "converged": fit.converged,
            "boundary": " ".join(fit.boundary),
            "engine": fit.engine,
        }
        for (name, method), fit in ladder.fits.items()
    ]
    skipped = [{"model": name, "skipped": why} for name, why in ladder.skipped.items()]
    table = pd.DataFrame([*fitted, *skipped], columns=[*MODEL_COLUMNS, "engine", "skipped"])
    if failed := dict.fromkeys(name for (name, _), fit in ladder.fits.items() if not fit.converged):
        table.attrs["note"] = f"{NOT_CONVERGED}: {', '.join(failed)}"
    return table


def likelihood_ratio_tests(ladder: Ladder, pairs: Sequence[Sequence[str]]) -> pd.DataFrame:
    """Test each [larger, nested] pair: by REML if only variances differ, else by ML.

    The p-value is the plain chi-square one, as in nlme. It is conservative for a variance of zero.
    """
    tests = []
    for name, against in pairs:
        if name in ladder.skipped or against in ladder.skipped:
            continue
        models = [ladder.fits[key, "ML"].rows.model for key in (name, against)]
        method: Method = "REML" if models[0].same_fixed_effects(models[1]) else "ML"
        larger, smaller = ladder.fits[name, method], ladder.fits[against, method]
        ratio, df = max(2 * (larger.loglik - smaller.loglik), 0), larger.df - smaller.df
        converged = larger.converged and smaller.converged
        tests.append((name, against, method, ratio, df, chdtrc(df, ratio), converged))
    return pd.DataFrame(tests, columns=TEST_COLUMNS)


def estimate_table(ladder: Ladder) -> pd.DataFrame:
    """Fixed effects, spreads of the random effects, and each stock's own coefficients."""
    estimates = []
    for key, fit in ladder.fits.items():
        errors = np.sqrt(np.diag(fit.fixed_covariance))
        spreads = np.sqrt(np.diag(fit.random_covariance))
        by_stock = (fit.random + fit.fixed[fit.random.columns]).assign(sigma=fit.sigma).stack()
        estimates += [
            *(
                (*key, "fixed", "", *row)
                for row in zip(fit.fixed.index, fit.fixed, errors, strict=True)
            ),
            *(
                (*key, "spread", "", *row, np.nan)
                for row in zip(fit.random.columns, spreads, strict=True)
            ),
            *(
                [(*key, "correlation", "", "", _correlation(fit), np.nan)]
                * fit.rows.model.correlated
            ),
            *((*key, "stock", *where, value, np.nan) for where, value in by_stock.items()),
            *((*key, "serial", "", *row, np.nan) for row in fit.serial.items()),
        ]
    columns = ["model", "method", "level", "stock", "term", "estimate", "standard_error"]
    return pd.DataFrame(estimates, columns=columns)


def _correlation(fit: MixedFit) -> float:
    """Of the stocks' alpha and density slope."""
    (first, both), (_, second) = fit.random_covariance.to_numpy()[:2, :2]
    return both / np.sqrt(first * second) if first * second > 0 else np.nan
