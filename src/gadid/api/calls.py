"""What the Python calls share. They start no workflow and write nothing."""

import inspect
import textwrap
import warnings
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import pandas as pd

from gadid.core.errors import GadidError, GadidWarning, suggest
from gadid.settings.commands import COMMANDS
from gadid.settings.declaration import Setting

Source: TypeAlias = str | Path | pd.DataFrame
Result = TypeVar("Result")


def with_arguments(command: str) -> Callable[[Callable[..., Result]], Callable[..., Result]]:
    """Spell out a function's `**settings` as those of the command, in its signature and its help.

    Editors read the same from gadid/__init__.pyi.
    """
    arguments = {one.key: _argument(one) for one in COMMANDS[command]}
    lines = [
        textwrap.fill(f"{one.key}: {one.help}", 96, subsequent_indent="    ")
        for one in COMMANDS[command]
    ]

    def decorate(function: Callable[..., Result]) -> Callable[..., Result]:
        plain = inspect.signature(function)
        *leading, _settings = plain.parameters.values()
        signature = plain.replace(parameters=[*leading, *arguments.values()])

        @wraps(function)
        def call(*positional: Any, **named: Any) -> Result:
            for name in named.keys() - signature.parameters.keys():
                problem = f"{function.__name__}() got an unexpected keyword argument '{name}'"
                raise TypeError(f"{problem}. {suggest(name, arguments)}")
            return function(*positional, **named)

        vars(call)["__signature__"] = signature
        call.__doc__ = "\n".join([inspect.getdoc(function) or "", "", *lines])
        return call

    return decorate


def source_of(data: Source) -> Path | pd.DataFrame:
    if not isinstance(data, str | Path | pd.DataFrame):
        raise GadidError(f"Give a file's path or a pandas DataFrame, not a {type(data).__name__}.")
    return data if isinstance(data, pd.DataFrame) else Path(data).expanduser()


def warn(notices: Sequence[str], depth: int = 1) -> None:
    """At the user's line, which is above this, the function and its `depth` of decorators."""
    if notices:
        warnings.warn("\n".join(notices), GadidWarning, stacklevel=3 + depth)


def _argument(one: Setting) -> inspect.Parameter:
    is_empty = one.repeats and not one.default
    default, kind = (None, one.takes | None) if is_empty else (one.default, one.takes)
    return inspect.Parameter(
        one.key, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind
    )
