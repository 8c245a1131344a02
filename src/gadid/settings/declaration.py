"""How a setting is declared: as a field of a group.

    draws: int = setting(1000, "The number of curves.", "N", minimum=100, maximum=20_000)

Code reads that as `settings.draws`. It is also the flag `--draws N` and the Python argument
`draws=` of each command that takes the group (`commands`), and a key of config.yaml
(`config_file`). After a change, run `python -m gadid.cli.regenerate`.
"""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import MISSING, dataclass, field, fields, replace
from types import NoneType, UnionType
from typing import Any, ClassVar, Literal, Self, Union, dataclass_transform, get_args, get_origin

from gadid.settings import values

# The default of a key that must be given.
REQUIRED: Any = MISSING


@dataclass(frozen=True)
class Setting:
    """One declaration. `setting` explains its parts, and `declared` fills in the last three."""

    default: Any
    help: str
    metavar: str
    key: str
    takes: Any
    parse: Callable[[Any], Any] | None
    flag: str
    limits: Mapping[str, Any]
    attribute: str = ""
    home: type["Group"] | None = None
    title: str = ""

    @property
    def section(self) -> str | None:
        return self.home.SECTION if self.home else None

    @property
    def kinds(self) -> set[Any]:
        """What it may be given as, such as {str, tuple} for `str | tuple[int, int] | None`."""
        return {get_origin(kind) or kind for kind in alternatives(self.takes)} - {NoneType}

    @property
    def repeats(self) -> bool:
        """A Sequence or Mapping is given by repeating its flag, and a tuple as one word."""
        return bool(self.kinds & {Sequence, Mapping})

    def read(self, given: Any) -> Any:
        """The value that code uses, from any form in which a user may give it."""
        if self.parse:
            return self.parse(given)
        if self.kinds == {bool}:
            return bool(given)
        if self.kinds in ({int}, {float}):
            return values.number(self.flag, given, self.kinds == {int}, **self.limits)
        if isinstance(given, str) and not given:
            return self.default
        if self.kinds == {Literal}:
            return values.choice(self.flag, given, get_args(alternatives(self.takes)[0]))
        return str(given) if self.kinds == {str} else given


def setting(
    default: Any,
    help: str,
    metavar: str = "",
    *,
    key: str = "",
    takes: Any = None,
    parse: Callable[[Any], Any] | None = None,
    flag: str = "",
    **limits: Any,
) -> Any:
    """A field of a group. `default` is as a user would give it, and `metavar` follows the flag.

    Its `key` is the field's name, and it `takes` the field's type, unless they are given here. Then
    `parse` turns what is taken, the default included, into the field's type. `flag` is for a name
    that Python cannot have, such as --break. `limits` are keywords of JSON Schema.
    """
    return _field(Setting(default, help, metavar, key, takes, parse, flag, limits))


def same_as(group: type["Group"], key: str, **changes: Any) -> Any:
    """A field for a setting of another group, which keeps its one place in config.yaml."""
    return _field(replace(*declared(group, key), **changes))


@dataclass_transform(frozen_default=True)
@dataclass(frozen=True)
class Group:
    """Settings that are used together. Each subclass is a frozen dataclass.

    A field that is not a `setting` is worked out by `of`.
    """

    # Its heading in `--help`.
    TITLE: ClassVar[str] = ""
    # Where its keys are in config.yaml: under this key, at the top if "", and nowhere if None.
    SECTION: ClassVar[str | None] = ""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True)(cls)

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> Self:
        """From the keys that the flags, the Python functions and config.yaml share."""
        given = [one for one in declared(cls) if settings.get(one.key) is not None]
        return cls(**{one.attribute: one.read(settings[one.key]) for one in given})


def declared(group: type[Group], *keys: str) -> list[Setting]:
    """The group's settings: those with these keys, or else all."""
    found = {}
    for member in fields(group):
        if one := member.metadata.get("setting"):
            key = one.key or member.name
            found[key] = replace(
                one,
                key=key,
                takes=one.takes or member.type,
                flag=one.flag or f"--{key.replace('_', '-')}",
                attribute=member.name,
                home=one.home or group,
                title=group.TITLE,
            )
    return [found[key] for key in keys or found]


def own(group: type[Group]) -> list[Setting]:
    """Those that are not the same as another group's."""
    return [one for one in declared(group) if one.home is group]


def keys_of(group: type[Group]) -> tuple[str, ...]:
    """The keys that the group adds to config.yaml."""
    return tuple(one.key for one in own(group))


def alternatives(kind: Any) -> tuple[Any, ...]:
    return get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)


def _field(one: Setting) -> Any:
    value = one.parse(one.default) if one.parse else one.default
    if isinstance(value, list | dict):
        return field(default_factory=lambda: deepcopy(value), metadata={"setting": one})
    return field(default=value, metadata={"setting": one})
