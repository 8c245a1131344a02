"""What the direct commands share: they print for people at a terminal, and CSV to a pipe."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from gadid.core.layout import CONFIG

if TYPE_CHECKING:
    import pandas as pd

SLOW_R_BYTES = 500_000


def with_config(settings: dict[str, Any]) -> dict[str, Any]:
    """The flags, laid over this folder's own config.yaml if it has one."""
    if not (CONFIG / "config.yaml").exists():
        return settings
    from gadid.runner.config import load_config

    config = load_config()
    return config | settings | {"advice": config["advice"] | settings.get("advice", {})}


def warn_if_slow(file: Path) -> None:
    from gadid.intake.sheets import R_SUFFIXES

    if file.suffix.lower() in R_SUFFIXES and file.is_file() and file.stat().st_size > SLOW_R_BYTES:
        tell(["A large R file can take minutes to read, where its table as CSV takes seconds."])


def print_result(result: Any, table: str | None, piped: str, plot: Path | None) -> str:
    """Its notices, its figure if one is asked for, and a table or its summary. Says which."""
    tell(result.notices)
    if plot:
        result.plot(file=plot)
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
    for line in lines:
        typer.echo(line, err=True)
