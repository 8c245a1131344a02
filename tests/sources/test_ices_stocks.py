import numpy as np
import pandas as pd
import pytest

from gadid.core.errors import GadidError
from gadid.runner.config import load_config
from gadid.sources.ices_stocks import ices_stocks
from gadid.sources.species import find_species


def assessment(stock, year=2023, key=1, **changes):
    """SSB is the year, and recruits ten times the year, so that each tells where it came from."""
    years = np.arange(year - 9, year + 1)
    columns = {
        **{"fishstock": stock, "AssessmentKey": key, "AssessmentYear": year, "Purpose": "Advice"},
        **{"Year": years, "SSB": years, "stockSizeDescription": "SSB", "stockSizeUnits": "tonnes"},
        **{"recruitment": 10 * years, "high_recruitment": 20 * years, "recruitment_age": 2},
    }
    return pd.DataFrame(columns | changes)


@pytest.fixture
def find(tmp_path):
    def stocks(*assessments, species="plaice", **listed):
        pd.concat(assessments).to_csv(tmp_path / "sag.csv")
        listed = {stock: own | {"stock": stock} for stock, own in listed.items()}
        return ices_stocks(find_species(species), [tmp_path / "sag.csv"], listed)

    return stocks


@pytest.mark.parametrize("name", ["plaice", "Pleuronectes platessa", "PLE", "european-plaice"])
def test_each_name_gives_the_same_dataset(name, tmp_path):
    assert load_config(tmp_path, {"species": name})["dataset"] == "plaice"


def test_a_species_is_known_and_alone(tmp_path):
    with pytest.raises(GadidError, match="Did you mean 'plaice'"):
        load_config(tmp_path, {"species": "place"})
    with pytest.raises(GadidError, match="--species or --data, not both"):
        load_config(tmp_path, {"species": "sole", "data": "t.csv"})
    assert load_config(tmp_path, {"species": "Homo sapiens"}, is_guest=True)["dataset"] == "paper"


def test_recruits_go_to_their_year_class_and_assumed_ones_are_left_out(find):
    found = find(assessment("ple.27.420", high_recruitment=[1e5] * 8 + [None] * 2))
    both = found.table.dropna()
    assert both.year_class.tolist() == list(range(2014, 2020))
    assert (both.ssb_t == both.year_class).all()
    assert (both.recruits_thousands == 10 * (both.year_class + 2)).all()
    assert found.assumed["ple.27.420"]["areas"] == "27.4 27.3.a.20"
    assert "2022, 2023 are left out" in found.notices[0]


def test_autumn_spawners_have_a_year_more_than_their_winter_rings(find):
    found = find(assessment("her.27.3a47d", recruitment_age=0), species="herring")
    both = found.table.dropna()
    assert (both.recruits_thousands == 10 * (both.ssb_t + 1)).all()


def test_each_stock_that_is_left_out_has_its_reason(find):
    reasons = {
        "relative index": assessment("ple.27.7e", stockSizeDescription="B/Bmsy"),
        "at most 1.5": assessment("ple.27.7fg", SSB=1.5),
        "no estimates of recruits": assessment("ple.27.7bc", recruitment=None),
        "several series": assessment("ple.27.89a", Year=[2020, 2021] * 5),
        "within ple.27.420": assessment("ple.27.4", 2021),
        "names no areas": assessment("ple.27.far"),
    }
    found = find(assessment("ple.27.420"), *reasons.values())
    said = {notice.stock: notice for notice in found.notices if notice.code == "stock_left_out"}
    assert all(reason in said[rows.fishstock[0]] for reason, rows in reasons.items())
    assert set(found.table.stock) == {"ple.27.420"}
    with pytest.raises(GadidError, match="no stock of sole"):
        find(assessment("ple.27.420"), species="sole")


def test_the_latest_usable_assessment_is_taken_unless_the_user_names_another(find):
    three = (
        assessment("ple.27.7a", 2021, 1),
        assessment("ple.27.7a", 2022, 2),
        assessment("ple.27.7a", 2023, 3, stockSizeUnits="ratio"),
    )
    assert find(*three).table.ssb_t.max() == 2022
    told = {"source_id": "1", "ssb_unit": "kt", "recruit_age": 1, "first_year": 2015}
    table = find(*three, **{"ple.27.7a": told}).table.dropna()
    assert table.ssb_t.tolist() == [1000 * year for year in range(2015, 2020)]
    assert (table.recruits_thousands == 10 * (table.year_class + 1)).all()
    with pytest.raises(GadidError, match=r"Did you mean 'ple\.27\.7a'"):
        find(*three, **{"ple.27.7": {}})


def test_cod_and_haddock_get_the_assessments_of_dataset_recent(shared, tmp_path):
    files = sorted(shared.glob("mirror/ices-tools-prod/adviceXplorer/*/App/Data/*/*.csv"))
    said = " ".join(
        notice
        for name in ("cod", "had")
        for notice in ices_stocks(find_species(name), files, {}).notices
    )
    recent = load_config(tmp_path, {"dataset": "recent"})["stocks"]
    keys = [stock["source_id"] for stock in recent if stock["source"].startswith("sag")]
    assert len(keys) == 15 and [key for key in keys if f"(key {key})" not in said] == []
