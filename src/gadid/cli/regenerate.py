"""Write the files that follow from the settings: `python -m gadid.cli.regenerate`.

A test fails while one of them is stale.
"""

import inspect
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from pathlib import Path
from types import NoneType
from typing import Any, ForwardRef, Literal, get_args, get_origin

import yaml

from gadid.cli.flags import spelling
from gadid.core.layout import BUNDLE, CONFIG, PACKAGE
from gadid.settings.commands import COMMANDS
from gadid.settings.config_file import CONFIG_KEYS
from gadid.settings.declaration import REQUIRED, Setting, alternatives, own
from gadid.settings.schema import defaults, is_group
from gadid.settings.values import limits_in_words

MADE = "Made from src/gadid/settings/ by `python -m gadid.cli.regenerate`."
WIDTH = 100


def generated() -> dict[Path, str]:
    return {
        BUNDLE / CONFIG / "config.yaml": config_file(),
        BUNDLE / "docs" / "settings.md": manual(),
        PACKAGE / "__init__.pyi": stub(),
    }


def config_file() -> str:
    head = ["# Edit your own copy freely. Keys that you leave out keep these values.", f"# {MADE}"]
    return "\n".join([*head, *_yaml_lines(CONFIG_KEYS, defaults(CONFIG_KEYS), ""), ""])


def _yaml_lines(settings: Sequence[Setting], values: Mapping[str, Any], pad: str) -> Iterator[str]:
    for one in (one for one in settings if one.key in values):
        value, comment = values[one.key], f"{pad}# "
        yield from [""] * (not pad)
        yield textwrap.fill(one.help, WIDTH, initial_indent=comment, subsequent_indent=comment)
        if is_group(one.takes):
            yield f"{pad}{one.key}:"
            yield from _yaml_lines(own(one.takes), value, pad + "  ")
        elif _is_nested(value):
            yield f"{pad}{one.key}:"
            yield textwrap.indent(_dumped(value, flow=None), pad + "  ")
        else:
            yield f"{pad}{one.key}: {_dumped(value)}"


def _is_nested(value: Any) -> bool:
    items = value.values() if isinstance(value, dict) else value
    return isinstance(value, list | dict) and any(isinstance(item, list | dict) for item in items)


def _dumped(value: Any, flow: bool | None = True) -> str:
    text = yaml.safe_dump(value, default_flow_style=flow, sort_keys=False, width=10 * WIDTH)
    return text.removesuffix("...\n").strip()


def manual() -> str:
    lines = [
        f"<!-- {MADE} -->",
        "# Settings",
        "",
        "A flag is also an argument of the command's Python function, with `_` for `-`: `--b-lim`",
        "is `b_lim=`. A flag overrides its key in `config/config.yaml`, and a command names each",
        "setting that it takes from that file. `--help` lists the curves and the roles.",
    ]
    for command, settings in COMMANDS.items():
        lines += ["", f"## gadid {command}", "", "| Flag | Key | Default | Meaning |"]
        lines += ["|---|---|---|---|", *map(_flag_row, settings)]
    lines += ["", "## config.yaml", "", "| Key | Default | Meaning |", "|---|---|---|"]
    return "\n".join([*lines, *_key_rows(CONFIG_KEYS, defaults(CONFIG_KEYS), ""), ""])


def _flag_row(one: Setting) -> str:
    flags = ", ".join(f"`{f'{flag} {one.metavar}'.strip()}`" for flag in spelling(one))
    key = "" if one.section is None else f"`{'.'.join(filter(None, [one.section, one.key]))}`"
    meaning = _meaning(one) + " It may repeat." * one.repeats
    return f"| {flags} | {key} | {_default(one.default) if one.default else ''} | {meaning} |"


def _key_rows(settings: Sequence[Setting], values: Mapping[str, Any], path: str) -> Iterator[str]:
    for one in (one for one in settings if one.key in values):
        value, key = values[one.key], path + one.key
        yield f"| `{key}` | {'' if is_group(one.takes) else _default(value)} | {_meaning(one)} |"
        if is_group(one.takes):
            yield from _key_rows(own(one.takes), value, f"{key}.")
        # The items of a list or a mapping may have keys too.
        for item in filter(is_group, get_args(one.takes)):
            blank = {part.key: part.default for part in own(item)}
            yield from _key_rows(own(item), blank, f"{key}.*.")


def _default(value: Any) -> str:
    if value is REQUIRED:
        return "Must be given"
    return "See the file" if _is_nested(value) else f"`{_dumped(value)}`"


def _meaning(one: Setting) -> str:
    limits = limits_in_words(**one.limits).removeprefix("that is ")
    return one.help + f" {limits.capitalize()}." * bool(limits)


def stub() -> str:
    """What an editor needs of `gadid`, whose functions get their arguments as they are imported."""
    package = import_module("gadid")
    public = {name: getattr(package, name) for name in package.__all__}
    classes = sorted((x.__module__, name) for name, x in public.items() if inspect.isclass(x))
    lines = [
        f"# {MADE}",
        "# fmt: off",
        "# ruff: noqa: E501",
        "from collections.abc import Mapping, Sequence",
        "from pathlib import Path",
        "from typing import Literal",
        "",
        "from pandas import DataFrame",
        "",
        *(f"from {module} import {name} as {name}" for module, name in classes),
        "",
        *(f"{name}: str" for name, value in public.items() if isinstance(value, str)),
    ]
    for function in filter(inspect.isfunction, public.values()):
        signature = inspect.signature(function)
        lines += ["", f"def {function.__name__}("]
        for parameter in signature.parameters.values():
            is_named = parameter.kind == parameter.KEYWORD_ONLY
            lines += ["    *,"] * (is_named and " = " not in lines[-1] and "*" not in lines[-1])
            stars: dict[Any, str] = {parameter.VAR_POSITIONAL: "*", parameter.VAR_KEYWORD: "**"}
            name = stars.get(parameter.kind, "") + parameter.name
            default = f" = {_literal(parameter.default)}" if is_named else ""
            lines.append(f"    {name}: {_written(parameter.annotation)}{default},")
        lines.append(f") -> {_written(signature.return_annotation)}:")
        lines.append(textwrap.indent(f'"""{inspect.getdoc(function)}\n"""', "    "))
    return "\n".join([*lines, ""])


def _written(kind: Any) -> str:
    if len(members := alternatives(kind)) > 1:
        return " | ".join(map(_written, members))
    if origin := get_origin(kind):
        parts = map(_literal if origin is Literal else _written, get_args(kind))
        return f"{origin.__name__}[{', '.join(parts)}]"
    if isinstance(kind, ForwardRef):
        return kind.__forward_arg__
    return "None" if kind is NoneType else kind.__name__


def _literal(value: Any) -> str:
    return repr(value).replace("'", '"')


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, encoding="utf-8", newline="\n")
        print(path)
