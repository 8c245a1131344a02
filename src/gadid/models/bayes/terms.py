"""The columns of a hierarchical model, and the priors on them, as the sampler takes them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gadid.core.errors import GadidError
from gadid.models.bayes.priors import Prior, named_priors, temperature_on_beta
from gadid.models.formulas.checks import varies_within
from gadid.models.formulas.columns import Part
from gadid.models.observations import Rows, covariate_column

# Rough SDs of residuals and of stocks' effects. They shape the sampler's space, and not the model.
TYPICAL_SIGMA, TYPICAL_SPREAD = 0.6, 0.8


@dataclass(frozen=True)
class Terms:
    """Each `…_sd` is that of a normal prior on a free mean, or of a half-normal one on a spread.

    A part's coefficients are centre + mixing·(its free means). With no formula, those are the same.
    """

    rows: Rows
    alpha_names: Sequence[str]
    alpha_basis: np.ndarray  # by row
    alpha_centre: np.ndarray
    alpha_mean_sd: np.ndarray
    alpha_spread_sd: np.ndarray
    beta_names: Sequence[str]
    beta_basis: np.ndarray  # by stock
    beta_mean_sd: np.ndarray
    beta_spread_sd: float
    sigma_sd: float
    covariate_sd: np.ndarray  # those of `alpha_mean_sd` that are for the model's `covariates`
    alpha_mixing: np.ndarray | None = None
    beta_mixing: np.ndarray | None = None
    beta_centre: np.ndarray | float = 0.0
    beta_slope_sd: Sequence[float] = ()  # of the spreads of beta's slopes by stock

    @property
    def spread_sd(self) -> np.ndarray:
        """For all of alpha's terms that vary by stock."""
        return self.alpha_spread_sd

    @property
    def random_first(self) -> np.ndarray:
        """The positions of alpha's terms, starting with those that vary by stock."""
        random = self.rows.alpha.random_at
        return np.array([*random, *(k for k in range(len(self.alpha_names)) if k not in random)])

    @property
    def alpha_map(self) -> np.ndarray:
        """From standard scores to alpha's coefficients, less their centre."""
        return _or_identity(self.alpha_mixing, len(self.alpha_names)) * self.alpha_mean_sd

    @property
    def beta_map(self) -> np.ndarray:
        """From beta's free means to its coefficients, less their centre."""
        return _or_identity(self.beta_mixing, len(self.beta_names))

    @classmethod
    def of(cls, rows: Rows, priors: Mapping[str, Any]) -> "Terms":
        model, named = rows.model, named_priors(rows, priors)
        if model.beta and model.beta_distribution == "normal":
            raise GadidError("A formula for beta acts on its log, so beta cannot be normal.")
        covariates = list(map(covariate_column, model.covariates))
        by_key = {
            "alpha": [*model.alpha_terms, *covariates],
            "beta": [*model.habitat_terms, *temperature_on_beta(rows)],
        }
        (alpha_centre, alpha_sd, alpha_mixing), (beta_centre, beta_sd, beta_mixing) = (
            _free_means(
                rows, part, [named[f"{name}[{term}]"] for term in part.fixed], len(by_key[name])
            )
            for name, part in (("alpha", rows.alpha), ("beta", rows.beta))
        )
        beta_spread, *beta_slopes = (named[f"beta_sd[{term}]"].sd for term in rows.beta.by_stock)
        return cls(
            rows=rows,
            alpha_names=rows.alpha.names,
            alpha_basis=rows.alpha.matrix,
            alpha_centre=alpha_centre,
            alpha_mean_sd=alpha_sd,
            alpha_spread_sd=np.array([named[f"alpha_sd[{x}]"].sd for x in rows.alpha.by_stock]),
            beta_names=rows.beta.names,
            beta_basis=beta_columns(rows)[0],
            beta_mean_sd=beta_sd,
            beta_spread_sd=beta_spread,
            sigma_sd=named["sigma"].sd,
            covariate_sd=np.array([named[f"alpha[{name}]"].sd for name in covariates]),
            alpha_mixing=alpha_mixing if model.alpha else None,
            beta_mixing=beta_mixing if model.beta else None,
            beta_centre=beta_centre if beta_centre.any() else 0.0,
            beta_slope_sd=beta_slopes,
        )


def beta_columns(rows: Rows) -> tuple[np.ndarray, np.ndarray]:
    """Beta's columns as a value for each stock, and each row's departure from that.

    A stock's `beta_t` is at its own mean of a formula's columns, where its data fix it best. For
    the key `beta_temperature` it is at the mean temperature of all rows.
    """
    matrix = rows.beta.matrix
    varies = np.array([varies_within(column, rows.index).any() for column in matrix.T])
    by_stock = np.where(varies, rows.mean(matrix.T).T, matrix[rows.first])
    by_stock[:, np.isin(rows.beta.names, temperature_on_beta(rows))] = 0
    return by_stock, (matrix - by_stock[rows.index]) * (varies | ~by_stock.any(axis=0))


def _free_means(
    rows: Rows, part: Part, priors: Sequence[Prior], by_key: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A part's centre, the SDs of its free means, and its mixing. `by_key` columns come first.

    The rest are a formula's. Their prior scores are turned so that the data leave them about
    independent, since the sampler adapts to scales and not to correlations. Standard scores stay
    standard when they are turned, so the priors are as stated.
    """
    centre, sd = np.transpose(priors)
    own = part.matrix[:, by_key : len(sd)]
    to_named = np.eye(len(part.names), len(sd))
    to_named[0, by_key:] = -own.mean(axis=0)

    scores = (own - own.mean(axis=0)) * sd[by_key:]
    between = rows.mean(scores.T).T
    within = scores - between[rows.index]
    precision = within.T @ within / TYPICAL_SIGMA**2 + between.T @ between / TYPICAL_SPREAD**2
    turn = np.eye(len(sd))
    turn[by_key:, by_key:] = sd[by_key:, None] * np.linalg.eigh(precision)[1]
    return to_named @ centre, np.append(sd[:by_key], np.ones(own.shape[1])), to_named @ turn


def _or_identity(mixing: np.ndarray | None, size: int) -> np.ndarray:
    return np.eye(size) if mixing is None else mixing
