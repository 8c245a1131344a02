"""`gadid forecast`: it is what was tested, knows no more than it could, and says how it did."""

import re

import numpy as np
import pandas as pd
import pytest
from helpers import CASES, command, known_panel, one_stock, printed_table
from hypothesis import given, settings
from hypothesis import strategies as st

import gadid
from gadid.core.random_streams import red_noise
from gadid.core.taxa import family_of
from gadid.forecast import scores
from gadid.forecast.rolling import rolling_forecasts

pytestmark = pytest.mark.filterwarnings("ignore::gadid.GadidWarning")
STOCK = one_stock(years=30, phi=0.5, slope=0.4).assign(recruit_age=2)
LOGS = ["log_mean", "log_sd"]


def as_known(table, origin, age=2):
    """What an assessment would have held when that was its last year class."""
    known = table[table.year_class <= origin + age]
    return known.assign(
        recruits_thousands=known.recruits_thousands.where(known.year_class <= origin)
    )


@pytest.mark.parametrize("covariate", [None, ["x:lag1", "x:quadratic"]])
@pytest.mark.parametrize("origin", [1977, 1990])
def test_each_past_forecast_is_the_one_that_would_have_been_issued(origin, covariate):
    past = gadid.forecast_recruits(STOCK, ahead=5, covariate=covariate).hindcasts
    past = past[(past.kind == "headline") & (past.year_class - past.horizon == origin)]
    issued = gadid.forecast_recruits(as_known(STOCK, origin), ahead=5, covariate=covariate).forecast
    np.testing.assert_allclose(past[["year_class", "mean", "sd"]], issued[["year_class", *LOGS]])
    assert issued.ssb_known.tolist() == [True, True, False, False, False]


def test_no_model_sees_what_came_after_the_origin_and_each_sees_what_came_before(config):
    panel = known_panel(4, 20).assign(region="r", recruit_age=2)
    candidates = {"ar1": config["models"]["ar1"]}

    def from_1974(table):
        own = gadid.forecast_recruits(table, ahead=4).hindcasts
        pooled = rolling_forecasts(table[table.year_class <= 1978], candidates, [], 1974, [4])
        pooled = pooled.query("kind == 'candidate'")[["mean_at_origin", "sd_at_origin"]]
        return np.vstack([own.query("year_class == 1978 and horizon == 4")[["mean", "sd"]], pooled])

    changed, expected = panel.copy(), from_1974(panel)
    changed.loc[changed.year_class > 1974, "recruits_thousands"] *= 50
    changed.loc[changed.year_class > 1976, ["ssb_t", "temperature_c"]] *= 1.5
    np.testing.assert_allclose(from_1974(changed), expected)
    changed.loc[changed.year_class == 1976, "ssb_t"] *= 2
    assert not np.isclose(from_1974(changed)[:, 0], expected[:, 0])[[0, -1]].any()


@settings(max_examples=5)
@given(st.integers(0, 99), st.floats(1e-3, 1e3), st.floats(1e-3, 1e3), st.floats(1e-3, 1e3))
def test_units_and_row_order_change_nothing(seed, ssb, recruits, scale):
    table = as_known(STOCK, 1995)
    changed = table.assign(
        ssb_t=table.ssb_t * ssb,
        recruits_thousands=table.recruits_thousands * recruits,
        x=(table.x + 5) * scale,
    )
    found = gadid.forecast_recruits(
        changed.sample(frac=1, random_state=seed), covariate="x"
    ).forecast
    expected = gadid.forecast_recruits(table, covariate="x").forecast
    np.testing.assert_allclose(found[LOGS], expected[LOGS] + [np.log(recruits), 0], atol=1e-6)
    np.testing.assert_allclose(
        found.gain_over_mean_percent, expected.gain_over_mean_percent, atol=1e-4
    )


