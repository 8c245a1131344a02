"""An age-structured stock fished at each of many values of F, for each of many draws.

The method is that of ICES' EqSim. Every F meets the same random years, so results are smooth in F.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gadid.advice.population import REAL, Population
from gadid.advice.stock import Stock
from gadid.core import random_streams
from gadid.core.errors import GadidError
from gadid.core.random_streams import stream
from gadid.models.curves import FORMS

YEARS, KEPT_YEARS = 200, 50
# Recruitment's residuals are held within this many SDs.
TRIM_SDS = 3
# Draws are run in blocks of about this many numbers, which stay in the processor's cache.
BLOCK_CELLS = 150_000


@dataclass(frozen=True)
class Futures:
    """What chance holds, by year and draw: factors on recruits and on F, and whose biology and
    selection the year takes.
    """

    log_recruit_factor: np.ndarray
    f_factor: np.ndarray
    biology_year: np.ndarray
    fishery_year: np.ndarray

    def warmed(self, slope: np.ndarray, warming_c: np.ndarray | float) -> "Futures":
        """`warming_c` is that of the year in which each year's recruits were spawned."""
        return replace(self, log_recruit_factor=self.log_recruit_factor + slope * warming_c)

    def of_draws(self, draws: np.ndarray) -> "Futures":
        return Futures(*(values.take(draws, axis=1) for values in vars(self).values()))

    def without_f_error(self) -> "Futures":
        return replace(self, f_factor=np.ones_like(self.f_factor))


class Outcome(NamedTuple):
    """Tonnes, by F, draw and kept year."""

    ssb_t: np.ndarray
    catch_t: np.ndarray
    landings_t: np.ndarray

    def of_draws(self, draws: slice) -> "Outcome":
        return Outcome(*(values[:, draws] for values in self))

    def risk(self, b_lim_t: float) -> np.ndarray:
        """By F, the share of years in which SSB is below B_lim."""
        return risk(self.ssb_t, b_lim_t)


def risk(ssb_t: np.ndarray, b_lim_t: float) -> np.ndarray:
    """For each run along the first axis, the share of SSB that is below B_lim."""
    return np.array([np.count_nonzero(run) / run.size for run in ssb_t < b_lim_t])


def draw_futures(
    stock: Stock, curves: pd.DataFrame, f_error: float, f_phi: float, seed: int, years: int = YEARS
) -> Futures:
    """`f_error` is the SD of the innovations of the error in log F."""
    shape = years, len(curves)
    residuals = random_streams.red_noise(stream(seed, "recruits"), shape, curves.phi).clip(
        -TRIM_SDS, TRIM_SDS
    )
    log_f_error = (
        random_streams.red_noise(stream(seed, "F error"), shape, f_phi)
        * f_error
        / np.sqrt(1 - f_phi**2)
    )
    return Futures(
        log_recruit_factor=residuals * curves.sigma.to_numpy(),
        f_factor=np.exp(log_f_error),
        biology_year=stream(seed, "biology").integers(len(stock.biology.m), size=shape),
        fishery_year=stream(seed, "fishery").integers(len(stock.fishery.selection), size=shape),
    )


def simulate(
    stock: Stock,
    curves: pd.DataFrame,
    futures: Futures,
    f: ArrayLike,
    trigger_t: float = 0.0,
    from_now: bool = False,
) -> Outcome:
    """Below `trigger_t`, F is cut in proportion to SSB.

    The long run starts from the stock at its largest, since a depleted one can take longer than
    the whole run to recover. A run `from_now` starts from its last year, and keeps every year.
    """
    return Outcome(*_run(stock, curves, futures, f, trigger_t, from_now, with_catch=True))


def simulate_ssb(
    stock: Stock,
    curves: pd.DataFrame,
    futures: Futures,
    f: ArrayLike,
    trigger_t: ArrayLike = 0.0,
    from_now: bool = False,
) -> np.ndarray:
    """The `ssb_t` of `simulate` alone, which is quicker. Each run may have its own trigger."""
    return _run(stock, curves, futures, f, trigger_t, from_now, with_catch=False)[0]


def _run(
    stock: Stock,
    curves: pd.DataFrame,
    futures: Futures,
    f: ArrayLike,
    trigger_t: ArrayLike,
    from_now: bool,
    with_catch: bool,
) -> np.ndarray:
    """By quantity, run, draw and kept year."""
    start = stock.now if from_now else stock.at_largest
    kept_years = len(futures.f_factor) if from_now else KEPT_YEARS
    rule = _Rule(
        *(np.array(values, REAL, ndmin=1)[:, None] for values in np.broadcast_arrays(f, trigger_t))
    )
    runs, quantities = len(rule.f), len(Outcome._fields) if with_catch else 1
    results = np.empty((quantities, runs, len(curves), kept_years), REAL)
    blocks = min(runs * len(start.numbers) * len(curves) // BLOCK_CELLS + 1, len(curves))
    for draws in np.array_split(np.argsort(curves.curve.to_numpy(), kind="stable"), blocks):
        fish = Population(stock, start, runs, len(draws))
        # Some curves overflow harmlessly on the way to no recruits, so the results are judged.
        with np.errstate(all="ignore"):
            own = curves.iloc[draws], futures.of_draws(draws)
            kept = _project(fish, *own, rule, kept_years, with_catch)
        if not np.isfinite(kept).all():
            raise GadidError(
                f"{stock.name}: the simulated stock grows too large to compute. Give a smaller "
                "--effect or less --warming, and check the units of its numbers and weights. "
                "A curve that never levels off cannot be simulated."
            )
        results[:, :, draws] = np.moveaxis(kept, 0, -1)
    return results


class _Rule(NamedTuple):
    """By run: a target F, which is cut in proportion to SSB below a trigger that is not 0."""

    f: np.ndarray
    trigger_t: np.ndarray

    def intended_f(self, fish: Population) -> np.ndarray:
        if not self.trigger_t.any():
            return self.f
        return self.f * np.fmin(fish.ssb_t(self.f) / self.trigger_t, 1)


class _Curves:
    """A table of draws, sorted by curve, as arrays."""

    def __init__(self, curves: pd.DataFrame) -> None:
        b, c = (curves[name].fillna(1).to_numpy(REAL) for name in "bc")
        self._kinds = [
            (FORMS[str(name)], slice(draws[0], draws[-1] + 1), b[draws], c[draws])
            for name, draws in curves.groupby("curve").indices.items()
        ]

    def recruits(self, log_a: np.ndarray, ssb_t: np.ndarray) -> np.ndarray:
        shapes = [form.log_shape(ssb_t[:, own], b, c) for form, own, b, c in self._kinds]
        return np.exp(log_a + np.concatenate(shapes, axis=1))


def _project(
    fish: Population,
    curves: pd.DataFrame,
    futures: Futures,
    rule: _Rule,
    kept_years: int,
    with_catch: bool,
) -> np.ndarray:
    """By kept year, quantity, run and draw."""
    recruits, f_factor = _Curves(curves).recruits, futures.f_factor.astype(REAL)
    log_a = (np.log(curves.a.to_numpy()) + futures.log_recruit_factor).astype(REAL)
    years, kept = len(log_a), []
    for year in range(years):
        recruitment = partial(recruits, log_a[year])
        fish.begin_year(futures.biology_year[year], futures.fishery_year[year], recruitment)
        f = rule.intended_f(fish) * f_factor[year]
        ssb_t = fish.spawn(f)
        if year >= years - kept_years:
            kept.append([ssb_t, *fish.catch_t(f)] if with_catch else [ssb_t])
        fish.end_year(f)
    return np.array(kept)
