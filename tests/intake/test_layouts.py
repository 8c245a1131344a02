"""What the field's tools write, and the flags for the rest. Every number here is invented."""

import shlex

import numpy as np
import pandas as pd
import pytest
import rdata
from helpers import command, printed_table

import gadid
from gadid.intake.units import Unit, parse_unit

pytestmark = pytest.mark.filterwarnings("ignore::gadid.GadidWarning")
YEARS, SSB = np.arange(1990, 1997), np.array([120, 180, 250, 310, 420, 550, 360])
RECRUITS = np.array([301, 475, 418, 582, 446, 439, 527])
TABLE = pd.DataFrame({"year_class": YEARS, "ssb_t": SSB, "recruits_thousands": RECRUITS})


def lines(pattern):
    return "".join(pattern.format(*row) + "\n" for row in TABLE.itertuples(index=False))


def by_age(**slots):
    return "slot,age,year,unit,season,area,iter,data\n" + "".join(
        f"{slot.replace('_', '.')},{age},{year},unique,all,unique,1,{value}\n"
        for slot, ages in slots.items()
        for age, values in enumerate(ages)
        for year, value in zip(YEARS, values * np.ones(7), strict=True)
    )


WRITTEN = {
    "SAM, write.csv": '"","R(age 0)","Low","High","SSB","Low","High"\n'
    + lines('"{0}",{2},1,999,{1},1,999'),
    "SAM, write.table": '"R(age 0)" "Low" "SSB" "Low"\n' + lines('"{0}" {2} 1 {1} 1'),
    "TAF": "Year,Rec,Rec_lo,Rec_hi,SSB,SSB_lo,age\n" + lines("{0},{2},1,9,{1},1,0"),
    "an advice sheet": "Year;Recruitment age 0;SSB;SSB (low)\n;thousands;tonnes;tonnes\n"
    + lines("{0}*;{2};{1};1")
    + "Mean 1990-1996;455;312;\n* Provisional\n",
    "an age and a unit in two rows": "Year,Recruitment,SSB\n,Age 0,\n,millions,kg\n"
    + lines("{0},0.{2},{1}000")
    + "1990-1996,0.455,312000\n",
    "SIS_table.sso": "Category Year Recruitment Spawners\nPrimary _ Y Y\nBasis _ Numbers Eggs\n"
    + "Range _ Age_0 Mature\nScalar _ 1000 1\n"
    + lines("_ {0} {2} {1}"),
    "a unit after an age": "Year,Recruitment (age 0) thousands,SSB tonnes\n" + lines("{0},{2},{1}"),
    "headers that span their bounds": "Year,Recruitment (age 0),,,SSB,,\n"
    + ",Low,Value,High,2.5%,50%,97.5%\n,millions,,,tonnes,,\n"
    + lines("{0},0.1,0.{2},1,1,{1},999"),
    "a header that spans the sexes": "Cohort,SSB,,,Recruits\n,Male,Female,Total,\n"
    + lines("{0},1,2,{1},{2}"),
    "split years": "cohort,Female SSB (mt),Estimated recruits (x10^3)\n"
    + "".join(f"{y}/{(y + 1) % 100},{s},{r}\n" for y, s, r in TABLE.itertuples(index=False)),
    "Report.sso": "TIME_SERIES\nArea Yr Era Bio_all SpawnBio Recruit_0\n"
    + "1 1990 TIME 5 5 5\n" * 150
    + "\nSPAWN_RECRUIT report:19 Function: 3\n9.1 Ln(R0) 8955\n"
    + "Yr SpawnBio exp_recr with_regime bias_adjusted pred_recr dev biasadjuster era\n"
    + "S/Rcurve 900 500\nVirg 900 500 500 500 500 - 0 Virg\n1989 900 5 5 5 5 0.1 0 Init_age\n"
    + lines("{0} {1} 5 5 5 {2} 0.2 0.9 Main")
    + "1997 300 5 5 5 5 0 0 Forecast\n\nSPAWN_RECR_CURVE\n",
    "an FLStock": by_age(
        stock_n=[RECRUITS, SSB * np.exp(0.3)],
        stock_wt=[0.1, 2],
        mat=[0, 0.5],
        m=[0.2, 0.2],
        harvest=[0, 0.8],
        m_spwn=[0.5, 0.5],
        harvest_spwn=[0.25, 0.25],
    ),
    "Stock SMART, long": "StockName,Year,Value,Metric,Description,Units,AssessmentYear\n"
    + lines("A,{0},{1},Abundance,Spawning Stock Biomass,Metric Tons,2020")
    + lines("A,{0},{2},Recruitment,Abundance - Age 0,Thousand Recruits,2020")
    + lines("A,{0},1,Abundance,Spawning Stock Biomass,Metric Tons,2015")
    + lines("B,{0},{1},Abundance,Total Stock Biomass,Metric Tons,2020")
    + lines("B,{0},{2},Recruitment,Abundance - Age 0,Thousand Recruits,2020"),
}


