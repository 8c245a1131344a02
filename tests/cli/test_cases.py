"""Each kind of table in tests/cases, through the commands that start no workflow."""

import re
import shlex
from contextlib import chdir

import numpy as np
import pandas as pd
import pytest
from helpers import CASES, ROOT, command, printed_table

from gadid import GadidError

PLAIN = pd.DataFrame(
    {
        "year_class": range(2001, 2009),
        "ssb_t": [12000, 18000, 25000, 31000, 42000, 55000, 36000, 21000],
        "recruits_thousands": [30100, 47500, 41800, 58200, 44600, 43900, 52700, 39400],
    }
)
A, B = 3.744439, 2.784706e-5


def check(name, *flags):
    return printed_table("check", CASES / name, *flags)


def ricker(name, *flags):
    return printed_table("fit", CASES / name, "--curve", "ricker", *flags)[0].set_index("stock")


@pytest.mark.parametrize(
    ("name", "notice"),
    [
        ("07_equation_with_spr.csv", "; spr."),
        ("10_icessag_summary.csv", "'recruitment' states no unit, and is read as thousands"),
        (
            "10_icessag_summary_no_key.csv",
            "abc.27.2 is left out: its stock size is 'Biomass index'",
        ),
        ("10_icessag_summary_unit_in_header.csv", "in thousands, at age 0"),
        ("12_stock_means_spawners.csv", "'stock' as ssb"),
        ("13_ss3_virgin_rows.csv", "passed over: 2 (Virg), 3 (Init)"),
        ("13_summary_footer.csv", "passed over: 10 (Average)"),
        ("14_age_first_header.csv", "at age 0"),
        ("14_escapement.csv", "'escapement' as ssb, in fish"),
        ("14_noaa_unit.csv", "in thousands"),
        ("14_ss3_names.csv", "at age 0"),
        ("16_flr_long.csv", "at age 0"),
        ("17_temperature_not_seen.csv", "no role: 'NAO'"),
        ("18_spr_ratio_column.csv", "not taken for spawners per recruit at F = 0"),
        ("19_temperature_starts_late.csv", "temperature is not tested"),
        ("22_space_after_comma.csv", "'Recruit age' as recruit_age"),
    ],
)
def test_the_plain_table(name, notice):
    table, said = check(name)
    pd.testing.assert_frame_equal(table[PLAIN.columns], PLAIN)
    assert notice in said
    np.testing.assert_allclose(ricker(name)[["a", "b"]], [[A, B]], rtol=1e-6)


@pytest.mark.parametrize("name", ["01_year_and_year_class.csv", "01_control_year_only.csv"])
def test_01_the_stated_age_pairs_recruits_with_their_spawners(name):
    fit = ricker(name).iloc[0]
    assert fit.n == 6
    assert (np.log(fit.a), 1 / fit.b) == pytest.approx((1.6604, 27229.16), rel=1e-4)
    every_year = check(name, "--all-years")[0].set_index("year_class")
    assert every_year.ssb_t[[2007, 2008]].tolist() == [36000, 21000]


@pytest.mark.parametrize(
    ("name", "stocks"),
    [
        ("02_sheet_per_stock.xlsx", ["Inner", "Outer", "Shelf"]),
        ("02_sheet_per_stock_same_columns.xlsx", ["Inner", "Outer", "Shelf"]),
        ("11_ices_components.csv", ["xyz.27.1 Eastern", "xyz.27.1 Western"]),
        ("15_same_area_two_species.csv", ["Outer Bank (cod)", "Outer Bank (haddock)"]),
        ("16_stock_smart.xlsx", ["Fish A", "Fish B"]),
    ],
)
def test_every_stock_is_read(name, stocks):
    table, _ = check(name)
    assert table.stock.tolist() == np.repeat(stocks, 8).tolist()
    pd.testing.assert_frame_equal(table[PLAIN.columns][:8], PLAIN)


@pytest.mark.parametrize("name", ["04_spawners_in_fish.csv", "04_spawners_in_fish_stated.csv"])
def test_04_spawners_in_fish(name):
    fit = ricker(name).iloc[0]
    assert (fit.a, fit.b) == pytest.approx((A, B), rel=1e-6)
    assert (fit.ssb_unit, fit.recruit_unit) == ("fish", "fish")
    assert set(check(name)[0].ssb_unit) == {"fish"}


def test_05_a_stock_far_from_its_species_is_warned_of():
    warnings = re.findall("Warning: .*", check("05_ices_unit_off_by_1000.csv")[1])
    assert len(warnings) == 1
    assert "xyz.27.3: its R/S is about 1,000 times below" in warnings[0]


def test_06_both_readings_of_mt_are_offered_and_work():
    with pytest.raises(GadidError, match="million tonnes or metric tons") as refusal:
        command("check", CASES / "06_megatonnes.csv")
    offers = str(refusal.value).rpartition("Add ")[2].split(" or ")
    first = [check("06_megatonnes.csv", *shlex.split(offer))[0].ssb_t[0] for offer in offers]
    assert first == [1.2, 1.2e6]


def test_09_a_peak_beyond_the_data_is_flagged_and_a_constant_is_not_tested():
    name = "09_no_density_dependence.csv"
    assert ricker(name).extrapolated["101"]
    assert "do not bound b" in ricker(name).status["101"]
    flags = "--covariate", "temperature", "--table"
    for table in ("effects", "pooled-effects"):
        tests, said = printed_table("fit", CASES / name, *flags, table)
        assert tests.empty
        assert "007: temperature is not tested, because it is constant." in said


def test_17_temperature_is_seen_and_any_number_is_a_covariate():
    name = "17_temperature_not_seen.csv"
    assert check(name)[0].temperature_c[0] == 6.1
    assert ricker(name, "--covariate", "NAO").covariates.item() == "NAO"


def test_18_a_yearly_ratio_is_not_spr():
    assert check("18_spr_ratio_column.csv")[0].spr0_kg.isna().all()


def test_19_models_that_are_compared_share_their_rows(tmp_path):
    table = pd.read_csv(CASES / "19_temperature_starts_late.csv")
    table.loc[2:3, "temperature"] = 6.2, 5.5
    table.to_csv(tmp_path / "late.csv")
    assert set(printed_table("fit", tmp_path / "late.csv")[0].n) == {8}
    fits, said = printed_table("fit", tmp_path / "late.csv", "--covariate", "temperature")
    assert set(fits.n) == {6}
    assert "2001-2002 left out of every fit" in said


def test_20_recruits_on_a_curve_are_flagged_and_the_others_fitted():
    fits, said = printed_table("fit", CASES / "20_recruits_exactly_on_curve.csv")
    on_curve = fits.stock[fits.status.str.contains("lie on this curve")]
    assert (
        set(on_curve) == set(re.findall(r"Warning: (\w+): its recruits", said)) == {"exact", "flat"}
    )
    assert fits.loglik.notna().all()


def test_the_readme_shows_what_its_command_prints():
    session = (ROOT / "README.md").read_text("utf-8").partition("$ gadid ")[2].partition("\n```")[0]
    arguments, _, shown = session.partition("\n")
    with chdir(ROOT):
        done = command(*arguments.split(), "--table", "summary")
    assert (done.stderr + done.stdout).rstrip() == shown


def test_a_table_may_be_named_with_underscores_and_the_version_is_given():
    flags = "--covariate", "temperature", "--table"
    file = CASES / "03_known_later_ssb.csv"
    assert len(printed_table("fit", file, *flags, "pooled_effects")[0]) == 2
    assert re.fullmatch(r"gadid \d\S+\n", command("--version").stdout)
