"""The JSON Schema and the defaults that follow from declarations."""

from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from types import NoneType
from typing import Annotated, Any, Literal, get_args, get_origin

from gadid.settings.declaration import REQUIRED, Group, Setting, alternatives, own

# Any other kind, such as a DataFrame, is for Python alone. A tuple's parts are checked by `parse`.
JSON_TYPES: dict[Any, str] = {
    str: "string",
    int: "integer",
    float: "number",
    bool: "boolean",
    NoneType: "null",
    list: "array",
    tuple: "array",
    Sequence: "array",
    dict: "object",
    Mapping: "object",
}


def defaults(settings: Iterable[Setting]) -> dict[str, Any]:
    return {one.key: deepcopy(one.default) for one in settings}


def schema(settings: Sequence[Setting]) -> dict[str, Any]:
    return {
        "type": "object",
        "additionalProperties": False,
        "required": [one.key for one in settings if one.default is REQUIRED],
        "properties": {one.key: _of_type(one.takes) | dict(one.limits) for one in settings},
    }


def is_group(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Group)


def _of_type(kind: Any) -> dict[str, Any]:
    if is_group(kind):
        return schema(own(kind))
    if get_origin(kind) is Annotated:
        plain, limits = get_args(kind)
        return _of_type(plain) | limits
    members = alternatives(kind)
    if any(get_origin(member) is Literal for member in members):
        others = {bool: (True, False), NoneType: (None,)}
        return {"enum": [value for one in members for value in others.get(one) or get_args(one)]}
    found: dict[str, Any] = {}
    for member in members:
        origin = get_origin(member) or member
        if origin in JSON_TYPES:
            found.setdefault("type", []).append(JSON_TYPES[origin])
        if origin in (list, Sequence):
            found["items"] = _of_type(get_args(member)[0])
        if origin in (dict, Mapping):
            found["additionalProperties"] = _of_type(get_args(member)[1])
    return found
