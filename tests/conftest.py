import os
from pathlib import Path

import pandas as pd
import pytest
from filelock import FileLock
from helpers import ROOT, SHARED, Server, gadid, skip_outside_ci
from hypothesis import settings

from gadid.runner.caches import use_run_caches
from gadid.runner.config import load_config

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")
# One cache serves every test and run, and the next time that they are run.
os.environ["GADID_CACHE"] = str(ROOT / ".cache")
use_run_caches()


@pytest.fixture(autouse=True)
def no_network(monkeypatch):
    monkeypatch.setenv("GADID_OFFLINE", "1")
    monkeypatch.delenv("GADID_MIRROR", raising=False)


@pytest.fixture
def server(monkeypatch):
    monkeypatch.delenv("GADID_OFFLINE")
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    with Server() as running:
        yield running


@pytest.fixture(scope="session")
def config():
    return load_config(Path("no folder"))


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "mirror").is_dir():
        skip_outside_ci("needs the mirror and reference files in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def reference_panel(shared):
    return pd.read_csv(shared / "reference" / "panel.csv")


@pytest.fixture(scope="session")
def paper(shared, tmp_path_factory):
    """A folder in which the real panel has been built from the mirror."""
    base = tmp_path_factory.getbasetemp()
    # Parallel workers have a folder each, side by side, and share this one.
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "paper"
    folder.mkdir(exist_ok=True)
    with FileLock(folder / "lock"):
        if not (folder / "results/paper/notices.csv").exists():
            gadid(folder, "run", "data", GADID_MIRROR=str(shared / "mirror"))
    return folder
