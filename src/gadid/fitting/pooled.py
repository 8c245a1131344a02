"""The stocks of a species in one Ricker model, whose a and b vary about common values.

Each stock's SSB is in units of its own geometric mean, so that stocks of any size can share b.
Each has its own slope on a covariate too. That is centred within each stock, so that only changes
within stocks inform it.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.random_streams import stream
from gadid.fitting.stock_fits import RESIDUALS, Record, StockFits
from gadid.models.description import MIN_STOCKS, Model
from gadid.models.mixed.design import DENSITY
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.observations import covariate_column, select_rows
from gadid.models.single.mean_effect import mean_effect
from gadid.models.single.series import StockSeries

# The mixed model's density slope is per this much SSB.
SSB_SCALE = 1e3


class Pool:
    """`offsets` turn each stock's log(R/S) from its file's units into ones that all share."""

    def __init__(
        self, species: str, own_fits: Sequence[StockFits], offsets: Mapping[str, float]
    ) -> None:
        self.species, self.own_fits, self.offsets = species, own_fits, offsets
        self.stocks = {fits.series.stock: fits.series for fits in own_fits}
        self.terms = {term.name: term for series in self.stocks.values() for term in series.terms}
        self.panel = pd.concat(map(self._rows_of, self.stocks.values()), ignore_index=True)

    def curves(self, ar1: bool) -> Iterator[Record]:
        """By REML."""
        fit = fit_mixed(select_rows(self.panel, self._model(ar1)), "REML")
        effects = fit.random + fit.fixed[fit.random.columns]
        for (stock, effect), sigma in zip(effects.iterrows(), fit.sigma, strict=True):
            series = self.stocks[str(stock)]
            b = -effect[DENSITY] / SSB_SCALE / series.typical_ssb
            peak = 1 / b if b > 0 else np.inf
            is_beyond = bool(series.is_beyond(peak))
            flags = {
                "NOT CONVERGED": not fit.converged,
                "b is negative, so the curve has no peak": b <= 0,
                f"the peak lies {series.beyond_in_words(peak)}": b > 0 and is_beyond,
                "fully pooled: a is the same for all": "alpha_intercept" in fit.boundary,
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
                **{term.slope_name: effect[covariate_column(term.name)] for term in series.terms},
            }

    def effects(self) -> Iterator[Record]:
        """The mean of the stocks' own slopes."""
        own = [fit for fits in self.own_fits for fit in fits.effect_fits]
        for ar1, term in product((False, True), self.terms.values()):
            fits = [fit for fit in own if fit.ar1 == ar1 and term.slope_name in fit.estimates]
            if len(fits) >= MIN_STOCKS:
                key = {"species": self.species, "residuals": RESIDUALS[ar1], "term": term.name}
                yield key | {"stocks": len(fits)} | vars(mean_effect(fits, term.slope_name))

    def draws(self, ar1: bool, config: Mapping[str, Any], seed: int) -> Iterator[Record]:
        """Each stock's draws from the hierarchical model in PyMC."""
        from gadid.models.bayes.hierarchy import fit_bayesian
        from gadid.models.bayes.posterior import Posterior

        own_seed = int(stream(seed, "pooled posterior", self.species).integers(2**31))
        settings = self.species, config["priors"], config["sampler"], own_seed
        fit = fit_bayesian(self.panel, self._model(ar1), *settings)
        posterior = Posterior.of(fit)
        draws, order = posterior.draws, list(self.terms)
        for position, stock in enumerate(posterior.rows.stocks):
            slopes = {
                term.slope_name: posterior.covariate_slopes[:, position, order.index(term.name)]
                for term in self.stocks[stock].terms
            }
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

    def _model(self, ar1: bool) -> Model:
        return Model(
            residuals="ar1" if ar1 else "independent",
            covariates=tuple(self.terms),
            random_slopes=True,
        )

    def _rows_of(self, series: StockSeries) -> pd.DataFrame:
        own = {term.name: term.values for term in series.terms}
        in_common_units = series.recruits * np.exp(self.offsets[series.stock])
        return pd.DataFrame(
            {
                "species": self.species,
                "stock": series.stock,
                "year_class": series.years,
                "ssb_t": series.ssb / series.typical_ssb,
                "recruits_thousands": in_common_units / series.typical_ssb,
                **dict.fromkeys(["spr0_kg", "temperature_c", "habitat_km2"], np.nan),
                **{covariate_column(name): own.get(name, 0.0) for name in self.terms},
            }
        )
