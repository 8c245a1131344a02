"""One invented stock, saved in each of the ways that people save one."""

import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from stocks_at_age import LANDED, at_age

import gadid
from gadid.intake.at_age.reading import read_stocks_at_age
from gadid.intake.options import ReadOptions

STOCK = at_age(years=12, early=0.2)
SAM = {"n": "numbers", "f": "f", "nm": "m", "mo": "maturity", "sw": "stock_weight"}
SAM |= {
    "cw": "catch_weight",
    "lw": "landings_weight",
    "pf": "f_before_spawning",
    "pm": "m_before_spawning",
}
FLR = Path(__file__).with_name("stocks.RData")
pytestmark = pytest.mark.filterwarnings("ignore::gadid.GadidWarning")


def read(source, **options):
    return read_stocks_at_age(source, ReadOptions.of(options))


def assert_is_the_stock(found):
    columns = ["year", "age", *SAM.values()]
    np.testing.assert_allclose(found.rows[columns], STOCK[columns], rtol=1e-9)
    np.testing.assert_allclose(found.rows.landed_share, np.tile(LANDED, 12))


def wide(column):
    return STOCK.assign(landed_share=np.tile(LANDED, 12)).pivot(
        index="year", columns="age", values=column
    )


def lowestoft(path, column, title="Invented"):
    rows = wide(column).to_csv(sep="\t", header=False, index=False)
    path.write_text(f"{title}\n1 2\n1980 1991\n1 6\n1\n{rows}")


@settings(max_examples=8)
@given(
    st.integers(0, 99),
    st.sampled_from([(",", "."), (";", ","), ("\t", ".")]),
    st.sampled_from(
        [("stock.n", 1), ("N (millions)", 1e-3), ("numbers_x10^3", 1), ("Abundance [fish]", 1e3)]
    ),
    st.sampled_from([("stock.wt", 1), ("Stock weight (g)", 1e3), ("stock_weight_kg", 1)]),
)
def test_order_marks_names_and_units_change_nothing(tmp_path_factory, seed, marks, numbers, weight):
    table = STOCK.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)
    for column, (header, factor) in {"numbers": numbers, "stock_weight": weight}.items():
        table[header] = table.pop(column) * factor
    table = table.rename(
        columns={"catch_weight": "weca (kg)", "landings_weight": "landings.wt (kg)"}
    )
    path = tmp_path_factory.mktemp("long") / "stock.csv"
    table.replace({"age": {6: "6+"}}).to_csv(path, sep=marks[0], decimal=marks[1], index=False)
    assert_is_the_stock(read(path))


def test_discards_give_the_landed_share_too():
    discards = STOCK.catch_numbers - STOCK.landings_numbers
    for absent in ("catch_numbers", "landings_numbers"):
        assert_is_the_stock(read(STOCK.assign(discards_numbers=discards).drop(columns=absent)))


def test_flr_s_long_form():
    slots = STOCK.rename(
        columns={"numbers": "stock.n", "f": "harvest", "f_before_spawning": "harvest.spwn"}
    )
    long = slots.melt(["year", "age"], var_name="slot", value_name="data")
    totals = pd.DataFrame({"year": [1980], "age": "all", "slot": "catch", "data": 5})
    assert_is_the_stock(read(pd.concat([long, totals], ignore_index=True).assign(iter=1)))


def test_a_folder_of_lowestoft_files_by_name_by_title_and_by_flag(tmp_path):
    for name, column in (SAM | {"lf": "landed_share"}).items():
        lowestoft(tmp_path / f"{name}.dat", column)
    (tmp_path / "survey.dat").write_text("A survey\n101\n")
    found = read(tmp_path)
    assert_is_the_stock(found)
    assert "not used: 'survey.dat'" in " ".join(found.notices)
    (tmp_path / "sw.dat").rename(tmp_path / "COD7WEST.DAT")
    (tmp_path / "nm.dat").write_text("M\n1 5\n1980 1991\n1 6\n3\n0.25\n")
    (tmp_path / "f.dat").unlink()
    lowestoft(tmp_path / "out1.txt", "f", "Fishing mortality at age")
    (tmp_path / "n.dat").rename(tmp_path / "out2.txt")
    with pytest.raises(gadid.GadidError, match=r"no file for numbers.*--column numbers=FILE$"):
        read(tmp_path)
    assert_is_the_stock(read(tmp_path, column={"numbers": "out2.txt"}))


def test_a_sheet_or_a_plain_file_for_each_quantity(tmp_path):
    tables = {column: wide(column) for column in [*SAM.values(), "landed_share"]}
    tables["m"] = tables["m"][[1, 2]].rename(columns={2: "2+"})
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        for name, table in tables.items():
            table.to_excel(book, sheet_name=name)
    assert_is_the_stock(read(tmp_path / "book.xlsx"))
    for name, table in tables.items():
        table.to_csv(tmp_path / f"{name}.csv")
    assert_is_the_stock(read(tmp_path))


