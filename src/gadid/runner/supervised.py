"""Snakemake as `gadid run` starts it: alone in its folder, and for no longer than that command.

The lock is held here, by the process that writes, until the last job has ended. Standard input is a
pipe from `gadid run`, which closes however that command ends.
"""

import os
import runpy
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

from filelock import FileLock, Timeout

from gadid.core.errors import GadidError
from gadid.core.layout import CACHE

BUSY_EXIT_CODE = 75
BUSY = "Another gadid run is using this folder. Wait for it to end."
# A run that has just been killed needs a moment to end its jobs.
LOCK_WAIT_S = 5


@contextmanager
def sole_run() -> Iterator[None]:
    """Snakemake's own lock outlives a killed run. This one goes with the process."""
    CACHE.mkdir(exist_ok=True)
    try:
        lock = FileLock(CACHE / "run.lock").acquire(timeout=LOCK_WAIT_S)
    except Timeout:
        raise GadidError(BUSY) from None
    with lock:
        yield


def stop_with_parent() -> None:
    """As on Ctrl-C, after which Snakemake cancels its jobs. It must not be told twice."""
    is_stopping = Event()

    def interrupt(*_: object) -> None:
        if not is_stopping.is_set():
            is_stopping.set()
            raise KeyboardInterrupt

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        os.kill(os.getpid(), signal.SIGINT)

    signal.signal(signal.SIGINT, interrupt)
    Thread(target=watch, daemon=True).start()


if __name__ == "__main__":
    try:
        stop_with_parent()
        with sole_run():
            runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
    except GadidError:
        sys.exit(BUSY_EXIT_CODE)
    except KeyboardInterrupt:
        sys.exit(1)