def assert_plain(table):
    np.testing.assert_allclose(table[TABLE.columns], TABLE)


@pytest.mark.parametrize("tool", WRITTEN)
def test_a_tool_s_own_output_is_read_as_it_is(tmp_path, tool):
    (tmp_path / "table.txt").write_text(WRITTEN[tool])
    assert_plain(gadid.read(tmp_path / "table.txt"))


def test_data_frames_in_r_files_and_in_python(tmp_path):
    frame = TABLE.astype(float)
    rdata.write_rds(tmp_path / "one.rds", frame)
    rdata.write_rda(tmp_path / "two.RData", {"north": frame, "south": frame, "n": np.ones(2)})
    assert_plain(gadid.read(tmp_path / "one.rds"))
    assert_plain(gadid.read(tmp_path / "two.RData", stock="south"))
    assert_plain(gadid.read(TABLE.set_index("year_class")))
    (tmp_path / "bad.rds").write_text("no")
    with pytest.raises(gadid.GadidError, match="saveRDS"):
        gadid.read(tmp_path / "bad.rds")


@pytest.mark.parametrize(
    "content",
    [
        "Jahr_yr,Adult biomass,Juveniles,cv\n" + lines("{0},{1},{2},0.2"),
        "year,ssb,recruits\n" + lines("{0},{1},{2}"),
        "cohort,ssb,R,Rec\n" + lines("{0},{1},{2},1"),
        "cohort,SSB (relative),recruits\n" + lines("{0},{1},{2}"),
        "cohort,ssb,recruits\n" + lines("{0},{1},{2}") + "1997,-999,-999.0\n",
        "cohort,ssb,recruits,temp\n" + lines("{0},{1},{2},7") + "1997,1,1,n.d.\n",
        "year,ssb,Recruits at age 0,age\n" + lines("{0},{1},{2},1"),
        "cohort,R/S,log SSB,Spawning mass,Juveniles\n" + lines("{0},2,5,{1},{2}"),
        "cohort,SSB (%),recruits\n" + lines("{0},{1},{2}"),
        "cohort,StockSize,StockSizeDescription,Recruitment\n" + lines("{0},{1},,{2}"),
        "cohort,ssb,recruits\n" + lines("{0},{1},{2}") + "1997,100,9999999\n",
        "cohort,SSB,,recruits\n,north,south,\n" + lines("{0},{1},7,{2}"),
        "river,cohort,ssb,recruits\n" + lines("a,{0},{1},{2}") + lines("b,{0},1{1},{2}"),
    ],
)
def test_the_flags_that_end_a_refusal_work(tmp_path, content):
    (tmp_path / "table.csv").write_text(content)
    with pytest.raises(gadid.GadidError) as refusal:
        command("check", tmp_path / "table.csv")
    flags = str(refusal.value).rpartition(": ")[2].replace("age N", "age 0")
    assert_plain(printed_table("check", tmp_path / "table.csv", *shlex.split(flags))[0][:7])


@pytest.mark.parametrize(
    ("header", "kind"),
    [
        ("R/SSB", "recruits per spawner"),
        ("Recruits per spawner", "recruits per spawner"),
        ("ln(recruits)", "logarithms"),
        ("logR", "logarithms"),
        ("Recruitment deviations", "deviations"),
    ],
)
@pytest.mark.parametrize("is_told", [False, True])
def test_what_is_computed_from_recruits_is_not_taken_for_them(header, kind, is_told):
    table = TABLE.rename(columns={"recruits_thousands": header})
    with pytest.raises(gadid.GadidError, match=f"looks like {kind}"):
        gadid.read(table, column={"recruits": header} if is_told else None)


def test_a_file_with_no_header_keeps_its_first_row(tmp_path):
    (tmp_path / "table.dat").write_text(lines("{0} {1} {2} ."))
    named = {"ssb": "column 2", "recruits": "column 3"}
    assert_plain(gadid.read(tmp_path / "table.dat", column=named, recruit_age=0))


def test_units_in_a_title_are_not_passed_over_in_silence(tmp_path):
    (tmp_path / "table.csv").write_text("SSB in thousand t\ncohort,SSB,R\n" + lines("{0},{1},{2}"))
    assert "says 'ssb in thousand t'" in gadid.read(tmp_path / "table.csv").attrs["notices"][0]


def test_flr_s_other_yearly_quantities_are_kept(tmp_path):
    (tmp_path / "table.csv").write_text(by_age(ssb=[SSB], rec=[RECRUITS], nao=[YEARS % 3]))
    assert gadid.read(tmp_path / "table.csv").nao.tolist() == list(YEARS % 3)


