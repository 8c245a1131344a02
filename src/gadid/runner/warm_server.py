"""A server that keeps the libraries imported, and runs each rule's script in a fork of itself.

Importing takes longer than most jobs do. Here it is done once, and each job is still a process of
its own. `warm_client` starts the server and sends it jobs.
"""

import gc
import multiprocessing
import os
import runpy
import signal
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, NoReturn

from gadid.runner.caches import use_run_caches
from gadid.runner.fingerprint import dependencies, module_file, module_name

# What most runs need, in the order in which they first do. It is imported while no job waits.
AHEAD = (
    *("pandas", "pyarrow.dataset", "pyarrow.parquet", "pyarrow.pandas_compat", "scipy.optimize"),
    *(
        "xarray",
        "netCDF4",
        "scipy.stats",
        "gadid.models.bayes.hierarchy",
        "statsmodels.regression.mixed_linear_model",
    ),
)
# A run with fewer jobs than this is better served by importing only what each one needs.
MANY_JOBS = 10
# Standard input, which closes when the process that started the server has gone.
PARENT = 0
END_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def serve(connection: Connection, many_expected: bool) -> None:
    """Take (number, script, rule), and answer (number, exit code), until the client has gone."""
    use_run_caches()
    for order_to_end in END_SIGNALS:
        signal.signal(order_to_end, _end)
    ahead: list[Callable[[], object]] = [partial(import_module, name) for name in AHEAD]
    ahead.append(_draw_once)
    running: dict[int, tuple[int, BaseProcess]] = {}
    with suppress(EOFError, OSError):
        while True:
            timeout = 0 if ahead and many_expected else None
            ready = wait([connection, PARENT, *running], timeout)
            if PARENT in ready:
                break
            for sentinel in running.keys() & ready:
                number, job = running.pop(sentinel)
                job.join()
                connection.send((number, job.exitcode))
            if connection in ready:
                number, script, rule = connection.recv()
                job = _start(script, rule, connection)
                running[job.sentinel] = number, job
                many_expected |= number >= MANY_JOBS
            if not ready:
                with _loading():
                    ahead.pop(0)()


def _end(*_: object) -> NoReturn:
    """End the jobs, and then the server. An exception could be lost in a library's import."""
    for job in multiprocessing.active_children():
        job.terminate()
        job.join()
    # Nothing is left to save, and unloading the libraries would take a second.
    os._exit(0)


def _start(script: Path, rule: Any, connection: Connection) -> BaseProcess:
    function = rule.params.get("function")
    files = [script, *([module_file(function.rpartition(".")[0])] if function else [])]
    with _loading():
        for file in sorted(dependencies(*files) - {script}):
            import_module(module_name(file))

    def run() -> None:
        for order_to_end in END_SIGNALS:
            signal.signal(order_to_end, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, END_SIGNALS)
        # Or the client would not see the server die.
        connection.close()
        runpy.run_path(str(script), {"snakemake": rule}, "__main__")

    job = multiprocessing.get_context("fork").Process(target=run)
    # Until the fork has let go of the server's handlers, and the server knows of the fork.
    signal.pthread_sigmask(signal.SIG_BLOCK, END_SIGNALS)
    job.start()
    signal.pthread_sigmask(signal.SIG_UNBLOCK, END_SIGNALS)
    return job


@contextmanager
def _loading() -> Iterator[None]:
    """What fails here will fail again in the job, which has a log to say so in."""
    gc.disable()
    with warnings.catch_warnings(action="ignore"), suppress(Exception):
        yield
    # A job's collector then passes over these objects, so their memory stays shared.
    gc.freeze()
    gc.enable()


def _draw_once() -> None:
    import_module("gadid.figures.style").warm_up()


if __name__ == "__main__":
    serve(Connection(int(sys.argv[1])), many_expected=sys.argv[2] == "True")
    _end()
