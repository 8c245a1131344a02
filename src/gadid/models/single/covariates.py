"""Which covariates one stock's data can test, and the test."""

from collections.abc import Sequence

import numpy as np
from scipy.special import fdtrc

from gadid.models.single.curve_fit import CurveFit
from gadid.models.single.series import StockSeries, Term

# A term cannot be told from others that explain this share of its variance.
COLLINEAR_R2 = 0.99


def untestable(series: StockSeries) -> list[tuple[Term, str]]:
    """Each term that the data cannot tell from the curve or from earlier terms, and why."""
    known = {"SSB": series.ssb, "log SSB": np.log(series.ssb)}
    kept: dict[str, np.ndarray] = {}
    refused: list[tuple[Term, str]] = []
    for term in series.terms:
        rivals = [{name: values} for name, values in (known | kept).items()]
        rivals.append({"SSB": series.ssb} | kept)
        reason = None
        if np.ptp(term.observed) <= 1e-9 * np.abs(term.observed).max():
            reason = "it is constant"
        elif len(np.unique(term.observed)) <= term.power:
            reason = "the covariate has only two values"
        elif any(other.covariate == term.covariate for other, _ in refused):
            reason = "its linear term is not"
        elif rival := next((r for r in rivals if _explains(r, term.values)), None):
            reason = f"it is collinear with {' and '.join(rival)}, so the effect could be either's"
        if reason:
            refused.append((term, reason))
        else:
            kept[term.name] = term.values
    return refused


def p_value(fit: CurveFit, terms: Sequence[Term]) -> float:
    """The likelihood-ratio test that the terms have no effect, referred to the F distribution.

    That is the exact F test where the curve is linear and the residuals are independent.
    """
    null = CurveFit(fit.series.without(terms), fit.curve, fit.ar1)
    ratio = max(2 * (fit.loglik - null.loglik), 0)
    statistic = np.expm1(ratio / len(fit.series)) * fit.spare_rows / len(terms)
    return float(fdtrc(len(terms), fit.spare_rows, statistic))


def _explains(columns: dict[str, np.ndarray], values: np.ndarray) -> bool:
    x = np.column_stack(list(columns.values()))
    x, y = x - x.mean(axis=0), values - values.mean()
    x = x / np.maximum(np.abs(x).max(axis=0), np.finfo(float).tiny)
    residual = y - x @ np.linalg.lstsq(x, y)[0]
    return bool(residual @ residual <= (1 - COLLINEAR_R2) * (y @ y))
