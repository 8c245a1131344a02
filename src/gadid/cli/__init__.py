"""The `gadid` command."""

import io
import os
import sys
from typing import Annotated

import typer

from gadid.cli.advise import advise
from gadid.cli.direct import check, fit, predict
from gadid.cli.forecast import forecast
from gadid.cli.workflow import init, run, update
from gadid.core.errors import GadidError
from gadid.runner.job import ERROR_PREFIX

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def _with_hyphens(name: str) -> str:
    return name.replace("_", "-")


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        typer.echo(f"gadid {version('gadid')}")
        raise typer.Exit


@app.callback()
def gadid(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Stock-recruit curves for your own stocks, and how temperature, habitat and fishing act."""


# A table may be named as it is in Python and in a run, with underscores.
for command in (fit, forecast, advise):
    app.command(context_settings={"token_normalize_func": _with_hyphens})(command)
app.command()(check)
app.command(context_settings={"ignore_unknown_options": True})(run)
app.command(context_settings={"ignore_unknown_options": True})(update)
app.command()(predict)
app.command()(init)


def main() -> None:
    # Names come in any script, whatever the locale.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # The matrices are small, and a pool of threads would only slow them.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    try:
        app()
    except GadidError as error:
        sys.exit(f"{ERROR_PREFIX}{error}")
    except OSError as error:
        sys.exit(f"{ERROR_PREFIX}{error}. Check that the path exists and that you may use it.")
