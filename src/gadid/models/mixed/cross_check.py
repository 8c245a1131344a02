"""Fit a model again with statsmodels' MixedLM, and stop if its likelihood is not gadid's.

MixedLM has one residual variance. Dividing each row by its stock's residual SD gives it that, and
changes the log-likelihood only by the sum of the logs of those SDs.
"""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import WLS
from statsmodels.regression.mixed_linear_model import MixedLM, MixedLMParams

from gadid.core.errors import GadidError
from gadid.models.mixed.design import Conditioned, MixedFit
from gadid.models.mixed.ladder import Ladder

SAME_LOGLIK = 0.01
# MixedLM cannot start from a variance of zero, so a random effect with less spread is left out.
SMALLEST_SD = 1e-3
PREFACE = """\
Each ML fit without serial terms, fitted again by statsmodels from gadid's optimum.
Where each stock has its own residual SD, rows are divided by it, so Scale should be 1.
Random effects are on columns scaled to a typical size of 1."""


@dataclass(frozen=True)
class Refit:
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
    result = by_statsmodels(fit)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return Refit(result.llf, str(result.summary()))


class _WeightedMixedLM(MixedLM):
    """Of rows that were divided by their SDs, with the likelihood of the rows as they were."""

    log_sds = 0.0

    def loglike(self, params: Any, profile_fe: bool = True) -> float:
        return super().loglike(params, profile_fe) - self.log_sds


def by_statsmodels(fit: MixedFit, labels: Mapping[str, str] | None = None) -> Any:
    """MixedLM's result for a fit with no serial terms, or WLS's if no random effect is left.

    `labels` rename its columns.
    """
    rows, linear, renamed = fit.rows, fit.columns, dict(labels or {})
    sigma = fit.sigma[rows.index]
    divisor = sigma if rows.model.variance == "stock" else np.ones_like(sigma)
    x, y = pd.DataFrame(linear.fixed).rename(columns=renamed), pd.Series(linear.y, name="y")
    z, covariance = _random_part(fit)
    if z.empty:
        return WLS(y, x, weights=divisor**-2.0).fit()
    relative = covariance * (divisor[0] / sigma[0]) ** 2
    start = MixedLMParams.from_components(fit.fixed.to_numpy(), cov_re=relative)
    free = MixedLMParams.from_components(np.ones(x.shape[1]), cov_re=(covariance != 0) * 1.0)
    x, y, z = (own.div(divisor, axis=0) for own in (x, y, z.rename(columns=renamed)))
    model = _WeightedMixedLM(y, x, rows.table.stock, z)
    model.log_sds = np.log(divisor).sum()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # It warns of any small variance.
        return model.fit(start, reml=fit.method == "REML", free=free, method="bfgs", gtol=1e-3)


def _random_part(fit: MixedFit) -> tuple[pd.DataFrame, np.ndarray]:
    """The columns that have random effects, and those effects' covariance, of full rank."""
    names, scale = fit.random.columns, Conditioned.of(fit.rows, fit.columns).z_scale
    z = pd.DataFrame(fit.columns.random) / scale
    covariance = fit.random_covariance.to_numpy() * np.outer(scale, scale)
    factor = np.linalg.cholesky(covariance + 1e-12 * np.eye(len(names)))
    spreads = np.linalg.norm(factor, axis=0)
    kept = spreads > SMALLEST_SD
    if kept.all():
        return z, covariance
    # Two effects that are perfectly correlated become one.
    directions = pd.DataFrame(factor[:, kept] / spreads[kept], names, names[kept])
    return z @ directions, np.diag(spreads[kept] ** 2)