def test_a_covariate_that_starts_late_is_tested_only_once_its_scale_is_known():
    late = STOCK.assign(x=STOCK.x.where(STOCK.year_class >= 1982))
    past = gadid.forecast_recruits(late, ahead=1, covariate="x").hindcasts.query(
        "kind == 'headline'"
    )
    issued = gadid.forecast_recruits(as_known(late, 1987), ahead=1, covariate="x").forecast
    np.testing.assert_allclose(
        past[["year_class", "mean", "sd"]][:1], issued[["year_class", *LOGS]]
    )


@pytest.mark.parametrize(
    ("last_three", "words"),
    [
        ({"recruits_thousands": 5e4}, "1997-1999 are equal.*--years=-1996"),
        ({"recruits_thousands": 0}, "recruits of 1997-1999 are zero or have no SSB"),
        ({"ssb_t": np.nan}, "recruits of 1997-1999 are zero or have no SSB"),
        ({"ssb_t": 0, "recruits_thousands": np.nan}, "SSB of 1997-1999 is zero"),
    ],
)
def test_last_years_that_would_mislead_get_a_warning(last_three, words):
    table = pd.concat([STOCK[:-3], STOCK[-3:].assign(**last_three)])
    assert re.search(f"Warning: .*{words}", " ".join(gadid.forecast_recruits(table).notices))
    assert "Warning" not in " ".join(gadid.forecast_recruits(STOCK).notices)


def test_one_stock_s_interval_holds_the_true_gain_about_as_often_as_it_says():
    rng = np.random.default_rng(0)
    rows = pd.MultiIndex.from_product(
        [[f"s{i}" for i in range(200)], range(1990, 2012)], names=["stock", "year_class"]
    )
    noise = np.concatenate([red_noise(rng, 22, 0.6) for _ in range(200)])
    table = rows.to_frame(index=False).assign(
        ssb_t=rng.lognormal(9, 0.3, len(rows)), recruits_thousands=1e4 * np.exp(noise / 2)
    )
    result = gadid.forecast_recruits(table, ahead=1)
    past, record = result.hindcasts, result.forecast
    error = (
        past.assign(crps=scores.crps(past.observed - past["mean"], past.sd))
        .groupby("model")
        .crps.mean()
    )
    truth = 100 * (1 - error["state space"] / error["long-term mean"])
    held = (record.gain_over_mean_percent_lower < truth) & (
        truth < record.gain_over_mean_percent_upper
    )
    assert 0.9 < held.mean() < 0.99


def test_a_true_covariate_helps():
    table = one_stock("constant", 40, sigma=0.2, slope=0.6).assign(recruit_age=1)
    without, with_it = (gadid.forecast_recruits(table, ahead=1, covariate=x) for x in (None, "x"))
    assert (
        with_it.forecast.gain_over_mean_percent_lower[0]
        > without.forecast.gain_over_mean_percent[0]
    )


def test_03a_later_ssb_is_used_and_a_fall_beyond_the_data_is_flagged():
    table = pd.read_csv(CASES / "03_known_later_ssb.csv").query("stock == 'Bank 4/5 north'")
    found, _ = printed_table(
        "forecast", CASES / "03_known_later_ssb.csv", "--stock", "Bank 4/5 north"
    )
    assert found[["year_class", "ssb_t"]].to_numpy().tolist() == [
        [y, 4000] for y in (2018, 2019, 2020)
    ]
    assert found.ssb_known.all() and found.extrapolated.all()
    steady = gadid.forecast_recruits(table.replace({"SSB (t)": {4000: 25_000}})).forecast
    assert (found.median_thousands < 0.7 * steady.median_thousands).all()
    assert not steady.extrapolated.any()


