"""R's own files, as columns.R wrote them."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rdata

from gadid.core.errors import GadidError
from gadid.intake.r_files import named_objects, read_r, read_r_frames
from gadid.intake.r_stream import parse_plain, unpacked

HERE = Path(__file__).parent
PLAIN = ["columns.RData", "columns_version_2.rds", "at_age/stocks.RData"]


@pytest.mark.parametrize("name", PLAIN)
def test_the_quick_parser_gives_the_objects_that_rdata_does(name):
    assert parse_plain(unpacked((HERE / name).read_bytes())) == rdata.parser.parse_file(HERE / name)


@pytest.mark.parametrize("name", [*PLAIN[:2], "columns_ascii.rds"])
def test_a_data_frame_has_the_values_that_r_saved_and_the_types_that_rdata_gives(name):
    frame = read_r(HERE / name)
    assert frame.stock.fillna("?").tolist() == ["cod", "?", "", "Færø", "タラ", "cod"]
    assert frame.area.cat.codes.tolist() == [0, 1, -1, 0, 0, 1]
    assert frame.year.tolist() == list(range(2001, 2007))
    usual = rdata.read_rds(HERE / name) if name.endswith("rds") else rdata.read_rda(HERE / name)
    pd.testing.assert_frame_equal(frame, usual.get("frame", usual))


def test_a_workspace_that_holds_byte_code_is_left_to_rdata():
    objects = dict(named_objects(HERE / "columns_beside_a_function.RData"))
    assert objects["double"].info.type.name == "CLO"
    assert objects["year"].value.tolist() == list(range(2001, 2007))


def test_a_long_column_has_one_object_for_each_distinct_string(tmp_path):
    names = np.resize(["cod", "haddock", "saithe"], 600)
    rdata.write_rds(tmp_path / "long.rds", names)
    ((_, column),) = named_objects(tmp_path / "long.rds")
    assert len(set(map(id, column.value))) == 3
    assert read_r(tmp_path / "long.rds").tolist() == names.tolist()


def test_a_file_that_is_cut_short_anywhere_or_runs_on_is_refused(tmp_path):
    whole, path = unpacked((HERE / "columns_version_2.rds").read_bytes()), tmp_path / "cut.rds"
    for data in [*(whole[:size] for size in range(0, len(whole), 7)), whole + b"\0"]:
        path.write_bytes(data)
        with pytest.raises(GadidError, match="is damaged"):
            read_r_frames(path)


def test_a_falling_sequence_and_a_factor_with_na_as_a_level():
    table = read_r(HERE / "falling.rds")
    assert table.year.tolist() == [2001, 2000, 1999, 1998, 1997, 1996]
    assert table.area.astype(object).fillna("-").tolist() == list("b-aba-")
