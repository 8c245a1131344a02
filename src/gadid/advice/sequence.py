"""ICES' sequence of reference points for one stock, at present temperature or a warmer one."""

from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline, PchipInterpolator
from scipy.special import ndtri

from gadid.advice import curve_draws, points
from gadid.advice.b_lim import choose_b_lim
from gadid.advice.settings import AdviceSettings
from gadid.advice.simulation import (
    YEARS,
    Futures,
    Outcome,
    draw_futures,
    risk,
    simulate,
    simulate_ssb,
)
from gadid.advice.stock import Stock
from gadid.advice.temperature import Climate, Effect
from gadid.core.random_streams import red_noise, stream

# The draws are cut into this many batches, whose scatter gives each point's Monte Carlo error.
BATCHES = 10
PRECAUTIONARY_RISK, LIMIT_RISK = 0.05, 0.5
# After this many years at or below F_MSY, MSY B_trigger may rise above B_pa.
LONG_FISHED_YEARS = 5
Points = dict[str, float]
# By name of simulation: SSB by F, draw and kept year.
Runs = dict[str, np.ndarray]


@dataclass(frozen=True)
class Scenario:
    """The points at one temperature, their Monte Carlo errors, and the curves behind them."""

    warming_c: float
    points: Points
    errors: Points
    profile: pd.DataFrame