def test_flstocks_keep_their_units_ranges_and_plus_groups():
    found = read(FLR)
    stocks = found.rows.query("year == 2004 and age == 2").set_index("stock")
    expected = {"numbers": 10_004, "f": 0.404, "stock_weight": 0.800004, "catch_weight": 1.004}
    expected |= {"landed_share": 2000.004 / 4004, "m_before_spawning": 0.104, "fbar_from": 2}
    assert stocks.loc["sound", list(expected)].to_dict() == pytest.approx(expected)
    assert stocks.plus_group.to_dict() == {"sound": 1, "open": 0}
    assert "seasonal is left out: m has more than one season" in " ".join(found.notices)
    assert "rate is left out: its harvest is a rate" in " ".join(found.notices)


def test_real_flstocks_equal_what_flr_itself_wrote_of_them(shared):
    (file,) = shared.glob("mirror/ices-tools-prod/msy/*/data/icesStocks.rda")
    stocks = ["codCS", "codNS", "saiNS"]
    ours = read(file, stock=stocks).rows
    theirs = read(shared / "reference/eqsim/at_age.csv", stock=stocks).rows
    columns = ["year", "age", *SAM.values(), "landed_share"]
    np.testing.assert_allclose(
        *(t.sort_values(["stock", "year", "age"])[columns] for t in (ours, theirs)), rtol=1e-5
    )


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("maturity", 80, "maturity is 80 in 1985 at age 3, and must be from 0 to 1"),
        ("numbers", -1, r"numbers\) is -1 in 1985 at age 3"),
        ("f_before_spawning", 1.46, "before spawning.* is 1.46 in 1985 at age 3"),
        ("landings_numbers", 1e9, "times the catch in 1985 at age 3"),
        ("m", "n.d.", r"\(1985, age 3\), column 'm': 'n.d.' is not a number"),
        ("age", 2, r"\(1985, age 2\).*is repeated"),
        ("year", 1985.5, "is not a whole year"),
    ],
)
def test_an_impossible_value_is_named_by_quantity_year_and_age(column, value, message):
    table = STOCK.astype(object)
    table.loc[(table.year == 1985) & (table.age == 3), column] = value
    with pytest.raises(gadid.GadidError, match=message):
        read(table)


@pytest.mark.parametrize(
    ("column", "words"),
    [
        ("m", "M is 0 at every age, in 1985"),
        ("maturity", "maturity is 0 at every age, in 1985"),
        ("numbers", "is 0 in 1985 at age 1.*has fish a year later"),
        ("temperature", "temperature is far from the rest in 1985"),
    ],
)
def test_a_zero_that_may_stand_for_a_missing_value_gets_a_warning(column, words):
    table = at_age(years=12, slope=0.1)
    assert "Warning" not in " ".join(read(table).notices)
    table.loc[table.year == 1985, column] = 0
    assert re.search(f"Warning: .*{words}", " ".join(read(table).notices))


def test_a_stock_weight_of_zero_leaves_ssb_as_it_was():
    table = STOCK.assign(stock_weight=STOCK.stock_weight.mask(STOCK.year == 1985, 0))
    found = gadid.read(table)
    np.testing.assert_allclose(found.ssb_t, gadid.read(STOCK).ssb_t)
    assert "stock weight of zero is that age's mean in 1985" in " ".join(found.attrs["notices"])


def test_weights_in_two_units_are_refused_and_half_given_columns_are_named():
    with pytest.raises(gadid.GadidError, match="--unit catch_weight=g"):
        read(STOCK.assign(catch_weight=1000 * STOCK.catch_weight))
    notices = " ".join(read(STOCK.drop(columns=["catch_numbers", "m_before_spawning"])).notices)
    assert (
        "landings numbers are not used" in notices and "is not given, and is taken as 0" in notices
    )


def test_a_code_for_a_missing_value_works_in_an_flstock_too():
    found = read(FLR, stock="sound", missing=1000.001)
    assert found.rows.landed_share.isna().tolist() == [True] + [False] * 29


def test_a_refusal_ends_with_the_flags_that_mend_it():
    table = STOCK.rename(columns={"numbers": "Antall"})
    with pytest.raises(gadid.GadidError) as refusal:
        read(table)
    assert shlex.split(str(refusal.value).rpartition(": ")[2]) == ["--column", "numbers=HEADER"]
    assert_is_the_stock(read(table, column={"numbers": "Antall"}))


def test_a_unit_that_looks_wrong_gets_a_warning_and_a_flag_mends_it():
    table = STOCK.assign(numbers=STOCK.numbers / 1000)
    assert "its highest SSB comes to" in " ".join(read(table).notices)
    assert_is_the_stock(read(table, unit={"numbers": "millions"}))


@pytest.mark.parametrize("age", [1, 2])
def test_gadid_read_pairs_the_recruits_with_their_parents(age):
    rows = STOCK[STOCK.age >= age]
    spawning = rows.numbers * np.exp(-0.2 * (rows.f + rows.m)) * rows.stock_weight * rows.maturity
    table = gadid.read(STOCK, recruit_age=age)
    np.testing.assert_allclose(table.ssb_t, spawning.groupby(rows.year).sum()[:-age])
    np.testing.assert_allclose(table.recruits_thousands, rows.numbers[rows.age == age][age:])
