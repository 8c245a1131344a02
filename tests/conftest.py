import os
import tempfile
from pathlib import Path

import pandas as pd
import pytest
from helpers import SHARED, Server, gadid
from hypothesis import settings

from gadid.runner.config import load_config

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")
_COMPILED = tempfile.TemporaryDirectory()
os.environ["PYTENSOR_FLAGS"] = f"cxx=,base_compiledir={_COMPILED.name}"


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
        assert not os.environ.get("GADID_REQUIRE_SHARED"), "../shared is missing"
        pytest.skip("needs the mirror and reference files in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def reference_panel(shared):
    return pd.read_csv(shared / "reference" / "panel.csv")


@pytest.fixture(scope="session")
def paper(shared, tmp_path_factory):
    """A folder in which the real panel has been built from the mirror."""
    folder = tmp_path_factory.mktemp("paper")
    gadid(folder, "run", "data", GADID_MIRROR=str(shared / "mirror"))
    return folder