def test_a_named_column_s_last_word_is_not_its_unit():
    table = TABLE.rename(columns={"recruits_thousands": "Predicted recruits"})
    assert_plain(read := gadid.read(table, column={"recruits": "Predicted recruits"}))
    assert "states no unit" in read.attrs["notices"][0]


def test_a_brood_table_s_spawners_are_counted_like_its_returns():
    table = gadid.read(TABLE.set_axis(["broodYr", "escapement", "returns (millions)"], axis=1))
    assert set(table.ssb_unit) == {"fish"}
    np.testing.assert_allclose(table.recruits_thousands / table.ssb_t, RECRUITS / SSB)


def test_years_of_two_digits_are_refused_but_a_count_of_years_is_not():
    assert len(gadid.read(TABLE.assign(year_class=range(7)))) == 7
    with pytest.raises(gadid.GadidError, match="each year in full"):
        gadid.read(TABLE.assign(year_class=(YEARS + 6) % 100))


@pytest.mark.parametrize("code", [-999, -99.9, 9999, "<0.1"])
def test_a_covariate_s_code_for_a_missing_value_is_not_fitted(code):
    table = TABLE.assign(x=[0.3, -1.0, 0.8, code, 1.1, 0.2, -0.4])
    with pytest.raises(gadid.GadidError, match=f"row 4, column 'x'.*--missing=['\"]?{code}"):
        gadid.fit(table, covariate="x")
    assert set(gadid.fit(table, covariate="x", missing=code).curves.n) == {6}


def test_true_and_false_are_a_covariate_s_one_and_zero():
    assert gadid.read(TABLE.assign(warm=YEARS > 1994)).warm.tolist() == [0] * 5 + [1] * 2


def test_only_the_stock_with_an_unlikely_unit_is_warned_of():
    def warned(*factors, **columns):
        stocks = {k: TABLE.assign(ssb_t=SSB * factor) for k, factor in enumerate(factors)}
        table = gadid.read(pd.concat(stocks, names=["stock", "row"]).assign(**columns))
        return [line[9] for line in table.attrs["notices"] if line.startswith("Warning")]

    assert warned(1e3) == warned(1e-6) == ["0"]
    assert warned(1, 1e3, species="cod") == ["1"]
    assert warned(1, 1, 1e-3, species="cod") == ["2"]
    assert warned(1, 1, 1e-3) == []


def test_an_unusable_stock_is_left_out_with_its_reason():
    faulty = {
        "twice": TABLE.assign(year_class=1990),
        "text": TABLE.assign(ssb_t=["lots", *SSB[1:]]),
        "negative": TABLE.assign(ssb_t=-SSB),
        "relative": TABLE.assign(ssb_unit="relative"),
    }
    table = gadid.read(pd.concat({"sound": TABLE, **faulty}, names=["stock", "row"]))
    assert_plain(table)
    said = dict(
        line.split(" is left out: ") for line in table.attrs["notices"] if "left out" in line
    )
    assert all(name.replace("text", "not a number") in said[name] for name in faulty)


def test_rows_that_are_too_long_are_not_taken_for_row_names(tmp_path):
    (tmp_path / "table.csv").write_text("cohort,ssb,recruits\n" + lines("{0},{1},{2},5"))
    with pytest.raises(gadid.GadidError, match="more cells than the header"):
        gadid.read(tmp_path / "table.csv")


def test_a_stray_byte_garbles_nothing_else_and_an_encoding_can_be_named(tmp_path):
    path = tmp_path / "table.csv"
    text = "stock,cohort,ssb,recruits\n" + lines("Треска,{0},{1},{2}")
    path.write_bytes(b"In 5 \xb0C water\n" + text.encode())
    assert set(gadid.read(path).stock) == {"Треска"}
    path.write_bytes(text.encode("cp1251"))
    assert set(gadid.read(path, encoding="cp1251").stock) == {"Треска"}
    with pytest.raises(gadid.GadidError, match="'klingon' is not known"):
        gadid.read(path, encoding="klingon")


@pytest.mark.parametrize(
    ("unit", "texts"),
    [
        (Unit("t"), ["t", "MT", "Metric Tons", "tonnes"]),
        (Unit("t", 1e3), ["kt", "'000 t", "1000t", "Thousand Metric Tons", "10³ t"]),
        (Unit("fish"), ["N", "Number of individuals (fisheries)", "E00", "no. of fish"]),
        (Unit("fish", 1e3), ["Number x 1,000", "Thousand Recruits", "1000s of fish"]),
        (Unit("", 1e6), ["x10^6", "10⁶", "1e6", "E06", "NE6", "millions", "1,000,000"]),
        (None, ["bushels", "kg per hour", "%", "100", "log t", "t/km2"]),
    ],
)
def test_units(unit, texts):
    assert {text: parse_unit(text) for text in texts} == dict.fromkeys(texts, unit)
