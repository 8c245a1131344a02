"""Snakemake as `gadid run` starts it: alone in its folder, and for no longer than that command.

The lock is held here, by the process that writes, until the last job has ended. Standard input is a
pipe from `gadid run`, which closes however that command ends.
"""

import os
import runpy
import signal
import sys
from threading import Thread

from gadid.core.errors import GadidError
from gadid.runner.locks import sole_run
from gadid.runner.progress import STOPPING

BUSY_EXIT_CODE = 75


def stop_with_parent() -> None:
    """As on Ctrl-C, after which Snakemake cancels its jobs. It must not be told twice."""

    def interrupt(*_: object) -> None:
        if not STOPPING.is_set():
            STOPPING.set()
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
