"""Check configuration against the schemas, naming the file and key of a mistake."""

from typing import Any

from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match

from gadid.core.errors import GadidError, suggest
from gadid.core.layout import BUNDLE
from gadid.models.curves import model_curves
from gadid.runner.yaml_files import read_yaml
from gadid.settings import schema as from_settings
from gadid.settings.config_file import CONFIG_KEYS

Config = dict[str, Any]


def schema_of(name: str) -> Config:
    if name == "config":
        return from_settings.schema(CONFIG_KEYS)
    schema = read_yaml(BUNDLE / "workflow" / "schemas" / f"{name}.schema.yaml")
    if name == "models":
        model = schema["properties"]["models"]["additionalProperties"]
        model["properties"]["curve"] = {"enum": model_curves()}
    return schema


def is_valid(content: Any, schema: Config) -> bool:
    return Draft202012Validator(schema).is_valid(content)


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
