"""Time whole runs beside those of the releases, with the same packages and every core."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from against_peers import Row
from scaling import simulated_panel

from gadid.core.layout import BUNDLE

FIRST_RELEASE, SECOND_RELEASE = "36e27e1", "2900082"
ROUNDS = 3


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_gb: float  # resident memory, summed over processes, so shared pages count more than once


def run(checkout: Path, folder: Path, arguments: Sequence[str]) -> Usage:
    """`gadid run` in `folder`, with the code of `checkout`."""
    command = [sys.executable, "-c", "from gadid.cli import main; main()", "run", *arguments]
    environment = os.environ | {"PYTHONPATH": str(checkout / "src"), "GADID_CACHE": ""}
    started, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = psutil.Process().children(recursive=True)
                peak = max(peak, sum(member.memory_info().rss for member in family))
            with suppress(subprocess.TimeoutExpired):
                process.wait(timeout=1)
        if process.returncode:
            log.seek(0)
            sys.exit(log.read())
    return Usage(time.perf_counter() - started, peak / 1e9)


def ten_stocks(checkout: Path, folder: Path, targets: Sequence[str] = ("report",)) -> Usage:
    """Ten stocks of one region, after a run on eight others has filled the caches. The median."""
    folder.mkdir()
    simulated_panel(8, seed=1).to_csv(folder / "earlier.csv", index=False)
    simulated_panel(10, seed=2).to_csv(folder / "ten.csv", index=False)
    run(checkout, folder, ["--data", "earlier.csv"])
    rounds = []
    for _ in range(ROUNDS):
        shutil.rmtree(folder / "results" / "ten", ignore_errors=True)
        rounds.append(run(checkout, folder, [*targets, "--data", "ten.csv"]))
    return sorted(rounds, key=lambda usage: usage.seconds)[ROUNDS // 2]


def files_built(folder: Path, dataset: str) -> list[str]:
    paths = (folder / "results" / dataset).rglob("*")
    return [str(path.relative_to(folder)) for path in paths if path.is_file()]


def cold_builds(release: Path, scratch: Path) -> tuple[Usage, Usage]:
    """Dataset `paper` from empty folders: the release's own, and then the same files here."""
    old, new = scratch / "old_paper", scratch / "new_paper"
    for folder in (old, new):
        folder.mkdir()
    theirs = run(release, old, ["--dataset", "paper"])
    return run(BUNDLE, new, [*files_built(old, "paper"), "--dataset", "paper"]), theirs


def from_empty(checkout: Path, folder: Path, *arguments: str) -> Usage:
    folder.mkdir()
    return run(checkout, folder, arguments)


def checked_out(commit: str, scratch: Path) -> Path:
    (folder := scratch / commit).mkdir()
    archive = subprocess.run(["git", "archive", commit], check=True, stdout=subprocess.PIPE)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder


def against_first_release(scratch: Path) -> list[Row]:
    release = checked_out(FIRST_RELEASE, scratch)
    ten = ten_stocks(BUNDLE, scratch / "new_ten"), ten_stocks(release, scratch / "old_ten")
    cold = cold_builds(release, scratch)
    pairs = [
        ("ten_stocks", ten[0].seconds, ten[1].seconds, "s"),
        ("cold_build", cold[0].seconds, cold[1].seconds, "s"),
        ("cold_build_memory", cold[0].peak_gb, cold[1].peak_gb, "GB"),
    ]
    return [(name, FIRST_RELEASE, old / new, new, old, unit) for name, new, old, unit in pairs]


def against_second_release(scratch: Path) -> list[Row]:
    """Each from an empty folder."""
    release, rows = checked_out(SECOND_RELEASE, scratch), []
    for name, arguments in {
        "recent_advice": ["advice", "--dataset", "recent"],
        "recent_whole": ["--dataset", "recent"],
        "paper_whole": ["--dataset", "paper"],
    }.items():
        new = from_empty(BUNDLE, scratch / f"new_{name}", *arguments).seconds
        old = from_empty(release, scratch / f"old_{name}", *arguments).seconds
        rows.append((name, SECOND_RELEASE, old / new, new, old, "s"))
    return rows


def against_release() -> list[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        return against_first_release(Path(scratch)) + against_second_release(Path(scratch))
