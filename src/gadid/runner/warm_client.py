"""Start the server of `warm_server`, and send it jobs."""

import multiprocessing
import os
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from itertools import count
from multiprocessing.connection import Connection
from pathlib import Path
from threading import Lock, Thread
from typing import Any

# Names the descriptor by which `gadid run` hands Snakemake a server that it has started.
INHERITED = "GADID_WARM_SERVER"
# As Snakemake sets them for a job with one thread. A pool of threads would not survive a fork.
THREAD_LIMITS = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
# Left alone, glibc hands each large array back to the system, and faults the next one in anew.
KEEP_MEMORY = dict.fromkeys(["MALLOC_MMAP_THRESHOLD_", "MALLOC_TRIM_THRESHOLD_"], str(2**28))


def can_fork() -> bool:
    """Windows has no fork, and on macOS the system's own libraries can crash after one."""
    return hasattr(os, "fork") and sys.platform != "darwin"


@contextmanager
def warm_server(environment: dict[str, str], many_expected: bool = False) -> Iterator[int]:
    """Run a server for the length of the block, and give the descriptor of the line to it."""
    near_end, far_end = multiprocessing.Pipe()
    with far_end:
        arguments = [str(far_end.fileno()), str(many_expected)]
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", "gadid.runner.warm_server", *arguments],
            # It closes however this process ends, and the server then ends its jobs.
            stdin=subprocess.PIPE,
            pass_fds=[far_end.fileno()],
            env=environment | THREAD_LIMITS | KEEP_MEMORY,
        )
    try:
        with near_end:
            yield near_end.fileno()
    finally:
        server.terminate()
        server.communicate()


class Client:
    """Any thread may call `run`."""

    def __init__(self, descriptor: int) -> None:
        self.connection = Connection(os.dup(descriptor))
        self.numbers, self.lock = count(), Lock()
        self.waiting: dict[int, Future[int]] = {}
        self.is_open = True
        Thread(target=self._listen, daemon=True).start()

    def run(self, script: Path, rule: Any) -> int:
        """Run the script with `rule` as its `snakemake` object, and give its exit code.

        It raises ConnectionError if the server has died.
        """
        exit_code: Future[int] = Future()
        with self.lock:
            if not self.is_open:
                raise ConnectionError
            self.waiting[number := next(self.numbers)] = exit_code
            self.connection.send((number, script, rule))
        return exit_code.result()

    def _listen(self) -> None:
        with suppress(EOFError, OSError):
            while True:
                number, code = self.connection.recv()
                self.waiting.pop(number).set_result(code)
        with self.lock:
            self.is_open = False
            for exit_code in self.waiting.values():
                exit_code.set_exception(ConnectionError())
