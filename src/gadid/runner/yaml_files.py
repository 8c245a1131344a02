"""Read YAML, within limits that keep a mistake from stalling gadid."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from gadid.core.errors import GadidError

if TYPE_CHECKING or not yaml.__with_libyaml__:
    from yaml import SafeLoader
else:
    from yaml import CSafeLoader as SafeLoader

MOST_BYTES = 2**20
MOST_VALUES = 50_000
MOST_LEVELS = 30
# Long text counts as several values, since aliases can multiply it too.
CHARACTERS_IN_A_VALUE = 100


class _Loader(SafeLoader):
    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        """PyYAML lets Python's own error through for such a value as 2020-02-30."""
        try:
            return super().construct_object(node, deep)
        except (ValueError, LookupError, AttributeError):
            kind = node.tag.rpartition(":")[2].replace("timestamp", "date")
            problem = f"{node.value!s:.40} is not a possible {kind}; put text in quotes"
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=node.start_mark) from None


def read_yaml(path: Path) -> dict[str, Any]:
    if path.stat().st_size > MOST_BYTES:
        raise GadidError(f"{path}: it is over the limit of {MOST_BYTES // 2**20} MB. Shorten it.")
    try:
        _check_size(text := path.read_bytes(), str(path))
        content = yaml.load(text, _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f"{path}: line {mark.line + 1}" if mark else str(path)
        problem = getattr(error, "problem", None) or "it is not UTF-8 text"
        raise GadidError(f"{where}: not valid YAML ({problem}). Correct it and rerun.") from None
    if not isinstance(content, dict | None):
        raise GadidError(f"{path}: expected lines of `key: value`. See config/README.md.")
    return content or {}


def read_value(text: str, as_text: bool = False) -> Any:
    """A value of `--config`, which stays as it is unless it is YAML. `as_text` makes no numbers."""
    try:
        _check_size(text, "--config")
        return yaml.load(text, yaml.BaseLoader if as_text else _Loader)
    except (yaml.YAMLError, UnicodeError):
        return text


def _check_size(text: str | bytes, where: str) -> None:
    """Count the values with every alias written out: ten lines of aliases can hold billions."""
    count = 0
    sizes: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    for event in yaml.parse(text, SafeLoader):
        if isinstance(event, yaml.AliasEvent):
            count += sizes.get(event.anchor, 0)
        elif isinstance(event, yaml.ScalarEvent):
            sizes[event.anchor] = 1 + len(event.value) // CHARACTERS_IN_A_VALUE
            count += sizes[event.anchor]
        elif isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, count))
            # An alias inside its own anchor has no end.
            sizes[event.anchor], count = MOST_VALUES, count + 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = count - before
        if count > MOST_VALUES or len(opened) > MOST_LEVELS:
            raise GadidError(
                f"{where}: with its aliases written out, it is over the limit of "
                f"{MOST_VALUES:,} values or {MOST_LEVELS} levels. Shorten it."
            )
