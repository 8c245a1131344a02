"""Checks of whole builds, which take minutes. `.ci/run` makes them, then runs `pytest -m built`."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from helpers import ROOT, gadid

from gadid.sources.download import sha256_of
from gadid.studies.barents.dynamics import Dynamics, thinned
from gadid.studies.barents.hindcast import replay

pytestmark = pytest.mark.built
PAPER = ROOT / "results" / "paper"
COLUMNS = {
    "cod/tables/mixed_models": "model method loglik df aic",
    "haddock/tables/alpha": "stock mean minimum maximum change_percent",
    "plankton/tables/model_selection": "model k aic weight",
    "eggs/tables/production": "z condition egg_survival window potential_recruits",
    "barents/tables/biomass": "species year ssb_t lower upper",
    "barents/tables/hindcast": "species multiplier year ssb_t lower upper",
    "forecast/tables/skill": "species model kind horizon n rmse crps coverage90",
    "diagnostics": "fit max_rhat min_ess_bulk min_ess_tail divergences draws",
    "replication": "study claim published estimate lower upper verdict",
}


def read(name):
    return pd.read_csv(PAPER / f"{name}.csv")


@pytest.mark.parametrize("name", COLUMNS)
def test_result_columns_are_as_promised(name):
    assert " ".join(read(name)).startswith(COLUMNS[name])


def test_every_released_file_and_column_is_still_built(shared):
    released = json.loads((shared / "released" / "results.json").read_text())
    assert len(released) > 200
    for name, columns in released.items():
        assert (PAPER / name).stat().st_size, name
        if columns:
            table = (pd.read_parquet if name.endswith(".parquet") else pd.read_csv)(PAPER / name)
            assert set(columns) <= set(table), name


def test_naming_the_default_dataset_leaves_nothing_to_do():
    for arguments in ([], ["--dataset", "paper"]):
        assert "Nothing to be done" in gadid(ROOT, "run", "-n", *arguments)


def test_every_fit_meets_the_limits():
    fits = read("diagnostics")
    assert len(fits) == len(list(PAPER.glob("*/fits/*.nc")))
    assert fits.max_rhat.max() <= 1.01
    assert fits[["min_ess_bulk", "min_ess_tail"]].min(axis=None) >= 400
    assert (fits.divergences <= fits.draws / 1000).all()
    assert 'role="alert"' not in (PAPER / "report.html").read_text()


def test_cod_alpha_follows_table_3():
    both = read("cod/tables/alpha").merge(pd.read_csv(ROOT / "resources/published/cod_stocks.csv"))
    assert len(both) == 21
    assert both["mean"].corr(both.alpha_mean) >= 0.9


def test_nearly_every_claim_finds_its_estimate():
    untested = read("replication").query("verdict == 'not testable'")
    assert untested.study.value_counts().to_dict() == {"barents": 3, "cod": 1}


@pytest.mark.parametrize("species", ["cod", "haddock"])
def test_barents_ssb_follows_the_official_assessment(species):
    rows = read("barents/tables/biomass").query("species == @species")
    assert np.log(rows.ssb_t).corr(np.log(rows.official_ssb_t)) >= 0.9
    assert 0.67 <= (rows.ssb_t / rows.official_ssb_t).median() <= 1.5


def test_a_multiplier_of_one_gives_back_the_real_fits_draw_by_draw():
    fits = {
        name: xr.load_datatree(PAPER / f"barents/fits/{name}.nc") for name in ("cod", "haddock")
    }
    for name, numbers in replay(*(Dynamics.of(fit, 1000) for fit in fits.values()), 1.0).items():
        np.testing.assert_allclose(
            np.log(numbers), thinned(fits[name], 1000)["log_numbers"], atol=1e-8
        )


def test_simulated_life_cycle_effects_are_recovered():
    table = pd.read_csv(ROOT / "results/example/barents/tables/recovery.csv")
    assert table.covered.mean() >= 0.85
    assert "NOT CONVERGED" not in table.note[0]
    strong = table[(table.parameter == "temperature") | (table.age == 0)]
    assert len(strong) == 5
    assert (strong.lower > strong.truth / 3).all()


def test_the_cod_headline_beats_the_baselines():
    skill = read("forecast/tables/skill").query("species == 'cod'").set_index("horizon")
    headline, best = (
        skill[skill.kind == "headline"],
        skill[skill.kind == "baseline"].groupby("horizon").crps.min(),
    )
    assert headline.crps[1] <= 0.9 * best[1]
    assert headline.crps[3] < best[3]
    assert headline.coverage90[[1, 3]].between(0.85, 0.95).all()


def test_provenance_holds_the_inputs_and_no_path_of_this_machine():
    text = (PAPER / "provenance.json").read_text()
    record = json.loads(text)
    assert len(record["inputs"]) > 80
    assert all(sha256_of(ROOT / name) == digest for name, digest in record["inputs"].items())
    assert {"pymc", "snakemake"} <= set(record["packages"])
    assert str(ROOT) not in text
