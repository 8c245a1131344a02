"""An age-structured stock fished at each of many values of F, for each of many draws.

The method is that of ICES' EqSim. Every F meets the same random years, so results are smooth in F.
"""

from collections import deque
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gadid.advice.stock import Start, Stock, grown_older
from gadid.core import random_streams
from gadid.core.random_streams import stream
from gadid.models.curves import FORMS

YEARS, KEPT_YEARS = 200, 50
# Recruitment's residuals are held within this many SDs.
TRIM_SDS = 3
# Single precision is ample here, and its exponential is several times faster.
REAL = np.float32
# Draws are run in blocks of this many numbers, which stay in the processor's cache.
BLOCK_CELLS = 60_000
# A collapsed stock keeps this many thousands, because arithmetic near zero is slow.
FEWEST = 1e-15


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
        return (self.ssb_t < b_lim_t).mean(axis=(1, 2))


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
    start = stock.now if from_now else stock.at_largest
    kept_years = len(futures.f_factor) if from_now else KEPT_YEARS
    targets = np.array(f, REAL, ndmin=1)[:, None]
    results = np.empty((len(Outcome._fields), len(targets), len(curves), kept_years), REAL)
    block = BLOCK_CELLS // (len(targets) * len(start.numbers)) + 1
    for positions in curves.groupby("curve").indices.values():
        for draws in np.array_split(positions, len(positions) // block + 1):
            own = Futures(*(values[:, draws] for values in vars(futures).values()))
            with np.errstate(over="ignore", divide="ignore"):
                kept = _project(
                    stock, start, curves.iloc[draws], own, targets, trigger_t, kept_years
                )
            results[:, :, draws] = kept
    return Outcome(*results)


def _project(
    stock: Stock,
    start: Start,
    curves: pd.DataFrame,
    futures: Futures,
    targets: np.ndarray,
    trigger_t: float,
    kept_years: int,
) -> np.ndarray:
    """Draws of one kind of curve. Numbers are by age, F and draw, and the rest broadcasts."""
    log_shape = FORMS[curves.curve.iloc[0]].log_shape
    b, c = (curves[name].fillna(1).to_numpy(REAL) for name in "bc")
    log_a = (np.log(curves.a.to_numpy()) + futures.log_recruit_factor).astype(REAL)
    f_factor, years = futures.f_factor.astype(REAL), len(log_a)
    biologies, fisheries = (
        np.array([table.T[:, None] for table in vars(part).values()], REAL)
        for part in (stock.biology, stock.fishery)
    )
    is_fished_before_spawning = stock.biology.f_before_spawning.any()
    numbers = np.tile(start.numbers[:, None, None], (1, len(targets), len(curves))).astype(REAL)
    parents_t = deque(start.parents_t.astype(REAL))
    kept = []

    for year in range(years):
        m, spawner_kg, early, catch_kg, landings_kg = biologies.take(futures.biology_year[year], -1)
        selection, landed_share = fisheries.take(futures.fishery_year[year], -1)
        early_selection = selection * early if is_fished_before_spawning else None
        if stock.recruit_age:
            numbers[0] = np.exp(log_a[year] + log_shape(parents_t.popleft(), b, c))
        f = targets * f_factor[year]
        if trigger_t:
            f *= np.minimum(
                _ssb(numbers, spawner_kg, targets, early_selection) / REAL(trigger_t), 1
            )
        ssb_t = _ssb(numbers, spawner_kg, f, early_selection)
        if stock.recruit_age:
            parents_t.append(ssb_t)
        else:
            numbers[0] = np.exp(log_a[year] + log_shape(ssb_t, b, c))

        fishing = f * selection
        total = fishing + np.maximum(m, FEWEST)
        survivors = numbers * np.exp(-total)
        if year >= years - kept_years:
            caught = (numbers - survivors) * fishing / total
            kept.append(
                [ssb_t, _weigh(caught, catch_kg), _weigh(caught, landings_kg * landed_share)]
            )
        numbers = grown_older(np.maximum(survivors, FEWEST), stock.plus_group)
    return np.moveaxis(np.array(kept), 0, -1)


def _ssb(
    numbers: np.ndarray, spawner_kg: np.ndarray, f: np.ndarray, early_selection: np.ndarray | None
) -> np.ndarray:
    """`early_selection` is the part of selection that acts before spawning, if any does."""
    spawners = numbers if early_selection is None else numbers * np.exp(-f * early_selection)
    return _weigh(spawners, spawner_kg)


def _weigh(thousands: np.ndarray, kg: np.ndarray) -> np.ndarray:
    return np.einsum("afd,ad->fd", thousands, kg[:, 0])
