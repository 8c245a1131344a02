"""Fit a model again with statsmodels' MixedLM, and stop if its likelihood is not gadid's.

MixedLM has one residual variance. Dividing each row by its stock's residual SD gives it that, and
changes the log-likelihood only by the sum of the logs of those SDs.
"""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS
from statsmodels.regression.mixed_linear_model import MixedLM, MixedLMParams

from gadid.core.errors import GadidError
from gadid.models.mixed.design import MixedFit, column_scales, design
from gadid.models.mixed.ladder import Ladder

SAME_LOGLIK = 0.01
# MixedLM cannot start from a variance of zero, so a random effect with less spread is left out.
SMALLEST_SD = 1e-3
PREFACE = """\
Each ML fit without serial terms, fitted again by statsmodels from gadid's optimum.
Rows are divided by their stock's residual SD, so Scale should be 1. The log-likelihood in each
table is that of the divided rows. Random effects are on columns scaled to a typical size of 1."""


@dataclass(frozen=True)
class Refit:
    """`loglik` is on the scale of the undivided rows."""

    loglik: float
    summary: str


def cross_check(ladder: Ladder) -> dict[str, Refit]:
    """By model. An unconverged fit is already flagged, so a difference there is only reported."""
    refits = {}
    for (name, method), fit in ladder.fits.items():
        if method == "ML" and not fit.rows.model.serial:
            refits[name] = theirs = refit(fit)
            if fit.converged and not abs(theirs.loglik - fit.loglik) <= SAME_LOGLIK:
                raise GadidError(
                    f"Mixed model {name}: the log-likelihood is {fit.loglik:.3f} by gadid and "
                    f"{theirs.loglik:.3f} by statsmodels, so the fit cannot be trusted. Please "
                    "report this. To go on, take the model out of its ladder in models.yaml."
                )
    return refits


def with_statsmodels(models: pd.DataFrame, refits: dict[str, Refit]) -> pd.DataFrame:
    """The table of models, with `statsmodels_loglik`."""
    logliks = models.model.map({name: theirs.loglik for name, theirs in refits.items()})
    return models.assign(statsmodels_loglik=logliks.where(models.method == "ML"))


def summaries(refits: dict[str, Refit]) -> str:
    parts = (f"{name}: log-likelihood {r.loglik:.4f}\n\n{r.summary}" for name, r in refits.items())
    return "\n\n\n".join([PREFACE, *parts])


def refit(fit: MixedFit) -> Refit:
    rows, sigma = fit.rows, fit.sigma[fit.rows.index]
    x, y = pd.DataFrame(design(rows)).div(sigma, axis=0), pd.Series(rows.y / sigma, name="y")
    z, covariance = _random_part(fit, x)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # It warns of any small variance.
        if z.empty:
            result = OLS(y, x).fit()
        else:
            start = MixedLMParams.from_components(fit.fixed.to_numpy(), cov_re=covariance)
            is_free = (covariance != 0).astype(float)
            free = MixedLMParams.from_components(np.ones(x.shape[1]), cov_re=is_free)
            model = MixedLM(y, x, rows.index, z)
            result = model.fit(start, reml=False, free=free, method="bfgs", gtol=1e-3)
        return Refit(result.llf - np.log(sigma).sum(), str(result.summary()))


def _random_part(fit: MixedFit, x: pd.DataFrame) -> tuple[pd.DataFrame, np.ndarray]:
    """The columns that have random effects, and those effects' covariance, of full rank."""
    names = fit.random.columns
    scale = column_scales(fit.rows, design(fit.rows))[names]
    z, covariance = x[names] / scale, fit.random_covariance.to_numpy() * np.outer(scale, scale)
    factor = np.linalg.cholesky(covariance + 1e-12 * np.eye(len(names)))
    spreads = np.linalg.norm(factor, axis=0)
    kept = spreads > SMALLEST_SD
    if kept.all():
        return z, covariance
    # Two effects that are perfectly correlated become one.
    directions = pd.DataFrame(factor[:, kept] / spreads[kept], names, names[kept])
    return z @ directions, np.diag(spreads[kept] ** 2)
