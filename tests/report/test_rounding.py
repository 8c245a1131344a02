"""No estimate is shown outside its own interval."""

import re

import numpy as np
import pytest
from helpers import ROOT

import gadid
from gadid.report.rounding import to_precision, with_interval


def as_numbers(texts):
    return [float(text.replace(",", "")) for text in texts]


def test_an_estimate_near_zero_gets_the_figures_that_keep_it_inside():
    assert with_interval(0.00031, 2e-5, 0.159) == "0.0003 (2e-05 to 0.159)"


@pytest.mark.parametrize("null", [0, 1])
def test_no_estimate_rounds_to_outside_its_interval_however_lopsided(null):
    rng = np.random.default_rng(1)
    # Each value lies at its own order of magnitude from the null, on either side.
    offsets = rng.choice([-1, 1], (3000, 3)) * 10.0 ** rng.uniform(-8, 11, (3000, 3))
    triples = np.sort(null + offsets)
    triples[::7, 1] = triples[::7, 0]
    triples[::11, 2] = np.inf
    for lower, estimate, upper in triples.tolist():
        middle, low, high = as_numbers(to_precision(estimate, lower, upper, null))
        assert low <= middle <= high, (estimate, lower, upper)


@pytest.mark.filterwarnings("ignore::gadid.GadidWarning")
def test_the_summary_of_a_fit_shows_each_estimate_within_its_interval():
    summary = str(gadid.fit(ROOT / "tests/cases/runs/zeros_last.csv").summary())
    found = re.findall(r"(\S+) \(([-\d]\S*) to ([-\di]\S*)\)", summary)
    assert len(found) >= 6
    for middle, low, high in map(as_numbers, found):
        assert low <= middle <= high
