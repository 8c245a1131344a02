"""gadid as a module of another workflow."""

import pandas as pd
import pytest
from helpers import gadid, known_panel

HOST = """
import gadid

configfile: "config/config.yaml"

rule all:
    input: "mine.txt"

rule data:
    input: "results/own/cod/tables/stocks.csv"
    output: "mine.txt"
    run: open(output[0], "w").write(",".join(config))

module gadid:
    snakefile: gadid.SNAKEFILE
    config: config
    {more}

use rule * from gadid as gadid_*
"""


def host(folder, settings, more=""):
    (folder / "config").mkdir()
    (folder / "config/config.yaml").write_text(f"samples: samples.tsv\n{settings}")
    (folder / "Snakefile").write_text(HOST.format(more=more))


@pytest.mark.built
def test_its_rules_serve_a_workflow_that_has_its_own_keys_and_rules(tmp_path):
    host(tmp_path, "data: own.csv")
    known_panel(2, 12).to_csv(tmp_path / "own.csv", index=False)
    printed = gadid(tmp_path, "-c1", program="snakemake")
    assert "samples" in printed
    assert len(pd.read_csv(tmp_path / "results/own/cod/tables/stocks.csv")) == 2
    assert (tmp_path / "mine.txt").read_text() == "samples,data"
    assert not (tmp_path / "results/own/report.html").exists()


@pytest.mark.parametrize("dataset", ["recent", "world"])
def test_every_study_can_be_planned(tmp_path, dataset):
    host(tmp_path, f"dataset: {dataset}")
    assert "gadid_write_report" in gadid(tmp_path, "-n", "gadid_all", program="snakemake")


def test_a_prefix_is_refused(tmp_path):
    host(tmp_path, "dataset: example", 'prefix: "fish"')
    assert "Leave out `prefix`" in gadid(tmp_path, "-n", program="snakemake", fails=True)
