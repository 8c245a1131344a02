"""Turn settings into a command's flags, and the flags that were given back into settings."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from gadid.core.errors import GadidError
from gadid.core.text import readable
from gadid.settings.commands import COMMANDS
from gadid.settings.declaration import Setting
from gadid.settings.fitting import FittingGroup

File = Annotated[Path, typer.Argument(help="A table: CSV or other text, .xlsx, .rds or .RData.")]
Plot = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Draw to a .png, .svg or .pdf file.")
]
BothResiduals = Annotated[
    bool,
    typer.Option(
        "--both-residuals",
        help="Each curve with and without AR(1).",
        rich_help_panel=FittingGroup.TITLE,
    ),
]


def with_flags(command: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a function the command's flags. Its `**given` gets those that the user gave."""
    settings = {one.key: one for one in COMMANDS[command]}

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        @wraps(function)
        def call(*positional: Any, **named: Any) -> None:
            plain = {name: value for name, value in named.items() if name not in settings}
            function(*positional, **plain, **given_flags(command, named))

        *leading, _given = inspect.signature(function).parameters.values()
        parameters = [*leading, *map(_flag, settings.values())]
        vars(call)["__signature__"] = inspect.Signature(parameters)
        call.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return call

    return decorate


def given_flags(command: str, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the command's flags that the user gave, as Python would give them."""
    return {
        one.key: _value(one, typed)
        for one in COMMANDS[command]
        if (typed := arguments.get(one.key)) is not None and (typed or not _is_switch(one))
    }


def as_config(command: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """The given flags as config.yaml would hold them."""
    config: dict[str, Any] = {}
    for one in COMMANDS[command]:
        if one.key in given and one.section is not None:
            place = config.setdefault(one.section, {}) if one.section else config
            place[one.key] = given[one.key]
    return config


def spelling(one: Setting) -> list[str]:
    """Its flags. A truth that has no default can be denied too."""
    is_open = one.kinds == {bool} and not _is_switch(one)
    return [one.flag, *[one.flag.replace("--", "--no-")] * is_open]


def _is_switch(one: Setting) -> bool:
    return one.default is False


def _flag(one: Setting) -> inspect.Parameter:
    kind: Any = str
    if one.repeats:
        kind = list[str]
    elif bool in one.kinds:
        kind = bool
    elif one.kinds in ({int}, {float}):
        (kind,) = one.kinds
    elif Path in one.kinds:
        kind = Path
    default = f" Default: {one.default}." if one.default else ""
    option = typer.Option(
        "/".join(spelling(one)),
        metavar=one.metavar or None,
        help=one.help + " It may repeat." * one.repeats + default,
        rich_help_panel=one.title or None,
        show_default=False,
    )
    annotation = Annotated[kind | None, option]
    return inspect.Parameter(
        one.key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


def _value(one: Setting, typed: Any) -> Any:
    if not one.repeats:
        return str(typed) if isinstance(typed, Path) else typed
    words = list(map(readable, typed))
    if Sequence in one.kinds:
        return words
    if bare := [word for word in words if "=" not in word]:
        raise GadidError(
            f"{one.flag} {bare[0]}: give the role too, such as: {one.flag} ssb={bare[0]}"
        )
    return dict(word.split("=", 1) for word in words)
