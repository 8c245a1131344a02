"""What the direct commands share: they print for people at a terminal, and CSV to a pipe."""

import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from gadid.core.errors import GadidWarning
from gadid.core.folding import fold_routine

if TYPE_CHECKING:
    import pandas as pd


def print_result(result: Any, table: str | None, piped: str, plot: Path | None) -> str:
    """Its notices, its figure if one is asked for, and a table or its summary. Says which."""
    tell(result.notices)
    if plot:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", GadidWarning)
            result.plot(file=plot)
        tell(str(warning.message) for warning in caught)
    table = table or ("summary" if sys.stdout.isatty() else piped)
    if table == "summary":
        typer.echo(f"\n{result.summary()}" if result.notices else result.summary())
    else:
        show(getattr(result, table.replace("-", "_")))
    return table


def show(table: "pd.DataFrame") -> None:
    if sys.stdout.isatty() and len(table):
        shown = table.dropna(axis=1, how="all")
        typer.echo(shown.to_string(index=False, na_rep="", float_format="{:.7g}".format))
    else:
        from gadid.core.csv_files import write_csv

        write_csv(table, sys.stdout)


def tell(lines: Iterable[str]) -> None:
    for line in fold_routine(lines):
        typer.echo(line, err=True)
