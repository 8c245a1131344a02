"""Check configuration against the schemas, naming the file and key of a mistake."""

from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match

from gadid.core.errors import GadidError, suggest
from gadid.core.layout import BUNDLE

Config = dict[str, Any]


def read_yaml(path: Path) -> Config:
    try:
        content = yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f"{path}: line {mark.line + 1}" if mark else str(path)
        problem = getattr(error, "problem", None) or "it is not UTF-8 text"
        raise GadidError(f"{where}: not valid YAML ({problem}). Correct it and rerun.") from None
    if not isinstance(content, dict | None):
        raise GadidError(f"{path}: expected lines of `key: value`. See config/README.md.")
    return content or {}


def schema_of(name: str) -> Config:
    return read_yaml(BUNDLE / "workflow" / "schemas" / f"{name}.schema.yaml")


def validate(content: Config, schema: Config, where: str) -> None:
    error = best_match(Draft202012Validator(schema).iter_errors(content))
    if error is None:
        return
    keys = [str(key) for key in error.absolute_path]
    problem = f"{error.message}. See config/README.md."
    if error.validator == "additionalProperties":
        known = error.schema["properties"]
        keys.append(next(str(key) for key in error.instance if key not in known))
        problem = f"unknown key. {suggest(keys[-1], known)}"
    elif keys == ["version"]:
        problem = f"this gadid reads version {error.validator_value}. Upgrade gadid to use it."
    raise GadidError(": ".join(filter(None, [where, ".".join(keys), problem])))