class StockAdvice:
    """`curves` are the draws of recruitment, and `sticks` those that break at B_lim, for F_lim."""

    def __init__(
        self,
        stock: Stock,
        settings: AdviceSettings,
        effect: Effect | None = None,
        climate: Climate | None = None,
    ) -> None:
        self.stock, self.settings, self.effect = stock, settings, effect
        self.climate, self.f = climate or Climate(), np.array(settings.f_grid)
        scores = stream(settings.seed, "slope").standard_normal(settings.draws)
        slope = effect.slope + effect.error * scores if effect else 0 * scores
        rng = stream(settings.seed, "resamples")
        resamples = curve_draws.Resamples.of(stock.series, slope, self.climate.above_present_c, rng)
        if settings.bayes:
            self.curves = curve_draws.posterior_curves(resamples, settings.curves, rng)
        else:
            self.curves = curve_draws.best_curves(resamples, settings.curves)
        self._resamples = resamples
        self._set_b_lim()

    def with_b_lim(self, given_t: float) -> "StockAdvice":
        """The same stock and curves, as if its column b_lim_t held this value."""
        other = copy(self)
        other.stock = replace(self.stock, given_b_lim_t=given_t)
        other._set_b_lim()
        return other

    def _set_b_lim(self) -> None:
        self.b_lim = choose_b_lim(self.stock, self.settings)
        self.b_pa_t = self.b_lim.tonnes * np.exp(ndtri(0.95) * self.settings.ssb_error)
        self.sticks = curve_draws.broken_at(self._resamples, self.b_lim.tonnes)
        vars(self).pop("today", None)

    @cached_property
    def today(self) -> Scenario:
        return self._scenario(0.0, None)

    def at_constant_f(self) -> Outcome:
        """Today's run at each F with no rule. B_lim has no part in it."""
        return simulate(self.stock, self.curves, self._futures(self.curves, 0.0), self.f)

    def today_from(self, constant: Outcome) -> Scenario:
        """`today`, given the `at_constant_f` of these curves."""
        return self._scenario(0.0, None, constant)

    def warmed(self, warming_c: float) -> Scenario:
        return self._scenario(warming_c, self.today.points) if warming_c else self.today

    def along(self, warming_c: pd.Series) -> pd.DataFrame:
        """Year by year from the stock's last, fished at today's F_MSY. `warming_c` is by year."""
        years = np.arange(self.stock.last_year + 1, warming_c.index[-1] + 1)
        at_spawning = np.interp(years - self.stock.recruit_age, warming_c.index, warming_c)
        futures = self._futures(self.curves, at_spawning[:, None], len(years))
        table = pd.DataFrame({"year": years})
        for column, ssb_t in self._at_todays_f(futures, self.today.points, True).items():
            table[column] = (ssb_t[0] < self.b_lim.tonnes).mean(axis=0)
        return table

    def is_long_fished(self, today: Points) -> bool:
        recent_f = self.stock.history.f.iloc[-LONG_FISHED_YEARS:]
        return bool((recent_f <= today["f_max_landings"]).all())

    def _futures(
        self, curves: pd.DataFrame, warming_c: np.ndarray | float, years: int = YEARS
    ) -> Futures:
        settings, climate = self.settings, self.climate
        futures = draw_futures(
            self.stock, curves, settings.f_error, settings.f_phi, settings.seed, years
        )
        if not self.effect:
            return futures
        rng = stream(settings.seed, "temperature")
        weather = red_noise(rng, (years, len(curves)), climate.yearly_phi)
        return futures.warmed(curves.slope.to_numpy(), warming_c + climate.yearly_sd * weather)

    def _at_todays_f(self, futures: Futures, today: Points, from_now: bool = False) -> Runs:
        if not np.isfinite(today["f_msy"]):
            return {}
        triggers_t = [0.0, today["msy_b_trigger_t"]]
        ssb_t = simulate_ssb(self.stock, self.curves, futures, today["f_msy"], triggers_t, from_now)
        return {"risk_todays_f": ssb_t[:1], "risk_todays_f_with_rule": ssb_t[1:]}

    def _scenario(
        self, warming_c: float, today: Points | None, constant: Outcome | None = None
    ) -> Scenario:
        stock, f, b_lim_t = self.stock, self.f, self.b_lim.tonnes
        futures = self._futures(self.curves, warming_c)
        exact = self._futures(self.sticks, warming_c).without_f_error()
        constant = constant or simulate(stock, self.curves, futures, f)
        runs = {"constant": constant.ssb_t, "limit": simulate_ssb(stock, self.sticks, exact, f)}
        best = points.yield_points(f, points.median(constant.landings_t))
        if self.is_long_fished(today or best):
            steady = futures.without_f_error()
            runs["steady"] = simulate_ssb(stock, self.curves, steady, best["f_max_landings"])
        runs["rule"] = simulate_ssb(stock, self.curves, futures, f, self._trigger_t(runs))

        edges = np.linspace(0, len(self.curves), BATCHES + 1).astype(int)
        parts = [slice(None), *map(slice, edges[:-1], edges[1:])]
        found = [
            self._points({k: run[:, part] for k, run in runs.items()}, constant.of_draws(part))
            for part in parts
        ]
        for name, run in self._at_todays_f(futures, today or found[0]).items():
            for own, part in zip(found, parts, strict=True):
                own[name] = risk(run[:, part], b_lim_t).item()
        batches = pd.DataFrame(found[1:]).replace([-np.inf, np.inf], np.nan)
        profile = points.profile(f, constant, b_lim_t).assign(
            p_below_b_lim_with_rule=risk(runs["rule"], b_lim_t),
            p_below_b_lim_for_f_lim=risk(runs["limit"], b_lim_t),
        )
        return Scenario(warming_c, found[0], batches.sem(skipna=False).to_dict(), profile)

    def _trigger_t(self, runs: Runs) -> float:
        lowest_t = np.quantile(runs["steady"], PRECAUTIONARY_RISK) if "steady" in runs else 0
        return max(self.b_pa_t, float(lowest_t))

    def _points(self, runs: Runs, constant: Outcome) -> Points:
        f = self.f
        risks = {name: risk(run, self.b_lim.tonnes) for name, run in runs.items()}
        landings_t = points.median(constant.landings_t)
        best = points.yield_points(f, landings_t)
        f_p05 = points.f_at_risk(f, risks["rule"], PRECAUTIONARY_RISK)
        f_msy, lower, upper = (min(value, f_p05) for value in best.values())
        return {
            "msy_b_trigger_t": self._trigger_t(runs),
            "f_msy": f_msy,
            "f_msy_lower": lower,
            "f_msy_upper": upper,
            "f_p05": f_p05,
            "f_lim": points.f_at_risk(f, risks["limit"], LIMIT_RISK),
            "msy_t": float(CubicSpline(f, landings_t, extrapolate=False)(f_msy).clip(0)),
            "b_msy_t": float(
                PchipInterpolator(f, points.median(constant.ssb_t), extrapolate=False)(f_msy)
            ),
            **best,
            "f_risk_05": points.f_at_risk(f, risks["constant"], PRECAUTIONARY_RISK),
            "f_risk_50": points.f_at_risk(f, risks["constant"], LIMIT_RISK),
        }
