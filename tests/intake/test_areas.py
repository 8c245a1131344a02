import io

import pandas as pd
import pytest

from gadid.core.errors import GadidError
from gadid.intake.area_names import CODES, fao_codes
from gadid.intake.options import ReadOptions
from gadid.intake.stock_table import read_stock_table
from gadid.sources.polygons import read_fao_areas


def read(tmp_path, areas, header="area", **settings):
    """A table with one stock for each of the areas."""
    lines = [
        f's{stock},{year},{year - 1000},{year},"{area}"'
        for stock, area in enumerate(areas)
        for year in range(1990, 1995)
    ]
    file = tmp_path / "t.csv"
    file.write_text("\n".join([f"stock,year_class,ssb_t,recruits_thousands,{header}", *lines]))
    return read_stock_table(file, options=ReadOptions.of(settings))


@pytest.mark.parametrize(
    ("texts", "codes"),
    [
        (["27.4", "4", "IV", "Subarea 4", "ICES IV", "27,4", "FAO 27.4", "27.4 27.4.a"], "27.4"),
        (["IVa", "27.4a", "4.a", "iva", "Division 4a", "27.4.A"], "27.4.a"),
        (["Via", "VIa", "6a", "ICES 6A"], "27.6.a"),
        (["27.10", "X", "10"], "27.10"),
        (["27.1", "I", "1"], "27.1"),
        (["NAFO 3NO", "3NO", "3N, 3O", "21.3.N 21.3.O", "NAFO Div. 3 NO"], "21.3.N 21.3.O"),
        (["2J3KL", "2J+3KL"], "21.2.J 21.3.K 21.3.L"),
        (["4TVn"], "21.4.T 21.4.5.n"),
        (["NAFO 4"], "21.4"),
        (["VIIe-h", "7e,f,g,h", "27.7efgh"], "27.7.e 27.7.f 27.7.g 27.7.h"),
        (["SD 22-24", "27.22-24"], "27.3.c.22 27.3.b.23 27.3.d.24"),
        # ICES' keys, beside the areas that their descriptions spell out.
        (["27.420"], "27.4 27.3.a.20"),
        (["27.1-24a514a"], "27.1 27.2 27.4.a 27.5 27.14.a"),
        (["27.3a46-8abd"], "27.3.a 27.4 27.6 27.7 27.8.a 27.8.b 27.8.d"),
        (["27.561214"], "27.5 27.6 27.12 27.14"),
        (["27.5b1"], "27.5.b.1"),
    ],
)
def test_each_spelling_gives_its_codes(texts, codes):
    assert {" ".join(fao_codes(text)) for text in texts} == {codes}


@pytest.mark.parametrize("text", ["6A", "1a", "27", "47", "7i", "27.40", "North Sea", "37.1", ""])
def test_a_spelling_in_doubt_is_refused(text):
    with pytest.raises(GadidError, match=f"'{text}'"):
        fao_codes(text)


def test_the_codes_are_those_of_fao_s_polygons(shared):
    (file,) = shared.glob("mirror/ices-eg/RCGs/*/*/data/shapefiles/FAO_areas/*.shp")
    north_atlantic = {code for code in read_fao_areas(file) if code[:3] in ("21.", "27.")}
    assert set(CODES) == north_atlantic - {"27.3.b, c"}


def test_a_column_gives_areas_by_stock_and_27_10_is_not_27_1(tmp_path):
    found = read(tmp_path, ["27.10", "27.1", "4", ""]).areas
    assert found == {"s0": ["27.10"], "s1": ["27.1"], "s2": ["27.4"]}
    assert read(tmp_path, ["4"], "NAFO area").areas == {"s0": ["21.4"]}
    assert read(tmp_path, ["4"], "Sea", column={"area": "Sea"}).areas == {"s0": ["27.4"]}


def test_the_number_27_1_is_not_guessed(tmp_path):
    read(tmp_path, ["27.10"])
    table = read_stock_table(pd.read_csv(io.StringIO((tmp_path / "t.csv").read_text())))
    assert not table.areas
    assert [notice.code for notice in table.notices if notice.is_warning] == ["area_not_read"]
    with pytest.raises(GadidError, match="subarea 1 or subarea 10"):
        ReadOptions.of({"area": 27.10})


@pytest.mark.parametrize(
    "values",
    [["1", "2"], ["I", "II"], ["2A", "3B"], ["Iceland", "Viking"], ["27.45", "81000"], ["X", "Y"]],
)
def test_a_column_that_means_something_else_reads_as_under_another_header(tmp_path, values):
    table, other = read(tmp_path, values), read(tmp_path, values, "place")
    assert not table.areas and not any(notice.is_warning for notice in table.notices)
    pd.testing.assert_frame_equal(
        table.rows.rename(columns=lambda name: name.replace("area", "place")), other.rows
    )


@pytest.mark.parametrize("column", [{"stock": "area"}, {"region": "area"}, {"area": ""}])
def test_a_column_that_the_user_gives_another_role_gives_no_areas(tmp_path, column):
    assert not read(tmp_path, ["27.4", "27.7.a"], column=column).areas


def test_a_named_column_must_hold_areas(tmp_path):
    with pytest.raises(GadidError, match="column 'area': 'Faroe' is not"):
        read(tmp_path, ["Faroe"], column={"area": "area"})
