import hashlib
import time

import pytest
from helpers import reply

from gadid.core.errors import GadidError
from gadid.sources.download import Retries, fetch, reachable

BODY = b"year,ssb\n" * 20_000
SHA256 = hashlib.sha256(BODY).hexdigest()
QUICK = Retries(timeout_s=0.3, attempts=3, backoff_s=0.01)
FAULTS = {
    "cut short": reply(BODY[:100], length=len(BODY)),
    "sha256": reply(BODY.upper()),
    "503": reply(status=503),
    "429": reply(status=429),
    "in time": lambda handler: time.sleep(0.5),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_passing_fault_is_retried(server, tmp_path, cause):
    server.replies["/f"] = [FAULTS[cause], reply(BODY)]
    fetch(f"{server.url}/f", SHA256, tmp_path / "f", QUICK)
    assert (tmp_path / "f").read_bytes() == BODY


@pytest.mark.parametrize("cause", FAULTS)
def test_a_lasting_fault_is_named_and_leaves_nothing(server, tmp_path, cause):
    server.replies["/f"] = [FAULTS[cause]]
    with pytest.raises(GadidError, match=f"{server.url}/f.*{cause}"):
        fetch(f"{server.url}/f", SHA256, tmp_path / "f", QUICK)
    assert len(server.asked) == QUICK.attempts
    assert not list(tmp_path.iterdir())


def test_a_missing_file_is_asked_for_once(server, tmp_path):
    with pytest.raises(GadidError, match="404"):
        fetch(f"{server.url}/f", SHA256, tmp_path / "f", QUICK)
    assert len(server.asked) == 1


def test_waits_double_and_respect_retry_after(server, tmp_path, monkeypatch):
    waits = []
    monkeypatch.setattr("gadid.sources.download.time.sleep", waits.append)
    busy = reply(status=503, Retry_After="9")
    server.replies["/f"] = [FAULTS["503"], FAULTS["503"], busy, reply(BODY)]
    fetch(f"{server.url}/f", SHA256, tmp_path / "f", Retries(1, 4, 1))
    assert waits == [1, 2, 9]


def test_a_host_that_limits_its_rate_gets_minutes_and_a_named_agent(server, tmp_path, monkeypatch):
    waits, agents = [], []
    monkeypatch.setattr("gadid.sources.download.time.sleep", waits.append)

    def limited(handler):
        agents.append(handler.headers["User-Agent"])
        FAULTS["429"](handler)

    server.replies["/f"] = [limited]
    with pytest.raises(GadidError, match="Run again later: what was fetched is kept"):
        fetch(f"{server.url}/f", SHA256, tmp_path / "f", Retries(1, 4, 1))
    assert waits == [60, 120, 240] and all(agent.startswith("gadid") for agent in agents)


@pytest.mark.parametrize(("copy", "requests"), [(BODY, 0), (b"corrupt", 1)], ids=["sound", "bad"])
def test_the_mirror_comes_first_and_is_checked(server, tmp_path, monkeypatch, copy, requests):
    (tmp_path / "a b").write_bytes(copy)
    monkeypatch.setenv("GADID_MIRROR", str(tmp_path))
    server.replies["/a%20b"] = [reply(BODY)]
    fetch(f"{server.url}/a%20b", SHA256, tmp_path / "f", QUICK)
    assert (tmp_path / "f").read_bytes() == BODY
    assert len(server.asked) == requests


def test_offline_opens_no_connection(server, tmp_path, monkeypatch):
    assert reachable(server.url)
    server.asked.clear()
    monkeypatch.setenv("GADID_OFFLINE", "1")
    with pytest.raises(GadidError, match="GADID_OFFLINE"):
        fetch(f"{server.url}/f", SHA256, tmp_path / "f", QUICK)
    assert not reachable(server.url)
    assert not server.asked


def test_a_silent_server_counts_as_unreachable(server):
    server.replies["/"] = [FAULTS["in time"]]
    assert not reachable(server.url, timeout_s=0.1)
