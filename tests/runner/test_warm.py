"""The warm server, and the plain executor that stands in where there is no fork."""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from types import SimpleNamespace

import pandas as pd
import psutil
import pytest
from helpers import ROOT, gadid, known_panel

from gadid.runner import launch
from gadid.runner.warm_client import Client, can_fork, warm_server

needs_fork = pytest.mark.skipif(not can_fork(), reason="needs fork")


@pytest.fixture
def run(tmp_path):
    def run_source(source):
        script = tmp_path / f"script{abs(hash(source))}.py"
        script.write_text(f"import os, pathlib, sys, time\n{source}")
        return client.run(script, SimpleNamespace(params={"given": 7}))

    with chdir(tmp_path), warm_server(dict(os.environ)) as descriptor:
        client = Client(descriptor)
        yield run_source


@needs_fork
def test_a_job_gets_its_rule_and_leaves_nothing_to_the_next(run):
    assert run("sys.left = 1; sys.exit(snakemake.params['given'])") == 7
    assert run("os.kill(os.getpid(), 9)") == -9
    assert run("sys.exit(hasattr(sys, 'left'))") == 0


@needs_fork
def test_jobs_run_side_by_side(run):
    meet = (
        "pathlib.Path('{}').touch()\n"
        "for _ in range(1000):\n"
        "    time.sleep(0.02)\n"
        "    if os.path.exists('{}'): sys.exit(0)\n"
        "sys.exit(1)"
    )
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(run, [meet.format("a", "b"), meet.format("b", "a")])) == [0, 0]


@needs_fork
def test_a_dead_server_is_an_error_and_not_a_hang(run):
    for _ in range(2):
        with pytest.raises(ConnectionError):
            run("os.kill(os.getppid(), 9)")


@pytest.mark.built
def test_with_no_fork_and_with_plain_snakemake_the_table_is_the_same(tmp_path, monkeypatch):
    target, tables = "results/own/cod/tables/stocks.csv", []

    def without_fork(folder):
        monkeypatch.setattr(launch, "can_fork", lambda: False)
        monkeypatch.setattr(launch, "warm_server", None)
        with chdir(folder):
            launch.launch([target], {"data": "own.csv"})

    plain = ["-c1", "-s", ROOT / "Snakefile", target, "--config", "data=own.csv"]
    for name, build in {
        "warm": lambda folder: gadid(folder, "run", target, "--data", "own.csv"),
        "plain": lambda folder: gadid(folder, *plain, program="snakemake"),
        "no fork": without_fork,
    }.items():
        (tmp_path / name).mkdir()
        known_panel(2, 12).to_csv(tmp_path / name / "own.csv")
        build(tmp_path / name)
        tables.append((tmp_path / name / target).read_bytes())
    assert len(pd.read_csv(tmp_path / "warm" / target)) == 2
    assert len(set(tables)) == 1


@needs_fork
def test_no_job_outlives_its_server(tmp_path):
    script, mark = tmp_path / "long.py", tmp_path / "pid"
    script.write_text(
        f"import os, time\nopen('begun', 'w').write(str(os.getpid()))\n"
        f"os.rename('begun', '{mark}')\ntime.sleep(60)"
    )
    with ThreadPoolExecutor(1) as pool, chdir(tmp_path), warm_server(dict(os.environ)) as server:
        running = pool.submit(Client(server).run, script, SimpleNamespace(params={}))
        while not (mark.exists() or running.done()):
            time.sleep(0.02)
    assert not psutil.pid_exists(int(mark.read_text()))
