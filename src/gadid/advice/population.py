"""The engine: a stock at age, stepped through the years under many ways of fishing at once.

Each year is `begin_year`, then `spawn`, then `end_year`. Between them, `ssb_t` and `catch_t` say
what any F would give and change nothing, so a rule for setting F can ask them as often as it needs.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from gadid.advice.stock import Start, Stock

# Single precision is ample here, and its exponential is several times faster.
REAL = np.float32
# A collapsed stock keeps this many thousands, because arithmetic near zero is slow.
FEWEST = 1e-15
# From the parents' SSB to thousands of recruits, both by run and draw.
Recruitment = Callable[[np.ndarray], np.ndarray]


class Population:
    """`numbers` are thousands by age, run and draw. F and tonnes are by run and draw.

    A run is one way of fishing, such as one F of a grid. All runs of a draw meet the same years.
    """

    def __init__(self, stock: Stock, start: Start, runs: int, draws: int) -> None:
        self._stock = stock
        self.numbers = np.tile(start.numbers.astype(REAL)[:, None, None], (1, runs, draws))
        self._parents_t = deque(np.full((runs, draws), ssb_t, REAL) for ssb_t in start.parents_t)
        self._tables = {
            name: np.ascontiguousarray(table.T[:, None], REAL)
            for name, table in (vars(stock.biology) | vars(stock.fishery)).items()
        }
        self._tables["m"] = np.maximum(self._tables["m"], FEWEST)
        self._is_fished_before_spawning = stock.biology.f_before_spawning.any()
        # Nearly all of the time goes on arrays of this size, so they are made once. NumPy's maximum
        # is several times faster against an array than against a number.
        self._scratch = np.empty_like(self.numbers)
        self._fewest = np.full((runs, draws), FEWEST, REAL)

    def begin_year(
        self, biology_year: np.ndarray, fishery_year: np.ndarray, recruitment: Recruitment
    ) -> None:
        """Each draw takes the biology and the fishery of one of the stock's recent years."""
        self._biology_year, self._fishery_year = biology_year, fishery_year
        self._recruitment = recruitment
        self._m, self._spawner_kg = self._biology("m"), self._biology("spawner_kg")
        self._selection = self._fishery("selection")
        if self._stock.recruit_age:
            self.numbers[0] = recruitment(self._parents_t.popleft())
        if self._is_fished_before_spawning:
            self._early_selection = self._selection * self._biology("f_before_spawning")
        else:
            self._ssb_at_any_f_t = _weigh(self.numbers, self._spawner_kg)

    def ssb_t(self, f: np.ndarray) -> np.ndarray:
        """At spawning time."""
        if not self._is_fished_before_spawning:
            return self._ssb_at_any_f_t
        spawners = np.multiply(-f, self._early_selection, out=self._scratch)
        np.exp(spawners, out=spawners)
        spawners *= self.numbers
        return _weigh(spawners, self._spawner_kg)

    def spawn(self, f: np.ndarray) -> np.ndarray:
        """Settle the year's SSB, and return it. Recruits of age 0 join at once."""
        ssb_t = self.ssb_t(f)
        if self._stock.recruit_age:
            self._parents_t.append(ssb_t)
        else:
            self.numbers[0] = self._recruitment(ssb_t)
        return ssb_t

    def catch_t(self, f: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The catch by Baranov's equation, and the part of it that is landed."""
        caught = np.subtract(self.numbers, self._survivors(f), out=self._scratch)
        rate = f * self._selection
        caught *= rate
        rate += self._m
        caught /= rate
        landed_kg = self._biology("landings_kg") * self._fishery("landed_share")
        return _weigh(caught, self._biology("catch_kg")), _weigh(caught, landed_kg)

    def end_year(self, f: np.ndarray) -> None:
        """The survivors grow a year older, and leave the youngest age empty."""
        survivors = self._survivors(f)
        self.numbers[0] = 0
        np.maximum(survivors[:-1], self._fewest, out=self.numbers[1:])
        if self._stock.plus_group:
            self.numbers[-1] += np.maximum(survivors[-1], self._fewest)

    def _survivors(self, f: np.ndarray) -> np.ndarray:
        """N·exp(−F·selection − M), which holds until the scratch array is next used."""
        survivors = np.multiply(-f, self._selection, out=self._scratch)
        survivors -= self._m
        np.exp(survivors, out=survivors)
        survivors *= self.numbers
        return survivors

    def _biology(self, name: str) -> np.ndarray:
        return self._tables[name].take(self._biology_year, axis=-1)

    def _fishery(self, name: str) -> np.ndarray:
        return self._tables[name].take(self._fishery_year, axis=-1)


def _weigh(thousands: np.ndarray, kg: np.ndarray) -> np.ndarray:
    return np.einsum("ard,ad->rd", thousands, kg[:, 0])
