"""ICES' sequence on noisy stocks: its choices, its errors, and its warnings."""

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, command, printed_table
from hypothesis import given, settings
from hypothesis import strategies as st
from stocks_at_age import advised, at_age

import gadid

STOCK = at_age("hockey_stick")
F_POINTS = ["f_msy", "f_msy_lower", "f_msy_upper", "f_p05", "f_lim", "f_01", "f_40"]
B_POINTS = ["b_lim_t", "b_pa_t", "msy_b_trigger_t", "msy_t", "b_msy_t"]


def today(table, **options):
    return advised(table, **options).reference_points.iloc[0]


@pytest.fixture(scope="module")
def plain():
    return today(STOCK)


@settings(max_examples=3)
@given(st.integers(0, 99), st.sampled_from([1e-3, 7.0, 1e3]))
def test_row_order_and_the_stock_s_size_change_no_f(plain, seed, scale):
    found = today(STOCK.assign(numbers=STOCK.numbers * scale).sample(frac=1, random_state=seed))
    np.testing.assert_allclose(
        found[F_POINTS].astype(float), plain[F_POINTS].astype(float), atol=2e-3
    )
    np.testing.assert_allclose(
        found[B_POINTS].astype(float) / scale, plain[B_POINTS].astype(float), rtol=5e-3
    )


def test_monte_carlo_errors_match_the_scatter_between_seeds():
    runs = pd.DataFrame([today(STOCK, seed=seed, curve="ricker") for seed in range(12)])
    for name in ("f_msy", "f_p05", "f_lim", "msy_t"):
        assert 0.5 < runs[f"{name}_mc_error"].mean() / runs[name].std() < 2, name


def test_b_lim_is_the_break_only_if_recruitment_is_seen_to_fall(plain):
    assert (plain.b_lim_basis, plain.b_lim_t) == ("break", pytest.approx(2e4, rel=0.3))
    advice = advised(at_age("constant"))
    pairs, candidates = advice.history.query("is_fitted"), advice.b_lim.set_index("candidate")
    good = pairs[pairs.recruits_thousands >= pairs.recruits_thousands.median()]
    assert candidates.index[candidates.chosen].tolist() == ["lowest_good"]
    assert candidates.ssb_t[["lowest_good", "lowest"]].tolist() == [
        good.ssb_t.min(),
        pairs.ssb_t.min(),
    ]
    assert today(at_age("constant"), b_lim="lowest").b_lim_t == pairs.ssb_t.min()


def test_f_msy_and_its_range_are_capped_at_f_p05():
    points = today(STOCK, b_lim=90_000)
    assert points.f_msy == points.f_msy_upper == points.f_p05 < points.f_max_landings
    assert points.f_risk_05 < points.f_p05


def test_b_trigger_rises_only_for_a_stock_long_fished_lightly(plain):
    assert plain.msy_b_trigger_t == plain.b_pa_t
    light = today(STOCK.assign(f=STOCK.f.mask(STOCK.year > 2014, STOCK.f / 10)))
    assert light.b_pa_t < light.msy_b_trigger_t < light.b_msy_t


def test_a_posterior_gives_much_the_same_as_resamples(plain):
    found = today(STOCK, bayes=True)
    np.testing.assert_allclose(
        found[F_POINTS].astype(float), plain[F_POINTS].astype(float), rtol=0.2
    )
    assert found.f_p05 != plain.f_p05


@pytest.mark.parametrize(
    ("options", "words", "empty"),
    [
        (
            {"f_grid": "0:0.2:0.05"},
            "highest at the edge of the F grid",
            ["f_lim", "f_p05", "f_msy_upper"],
        ),
        ({"f_grid": "1.6:2:0.1"}, "beyond the edge of the F grid", ["f_msy", "f_p05", "f_lim"]),
        ({"f_grid": "0:2:0.5"}, "too coarse", []),
        ({"b_lim": 1e6}, "no yield is sustainable.*above every SSB.*B_lim", []),
        ({"b_lim": 25_000, "ssb_error": 1, "f_grid": "0:4:0.1"}, "F_p05 is above F_lim", []),
        ({"b_lim": 10}, "below every SSB.*B_lim", []),
    ],
)
def test_a_doubtful_point_is_flagged_and_a_missing_one_is_empty(options, words, empty):
    points = advised(STOCK, **options).reference_points
    assert points.status.str.contains(words).all()
    assert points[empty].isna().all(axis=None)
    assert points.extrapolated.all() or "every SSB" not in words


