import pandas as pd
import pytest

from gadid.api.read import load
from gadid.core.errors import GadidError

TABLE = pd.DataFrame(
    {
        "stock": "a",
        "name": "Bank",
        "region": "west",
        "year_class": range(1990, 1996),
        "SSB (kt)": [1.5, 2, 3, 2.5, 1, 4],
        "Recruits (millions)": [5, 7, 12, 8, 4, 9],
        "NAO": [0.5, -1, 2, 0, 1, -2],
        "regime": list("aabbab"),
    }
)


def test_a_stored_panel_is_not_converted_twice_and_keeps_its_columns_and_caveats(tmp_path):
    stored = load(TABLE, {}).usable.assign(note="SIMULATED data")
    stored.to_parquet(tmp_path / "panel.parquet")
    for source in tmp_path / "panel.parquet", stored:
        reading = load(source, {})
        table = reading.table({})
        assert table.ssb_t.tolist() == [1500, 2000, 3000, 2500, 1000, 4000]
        assert table.recruits_thousands.tolist() == [5000, 7000, 12000, 8000, 4000, 9000]
        assert table.NAO.tolist() == TABLE.NAO.tolist()
        assert (set(table["name"]), set(table.region)) == ({"Bank"}, {"west"})
        assert reading.rows["label: regime"].tolist() == list("aabbab")
        assert any("SIMULATED" in notice for notice in reading.notices)


def test_a_damaged_parquet_file_gets_a_sentence(tmp_path):
    (tmp_path / "panel.parquet").write_bytes(b"PAR1 cut short")
    with pytest.raises(GadidError, match="not a sound Parquet file"):
        load(tmp_path / "panel.parquet", {})
