"""Start Snakemake for `gadid run`."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from itertools import pairwise
from typing import Any, Literal

from gadid.core.errors import GadidError
from gadid.core.layout import BUNDLE, CACHE, LOGS
from gadid.runner.config import TEXT_KEYS
from gadid.runner.job import logged_error
from gadid.runner.locks import BUSY
from gadid.runner.supervised import BUSY_EXIT_CODE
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
# With these, the user has said what is to be shown.
OWN_LOGGING = ("--logger", "--verbose", "--debug-dag")
LOGGER = ["--logger", "gadid"]
RESUME = "The same command goes on from here."


def launch(arguments: Sequence[str], overrides: Mapping[str, Any]) -> None:
    """Build the targets among `arguments`, with `overrides` laid on the configuration."""
    # The default scheduler starts a solver for each choice, which takes longer than most jobs.
    defaults = ["--cores", "all", "--scheduler", "greedy"]
    defaults += [] if _has_any(arguments, OWN_LOGGING) else LOGGER
    environment = _environment("run")
    with ExitStack() as serving:
        server = None
        if can_fork() and not (
            _has_any(arguments, PLACEMENTS) or "SNAKEMAKE_PROFILE" in os.environ
        ):
            # For a whole build, the server does its importing while Snakemake plans the run.
            first = arguments[0] if arguments else "all"
            is_whole = first in ("all", "report") or first.startswith("-")
            server = serving.enter_context(warm_server(environment, many_expected=is_whole))
            defaults += ["--executor", "gadid"]
        _run(_command(defaults, arguments, overrides), environment, server, serving.close)


def enquire(arguments: Sequence[str], overrides: Mapping[str, Any]) -> None:
    """Pass on Snakemake's answer to one of ENQUIRIES. That of a dry run is cut to a short plan."""
    asked = [argument for argument in arguments if argument.startswith(ENQUIRIES)]
    is_plan = all(argument.startswith(DRY_RUN) for argument in asked)
    defaults = LOGGER if is_plan and not _has_any(arguments, OWN_LOGGING) else []
    _run(_command(defaults, arguments, overrides), _environment("plan"))


def _has_any(arguments: Sequence[str], flags: tuple[str, ...]) -> bool:
    return any(argument.startswith(flags) for argument in arguments)


def _command(
    defaults: Sequence[str], arguments: Sequence[str], overrides: Mapping[str, Any]
) -> list[str]:
    fixed = ["--nolock", "--rerun-incomplete", "--snakefile", str(BUNDLE / "Snakefile")]
    arguments = [
        str(PROFILES / value) if flag == "--profile" and (PROFILES / value).is_dir() else value
        for flag, value in pairwise(["", *arguments])
    ]
    command = [sys.executable, "-m", "gadid.runner.supervised", *defaults, *fixed, *arguments]
    settings = [f"{key}={_as_yaml(key, value)}" for key, value in overrides.items()]
    return [*command, "--config", *settings] if settings else command


def _as_yaml(key: str, value: Any) -> str:
    if not isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    # Tagged as YAML text, a file's name cannot be taken for a number or a mapping.
    return f"!!str {json.dumps(value, ensure_ascii=False)} " if key in TEXT_KEYS else value


def _environment(purpose: Literal["run", "plan"]) -> dict[str, str]:
    return os.environ | {
        "GADID_CLI": purpose,
        # Or a user's random.py, in the run's folder, would be imported in place of Python's.
        "PYTHONSAFEPATH": "1",
        # Windows would otherwise read the rules, and write messages, in its local code page.
        "PYTHONUTF8": "1",
        "XDG_CACHE_HOME": str(CACHE.resolve()),
    }


def _run(
    command: list[str],
    environment: dict[str, str],
    server: int | None = None,
    end_jobs: Callable[[], None] = lambda: None,
) -> None:
    started = time.time()
    with subprocess.Popen(
        command,
        env=environment | ({INHERITED: str(server)} if server else {}),
        pass_fds=[server] if server else [],
        stdin=subprocess.PIPE,
    ) as process:
        try:
            process.wait()
        except KeyboardInterrupt:
            end_jobs()
            process.communicate()
            print(f"\nStopped. {RESUME}", file=sys.stderr)
            raise
    if process.returncode == BUSY_EXIT_CODE:
        raise GadidError(BUSY)
    if process.returncode < 0:
        raise GadidError(f"Snakemake was stopped by signal {-process.returncode}. {RESUME}")
    if process.returncode:
        raise GadidError(_logged_errors(started) or "The run failed; the cause is shown above.")


def _logged_errors(since: float) -> str:
    """The errors that this run's jobs logged, which Snakemake's own report buries."""
    logs = (log for log in LOGS.rglob("*.log") if log.stat().st_mtime >= since)
    return "\n".join(dict.fromkeys(filter(None, map(logged_error, logs))))
