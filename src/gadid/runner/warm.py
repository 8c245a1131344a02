"""Run a rule's script in a fork of a worker that keeps the libraries imported.

Importing takes longer than most jobs do. A worker imports what a job needs and then forks, so the
next job finds that done, and each job is still a process of its own.
"""

import gc
import multiprocessing
import os
import runpy
import subprocess
import sys
import warnings
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from gadid.runner.caches import use_run_caches
from gadid.runner.fingerprint import dependencies, module_file, module_name

# As Snakemake sets them for a job with one thread. A pool of threads would not survive a fork.
THREAD_LIMITS = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
# What each library imports only once it is used.
LATE_IMPORTS = {
    "pandas": ["pyarrow.dataset", "pyarrow.parquet", "pyarrow.pandas_compat", "xarray", "netCDF4"],
    "matplotlib": ["matplotlib.backends.backend_agg", "matplotlib.backends.backend_pdf"],
}


def can_fork() -> bool:
    """Windows has no fork, and on macOS the system's own libraries can crash after one."""
    return hasattr(os, "fork") and sys.platform != "darwin"


class Worker:
    """It runs one job at a time, and ends when it is closed or its owner dies."""

    def __init__(self) -> None:
        self.connection, far_end = multiprocessing.Pipe()
        with far_end:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(far_end.fileno())],
                pass_fds=[far_end.fileno()],
                env=os.environ | THREAD_LIMITS,
            )

    def run(self, script: Path, rule: Any) -> int:
        """Run the script with `rule` as its `snakemake` object, and give its exit code."""
        try:
            self.connection.send((script, rule))
            return self.connection.recv()
        except (EOFError, OSError):
            return self.process.wait() or 1

    def close(self) -> None:
        self.connection.close()
        self.process.wait()


def _serve(connection: Connection) -> None:
    use_run_caches()
    with suppress(EOFError, OSError, KeyboardInterrupt):
        while True:
            script, rule = connection.recv()
            _import_for(script, rule.params.get("function"))
            job = multiprocessing.get_context("fork").Process(
                target=runpy.run_path, args=(str(script), {"snakemake": rule}, "__main__")
            )
            job.start()
            job.join()
            connection.send(job.exitcode)


def _import_for(script: Path, function: str | None) -> None:
    files = [script, *([module_file(function.rpartition(".")[0])] if function else [])]
    gc.disable()
    # An import that fails here will fail again in the job, which has a log to say so in.
    with warnings.catch_warnings(action="ignore"), suppress(Exception):
        for file in sorted(dependencies(*files) - {script}):
            import_module(module_name(file))
        for library, late in LATE_IMPORTS.items():
            for name in late if library in sys.modules else []:
                import_module(name)
    # A job's collector then passes over these objects, so their memory stays shared.
    gc.freeze()
    gc.enable()


if __name__ == "__main__":
    _serve(Connection(int(sys.argv[1])))
    # Nothing is left to save, and unloading the libraries would take a second.
    os._exit(0)
