"""The stocks of a species in one Ricker model, whose a and b vary about common values.

Each stock's SSB is in units of its own geometric mean, so that stocks of any size can share b.
A covariate has one slope for all, and is centred within each stock, so that only changes within
stocks inform it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtri

from gadid.core.random_streams import stream
from gadid.fitting.stock_fits import RESIDUALS, Record
from gadid.models.description import Model
from gadid.models.mixed.design import DENSITY, MixedFit
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.observations import covariate_column, select_rows
from gadid.models.single.series import StockSeries

# The mixed model's density slope is per this much SSB.
SSB_SCALE = 1e3


class Pool:
    """`offsets` turn each stock's log(R/S) from its file's units into ones that all share."""

    def __init__(
        self, species: str, stocks: Sequence[StockSeries], offsets: Mapping[str, float]
    ) -> None:
        self.species, self.offsets = species, offsets
        self.stocks = {series.stock: series for series in stocks}
        self.terms = {term.name: term for series in stocks for term in series.terms}
        self.panel = pd.concat(map(self._rows_of, stocks), ignore_index=True)

    def curves(self, ar1: bool) -> Iterator[Record]:
        """By REML."""
        fit = fit_mixed(select_rows(self.panel, self._model(ar1)), "REML")
        effects = fit.random + fit.fixed[fit.random.columns]
        for (stock, effect), sigma in zip(effects.iterrows(), fit.sigma, strict=True):
            series = self.stocks[str(stock)]
            b = -effect[DENSITY] / SSB_SCALE / series.typical_ssb
            is_beyond = bool(b <= 0 or series.is_beyond(1 / b))
            flags = {
                "NOT CONVERGED": not fit.converged,
                "b is negative, so there is no density dependence": b <= 0,
                "the peak lies beyond the observed SSB": b > 0 and is_beyond,
                "fully pooled: b differs only by stock size": DENSITY in fit.boundary,
            }
            yield {
                "species": self.species,
                "stock": stock,
                "residuals": RESIDUALS[ar1],
                "covariates": "+".join(term.name for term in series.terms),
                "n": len(series),
                "a": np.exp(effect.alpha_intercept - self.offsets[series.stock]),
                "b": b,
                "sigma": sigma,
                "phi": fit.serial.get("phi", np.nan),
                "status": "; ".join(flag for flag, applies in flags.items() if applies) or "ok",
                "ssb_unit": series.ssb_unit,
                "recruit_unit": series.recruit_unit,
                "extrapolated": is_beyond,
            }

    def effects(self) -> Iterator[Record]:
        """By ML. With AR(1), the stocks also share an effect each year.

        Without that, one index that many stocks meet in the same years would count many times.
        """
        for ar1 in (False, True) if self.terms else ():
            rows = select_rows(self.panel, self._model(ar1, shared_years=ar1))
            fit = fit_mixed(rows)
            for name, term in self.terms.items():
                kept = [key for key, other in self.terms.items() if not other.is_tested_with(term)]
                null_model = replace(rows.model, covariates=tuple(kept))
                null = fit_mixed(replace(rows, model=null_model), nested=fit)
                yield self._effect(fit, null, name) | {"residuals": RESIDUALS[ar1]}

    def draws(self, ar1: bool, config: Mapping[str, Any], seed: int) -> Iterator[Record]:
        """Each stock's draws from the hierarchical model in PyMC."""
        from gadid.models.bayes.hierarchy import fit_bayesian
        from gadid.models.bayes.posterior import Posterior

        own_seed = int(stream(seed, "pooled posterior", self.species).integers(2**31))
        settings = self.species, config["priors"], config["sampler"], own_seed
        fit = fit_bayesian(self.panel, self._model(ar1), *settings)
        posterior = Posterior.of(fit)
        draws = posterior.draws
        slopes = dict(
            zip(self.terms, draws.get("covariate_slope", np.empty((1, 0))).T, strict=True)
        )
        for position, stock in enumerate(posterior.rows.stocks):
            yield {
                "stock": stock,
                "curve": "pooled ricker",
                "residuals": RESIDUALS[ar1],
                "a": np.exp(draws["alpha"][:, position, 0] - self.offsets[stock]),
                "b": 1 / draws["beta_t"][:, position] / self.stocks[stock].typical_ssb,
                **({"phi": draws["phi"][:, position]} if ar1 else {}),
                "sigma": draws["sigma"][:, position],
                **slopes,
                "note": fit.attrs["note"],
            }

    def _effect(self, fit: MixedFit, null: MixedFit, name: str) -> Record:
        column, df = covariate_column(name), fit.df - null.df
        slope, reach = (
            fit.fixed[column],
            ndtri(0.975) * fit.fixed_covariance.at[column, column] ** 0.5,
        )
        has_it = [name in (term.name for term in series.terms) for series in self.stocks.values()]
        return {
            "species": self.species,
            "term": name,
            "stocks": sum(has_it),
            "slope": slope,
            "slope_lower": slope - reach,
            "slope_upper": slope + reach,
            "df": df,
            "p_value": chdtrc(df, max(2 * (fit.loglik - null.loglik), 0)),
            "status": "ok" if fit.converged and null.converged else "NOT CONVERGED",
        }

    def _model(self, ar1: bool, shared_years: bool = False) -> Model:
        return Model(
            residuals="ar1" if ar1 else "independent",
            shared_years=shared_years,
            covariates=tuple(self.terms),
        )

    def _rows_of(self, series: StockSeries) -> pd.DataFrame:
        own = {term.name: term.values for term in series.terms}
        in_common_units = series.recruits * np.exp(self.offsets[series.stock])
        return pd.DataFrame(
            {
                "species": self.species,
                "stock": series.stock,
                "region": "all",
                "year_class": series.years,
                "ssb_t": series.ssb / series.typical_ssb,
                "recruits_thousands": in_common_units / series.typical_ssb,
                **dict.fromkeys(["spr0_kg", "temperature_c", "habitat_km2"], np.nan),
                **{covariate_column(name): own.get(name, 0.0) for name in self.terms},
            }
        )
