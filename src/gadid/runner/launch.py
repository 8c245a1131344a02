"""Start Snakemake for `gadid run`, and show what it does."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

from filelock import FileLock, Timeout

from gadid.core.errors import GadidError
from gadid.core.layout import BUNDLE, CACHE, LOGS
from gadid.runner.config import TEXT_KEYS
from gadid.runner.job import ERROR_PREFIX
from gadid.runner.progress import show_plan, show_progress
from gadid.runner.warm_client import INHERITED, can_fork, warm_server

PROFILES = BUNDLE / "workflow" / "profiles"
DRY_RUN = ("-n", "--dry-run", "--dryrun")
# With these, Snakemake reports on the workflow and builds nothing.
ENQUIRIES = (
    *DRY_RUN,
    *("--dag", "--d3dag", "--rulegraph", "--filegraph", "--lint"),
    *("-l", "--list", "-S", "--summary", "-D", "--detailed-summary"),
)
# With these, the user has said where jobs are to run.
PLACEMENTS = ("-e", "--executor", "--profile", "--workflow-profile", "-d", "--directory")
RESUME = "The same command goes on from here."


def launch(arguments: Sequence[str], overrides: Mapping[str, Any]) -> None:
    """Build the targets among `arguments`, with `overrides` laid on the configuration."""
    # The default scheduler starts a solver for each choice, which takes longer than most jobs.
    defaults = ["--quiet", "host", "reason", "--cores", "all", "--scheduler", "greedy"]
    placed = any(argument.startswith(PLACEMENTS) for argument in arguments)
    if placed or "SNAKEMAKE_PROFILE" in os.environ or not can_fork():
        _run(_command(defaults, arguments, overrides), show_progress)
        return
    # For a whole build, the server does its importing while Snakemake plans the run.
    is_whole = not arguments or arguments[0] in ("all", "report") or arguments[0].startswith("-")
    with warm_server(_environment(), many_expected=is_whole) as server:
        command = _command([*defaults, "--executor", "gadid"], arguments, overrides)
        _run(command, show_progress, server)


def enquire(arguments: Sequence[str], overrides: Mapping[str, Any]) -> None:
    """Pass on Snakemake's answer to one of ENQUIRIES. That of a dry run is cut to a short plan."""
    asked = [argument for argument in arguments if argument.startswith(ENQUIRIES)]
    plan = all(argument.startswith(DRY_RUN) for argument in asked)
    defaults = ["--quiet", "host"] if plan else []
    _run(_command(defaults, arguments, overrides), show_plan if plan else None)


@contextmanager
def sole_run() -> Iterator[None]:
    """Snakemake's own lock outlives a killed run. This one goes with the process."""
    CACHE.mkdir(exist_ok=True)
    try:
        with FileLock(CACHE / "run.lock", timeout=0):
            yield
    except Timeout:
        raise GadidError("Another gadid run is using this folder. Wait for it to end.") from None


def _command(
    defaults: Sequence[str], arguments: Sequence[str], overrides: Mapping[str, Any]
) -> list[str]:
    fixed = ["--nolock", "--rerun-incomplete", "--snakefile", str(BUNDLE / "Snakefile")]
    arguments = [
        str(PROFILES / value) if flag == "--profile" and (PROFILES / value).is_dir() else value
        for flag, value in pairwise(["", *arguments])
    ]
    command = [sys.executable, "-m", "snakemake", *defaults, *fixed, *arguments]
    settings = [f"{key}={_as_yaml(key, value)}" for key, value in overrides.items()]
    return [*command, "--config", *settings] if settings else command


def _as_yaml(key: str, value: Any) -> str:
    if not isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    # Tagged as YAML text, a file's name cannot be taken for a number or a mapping.
    return f"!!str {json.dumps(value, ensure_ascii=False)} " if key in TEXT_KEYS else value


def _environment() -> dict[str, str]:
    # Windows would otherwise read the rules, and write messages, in its local code page.
    return os.environ | {
        "GADID_CLI": "1",
        "PYTHONUTF8": "1",
        "XDG_CACHE_HOME": str(CACHE.resolve()),
    }


def _run(
    command: list[str], show: Callable[[Iterable[str]], None] | None, server: int | None = None
) -> None:
    """`show` gets Snakemake's messages. Without it, they go straight to the user."""
    # A dry run's messages come on standard output.
    streams: dict[str, Any] = {"stderr": subprocess.PIPE} if show else {}
    if show is show_plan:
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    started = time.time()
    try:
        with (
            sole_run(),
            subprocess.Popen(
                command,
                env=_environment() | ({INHERITED: str(server)} if server else {}),
                pass_fds=[server] if server else [],
                encoding="utf-8",
                errors="replace",
                **streams,
            ) as process,
        ):
            if show and (messages := process.stdout or process.stderr):
                show(messages)
    except KeyboardInterrupt:
        print(f"\nStopped. {RESUME}", file=sys.stderr)
        raise
    if process.returncode < 0:
        raise GadidError(f"Snakemake was stopped by signal {-process.returncode}. {RESUME}")
    if process.returncode:
        raise GadidError(_logged_errors(started) or "The run failed; the cause is shown above.")


def _logged_errors(since: float) -> str:
    """The errors that this run's jobs logged, which Snakemake's own report buries."""
    logs = (log for log in LOGS.rglob("*.log") if log.stat().st_mtime >= since)
    texts = (log.read_text("utf-8", "replace").partition(ERROR_PREFIX)[2].strip() for log in logs)
    return "\n".join(dict.fromkeys(filter(None, texts)))
