"""One run at a time. Snakemake's own lock outlives a killed run, and these go with the process."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from gadid.core.errors import GadidError
from gadid.core.layout import CACHE

BUSY = "Another gadid run is using this folder. Wait for it to end."
# A run that has just been killed needs a moment to end its jobs.
LOCK_WAIT_S = 5


@contextmanager
def sole_run() -> Iterator[None]:
    """Keep the folder, whose datasets share their downloads, from any other `gadid run`."""
    CACHE.mkdir(exist_ok=True)
    try:
        lock = FileLock(CACHE / "run.lock").acquire(timeout=LOCK_WAIT_S)
    except Timeout:
        raise GadidError(BUSY) from None
    with lock:
        yield


@cache
def claim_results(results: str) -> BaseFileLock:
    """Keep a folder of results for this process, from plain Snakemake as from `gadid run`.

    The cache holds the lock until the process ends.
    """
    lock = FileLock(Path(".snakemake", f"gadid-{Path(results).name}.lock"))
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise GadidError(f"Another run is writing {results}. Wait for it to end.") from None
    return lock
