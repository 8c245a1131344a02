"""Checks of whole builds, which take minutes. `.ci/run` makes them, then runs `pytest -m built`."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from helpers import ROOT, gadid, skip_outside_ci

from gadid.sources.download import sha256_of
from gadid.studies.barents.dynamics import Dynamics, thinned
from gadid.studies.barents.hindcast import replay

pytestmark = pytest.mark.built
PAPER, WORLD = (ROOT / "results" / name for name in ("paper", "world"))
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


@pytest.mark.parametrize(
    ("listed", "under"), [("results.json", "paper"), ("2900082/results.json", "")]
)
def test_every_released_file_and_column_is_still_built(shared, listed, under):
    released = json.loads((shared / "released" / listed).read_text())
    assert len(released) > 200
    for name, columns in released.items():
        path = ROOT / "results" / under / name
        assert path.stat().st_size, name
        if columns:
            table = (pd.read_parquet if name.endswith(".parquet") else pd.read_csv)(path)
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


def test_every_claim_finds_its_estimate_but_for_effects_that_the_data_do_not_inform():
    lacking = read("replication").query("estimate.isna()")
    barents = [f"barents-{number:02}" for number in (3, 4, 5, 10, 11, *range(16, 22))]
    assert lacking.id.tolist() == ["cod-34", *barents]


def test_every_claim_has_a_reason_and_every_miss_a_cause():
    claims = read("replication").set_index("id")
    assert claims.reason.notna().all()
    assert claims.robust.isin(["yes", "no", "untested"]).all()
    is_missed = claims.verdict.isin(["not reproduced", "partly"])
    assert claims.cause.isin(["data", "power", "method", "contradicted"]).equals(is_missed)
    assert claims.robust["cod-05"] != "untested"


@pytest.mark.parametrize("dataset", ["paper", "recent"])
@pytest.mark.parametrize("species", ["cod", "haddock"])
def test_the_reference_model_s_two_fits_converge_and_agree(dataset, species):
    folder = ROOT / "results" / dataset
    assert pd.read_csv(folder / "diagnostics.csv", index_col="fit").converged[
        f"{species}/reference"
    ]
    found = pd.read_csv(folder / species / "tables/findings.csv", index_col="key")
    mixed, bayesian = found.loc["headline_warm_slope"], found.loc["bayesian_warm_slope"]
    assert bayesian.estimate == pytest.approx(mixed.estimate, abs=(mixed.upper - mixed.lower) / 4)


@pytest.mark.parametrize("species", ["cod", "haddock"])
def test_statsmodels_repeats_every_ml_fit_without_serial_terms(species):
    fits = read(f"{species}/tables/mixed_models").query("method == 'ML'")
    fits = fits[~fits.model.str.contains(".AR", regex=False)]
    np.testing.assert_allclose(fits.statsmodels_loglik, fits.loglik, atol=0.01, equal_nan=False)
    summaries = (PAPER / species / "tables/statsmodels_summaries.txt").read_text()
    assert all(f"\n{name}: log-likelihood" in summaries for name in fits.model)


def test_the_shipped_priors_are_those_that_their_target_makes():
    shipped = pd.read_csv(ROOT / "resources/priors.csv")
    built = pd.read_csv(WORLD / "priors/tables/priors.csv")[shipped.columns]
    pd.testing.assert_frame_equal(built, shipped, atol=0.02)


def test_the_halves_share_no_species_and_every_model_is_scored_on_the_same_rows():
    panel = pd.read_parquet(WORLD / "data/panel.parquet")
    assert (panel.groupby("species").half.nunique() == 1).all()
    assert panel.stock.nunique() + len(pd.read_csv(WORLD / "warming/tables/screened.csv")) == 254
    for folder in (PAPER, WORLD):
        skill = pd.read_csv(folder / "forecast/tables/skill.csv")
        assert (skill.groupby(["species", "horizon"]).n.nunique() == 1).all()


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


def test_provenance_holds_the_inputs_and_no_path_of_this_machine():
    text = (PAPER / "provenance.json").read_text()
    record = json.loads(text)
    assert len(record["inputs"]) > 80
    assert all(sha256_of(ROOT / name) == digest for name, digest in record["inputs"].items())
    assert {"pymc", "snakemake"} <= set(record["packages"])
    assert str(ROOT) not in text


def test_each_built_in_stock_at_age_has_points_in_order_or_a_reason(config):
    folder = ROOT / "results" / "recent" / "advice" / "tables"
    if not folder.is_dir():
        skip_outside_ci("needs `gadid run advice --dataset recent`")
    points, official = (pd.read_csv(folder / f"{n}.csv") for n in ("reference_points", "official"))
    notices = " ".join(pd.read_csv(folder / "notices.csv").notice)
    absent = config["advice"]["assessments"].keys() - set(points.stock)
    assert absent == {"had-rock"} and "had-rock is left out: the share of F before" in notices
    assert not ((points.f_msy_lower > points.f_msy) | (points.f_msy > points.f_p05)).any()
    assert (points.b_lim_t < points.msy_b_trigger_t).all()
    b_lim = official[official.point == "b_lim_t"]
    assert len(b_lim) == 17 and np.allclose(b_lim.gadid_at_ices_b_lim, b_lim.ices)
