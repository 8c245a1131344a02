import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from gadid.core.errors import GadidError
from gadid.intake.lowestoft import NO_AGE, read_at_age, read_surveys

HEAD = "Title\n1 2\n2000 2001\n3 4\n"
SURVEY = "Title\n102\nWinter  trawl\n2000 2001\n1 1 0.1 0.2\n1 2\n2 10 20\n1 -1 5\n"
BIOMASS = "Eggs\n2000 2000\n1 1 0 0\n-1 -1\n1 7\n"


@given(
    values=arrays(
        int, st.tuples(st.integers(1, 4), st.integers(1, 4)), elements=st.integers(-1, 99)
    ),
    gap=st.sampled_from([" ", "\t", " \t "]),
    end=st.sampled_from(["\n", "\r\n", " # a remark\n\n", " 77\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_a_table_is_read_however_it_is_spaced(tmp_path_factory, values, gap, end, encoding):
    lines = [["Færøerne"], [1, 2], [1, len(values)], [1, values.shape[1]], [1], *values]
    path = tmp_path_factory.mktemp("lowestoft") / "cn.dat"
    path.write_bytes("".join(gap.join(map(str, line)) + end for line in lines).encode(encoding))
    expected = np.where(values < 0, np.nan, values).ravel()
    np.testing.assert_array_equal(read_at_age(path).value, expected)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("1\n1 NA\n3 4", [1, np.nan, 3, 4]),
        ("2\n1 2", [1, 2, 1, 2]),
        ("3\n7", [7] * 4),
        ("5\n1\n2", [1, 2]),
    ],
)
def test_each_layout(tmp_path, body, expected):
    (tmp_path / "f").write_text(HEAD + body)
    np.testing.assert_array_equal(read_at_age(tmp_path / "f").value, expected)


def test_a_survey_index_is_value_over_effort(tmp_path):
    (tmp_path / "f").write_text(SURVEY + BIOMASS)
    table = read_surveys(tmp_path / "f")
    np.testing.assert_array_equal(table.value, [5, 10, np.nan, 5, 7])
    assert table.iloc[[0, -1]][["fleet", "age"]].to_numpy().tolist() == [
        ["Winter trawl", 1],
        ["Eggs", NO_AGE],
    ]


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (read_at_age, HEAD + "1\n1 2\n3 x", "line 7: .*2001"),
        (read_at_age, HEAD + "1\n1\n3 4", "line 6: .*needs 2"),
        (read_at_age, HEAD + "1\n1 2", "line 6: the file ends"),
        (read_at_age, HEAD + "2\n1 2\n3 4", "line 7: .*more rows"),
        (read_at_age, HEAD + "4\n1", "line 5: .*identifier"),
        (read_at_age, HEAD.replace("2001", "1999"), "line 3: .*in order"),
        (read_surveys, SURVEY, "line 8: .*2 fleets"),
        (read_surveys, SURVEY.replace("0.2", "12"), "line 5: .*fractions"),
    ],
)
def test_a_malformed_file_is_named_with_its_line(tmp_path, reader, text, message):
    (tmp_path / "bad.dat").write_text(text)
    with pytest.raises(GadidError, match=f"bad.dat: {message}"):
        reader(tmp_path / "bad.dat")


def test_every_such_file_in_the_mirror_is_read(shared):
    files = [path for path in (shared / "mirror").rglob("*") if path.suffix in (".dat", ".txt")]
    # Those two folders hold tables of other formats.
    files = [path for path in files if not {"RAMdata", "comita"} & set(path.parts)]
    assert len(files) == 28
    for path in files:
        reader = read_surveys if path.stem in ("survey", "fleet") else read_at_age
        assert (reader(path).value > 0).any()
