"""Time whole runs beside those of release 0.1.0, with the same packages and every core."""

import os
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

RELEASE = "36e27e1"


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
    """Ten stocks of one region, after a run on eight others has filled the caches."""
    folder.mkdir()
    simulated_panel(8, seed=1).to_csv(folder / "earlier.csv", index=False)
    simulated_panel(10, seed=2).to_csv(folder / "ten.csv", index=False)
    run(checkout, folder, ["--data", "earlier.csv"])
    return run(checkout, folder, [*targets, "--data", "ten.csv"])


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


def against_release() -> list[Row]:
    with tempfile.TemporaryDirectory() as name:
        scratch, release = Path(name), Path(name) / "release"
        release.mkdir()
        archive = subprocess.run(["git", "archive", RELEASE], check=True, stdout=subprocess.PIPE)
        subprocess.run(["tar", "-x", "-C", release], input=archive.stdout, check=True)
        ten = ten_stocks(BUNDLE, scratch / "new_ten"), ten_stocks(release, scratch / "old_ten")
        # Today's report also draws each stock's own curves, which the release did not fit.
        same = [file for file in files_built(scratch / "old_ten", "ten") if "report" not in file]
        ten_same = ten_stocks(BUNDLE, scratch / "new_ten_same", same)
        cold = cold_builds(release, scratch)
    pairs = [
        ("ten_stocks", ten[0].seconds, ten[1].seconds, "s"),
        ("ten_stocks_same_files", ten_same.seconds, ten[1].seconds, "s"),
        ("cold_build", cold[0].seconds, cold[1].seconds, "s"),
        ("cold_build_memory", cold[0].peak_gb, cold[1].peak_gb, "GB"),
    ]
    return [(name, RELEASE, old / new, new, old, unit) for name, new, old, unit in pairs]
