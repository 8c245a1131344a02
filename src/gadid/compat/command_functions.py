"""The commands' functions and their helpers, which released programs may call from Python.

A flag is now an argument by name only. Here each still has its released position too.
"""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

import typer

from gadid.cli.analyses import advise as _advise
from gadid.cli.analyses import check as _check
from gadid.cli.analyses import fit as _fit
from gadid.cli.analyses import forecast as _forecast
from gadid.cli.analyses import predict as _predict
from gadid.cli.config_file import FILE
from gadid.cli.flags import as_config, given_flags
from gadid.cli.workflow import run_workflow
from gadid.runner.config import load_config

_READING = "stock column unit recruit_age decimal encoding missing"
_FITTING = "curve covariate ar1 both_residuals years taxon"


def _in_order(command: Callable[..., None], order: str) -> Callable[..., None]:
    now = inspect.signature(command).parameters
    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    signature = inspect.Signature([now[name].replace(kind=kind) for name in order.split()])

    def call(*positional: Any, **named: Any) -> None:
        command(**signature.bind(*positional, **named).arguments)

    vars(call)["__signature__"] = signature
    return call


check = _in_order(_check, "file decimal stock column unit recruit_age encoding missing all_years")
fit = _in_order(_fit, f"file {_FITTING} bayes plot table {_READING}")
forecast = _in_order(_forecast, f"file ahead covariate years taxon plot table {_READING}")
advise = _in_order(
    _advise,
    "file fbar b_lim ssb_error curve years bayes biology_years selection_years plus_group "
    "fill_weights f_error f_phi f_grid draws seed warming effect temperatures plot table "
    + _READING,
)
predict = _in_order(_predict, "fit what warming years stock ssb temperature habitat")
run = _in_order(
    run_workflow,
    "targets dataset data decimal stock column unit recruit_age encoding missing "
    f"{_FITTING} fbar b_lim",
)


def option(panel: str, metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


def settings_of(arguments: dict[str, Any]) -> dict[str, Any]:
    """Those of a command's arguments that the user gave, as config.yaml would hold them."""
    settings: dict[str, Any] = {}
    for command in ("fit", "advise"):
        settings |= as_config(command, given_flags(command, arguments))
    return settings | ({"ar1": "both"} if arguments.get("both_residuals") else {})


def with_config(settings: dict[str, Any]) -> dict[str, Any]:
    """The flags, laid over this folder's own config.yaml if it has one."""
    if not FILE.exists():
        return settings
    config = load_config()
    return config | settings | {"advice": config["advice"] | settings.get("advice", {})}


def warn_if_slow(file: Path) -> None:
    """No kind of file is slow enough to warn of."""
