"""Users' tables: each way of saving one gives the clean result, or a message that says why not."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from helpers import known_panel
from hypothesis import given
from hypothesis import strategies as st

from gadid.core.errors import GadidError
from gadid.core.text import MOST_BYTES
from gadid.panel.available import Available
from gadid.panel.user_stocks import own_panel, read_own, survey
from gadid.runner.plan import plan_species

HEADER = "stock,year_class,ssb,recruits"
TABLE = pd.DataFrame(
    {
        "stock": "Færø, north",
        "year_class": range(1990, 1996),
        "ssb": [1234.5, 980, 15000.25, 2100, 1750, 1234567],
        "recruits": [5000, 750.5, 12000, 800, 4300, 910],
    }
)
CLEAN = TABLE.to_csv(index=False)
ROWS = CLEAN.partition("\n")[2]


def read(tmp_path, content, decimal=None):
    path = tmp_path / "table.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return own_panel(*read_own(path, decimal))


def grouped(thousands, decimal, sep):
    marks = str.maketrans({",": thousands, ".": decimal})
    cells = TABLE[["ssb", "recruits"]].map(lambda value: f"{value:,.10g}".translate(marks))
    return TABLE.assign(**cells).to_csv(index=False, sep=sep)


def workbook(**sheets):
    file = io.BytesIO()
    with pd.ExcelWriter(file, engine="openpyxl") as writer:
        for name, table in sheets.items():
            table.to_excel(writer, sheet_name=name, index=False, startrow=2, startcol=1)
    return file.getvalue()


SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "old line ends": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": TABLE.to_csv(index=False, sep=";", decimal=","),
    "tabs": TABLE.to_csv(index=False, sep="\t"),
    "R's write.table": TABLE.to_csv(index=False, sep=" "),
    "thousands commas": grouped(",", ".", ","),
    "thousands points": grouped(".", ",", ";"),
    "thousands spaces": grouped("\u00a0", ",", ";"),
    "title, blanks and footer": f"sep=,\nOur stock, 2024\n\n{HEADER}\n,,,\n{ROWS}\nSource: us\n",
    "case and spaces": f" STOCK , Year Class ,Ssb , RECRUITS\n{ROWS.replace(',19', ', 19')}",
    "spaces in names and header": TABLE.assign(x="a b")
    .to_csv(index=False)
    .replace(HEADER, " stock , year class , SSB (t) , Recruits age 1 "),
    "usual names": f"FishStock,cohort,StockSize,Rec\n{ROWS}",
    "short names": f"stock,yearclass,SSB,R\n{ROWS}",
    "units in the header": (TABLE.assign(ssb=TABLE.ssb / 1e3, recruits=TABLE.recruits / 1e3))
    .rename(columns={"ssb": "SSB ('000 t)", "recruits": "Recruits [age 1, millions]"})
    .to_csv(index=False),
    "a row of units": f"{HEADER}\n,,tonnes,thousands\n{ROWS}",
    "columns of units": TABLE.assign(ssb=TABLE.ssb * 1e3, ssb_unit="kg").to_csv(index=False),
    "other columns, reversed": TABLE.assign(ssb_low=1, f=2).iloc[::-1, ::-1].to_csv(),
    "Excel": workbook(notes=pd.DataFrame({"about": ["us"]}), data=TABLE),
}


@pytest.mark.parametrize("kind", SAVED)
def test_each_way_of_saving_gives_the_clean_result(tmp_path, kind):
    panel = read(tmp_path, SAVED[kind]).panel
    assert panel.stock.tolist() == TABLE.stock.tolist()
    found = panel[["year_class", "ssb_t", "recruits_thousands"]]
    np.testing.assert_allclose(found, TABLE.iloc[:, 1:])


@given(
    values=st.lists(st.integers(1, 10**10), min_size=5, max_size=5),
    marks=st.sampled_from([("", "."), (",", "."), (".", ","), (" ", ","), ("'", ".")]),
    places=st.integers(0, 3),
    sep=st.sampled_from(",;\t"),
)
def test_a_number_is_read_rightly_or_refused(tmp_path_factory, values, marks, places, sep):
    true = np.array(values) / 10**places
    swap = str.maketrans(dict(zip(",.", marks, strict=True)))
    table = TABLE[:5].assign(recruits=1, ssb=[f"{v:,.{places}f}".translate(swap) for v in true])
    content, folder = table.to_csv(index=False, sep=sep), tmp_path_factory.mktemp("own")
    np.testing.assert_allclose(read(folder, content, marks[1]).panel.ssb_t, true)
    if (sep, marks[0]) != (",", "."):  # in a comma-separated file, 1.234 is a decimal
        try:
            np.testing.assert_allclose(read(folder, content).panel.ssb_t, true)
        except GadidError as error:
            assert "--decimal" in str(error)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("1991", "1990"), "row 3, column 'year_class': '1990' occurs twice"),
        (CLEAN.replace("980.0", "-999"), "row 3, column 'ssb': '-999' is negative"),
        (CLEAN.replace("980.0", "lots"), "row 3, column 'ssb': 'lots' is not a number"),
        (CLEAN.replace("980.0", '"980,5"'), "row 3, column 'ssb': .*decimal mark"),
        (CLEAN.replace("980.0", "1,980"), "row 3 has more cells"),
        (CLEAN.replace("1991", "91"), "row 3, column 'year_class'"),
        (CLEAN.replace("ssb", "SSB (relative)"), "which is relative"),
        (CLEAN.replace("ssb", "SSB (bushels)"), "'bushels' is not known"),
        (CLEAN.replace("year_class", "year"), "recruitment age .* rename this column year_class"),
        (CLEAN.replace("recruits", "catch"), "no column for recruits"),
        (TABLE.assign(R=1).to_csv(), "'recruits' and 'R' both"),
        (
            TABLE.assign(habitat=range(1, 7)).to_csv(),
            "row 3, column 'habitat': .*one value a stock",
        ),
        (TABLE.assign(temperature=280).to_csv(), "column 'temperature': '280' is outside"),
        (TABLE.assign(stock=["a", *[""] * 5]).to_csv(), "row 3, .*names no stock"),
        ("stock;year_class;ssb;r\na;1990;1.234;5", "row 2, column 'ssb': '1.234' could be"),
        (f'{HEADER}\n"a,1990,1,2\n', "row 2: .*quotes"),
        (workbook(a=TABLE, b=TABLE), "sheet 'a' and .* sheet 'b' both hold Færø"),
        (HEADER, "no usable rows"),
        ("", "no header"),
        (bytes(range(256)), "not text"),
    ],
    ids=lambda value: "" if len(value) > 60 else None,
)
def test_what_is_wrong_is_named(tmp_path, content, message):
    with pytest.raises(GadidError, match=rf"table\.csv.*{message}"):
        read(tmp_path, content)


def test_files_past_the_limit_are_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.write(tmp_path / "big.csv")
    for name in ("big.csv", "big.xlsx"):
        with pytest.raises(GadidError, match="the limit is 256 MB"):
            read_own(tmp_path / name)


def test_a_year_is_paired_by_age_and_never_across_a_gap(tmp_path):
    years = [*range(1990, 1997), *range(1998, 2001)]
    table = pd.DataFrame({"year": years, "ssb": years, "recruits": years, "recruitment age": 1})
    own = read(tmp_path, table.replace({"recruits": {1992: 0}}).to_csv(index=False))
    assert own.panel.year_class.tolist() == [1990, 1992, 1993, 1994, 1995, 1998, 1999]
    assert (own.panel.recruits_thousands == own.panel.ssb_t + 1).all()
    assert "table: 1991 left out: zero recruits." in own.notices
    assert "table: a gap at 1991, 1996-1997, which no lag crosses." in own.notices


@pytest.mark.parametrize(("factor", "warned"), [(1, False), (1e3, True), (1e-3, True)])
def test_the_panel_s_own_columns_are_accepted_and_a_slip_of_1000_is_seen(tmp_path, factor, warned):
    panel = known_panel(3, 10)
    panel["recruits_thousands"] *= factor
    own = read(tmp_path, panel.to_csv(index=False))
    pd.testing.assert_frame_equal(own.panel[panel.columns], panel)
    assert any("off by 1,000" in notice for notice in own.notices) == warned


def test_an_ices_export_keeps_its_usable_stocks(shared):
    own = own_panel(*read_own(next((shared / "mirror").rglob("StockAssessmentGraphs.csv"))))
    assert own.panel.stock.nunique() > 50
    assert "pok.27.5a" in set(own.panel.stock)  # its rows have an extra field
    assert any(notice.startswith("nep.fu.2021 is left out") for notice in own.notices)


def test_the_models_follow_the_columns(tmp_path, config):
    panel = known_panel(4, 10)
    panel.loc[panel.stock == "s001", "temperature_c"] = np.nan
    (tmp_path / "t.csv").write_text(panel.to_csv(index=False))
    rows, notices = read_own(tmp_path / "t.csv")
    own = own_panel(rows, notices)
    assert "cod: the papers' models leave out temperature, because s001 has none." in own.notices
    has = survey(rows, own.panel, [])["cod"]
    assert has == Available(4, temperature=False, regions=False)
    assert survey(rows, own.panel, ["s001"])["cod"].temperature
    plan = plan_species(config | {"data": "t.csv"}, "cod", has)
    assert (list(plan.bayesian), list(plan.mixed)) == (["BR3.HL"], ["MR.2", "MR.3", "MR3.HL"])
    assert "no temperature" in plan.left_out[0]


def test_the_one_sheet_that_holds_a_table_takes_the_file_s_name(tmp_path):
    content = workbook(notes=pd.DataFrame({"about": ["us"]}), data=TABLE.drop(columns="stock"))
    assert set(read(tmp_path, content).panel.stock) == {"table"}