def test_a_flat_yield_curve_is_flagged(plain):
    assert "flat" not in plain.status
    assert (
        "yield curve is flat"
        in today(
            at_age("constant").assign(landings_weight=1), curve="constant", f_grid="0:9:0.25"
        ).status
    )


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({"m": np.nan}, {}, r"M is missing in 2015 at age 4"),
        ({"f": np.nan}, {}, r"F is missing in 2015 at age 4"),
        ({"numbers": np.nan}, {}, r"numbers.* is missing in 2015 at age 4.*--years"),
        ({"catch_weight": np.nan}, {}, r"catch weight.* in 2015 at age 4.*--fill-weights"),
        ({}, {"fbar": "3-9"}, "its ages are 1-6"),
        ({}, {"years": "2015-"}, "it has 4 pairs"),
        ({}, {"f_grid": "0:1"}, "FROM:TO:STEP"),
        ({}, {"draws": 10}, "--draws is 10"),
        ({}, {"f_phi": float("nan")}, "--f-phi"),
        ({}, {"b_lim": "-5"}, "Give tonnes"),
        ({}, {"warming": 2}, "Warming needs an effect"),
        ({}, {"warming": "no_such_file.csv"}, "or a file of years"),
    ],
)
def test_what_cannot_be_used_is_named(change, options, message):
    table = STOCK.copy()
    for column, value in change.items():
        table.loc[(table.year == 2015) & (table.age == 4), column] = value
    with pytest.raises(gadid.GadidError, match=message):
        advised(table, **options)


def test_what_is_assumed_is_said(plain):
    table = STOCK.copy()
    table.loc[(table.year == 2015) & (table.age == 4), ["stock_weight", "catch_weight"]] = np.nan
    table.loc[(table.year == 2016) & (table.age == 5), "landings_weight"] = 0
    table.loc[(table.year == 1985) & (table.age == 2), "m"] = np.nan
    advice = advised(table, fill_weights=True)
    assert advice.reference_points.f_msy[0] == pytest.approx(plain.f_msy)
    for words in (
        "interpolated in 2015 at age 4",
        "mean in 2016 at age 5",
        "not needed, in 1985 at age 2",
    ):
        assert words in " ".join(advice.notices)
    assert "F is taken as the mean over ages" in " ".join(advised(STOCK, fbar=None).notices)


def test_one_faulty_stock_stops_no_other_and_a_b_lim_in_tonnes_is_for_one():
    both = pd.concat([STOCK.assign(stock="a", b_lim_t=9000), STOCK.assign(stock="b", f=0)])
    advice = advised(both)
    assert advice.reference_points[["stock", "b_lim_t"]].to_numpy().tolist() == [["a", 9000]]
    assert "Warning: b is left out: F is 0" in " ".join(advice.notices)
    with pytest.raises(gadid.GadidError, match="--stock a"):
        advised(both, b_lim=9000)


def test_the_command_the_function_and_the_manual_agree(tmp_path):
    example = ROOT / "docs/examples/stock_at_age.csv"
    flags = ["--fbar", "3-5", "--effect", "none"]
    advice = advised(example, effect="none", draws=1000, f_grid=None)
    printed, _ = printed_table("advise", example, *flags, "--plot", tmp_path / "page.png")
    numbers = [*F_POINTS, *B_POINTS]
    np.testing.assert_allclose(printed[numbers], advice.reference_points[numbers], rtol=1e-6)
    assert (tmp_path / "page.png").stat().st_size > 50_000
    manual = (ROOT / "docs/advice.md").read_text()
    for row in advice.benchmark.query("point != ''").itertuples():
        assert f"| {row.point} | {row.value} |" in manual
    assert (
        "F_MSY lower" in command("advise", example, *flags, "--draws=100", "--table=summary").stdout
    )
