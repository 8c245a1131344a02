"""One known series, written as people and agencies write it, must come back the same."""

from calendar import month_abbr

import numpy as np
import pandas as pd
import pytest

from gadid import GadidError
from gadid.intake.covariates.reading import read_covariates
from gadid.intake.options import ReadOptions

YEARS = range(1995, 2001)
GRID = np.random.default_rng(1).normal(size=(len(YEARS), 12)).round(2)
TRUTH = {(y, m): GRID[k, m - 1] for k, y in enumerate(YEARS) for m in range(1, 13)}
NAMES = list(month_abbr)[1:]
STOCKS = {"cod a": "cod-a", "cod b": "cod-b"}


def long(header, form):
    lines = (
        form.format(
            y=y, m=m, name=NAMES[m - 1], v=v, start=y + (m - 1) / 12, mid=y + (m - 0.5) / 12
        )
        for (y, m), v in TRUTH.items()
    )
    return "\n".join([header, *lines, ""])


def wide(header, mark=" ", end=""):
    lines = (mark.join(map(str, [year, *row])) + end for year, row in zip(YEARS, GRID, strict=True))
    return "\n".join([header, *lines, ""])


def read(source, **settings):
    options, notices = ReadOptions.of({"join": source, **settings}), []
    return read_covariates(options.join[0], options, STOCKS, notices), notices


def values(series):
    return series.values.set_index(["year", "month"]).value.to_dict()


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "nao.txt").write_text(text, encoding="utf-8")
        return tmp_path / "nao.txt"

    return save


LAYOUTS = {
    "long": long("Year,Month,nao", "{y},{m},{v}"),
    "named months": long("mon\tyr\tvalue", "{name}\t{y}\t{v}"),
    "no header": long("", " {y} {m:4} {v:.5E}"),
    "no header, decimal commas": long("", "{y};{m};{v}").replace(".", ","),
    "a title": long("Monthly index since January 1995", "{y} {m} {v}"),
    "a comment for a header": long("# year month nao", "{y} {m} {v}"),
    "iso": long("date,nao", "{y}-{m:02}-15 00:00:00,{v}"),
    "year and month": long("month,nao", "{y}-{m:02},{v}"),
    "digits": long("Date,Value", "{y}{m:02},{v}"),
    "day first": long("Dato;nao", "01.{m:02}.{y};{v}"),
    "month first": long("date,nao", "{m}/15/{y},{v}"),
    "words": long("date,nao", "1 {name} {y},{v}"),
    "decimal middles": long("# Station:,A\nDecimal Year,nao", "{mid:.3f},{v}"),
    "decimal starts": long("time nao", "{start:.2f} {v}"),
    "month after a point": long("time nao", "{y}.{m:02} {v}"),
    "a variable column": long("Time,Var,Value", "{y}-{m:02},nao,{v}"),
    "wide": wide(",".join(["Year", *NAMES, "Annual"]), ",", ",7"),
    "wide by number": wide(",".join(["year", *map(str, range(1, 13))]), ","),
    "wide with a prefix": wide(",".join(["year", *(f"nao_{name}" for name in NAMES)]), ","),
    "cpc": wide("     " + "  ".join(NAMES)),
    "hurrell": wide(" Station-Based Monthly Index\n" + " ".join(NAMES)) + "2001" + " -999." * 12,
    "touching": wide("") + "2001" + "-99.99" * 12,
    "psl": wide(" 1995 2001") + "2001" + " -3.0" * 12 + "\n -3\n An index\n 1981 2010 base\n",
    "a summary": wide(",".join(["Year", *NAMES]), ",") + "Mean" + ",0.1" * 12,
    "years across": pd.DataFrame(GRID.T, NAMES, YEARS).to_csv(),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_series(layout, saved):
    (series,), _ = read(saved(LAYOUTS[layout]))
    assert series.name == "nao"
    assert values(series) == pytest.approx(TRUTH)


def test_a_pandas_series_with_dates_before_1970_is_read():
    dates = pd.date_range("1960-01-01", periods=24, freq="MS")
    (series,), _ = read(pd.Series(np.arange(24.0), dates, name="ice"))
    assert (series.name, values(series)[1961, 2]) == ("ice", 13)


def test_days_are_averaged_and_a_month_needs_half_of_them():
    dates = pd.date_range("1995-01-01", "1995-04-10").delete(0)
    (series,), (notice,) = read(pd.DataFrame({"date": dates, "x": dates.day}))
    assert values(series) == {(1995, 1): 16.5, (1995, 2): 14.5, (1995, 3): 16}
    assert "2 of 4 months" in notice


def test_one_date_a_year_is_a_yearly_series(saved):
    (series,), _ = read(saved("date,x\n1995-07-01,1\n1996-06-28,2\n"))
    assert values(series) == {(1995, 0): 1, (1996, 0): 2}


def test_a_code_is_named_and_can_be_declared_real(saved):
    file = saved("year,x\n1995,1\n1996,-99.9\n1997,2\n1998,-1\n")
    (series,), (notice,) = read(file)
    assert list(series.values.year) == [1995, 1997, 1998]
    assert "-99.9" in notice
    assert read(file, missing=["NA", -1])[0][0].values.value.tolist() == [1, -99.9, 2]


def test_the_table_s_decimal_mark_does_not_bind_a_file_that_shows_its_own(saved):
    assert values(read(saved(LAYOUTS["cpc"]), decimal=",")[0][0]) == TRUTH


def test_stocks_may_be_a_column_the_columns_or_the_sheets(tmp_path):
    across = pd.DataFrame({"year": [1995, 1996], "Cod A": [1, 2], "cod-b": [3, 4]})
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame({"About": ["Invented"]}).to_excel(book, sheet_name="Notes", index=False)
        for stock in ("Cod A", "cod-b"):
            sheet = pd.DataFrame({"year": across.year, "x": across[stock]})
            sheet.to_excel(book, sheet_name=stock, index=False)
    for source in (across, across.melt("year", var_name="unit"), tmp_path / "book.xlsx"):
        (series,), _ = read(source)
        assert series.values.groupby("stock").value.sum().to_dict() == {"cod-a": 3, "cod-b": 7}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,x\n01/02/1995,1\n03/04/1995,2\n", "day or its month first"),
        ("year,month,x\n1995,1,1\n1995,13,2\n", "row 3.*not a month"),
        ("year,x\n1995,1\n96,2\n1997,3\n", "row 3.*not a year"),
        ("year,x\n1995,1\n1996,two\n1997,3\n", "row 3.*not a number"),
        ("year,box,x\n" + "".join(f"{y},{b},1\n" for y in YEARS for b in "ab"), "'box' tells"),
        (LAYOUTS["cpc"].replace(f"1996 {GRID[1, 0]}", "1996"), "row 3 has 12 of 13"),
        ("1995 1 2 3 4\n1996 1 2 3 4\n", "5 columns and no header"),
        ("", "nothing to join"),
    ],
    ids=range(8),
)
def test_a_doubtful_file_is_refused_with_its_cause(text, message, saved):
    with pytest.raises(GadidError, match=message):
        read(saved(text))
