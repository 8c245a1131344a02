import time

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT
from hypothesis import given
from hypothesis import strategies as st

from gadid.core.errors import GadidError
from gadid.studies.eggs import population
from gadid.studies.eggs.conclusions import conclusions, findings
from gadid.studies.eggs.female import Assumptions, batches, expected_weight_g, traits
from gadid.studies.eggs.history import predictor_table

ASSUMED = {"largest_egg_pes": 0.25, "exponent_per_c": -0.05, "temperature_change_c": 0}
ASSUMED |= {"window_days": None}
LENGTHS = population.growth_curve(150, 0.1, -1.1)
SEASON = population.season_table(LENGTHS, ASSUMED)
PRODUCTION = population.production_table(SEASON).set_index([*population.SCENARIO, "window"])


@given(st.lists(st.floats(30, 150), min_size=1, max_size=5), st.floats(0.8, 1.2))
def test_batches_sum_to_fecundity(lengths, condition):
    female = (
        np.array(lengths),
        condition * expected_weight_g(np.array(lengths)),
        Assumptions(**ASSUMED),
    )
    own, whole = batches(*female), traits(*female)
    np.testing.assert_allclose(
        np.bincount(own["female"], own["eggs_millions"]), whole["fecundity_millions"]
    )
    np.testing.assert_array_equal(np.bincount(own["female"]), whole["batches"])


def test_windows_sum_to_the_total():
    wide = PRODUCTION.potential_recruits.unstack()
    assert wide.shape == (36, 4)
    np.testing.assert_allclose(wide[population.WINDOWS].sum(axis=1), wide.total)


@pytest.mark.parametrize("rule", ["constant", "quality"])
def test_population_1_replaces_itself(rule):
    assert PRODUCTION.potential_recruits[0.2, "average", rule, "total"] == pytest.approx(200_000)


def test_at_z_1_five_percent_are_aged_7_or_more():
    assert population.females_at_age(1.0)[3:].sum() == pytest.approx(5000, rel=0.01)


def test_the_fall_under_constant_survival_follows_from_fecundity_alone():
    fecundity = LENGTHS.length_cm ** (3.648 * 2.739 - 5.378) * np.r_[0.25, 0.5, 0.75, [1] * 8]
    low, high = (np.average(fecundity, weights=np.exp(-z * LENGTHS.age)) for z in (0.2, 0.6))
    assert conclusions(SEASON)["fall_percent_constant"] == pytest.approx(100 * (1 - high / low))


def test_warmth_draws_start_dates_together():
    spans = population.female_table(LENGTHS, ASSUMED).filter(like="start_day").agg(np.ptp)
    assert spans.start_day_warmer < spans.start_day < spans.start_day_cooler


def test_the_scenarios_run_in_under_a_second():
    started = time.process_time()
    population.production_table(population.season_table(LENGTHS, ASSUMED))
    assert time.process_time() - started < 1


@pytest.mark.parametrize("lengths", [LENGTHS[1:], LENGTHS.assign(length_cm=600)])
def test_missing_or_implausible_lengths_are_refused(lengths):
    with pytest.raises(GadidError, match="at age 4"):
        population.season_table(lengths, ASSUMED)


def test_the_true_predictor_of_recruits_wins():
    rng = np.random.default_rng(0)
    ssb, quality, noise = rng.lognormal(0, [[0.5], [0.5], [0.2]], (3, 60))
    viable = ssb * quality
    yearly = pd.DataFrame({"lengths": "any", "ssb_t": ssb, "eggs": 5 * ssb, "viable_eggs": viable})
    recruits = viable * np.exp(-0.2 * viable) * noise
    gains = predictor_table(yearly.assign(recruits_thousands=recruits), 0).set_index("predictor")
    assert gains.gain_lower["viable_eggs"] > 10
    assert gains.gain["eggs"] == pytest.approx(0, abs=1e-8)


def test_the_findings_use_the_paper_s_windows_whatever_is_configured():
    twenty = conclusions(population.season_table(LENGTHS, ASSUMED | {"window_days": 20}))
    found = findings(SEASON).set_index("key").estimate
    assert found[list(twenty)].to_dict() == pytest.approx(twenty)
    assert twenty["early_gain_with_condition"] != conclusions(SEASON)["early_gain_with_condition"]
    assert found["aged_7_up_percent"] == pytest.approx(100 * np.exp(-3), rel=1e-3)


def test_the_fall_in_mature_females_alone_is_what_the_scorecard_takes_for_no_effect():
    spawners = SEASON.query("condition == 'average'").groupby(["z", "age"]).spawners.first()
    fall = 100 * (1 - spawners[0.6].sum() / spawners[0.2].sum())
    claims = pd.read_csv(ROOT / "resources/published/claims.csv", index_col="key")
    assert claims.if_no_effect["fall_percent"] == round(fall)
