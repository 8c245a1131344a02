import numpy as np
import pandas as pd
import pytest
from helpers import gadid

from gadid.runner.config import dataset_name

TABLE = pd.DataFrame(
    {
        "stock": "Færø, north",
        "year_class": range(1990, 1996),
        "ssb": [1234.5, 980, 15000.25, 2100, 1750, 1234567],
        "recruits": [5000, 750.5, 12000, 800, 4300, 910],
    }
)


def test_one_stock_with_awkward_names_gets_a_report(tmp_path):
    file = tmp_path / "my {stock}: 1.csv"
    TABLE.assign(stock="=1+$\\x$<b>", species="../All").to_csv(file, index=False)
    assert "'=1+$" in gadid(tmp_path, "check", file.name)
    assert "fitted alone" in gadid(tmp_path, "run", "--data", file.name)
    results = tmp_path / "results" / dataset_name(file)
    assert results.name == "my_stock_1"
    assert "=1+$\\x$&lt;b&gt;, Beverton-Holt" in (results / "report.html").read_text()
    assert (results / "species_all/figures/single_curves.pdf").exists()


@pytest.mark.built
def test_a_stock_with_a_polygon_gets_its_temperature_and_habitat(paper, shared, tmp_path):
    (tmp_path / "resources").symlink_to(paper / "resources")
    (tmp_path / "config").mkdir()
    (tmp_path / "config/stocks.csv").write_text("stock;species;areas\na;x;27.4.b\nb;x;box.geojson")
    ring = [[0, 57], [2, 57], [2, 58], [0, 58], [0, 57]]
    (tmp_path / "box.geojson").write_text(f'{{"type": "Polygon", "coordinates": [{ring}]}}')
    pd.concat([TABLE.assign(stock=name) for name in "ab"]).to_csv(tmp_path / "own.csv")
    gadid(tmp_path, "run", "data", "--data", "own.csv")
    panel = pd.read_parquet(tmp_path / "results/own/data/panel.parquet")
    assert panel.temperature_c.between(5, 9).all()
    assert panel.habitat_km2.iloc[-1] == pytest.approx(
        2 * 111.2**2 * np.cos(np.radians(57.5)), 0.01
    )


@pytest.mark.built
def test_one_command_builds_a_species_and_its_panel_can_be_read(shared, tmp_path):
    mirror = {"GADID_MIRROR": str(shared / "mirror")}
    printed = gadid(tmp_path, "run", "--species", "Pollachius virens", **mirror)
    assert all(said in printed for said in ("not comparable", "40-300 m", "Mar-May"))
    results = tmp_path / "results/saithe"
    assert pd.read_csv(results / "diagnostics.csv").converged.tolist() == [True]
    assert (results / "saithe/figures/map.pdf").exists() and (results / "report.html").exists()
    built = pd.read_parquet(results / "saithe/panel.parquet")
    assert set(built.stock) == {"pok.27.1-2", "pok.27.3a46", "pok.27.5a", "pok.27.5b"}

    # A command computes what the rules did.
    faroes = built[built.stock == "pok.27.5b"]
    faroes[["year_class", "ssb_t", "recruits_thousands"]].to_csv(tmp_path / "own.csv", index=False)
    checked = gadid(tmp_path, "check", "own.csv", "--area", "Vb")
    assert f",{faroes.temperature_c.iloc[0]},{faroes.habitat_km2.iloc[0]:.0f}" in checked
    assert ",Faroes,north-east" in gadid(tmp_path, "check", results / "saithe/panel.parquet")
