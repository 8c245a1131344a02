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
from gadid.studies.eggs.solved_lengths import solved_lengths
from gadid.studies.eggs.windows import with_own_windows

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


@pytest.mark.parametrize("assumed", [{}, {"k": 0.2}, {"largest_egg_pes": 0.1}])
def test_the_solved_lengths_give_back_both_printed_constants(assumed):
    lengths = solved_lengths(**assumed)
    pes = assumed.get("largest_egg_pes", 0.25)
    found = conclusions(population.season_table(lengths, ASSUMED | {"largest_egg_pes": pes}))
    assert [found["constant_scale"], found["quality_scale"]] == pytest.approx(
        [0.59072, 0.94184], abs=5e-6
    )
    # The first again, straight from the paper's equations 1 and 4 and its Table 1.
    cm = lengths.length_cm
    fecundity = 1.66 * (0.000547 * cm**3.648) ** 2.739 * cm**-5.378
    mature = np.r_[0.25, 0.5, 0.75, [1] * 8]
    eggs_millions = 1e5 * np.average(mature * fecundity, weights=np.exp(-0.2 * lengths.age))
    assert 0.59072 * eggs_millions == pytest.approx(200_000, rel=1e-5)
    growth = np.diff(cm)
    assert growth[1:] / growth[:-1] == pytest.approx(np.exp(-assumed.get("k", 0.1)))


def test_assumptions_that_no_lengths_can_meet_are_refused():
    with pytest.raises(GadidError, match="No growth curve gives"):
        solved_lengths(largest_egg_pes=0.5)


@pytest.mark.parametrize(
    ("condition", "early", "middle", "late"),
    [("poor", 100, 105, 110), ("average", 90, 110, 130), ("good", 80, 110, 140)],
)
def test_the_windows_are_20_days_of_each_scenario_s_own_season(condition, early, middle, late):
    days = {"poor": range(100, 130), "average": range(90, 150), "good": range(80, 160)}
    season = pd.DataFrame(
        [(name, day) for name in days for day in days[name]], columns=["condition", "day"]
    ).assign(z=0.2, egg_survival="quality", potential_recruits=lambda rows: rows.day)
    table = population.production_table(with_own_windows(season)).query("condition == @condition")
    starts = {"early": early, "middle": middle, "late": late}
    expected = {window: sum(range(start, start + 20)) for window, start in starts.items()}
    expected["total"] = sum(days[condition])
    assert table.set_index("window").potential_recruits.to_dict() == expected


def test_fixed_windows_divide_the_total_as_released():
    season = population.season_table(LENGTHS, ASSUMED | {"window_days": 14.6})
    table = population.production_table(season).set_index([*population.SCENARIO, "window"])
    wide = table.potential_recruits.unstack()
    assert wide.shape == (36, 4)
    np.testing.assert_allclose(wide[population.WINDOWS].sum(axis=1), wide.total)
    # The released baseline, whose windows were thirds of a season of 44 days.
    assert wide.loc[0.2, "average", "constant"][population.WINDOWS].tolist() == pytest.approx(
        [29888.00328, 133835.026, 36276.97069]
    )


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
    fixed = population.season_table(LENGTHS, ASSUMED | {"window_days": 20})
    found, own = findings(fixed).set_index("key").estimate, conclusions(SEASON)
    assert found[list(own)].to_dict() == pytest.approx(own)
    assert own["early_gain_with_condition"] != conclusions(fixed)["early_gain_with_condition"]
    assert found["aged_7_up_percent"] == pytest.approx(100 * np.exp(-3), rel=1e-3)


def test_the_fall_in_mature_females_alone_is_what_the_scorecard_takes_for_no_effect():
    spawners = SEASON.query("condition == 'average'").groupby(["z", "age"]).spawners.first()
    fall = 100 * (1 - spawners[0.6].sum() / spawners[0.2].sum())
    claims = pd.read_csv(ROOT / "resources/published/claims.csv", index_col="key")
    assert claims.if_no_effect["fall_percent"] == round(fall)
