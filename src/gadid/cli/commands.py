"""The list of commands."""

from typing import Annotated

import typer

from gadid.cli.analyses import advise, check, fit, forecast, hierarchy, predict, windows
from gadid.cli.help import Command, Program
from gadid.cli.workflow import init, run_workflow, update

app = typer.Typer(
    cls=Program, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
)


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
DIRECT = {"token_normalize_func": lambda name: name.replace("_", "-")}
TO_SNAKEMAKE = {"ignore_unknown_options": True}

for command in (fit, hierarchy, windows, forecast, advise, check):
    app.command(cls=Command, context_settings=DIRECT)(command)
app.command("run", cls=Command, context_settings=TO_SNAKEMAKE)(run_workflow)
app.command(cls=Command, context_settings=TO_SNAKEMAKE)(update)
app.command(cls=Command)(predict)
app.command(cls=Command)(init)
