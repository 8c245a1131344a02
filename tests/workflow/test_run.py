"""The command and the real DAG, run as a user runs them."""

import pandas as pd
import pytest
from helpers import ROOT, Server, gadid

TOO_SHORT = "sampler: {attempts: [{tune: 100, draws: 50, target_accept: 0.8}]}"
AWKWARD = "ann's cod, run #2"
TARGETS = [
    "results/example/cod/figures/alpha_temperature.png",
    "results/example/cod/tables/alpha.csv",
    "results/example/cod/tables/mixed_models.csv",
]


@pytest.fixture(scope="module")
def fallback(tmp_path_factory):
    """A run with no dataset named and no network, with too few draws to converge."""
    folder, home = tmp_path_factory.mktemp("run") / AWKWARD, tmp_path_factory.mktemp("home")
    folder.mkdir()
    gadid(folder, "init", ".")
    (folder / "config/config.yaml").write_text(TOO_SHORT)
    return folder, home, gadid(folder, "run", *TARGETS, HOME=str(home), GADID_CACHE="")


def test_without_sources_the_example_is_built_and_announced_twice(fallback):
    folder, _, printed = fallback
    lines = printed.splitlines()
    assert "SIMULATED" in lines[0]
    assert lines[-1] == lines[0]
    assert [path.name for path in (folder / "results").iterdir()] == ["example"]


def test_warnings_follow_the_data_into_tables_figures_and_summary(fallback):
    folder, _, printed = fallback
    note = pd.read_csv(folder / TARGETS[1]).note[0]
    for warning in ("SIMULATED DATA", "NOT CONVERGED: cod/BR3.HQ.TAQ.RS"):
        assert warning in note
        assert warning.encode() in (folder / TARGETS[0]).read_bytes()
        assert f"Warning: {warning}" in printed


def test_fits_open_in_arviz(fallback):
    from gadid.models.bayes.libraries import az

    fit = az.from_netcdf(fallback[0] / "results/example/cod/fits/BR3.HQ.TAQ.RS.nc")
    assert fit.posterior.alpha.sel(stock="cod-347d").dims == ("chain", "draw", "term")


def test_nothing_is_written_outside_the_folder(fallback):
    assert not list(fallback[1].iterdir())


def test_a_second_run_does_nothing(fallback):
    assert "Nothing to be done" in gadid(fallback[0], "run", *TARGETS)


def test_init_keeps_an_existing_config(fallback):
    assert "left as it is" in gadid(fallback[0], "init", ".", fails=True)
    assert (fallback[0] / "config/config.yaml").read_text() == TOO_SHORT


def test_a_named_dataset_fails_and_names_the_source(tmp_path):
    printed = gadid(tmp_path, "run", "data", "--dataset", "paper", fails=True)
    assert "Cannot fetch https://" in printed.splitlines()[-1]
    assert not [path for path in (tmp_path / "resources").rglob("*") if path.is_file()]


def test_plain_snakemake_fails_clearly(tmp_path):
    arguments = ["-c1", "-s", ROOT / "Snakefile", "data"]
    assert "GADID_MIRROR" in gadid(tmp_path, *arguments, program="snakemake", fails=True)
    printed = gadid(tmp_path, *arguments, "--config", "sed=1", program="snakemake", fails=True)
    assert "sed: unknown key" in printed


def test_a_server_that_refuses_connections_brings_the_example(tmp_path):
    with Server() as closed:
        url = closed.url
    (tmp_path / "config").mkdir()
    (tmp_path / "config/sources.yaml").write_text(f"sources: {{ram: {{url: '{url}/'}}}}")
    assert "SIMULATED" in gadid(tmp_path, "run", "data", GADID_OFFLINE="0", NO_PROXY="127.0.0.1")


def test_a_flag_of_advise_is_answered_with_its_key(tmp_path):
    printed = gadid(tmp_path, "run", "--dataset", "example", "--f-grid=0:1:0.1", fails=True)
    assert "set `f_grid` under `advice`" in printed