def test_the_columns_are_one_lognormal_in_thousands_whatever_the_file_counts():
    found = gadid.forecast_recruits(CASES / "04_spawners_in_fish_stated.csv").forecast
    recruits = gadid.read(CASES / "04_spawners_in_fish_stated.csv").recruits_thousands / 1000
    assert found.median_thousands.between(recruits.min(), recruits.max()).all()
    np.testing.assert_allclose(found.mean_thousands, np.exp(found.log_mean + found.log_sd**2 / 2))
    np.testing.assert_allclose(
        found.upper90_thousands, np.exp(found.log_mean + 1.645 * found.log_sd), rtol=1e-3
    )


def test_the_track_record_is_the_stock_s_own_scores_and_a_short_one_gives_no_gain(tmp_path):
    both = pd.concat(
        [
            STOCK.assign(stock="long"),
            STOCK[:14].assign(stock="short"),
            STOCK[:6].assign(stock="new"),
        ]
    )
    result = gadid.forecast_recruits(both, ahead=1)
    record, crps = (
        result.forecast.set_index("stock"),
        result.skill.set_index(["stock", "model"]).crps["long"],
    )
    assert record.past_forecasts.to_dict() == {"long": 22, "new": 0, "short": 6}
    assert record.gain_over_last_five_percent["long"] == pytest.approx(
        100 * (1 - crps["state space"] / crps["last five"])
    )
    assert record.gain_over_last_five_percent[["new", "short"]].isna().all()
    text = " ".join(result.summary().split())
    assert "too short to test" in text and "too few to judge it by" in text
    result.plot(file=tmp_path / "all.png")
    assert len(gadid.forecast_recruits(STOCK[:6]).plot().axes) == 1


def test_species_that_differ_widen_the_interval_only_if_they_are_resampled():
    years = pd.DataFrame({"year_class": range(20)}).merge(
        pd.DataFrame({"taxon": range(10)}), "cross"
    )
    rows = years.assign(species="all", horizon=1, observed=0.0, sd=1.0)
    both = [
        rows.assign(model=kind, kind=kind, mean=mean)
        for kind, mean in (("baseline", 1), ("headline", rows.taxon / 5))
    ]
    by_year, by_both = (
        scores.gain_table(both, 0, sampled=column).iloc[0] for column in (None, "taxon")
    )
    assert by_year.gain_percent_upper - by_year.gain_percent_lower == pytest.approx(0, abs=1e-9)
    assert (
        by_both.gain_percent_lower + 10
        < by_both.gain_percent
        == pytest.approx(by_year.gain_percent)
    )


@pytest.mark.parametrize(
    ("name", "family"),
    [
        ("Atlantic cod", "Gadidae"),
        ("gadus_morhua", "Gadidae"),
        ("Horse mackerel", "Carangidae"),
        ("lemon sole", "Pleuronectidae"),
        ("black cod", ""),
        ("lingcod", ""),
    ],
)
def test_a_species_name_gives_its_family(name, family):
    assert family_of(name) == family


def test_priors_follow_the_species_or_the_flag_and_are_named():
    short = STOCK[:6]
    plaice = gadid.forecast_recruits(short.assign(species="Plaice"))
    assert "Pleuronectidae stocks" in " ".join(plaice.notices)
    told, plain = (
        gadid.forecast_recruits(short, taxon=x).forecast for x in ("pleuronectidae", None)
    )
    np.testing.assert_allclose(plaice.forecast[LOGS], told[LOGS])
    assert not np.allclose(told[LOGS], plain[LOGS])
    assert (
        "priors on sigma"
        in command("fit", CASES / "22_space_after_comma.csv", "--bayes", "--curve=ricker").stderr
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ahead": 0}, "--ahead is 0"),
        ({"taxon": "Gadoidae"}, "Give `all`.*Gadidae"),
        ({"covariate": "x:lag-3"}, "not yet known"),
        ({"years": "1970-1972"}, "nothing to forecast"),
    ],
)
def test_what_cannot_be_done_is_named(options, message):
    with pytest.raises(gadid.GadidError, match=message):
        gadid.forecast_recruits(STOCK, **options)
