"""What every rule's script shares: a log, plain errors, and files read and written by suffix.

Heavy libraries are imported where they are used, because on a cluster each job is a new process.
"""

import atexit
import errno
import gc
import os
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any, TextIO

from gadid.core import notes
from gadid.core.errors import GadidError
from gadid.runner import records, stamps
from gadid.runner.caches import use_run_caches

ERROR_PREFIX = "gadid: error: "
DISK_FULL = "The disk is full. Make room, and run again: what is finished is kept."
# Graphs, figures and R files are made of many small objects that last. At Python's default of 700,
# looking through them for garbage takes up to a tenth of a job.
OBJECTS_BETWEEN_COLLECTIONS = 100_000


@dataclass
class Job:
    """One run of a rule. The notes on what it reads are put on what it writes."""

    inputs: Any
    outputs: Any
    params: Any
    console: TextIO
    notes: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        self.notes += [note for note in notes.split(text) if note not in self.notes]

    def read(self, name: str) -> Any:
        """The named input as a table or fit, or a list of them.

        An input whose name ends in `_file` or `_files` is for a reader, and stays a path.
        """
        paths = self.inputs[name]
        load = Path if name.endswith(("_file", "_files")) else self.load
        return load(Path(paths)) if isinstance(paths, str) else [load(Path(p)) for p in paths]

    def call(self, function: str, **more: Any) -> Any:
        """Call a library function with the inputs and `params.settings` as its arguments."""
        module, _, name = function.rpartition(".")
        inputs = {key: self.read(key) for key in list(self.inputs.keys())}
        return getattr(import_module(module), name)(**inputs, **self.params.settings, **more)

    def write(self, **results: Any) -> None:
        """Store each table or fit as the output of the same name."""
        for name, result in results.items():
            self.note(result.attrs.get("note", ""))
            note = notes.SEPARATOR.join(self.notes)
            path = Path(self.outputs[name])
            if path.suffix == ".nc":
                from gadid.core.netcdf_files import save_tree

                result.attrs["note"] = note
                save_tree(result, path)
                continue
            table = result.assign(note=note) if note else result
            if path.suffix == ".parquet":
                table.to_parquet(path, index=False)
            else:
                from gadid.core.csv_files import write_csv

                write_csv(table, path)

    def write_text(self, name: str, text: str) -> None:
        content = "\n\n".join([*(f"{note}." for note in self.notes), text])
        Path(self.outputs[name]).write_text(f"{content}\n", encoding="utf-8")

    def load(self, path: Path) -> Any:
        """A stored table or fit."""
        if path.suffix == ".nc":
            from gadid.core.netcdf_files import load_tree

            fit = load_tree(path)
            self.note(fit.attrs.get("note", ""))
            return fit
        import pandas as pd

        from gadid.core.csv_files import read_csv

        table = pd.read_parquet(path) if path.suffix == ".parquet" else read_csv(path)
        if "note" in table:
            for text in table.pop("note").dropna().unique():
                self.note(text)
        table.attrs.clear()
        return table


@contextmanager
def running(rule: Any) -> Iterator[Job]:
    """Run a script's body, given the `snakemake` object that the script received."""
    console, errors = _text_stream(1), _text_stream(2)
    with Path(rule.log[0]).open("wb") as log:
        os.dup2(log.fileno(), 1)
        os.dup2(log.fileno(), 2)
    # On Windows, Python's streams to a console cannot follow their descriptors to a file.
    sys.stdout = sys.stderr = _text_stream(1)
    use_run_caches()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    # The last collection, as a job's own Python exits, would take half a second.
    atexit.register(gc.freeze)
    try:
        records.forget(rule.output)
        with _unchanged(rule.params.get("stamps") or {}):
            yield Job(rule.input, rule.output, rule.params, console)
        records.remember(rule.output)
    except Exception as error:
        _report(error, rule.log[0], errors)
        raise SystemExit(1) from None


def logged_error(log: Path) -> str:
    """The error with which a job's log ends, if it has one."""
    text = log.read_text("utf-8", "replace") if log.is_file() else ""
    return text.partition(ERROR_PREFIX)[2].strip()


@contextmanager
def _unchanged(planned: Mapping[str, str]) -> Iterator[None]:
    """A file that has changed since the run was planned explains any other error too."""
    try:
        yield
    finally:
        if changed := stamps.changed(planned):
            raise GadidError(
                f"{', '.join(changed)} changed during the run, whose results would mix two "
                "versions of it. Run again."
            )


def _report(error: Exception, log: str, console: TextIO) -> None:
    is_disk_full = isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)
    try:
        if isinstance(error, GadidError):
            message = str(error)
        elif is_disk_full:
            message = DISK_FULL
        else:
            message = f"{error!r}. The traceback is in {log}."
            traceback.print_exception(error)
        print(f"{ERROR_PREFIX}{message}", file=sys.stderr)
    except OSError:  # The log has no room either.
        print(f"{ERROR_PREFIX}{DISK_FULL}", file=console)
        return
    # `gadid run` ends with the errors that it finds in the logs.
    if "GADID_CLI" not in os.environ:
        print(f"{ERROR_PREFIX}{message}", file=console)


def _text_stream(descriptor: int) -> TextIO:
    return os.fdopen(os.dup(descriptor), "w", buffering=1, encoding="utf-8", errors="replace")
