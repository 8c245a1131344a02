"""Runs that can be trusted: files that change, are damaged or are not gadid's, and killed runs."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import psutil
import pytest
from filelock import FileLock
from helpers import CASES, ROOT, gadid

from gadid.core.hashes import sha256_of

pytestmark = pytest.mark.built
RESULTS = Path("results/one")
CURVES = RESULTS / "stocks/tables/curves.csv"
PLAIN = ["-c1", "-s", ROOT / "Snakefile", "data", "--config", "data=one.csv"]


def started(folder, *arguments, **options):
    command = [Path(sys.executable).with_name("gadid"), "run", *arguments]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.Popen(command, cwd=folder, **streams, **options)


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def ricker_a(folder):
    return pd.read_csv(folder / CURVES).set_index("curve").a["ricker"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A whole run, beside a user's random.py, during which the table was replaced."""
    folder = tmp_path_factory.mktemp("trust")
    shutil.copy(CASES / "runs/one.csv", folder)
    (folder / "random.py").write_text("open('was_run', 'w')")
    with started(folder, "--data", "one.csv") as run:
        wait_for(lambda: (folder / CURVES).exists() or run.poll() is not None)
        shutil.copy(CASES / "runs/one_doubled.csv", folder / "one.csv")
        printed = run.communicate()[0]
    assert not run.returncode, printed
    return folder, printed


@pytest.fixture
def folder(built, tmp_path):
    """A copy of that run, with the table that it read."""
    shutil.copytree(built[0], tmp_path, dirs_exist_ok=True)
    shutil.copy(CASES / "runs/one.csv", tmp_path)
    return tmp_path


def test_results_belong_to_the_bytes_that_were_read_and_the_next_run_rebuilds(built, folder):
    assert "Warning: one.csv changed during the run" in built[1]
    assert ricker_a(folder) == pytest.approx(3.85, abs=0.005)
    inputs = json.loads((folder / RESULTS / "provenance.json").read_text())["inputs"]
    assert inputs["one.csv"] == sha256_of(CASES / "runs/one.csv")
    shutil.copy(CASES / "runs/one_doubled.csv", folder / "one.csv")
    gadid(folder, "run", CURVES, "--data", "one.csv")
    assert ricker_a(folder) == pytest.approx(7.69, abs=0.005)


def test_a_table_that_changes_between_the_plan_and_its_job_stops_the_run(tmp_path):
    shutil.copy(CASES / "runs/one.csv", tmp_path)
    doubled = str(CASES / "runs/one_doubled.csv")
    (tmp_path / "Snakefile").write_text(
        f"include: {str(ROOT / 'Snakefile')!r}\nimport shutil\nshutil.copy({doubled!r}, 'one.csv')"
    )
    printed = gadid(tmp_path, "-c1", *PLAIN[3:], program="snakemake", fails=True)
    assert "one.csv changed during the run" in printed
    assert not (tmp_path / RESULTS / "data/panel.parquet").exists()


def test_a_file_beside_the_run_is_not_imported(built):
    assert not (built[0] / "was_run").exists()


def test_results_that_are_cut_short_are_rebuilt_and_kept(folder):
    names = ["stocks/tables/stocks.csv", "data/dropped_rows.csv", "report.html"]
    whole = {path: path.read_bytes() for path in (folder / RESULTS / name for name in names)}
    for path, content in whole.items():
        path.write_bytes(content[: len(content) // 2])
    assert "stocks.csv is not as gadid wrote it" in gadid(folder, "run", "-n", "--data", "one.csv")
    (folder / "random.py").unlink()
    assert "Move or delete each" in gadid(folder, *PLAIN, program="snakemake", fails=True)
    assert not (folder / "logs/one/set_aside").exists()

    assert gadid(folder, "run", "--data", "one.csv").count("so it is built again") == 3
    for path, content in whole.items():
        assert len(path.read_bytes()) == len(content)
        (kept,) = (folder / "logs/one/set_aside").glob(f"*-{path.name}")
        assert kept.read_bytes() == content[: len(content) // 2]


def test_a_download_that_is_cut_short_is_fetched_again_or_refused(paper, shared, tmp_path):
    shutil.copytree(paper, tmp_path, dirs_exist_ok=True)
    file = next((tmp_path / "resources/downloads/ram").rglob("*.csv"))
    whole, panel = file.read_bytes(), tmp_path / "results/paper/data/panel.parquet"
    before = pd.read_parquet(panel)
    file.write_bytes(whole[: len(whole) // 2])
    command = [tmp_path, "run", "data", "--dataset", "paper"]
    assert f"{file.name} does not match its sha256" in gadid(*command, fails=True)
    assert "fetched again" in gadid(*command, GADID_MIRROR=str(shared / "mirror"))
    assert file.read_bytes() == whole
    pd.testing.assert_frame_equal(pd.read_parquet(panel), before)


@pytest.mark.parametrize(
    ("name", "has_run"), [("report.html", True), ("report.html", False), ("overview.png", False)]
)
def test_a_file_that_gadid_did_not_write_is_kept(folder, name, has_run):
    for made in [] if has_run else ["results", "logs", ".snakemake"]:
        shutil.rmtree(folder / made)
    own = folder / RESULTS / name
    own.parent.mkdir(parents=True, exist_ok=True)
    own.write_text(text := '<!doctype html>\n<html lang="en"><title>Our survey</title>')
    printed = gadid(folder, "run", "--data", "one.csv", fails=True)
    assert f"gadid did not write results/one/{name}" in printed
    assert own.read_text() == text


def test_an_unknown_file_in_a_used_folder_is_copied_before_it_is_replaced(folder):
    own = folder / RESULTS / "key_estimates.csv"
    own.write_text("mine")
    os.utime(own, (0, 0))
    assert "no record of writing" in gadid(
        folder, "run", own.relative_to(folder), "--data", "one.csv"
    )
    assert [kept.read_text() for kept in (folder / "logs/one/set_aside").iterdir()] == ["mine"]


def test_neither_gadid_nor_plain_snakemake_writes_results_that_a_run_holds(tmp_path):
    shutil.copy(CASES / "runs/one.csv", tmp_path)
    with FileLock(tmp_path / ".snakemake/gadid-one.lock"):
        refusals = [
            gadid(tmp_path, "run", "data", "--data", "one.csv", fails=True),
            gadid(tmp_path, *PLAIN, program="snakemake", fails=True),
        ]
    assert all("Another run is writing results/one" in printed for printed in refusals)
    assert not (tmp_path / "results").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("end", [signal.SIGKILL, signal.SIGINT], ids=lambda end: end.name)
def test_nothing_goes_on_unseen_after_the_command_is_ended(tmp_path, end):
    shutil.copy(CASES / "runs/one.csv", tmp_path)

    def hear_ctrl_c():  # A test that runs in the background inherits a deaf ear.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with started(tmp_path, "--data", "one.csv", preexec_fn=hear_ctrl_c) as run:
        wait_for((tmp_path / RESULTS / "data/panel.parquet").exists)
        family = psutil.Process(run.pid).children(recursive=True)
        os.kill(run.pid, end)
        # The pipe closes only when every process that shares it has ended.
        printed = run.communicate(timeout=60)[0]
    assert len(family) >= 2
    assert "Traceback" not in printed and "failed" not in printed
    assert not (tmp_path / RESULTS / "report.html").exists()
    gadid(tmp_path, "run", CURVES, "--data", "one.csv")
    assert ricker_a(tmp_path) == pytest.approx(3.85, abs=0.005)
