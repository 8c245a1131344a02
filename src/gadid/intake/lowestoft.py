"""The Lowestoft format of age-structured assessments. Negative values and NA are missing."""

import math
from pathlib import Path

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.text import read_text

NO_AGE = -1
MOST_YEARS_OR_AGES = 500


def read_at_age(path: Path) -> pd.DataFrame:
    """A table by `year` and `age`. A file with one number a year has the age NO_AGE."""
    lines = _Lines(path)
    lines.words("the codes")  # they say what the file holds, but not reliably
    years, ages = lines.span("years"), lines.span("ages")
    (layout,) = lines.numbers(1, "the data format identifier")
    shapes = {1: (len(years), len(ages)), 2: (1, len(ages)), 3: (1, 1), 5: (len(years), 1)}
    if layout not in shapes:
        raise lines.error(f"the data format identifier is {layout:g}. Use 1, 2, 3 or 5")
    height, width = shapes[int(layout)]
    values = [lines.numbers(width, f"the row for {year}") for year in years[:height]]
    if lines.remaining:
        lines.words("")
        raise lines.error("there are more rows than the header promises. Check its years")
    return _long(years, [NO_AGE] if layout == 5 else list(ages), np.array(values))


def read_surveys(path: Path) -> pd.DataFrame:
    """Every fleet's index, which is value over effort, with the part of the year that it spans."""
    lines = _Lines(path)
    (code,) = lines.numbers(1, "100 + the number of fleets")
    fleets: list[pd.DataFrame] = []
    while lines.remaining or not fleets:
        name = " ".join(lines.words("a fleet's name"))
        years = lines.span(f"years of {name}")
        start, end = lines.numbers(4, f"two codes and the timing of {name}")[2:]
        if not 0 <= start <= end <= 1:
            raise lines.error("the start and end must be fractions of a year, in order")
        ages = lines.span(f"ages of {name}")
        rows = np.array([lines.numbers(1 + len(ages), f"{name} in {year}") for year in years])
        effort = np.where(rows[:, :1] > 0, rows[:, :1], np.nan)
        table = _long(years, list(ages), rows[:, 1:] / effort)
        fleets.append(table.assign(fleet=name, start=start, end=end))
    # Some files hold an arbitrary number here, so only a plausible count is checked.
    if 100 < code < 200 and code - 100 != len(fleets):
        raise lines.error(f"the header promises {code - 100:g} fleets, and there are {len(fleets)}")
    return pd.concat(fleets, ignore_index=True)


def _long(years: range, ages: list[int], values: np.ndarray) -> pd.DataFrame:
    values = np.broadcast_to(np.where(values < 0, np.nan, values), (len(years), len(ages)))
    index = pd.MultiIndex.from_product([years, ages], names=["year", "age"])
    return pd.DataFrame({"value": values.ravel()}, index).reset_index()


class _Lines:
    """The lines after the title, without comments and blanks."""

    def __init__(self, path: Path) -> None:
        self.path, self.number = path, 1
        lines = enumerate(read_text(path).splitlines()[1:], start=2)
        split = ((number, line.partition("#")[0].split()) for number, line in lines)
        self.remaining = [line for line in split if line[1]][::-1]

    def error(self, problem: str) -> GadidError:
        return GadidError(f"{self.path}: line {self.number}: {problem}.")

    def words(self, expected: str) -> list[str]:
        if not self.remaining:
            raise self.error(f"the file ends before {expected}. Check that it is whole")
        self.number, words = self.remaining.pop()
        return words

    def numbers(self, count: int, expected: str) -> list[float]:
        """The first `count` values of the next line. Any further ones are dropped."""
        words = self.words(expected)[:count]
        try:
            values = [math.nan if word.upper() == "NA" else float(word) for word in words]
        except ValueError:
            raise self.error(f"expected {expected} as numbers, not '{' '.join(words)}'") from None
        if len(values) < count or any(map(math.isinf, values)):
            raise self.error(f"{expected} needs {count} finite values. Write NA for a missing one")
        return values

    def span(self, what: str) -> range:
        first, last = self.numbers(2, f"the first and last {what}")
        if not (first % 1 == 0 == last % 1 and 0 <= last - first < MOST_YEARS_OR_AGES):
            raise self.error(f"give the first and last {what} as whole numbers, in order")
        return range(int(first), int(last) + 1)
