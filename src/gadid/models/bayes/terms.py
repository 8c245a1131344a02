"""The columns of a hierarchical model, and the scales of the priors on them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gadid.models.observations import Rows


@dataclass(frozen=True)
class Terms:
    """Each `…_sd` is that of a normal prior on a mean, or of a half-normal one on a spread."""

    rows: Rows
    alpha_names: Sequence[str]
    alpha_basis: np.ndarray  # by row; the terms that vary by stock come first
    alpha_centre: np.ndarray
    alpha_mean_sd: np.ndarray
    alpha_spread_sd: np.ndarray
    beta_names: Sequence[str]
    beta_basis: np.ndarray  # by stock
    beta_mean_sd: np.ndarray
    beta_spread_sd: float
    sigma_sd: float
    covariate_sd: np.ndarray  # of a slope's mean, and of its spread

    @property
    def spread_sd(self) -> np.ndarray:
        """For all that varies by stock: alpha's terms, and then the covariates' slopes."""
        random = len(self.rows.model.random_covariates)
        return np.append(self.alpha_spread_sd, self.covariate_sd[:random])

    @classmethod
    def of(cls, rows: Rows, priors: Mapping[str, Any]) -> "Terms":
        model = rows.model
        # Centring the intercept on the data's mean makes the prior free of the recruits' unit.
        level, unit = rows.y.mean(), 1.0
        if model.alpha_temperature == "inverse":
            unit = max(level, 1.0)
            level = np.log(unit)
        terms, random = len(model.alpha_terms), len(model.random_alpha_terms)
        beta = "normal_beta" if model.beta_distribution == "normal" else "log_beta"
        return cls(
            rows=rows,
            alpha_names=model.alpha_terms,
            alpha_basis=rows.alpha_basis(rows.temperature_c),
            alpha_centre=level * np.eye(terms)[0],
            alpha_mean_sd=np.array(priors["alpha_mean"][:terms]) / unit,
            alpha_spread_sd=np.array(priors["alpha_spread"][:random]) / unit,
            beta_names=model.habitat_terms,
            beta_basis=rows.habitat_basis(rows.habitat_km2),
            beta_mean_sd=np.array(priors[f"{beta}_mean"][: len(model.habitat_terms)], float),
            beta_spread_sd=priors[f"{beta}_spread"],
            sigma_sd=priors["sigma"],
            # A slope's prior is per SD of its covariate, and so free of that one's unit.
            covariate_sd=np.array([priors["covariate"] / x.std() for x in rows.covariates.T]),
        )
