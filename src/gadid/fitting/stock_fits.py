"""Every curve of one stock, and the rows that it adds to each table."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtri, softmax

from gadid.core.random_streams import stream
from gadid.fitting.settings import FitSettings
from gadid.models.curves import FORMS
from gadid.models.learned_priors import Priors
from gadid.models.single import productivity
from gadid.models.single.covariates import p_value
from gadid.models.single.curve_fit import CurveFit, obstacle
from gadid.models.single.no_scatter import ON_THE_CURVE_SD, lies_on_a_curve
from gadid.models.single.posterior import posterior_draws
from gadid.models.single.series import StockSeries

Record = dict[str, Any]
RESIDUALS = {False: "independent", True: "ar1"}
BAND_POINTS = 80


class StockFits:
    """`fits` holds a CurveFit, or the reason that there is none, by curve and AR(1)."""

    def __init__(self, series: StockSeries, settings: FitSettings) -> None:
        self.series, self.settings = series, settings
        self.fits = {
            (curve, ar1): obstacle(series, curve, ar1) or CurveFit(series, curve, ar1)
            for curve in settings.curves
            for ar1 in settings.ar1
        }
        self.fitted = [fit for fit in self.fits.values() if isinstance(fit, CurveFit)]
        self.best = min(self.fitted, key=lambda fit: fit.aicc, default=None)
        weights = softmax([-fit.aicc / 2 for fit in self.fitted]) if self.fitted else []
        self.weights = dict(zip(self.fitted, weights, strict=True))

    @cached_property
    def is_on_a_curve(self) -> bool:
        fits_exactly = any(fit.sigma < ON_THE_CURVE_SD for fit in self.fitted)
        return fits_exactly or lies_on_a_curve(self.series.ssb, self.series.recruits)

    def curves(self) -> Iterator[Record]:
        series = self.series
        for (curve, ar1), fit in self.fits.items():
            record = self._key(curve, ar1) | {
                "covariates": "+".join(term.name for term in series.terms),
                "n": len(series),
                "ssb_unit": series.ssb_unit,
                "recruit_unit": series.recruit_unit,
                "first_year": series.years[0],
                "last_year": series.years[-1],
            }
            if isinstance(fit, str):
                yield record | {"status": fit}
                continue
            assert self.best
            for name, estimate in fit.estimates.items():
                lower, upper = fit.intervals[name]
                record |= {name: estimate, f"{name}_lower": lower, f"{name}_upper": upper}
            yield record | {
                "sigma": fit.sigma,
                "loglik": fit.loglik,
                "aicc": fit.aicc,
                "delta_aicc": fit.aicc - self.best.aicc,
                "weight": self.weights[fit],
                "status": fit.status,
                "extrapolated": bool(series.is_beyond(fit.bend)),
                "lag1": self._lag1(fit),
            }

    def residuals(self) -> Iterator[Record]:
        series = self.series
        for fit in self.fitted:
            yield self._key(fit.curve, fit.ar1) | {
                "year_class": series.years,
                "ssb": series.ssb,
                "recruits": series.recruits,
                "fitted": series.recruits / np.exp(fit.residuals),
                "residual": fit.residuals,
                "innovation": fit.innovations,
            }

    def bands(self) -> Iterator[Record]:
        """Each curve from near the origin to a little beyond the data."""
        highest = 1.05 * self.series.ssb.max()
        for fit in self.fitted:
            ssb = np.linspace(0, highest, BAND_POINTS).clip(highest / 1000)
            if ssb[0] < fit.bend < highest:
                ssb = np.union1d(ssb, [fit.bend])
            beyond = {"extrapolated": self.series.is_beyond(ssb)}
            yield self._key(fit.curve, fit.ar1) | {"ssb": ssb, **fit.predict(ssb), **beyond}

    @cached_property
    def effect_fits(self) -> list[CurveFit]:
        """Those that test covariates, without AR(1) and, if it can be fitted, with.

        They have the most flexible of the curves. Under one that is too stiff, such as the
        constant, a covariate that trends with SSB takes the credit for SSB's effect.
        """
        if not self.best or not self.series.terms or self.is_on_a_curve:
            return []
        allow_ar1 = [fit for fit in self.fitted if not obstacle(self.series, fit.curve, True)]
        curve = max(
            allow_ar1 or self.fitted, key=lambda fit: (len(FORMS[fit.curve].parameters), -fit.aicc)
        ).curve
        known = {(fit.curve, fit.ar1): fit for fit in self.fitted}
        return [
            known.get((curve, ar1)) or CurveFit(self.series, curve, ar1)
            for ar1 in (False, True)
            if not obstacle(self.series, curve, ar1)
        ]

    def effects(self) -> Iterator[Record]:
        """A linear term's test is of its whole covariate."""
        for fit in self.effect_fits:
            for term in self.series.terms:
                tested = [other for other in self.series.terms if other.is_tested_with(term)]
                lower, upper = fit.intervals[term.slope_name]
                yield self._key(fit.curve, fit.ar1) | {
                    "term": term.name,
                    "n": len(self.series),
                    "slope": fit.estimates[term.slope_name],
                    "slope_lower": lower,
                    "slope_upper": upper,
                    "df": len(tested),
                    "p_value": p_value(fit, tested),
                    "centre": term.observed.mean(),
                }

    def productivity(self) -> Iterator[Record]:
        if not self._no_trend_test:
            drift = productivity.drift(self.series)
            reach = ndtri(0.975) * drift.log_a_sd
            yield {
                "stock": self.series.stock,
                "year_class": self.series.years,
                "a": np.exp(drift.log_a),
                "a_lower": np.exp(drift.log_a - reach),
                "a_upper": np.exp(drift.log_a + reach),
                "drift_sd": drift.step_sd,
                "sigma": drift.residual_sd,
                "p_value": productivity.drift_p_value(self.series),
            }

    def shifts(self) -> Iterator[Record]:
        record = {"stock": self.series.stock, "status": self._no_trend_test or "ok"}
        if not self._no_trend_test:
            rng = stream(self.settings.seed, "regime shift", self.series.stock)
            record |= vars(productivity.regime_shift(self.series, rng))
        yield record

    def draws(self, priors: Priors | None) -> Iterator[Record]:
        for fit in self.fitted:
            rng = stream(self.settings.seed, "posterior", self.series.stock, fit.curve, fit.ar1)
            draws = posterior_draws(self.series, fit.curve, fit.ar1, rng, priors)
            yield self._key(fit.curve, fit.ar1) | draws

    @cached_property
    def _no_trend_test(self) -> str | None:
        if len(self.series) < productivity.FEWEST_YEARS + len(self.series.terms):
            return "not tested: too few year classes"
        if not self.series.ssb_varies:
            return "not tested: SSB does not vary"
        if self.is_on_a_curve:
            return "not tested: recruits lie on a curve"
        return None

    def _key(self, curve: str, ar1: bool) -> Record:
        return {"stock": self.series.stock, "curve": curve, "residuals": RESIDUALS[ar1]}

    def _lag1(self, fit: CurveFit) -> float:
        """The autocorrelation that the fit leaves, over neighbouring years."""
        if fit.sigma < ON_THE_CURVE_SD:
            return np.nan
        scores, follows = fit.innovations, np.diff(self.series.years) == 1
        return float((scores[1:] * scores[:-1]) @ follows / (scores @ scores))
