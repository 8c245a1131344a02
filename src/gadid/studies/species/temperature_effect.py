"""The test and shape of temperature's effect on alpha, from a pair of ML mixed models."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from gadid.core.estimates import estimate_columns
from gadid.core.random_streams import stream
from gadid.models.description import Degree, Model
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.mixed.surrogate_test import LEVEL
from gadid.models.observations import select_rows
from gadid.studies.species.parameters import LIKELY, highest_point

DRAWS = 20_000


def common_slopes(terms: Mapping[str, Any]) -> Model:
    """The habitat and temperature terms of a model, with slopes that all stocks share."""
    final = Model(**terms)
    degree: Degree = "linear" if final.alpha_temperature == "linear" else "quadratic"
    return Model(habitat=final.habitat, alpha_temperature=degree)


class TemperatureEffect:
    """Intervals come from normal draws about the estimates. Both models have the `controls`."""

    def __init__(
        self, panel: pd.DataFrame, model: Model, seed: int, controls: Sequence[str] = ()
    ) -> None:
        self.rows = rows = select_rows(panel, model)
        extra = {column: rows.table[column].to_numpy() for column in controls}
        null = fit_mixed(select_rows(panel, replace(model, alpha_temperature="none")), extra=extra)
        fit = fit_mixed(rows, nested=null, extra=extra)
        names = [f"alpha_{term}" for term in model.alpha_terms[1:]]
        estimates, covariance = fit.fixed[names], fit.fixed_covariance.loc[names, names]
        self.draws = stream(seed, "sensitivity").multivariate_normal(estimates, covariance, DRAWS)
        self.ratio = max(2 * (fit.loglik - null.loglik), 0)
        self.converged = fit.converged and null.converged

    def at(self, temperature_c: np.ndarray) -> np.ndarray:
        """Draws of alpha, less its value at the mean temperature."""
        return self.draws @ self.rows.alpha_basis(temperature_c)[:, 1:].T

    def grid(self, points: int) -> np.ndarray:
        return np.linspace(self.rows.temperature_c.min(), self.rows.temperature_c.max(), points)

    def record(self) -> dict[str, Any]:
        """There is an optimum only with an effect, and a peak that is likely inside the data."""
        df = self.draws.shape[1]
        effect = {"ratio": self.ratio, "df": df, "p_value": chdtrc(df, self.ratio)}
        effect |= estimate_columns("slope_per_c", self.draws[:, 0])
        if df == 2:
            best, is_peak = highest_point(self.grid(201), self.at(self.grid(201)))
            has_optimum = effect["p_value"] < LEVEL and is_peak.mean() > LIKELY
            effect |= estimate_columns(
                "optimum_c", best[is_peak] if has_optimum else np.full(1, np.nan)
            )
            effect["probability_of_dome"] = is_peak.mean()
        return {key: float(value) for key, value in effect.items()} | {"converged": self.converged}
