"""A user's table with its stocks.csv, its areas and its ladder."""

import shutil

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, known_panel

from gadid.api.read import load
from gadid.core.errors import GadidError
from gadid.intake.options import ReadOptions
from gadid.panel.stock_areas import months_by_stock, region_of
from gadid.panel.user_stocks import read_table
from gadid.runner.config import load_config
from gadid.runner.dataset import Dataset

TABLE = pd.DataFrame(
    {
        "stock": np.repeat(["a", "b"], 6),
        "year_class": [*range(1990, 1996)] * 2,
        "ssb_t": [1500, 2000, 3000, 2500, 1000, 4000] * 2,
        "recruits_thousands": [5000, 7000, 12000, 8000, 4000, 9000] * 2,
    }
)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config").mkdir()
    return tmp_path


def codes(notices):
    return {notice.code for notice in notices}


def test_stocks_csv_fills_what_the_table_lacks_and_never_replaces_it(folder):
    listed = "stock,species,name,region,spr0_kg\na,ling,Bank,west,2\nb,ling,,west,3"
    (folder / "config/stocks.csv").write_text(listed)
    TABLE.assign(spr0_kg=np.repeat([np.nan, 4], 6)).to_csv("t.csv", index=False)
    reading = load("t.csv", {})
    found = reading.rows.groupby("stock")[["species", "name", "region", "spr0_kg"]].first()
    assert found.to_numpy().tolist() == [["ling", "Bank", "west", 2], ["ling", "b", "west", 4]]
    assert [n.stock for n in reading.notices if n.code == "listed_value_not_used"] == ["b"]
    dataset = Dataset.of(load_config(overrides={"data": "t.csv"}))
    assert dataset.names("a") == {"a": "Bank"} and not dataset.mapped
    assert dataset.available["ling"].spr and dataset.available["ling"].regions


def test_only_a_ladder_that_the_user_wrote_serves_their_table(folder):
    known_panel(3, 8).to_csv("t.csv", index=False)

    def mixed():
        return list(Dataset.of(load_config(overrides={"data": "t.csv"})).plans["cod"].mixed)

    shutil.copy(ROOT / "config/models.yaml", "config")
    assert mixed()[:3] == ["MR.2", "MR.3", "MR3.HL"]
    own = "ladders: {cod: {mixed: [MR.3], tests: [], bayesian: [BR3], final: BR3}}"
    (folder / "config/models.yaml").write_text(own)
    assert mixed() == ["MR.3"]


def test_stocks_of_one_area_have_no_habitat_effect_to_fit(folder):
    known_panel(3, 8).drop(columns="habitat_km2").to_csv("t.csv", index=False)
    for areas, has_habitat in (["27.4"], False), (["27.4", "s001=27.7.a"], True):
        dataset = Dataset.of(load_config(overrides={"data": "t.csv", "area": areas}))
        assert dataset.available["cod"].habitat == has_habitat


def test_a_joined_file_is_stamped(folder):
    TABLE.to_csv("t.csv", index=False)
    stamps = []
    for first in 1, 2:
        pd.DataFrame({"year": range(1990, 1996), "NAO": [first, 3, 1, 4, 1, 5]}).to_csv(
            "nao.csv", index=False
        )
        config = load_config(overrides={"data": "t.csv", "join": ["nao.csv"]})
        stamps.append(Dataset.of(config).own_files)
    assert [stamps[0][name] == stamps[1][name] for name in ("t.csv", "nao.csv")] == [True, False]


def test_the_flag_comes_before_the_column_and_says_so():
    options = ReadOptions.of({"area": ["b=VIIa"], "months": ["b=12-2"]})
    table = read_table(
        TABLE.assign(area="27.4", species="Plaice"), options, {"a": {"max_depth_m": 60}}
    )
    found = [(s["areas"], s["min_depth_m"], s["max_depth_m"]) for s in table.mapped]
    assert found == [("27.4", 0, 60), ("27.7.a", 0, 100)]
    assert months_by_stock(table.mapped, {"months": [4]}) == {"a": [4], "b": [12, 1, 2]}
    assert "area_overruled" in codes(table.notices)
    with pytest.raises(GadidError, match="no stock is 'c'"):
        read_table(TABLE, ReadOptions.of({"area": "c=27.4"}))


def test_regions_are_those_of_the_built_in_stocks(config):
    differing = [s["stock"] for s in config["stocks"] if region_of(s) != s["region"]]
    assert not differing
    assert region_of({"areas": "27.7.b 27.8.a"}) is None


def test_without_the_products_only_the_flag_is_an_error(folder):
    reading = load(TABLE.assign(area="27.4"), {})
    assert reading.rows.temperature_c.isna().all() and "no_ocean" in codes(reading.notices)
    with pytest.raises(GadidError, match="Cannot fetch"):
        load(TABLE, {"area": "27.4"})


def test_areas_give_the_reference_temperatures_and_own_values_stand(
    folder, shared, reference_panel, monkeypatch
):
    monkeypatch.setenv("GADID_MIRROR", str(shared / "mirror"))
    (folder / "config/config.yaml").write_text("temperature: {layer_m: [0, 0]}")
    areas = {"cod-347d": "27.47d20", "cod2j3kl": "NAFO 2J3KL", "codviia": "VIIa", "codgb": "5Z"}
    known = reference_panel[reference_panel.stock.isin(areas)].set_index(["stock", "year_class"])
    table = known[["ssb_t", "recruits_thousands"]].reset_index()
    table["area"] = table.stock.map(areas)
    table["temperature"] = np.where(table.stock == "codgb", 1.5, np.nan)
    reading = load(table, {"months": ["codviia=7-9"]})
    found = reading.rows.set_index(["stock", "year_class"])
    gaps = found.temperature_c - known.temperature_c
    assert gaps[["cod-347d", "cod2j3kl"]].abs().max() < 0.1
    assert gaps["codviia"].between(4, 8).all()  # The Irish Sea's summer, above its spring.
    assert (found.temperature_c["codgb"] == 1.5).all()
    assert found.habitat_km2["codgb"].iloc[0] == pytest.approx(85_306, rel=0.1)  # Table 1.
    assert {"own_values_stand", "habitat_assumed", "temperature_assumed"} <= codes(reading.notices)
    assert not (folder / "resources").exists()
