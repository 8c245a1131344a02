"""Draws of a stock's recruitment, each a curve with its scatter and its slope on temperature.

A table of them has the columns curve, a, b, c, sigma, phi and slope. Each draw first takes its own
slope's effect out of the observed recruits, so its curve is that at present temperature.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import softmax

from gadid.core.errors import GadidError
from gadid.models.curves import FORMS
from gadid.models.single.curve_fit import CurveFit, obstacle
from gadid.models.single.posterior import posterior_draws
from gadid.models.single.resampling import fit_resamples
from gadid.models.single.series import StockSeries, lag1_correlation
from gadid.models.single.surface import LARGEST_PHI

COLUMNS = ["curve", "a", "b", "c", "sigma", "phi", "slope"]
# A posterior is computed for each of this many groups of draws with a like slope.
SLOPE_GROUPS = 8


@dataclass(frozen=True)
class Resamples:
    """By draw: its `slope`, log recruits at present temperature, and the pairs that it picks."""

    series: StockSeries
    slope: np.ndarray
    log_recruits: np.ndarray
    picks: np.ndarray

    @classmethod
    def of(
        cls,
        series: StockSeries,
        slope: np.ndarray,
        above_present_c: np.ndarray | float,
        rng: np.random.Generator,
    ) -> "Resamples":
        log_recruits = series.log_recruits - slope[:, None] * above_present_c
        return cls(series, slope, log_recruits, rng.integers(len(series), size=log_recruits.shape))

    @property
    def pairs(self) -> tuple[np.ndarray, np.ndarray]:
        return self.series.ssb[self.picks], np.take_along_axis(self.log_recruits, self.picks, 1)


def best_curves(resamples: Resamples, curves: tuple[str, ...]) -> pd.DataFrame:
    """The curve of lowest AIC in each resample, as in Buckland et al. (1997)."""
    fits = pd.concat(fit_resamples(resamples.series, curve, *resamples.pairs) for curve in curves)
    best = fits.sort_values("aic", kind="stable").groupby(level=0).head(1).sort_index()
    return with_autocorrelation(best, resamples)


def broken_at(resamples: Resamples, b_lim_t: float) -> pd.DataFrame:
    """Hockey sticks that all break at B_lim."""
    ssb, log_recruits = resamples.pairs
    log_a = log_recruits - np.log(np.minimum(ssb, b_lim_t))
    fits = pd.DataFrame({"a": np.exp(log_a.mean(axis=1)), "sigma": log_a.std(axis=1)})
    return with_autocorrelation(fits.assign(curve="hockey_stick", b=b_lim_t, c=np.nan), resamples)


def with_autocorrelation(fits: pd.DataFrame, resamples: Resamples) -> pd.DataFrame:
    """A draw's phi is that of its residuals over the real series, in their real order."""
    series = resamples.series
    residuals = resamples.log_recruits - log_shapes(fits, series.ssb)
    phi = lag1_correlation(residuals, series.years).clip(-LARGEST_PHI, LARGEST_PHI)
    return fits.assign(phi=phi, slope=resamples.slope)[COLUMNS]


def log_shapes(curves: pd.DataFrame, ssb: np.ndarray) -> np.ndarray:
    """By draw and SSB, log median recruits less log a."""
    shapes = np.empty((len(curves), len(ssb)))
    for curve, draws in curves.groupby("curve").indices.items():
        b, c = (curves[name].fillna(1).to_numpy()[draws, None] for name in "bc")
        shapes[draws] = FORMS[curve].log_shape(ssb, b, c)
    return shapes


def posterior_curves(
    resamples: Resamples, curves: tuple[str, ...], rng: np.random.Generator
) -> pd.DataFrame:
    """From each curve's posterior with AR(1), in proportion to its AICc weight."""
    for curve in curves:
        if reason := obstacle(resamples.series, curve, ar1=True):
            raise GadidError(f"{resamples.series.stock}: {curve} is {reason}. Leave out --bayes.")
    order, parts = np.argsort(resamples.slope, kind="stable"), []
    for group in np.array_split(order, SLOPE_GROUPS if np.ptp(resamples.slope) else 1):
        recruits = np.exp(resamples.log_recruits[group].mean(axis=0))
        series = replace(resamples.series, recruits=recruits)
        weights = softmax([-CurveFit(series, curve, ar1=True).aicc / 2 for curve in curves])
        chosen = rng.choice(len(curves), len(group), p=weights)
        for number in np.unique(chosen):
            draws = pd.DataFrame(posterior_draws(series, curves[number], True, rng))
            own = group[chosen == number]
            draws = draws.sample(len(own), replace=len(own) > len(draws), random_state=rng)
            parts.append(draws.set_axis(own).assign(curve=curves[number]))
    return pd.concat(parts).sort_index().assign(slope=resamples.slope).reindex(columns=COLUMNS)
