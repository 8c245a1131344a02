"""Read and check the configuration: the shipped defaults, overlaid by the user's own files."""

import csv
from collections.abc import Mapping
from contextlib import suppress
from math import isfinite
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match

from gadid.errors import GadidError, suggest
from gadid.layout import BUNDLE, CONFIG
from gadid.recruitment.model import Model

Config = dict[str, Any]
Stock = dict[str, Any]


def load_config(folder: Path = CONFIG, overrides: Mapping[str, Any] | None = None) -> Config:
    """The settings, with `sources`, `models`, `ladders`, `priors` and `stocks` beside them."""
    config = _overlaid("config", folder)
    if overrides:
        config = merge(config, _as_typed(dict(overrides), config))
        _validate(config, _schema("config"), "--config")
    config |= _overlaid("sources", folder) | _overlaid("models", folder)
    stocks = folder / "stocks.csv"
    stocks = stocks if stocks.exists() else BUNDLE / CONFIG / "stocks.csv"
    config["stocks"] = _read_stocks(stocks)

    top, bottom = config["temperature"]["layer_m"]
    if top > bottom:
        raise GadidError(f"{folder / 'config.yaml'}: temperature.layer_m: give the top first.")
    first, last = config["barents"]["years"]
    if last - first < 14:
        raise GadidError(
            f"{folder / 'config.yaml'}: barents.years: give the first and last of 15 or more."
        )
    for stock in config["stocks"]:
        _check_stock(stock, config["sources"], f"{stocks}: {stock['stock']}")
    for species, ladder in config["ladders"].items():
        _check_ladder(ladder, config["models"], f"{folder / 'models.yaml'}: ladders.{species}")
    return config


def merge(base: Mapping[str, Any], over: Mapping[str, Any]) -> Config:
    """`base` with the keys of `over` laid on it, at every depth. Lists are replaced whole."""
    merged = dict(base)
    for key, value in over.items():
        nested = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
        merged[key] = merge(merged[key], value) if nested else value
    return merged


def series_files(stock: Stock, sources: Mapping[str, Any]) -> list[str]:
    """The files that hold a stock's series, as SOURCE/NAME."""
    patterns = sources[stock["source"]]["series"]
    return [f"{stock['source']}/{name.format(id=stock['source_id'])}" for name in patterns]


def _as_typed(value: Any, default: Any) -> Any:
    """Undo Snakemake's reading of every nested `--config` value as text."""
    if isinstance(value, dict):
        known = default if isinstance(default, dict) else {}
        return {key: _as_typed(item, known.get(key)) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_typed(item, None) for item in value]
    if isinstance(value, str) and not isinstance(default, str):
        with suppress(yaml.YAMLError):
            return yaml.safe_load(value)
    return value


def _overlaid(name: str, folder: Path) -> Config:
    own = folder / f"{name}.yaml"
    content = _read_yaml(BUNDLE / CONFIG / own.name) if not own.exists() else _over_default(own)
    _validate(content, _schema(name), str(own))
    return content


def _over_default(path: Path) -> Config:
    own = _read_yaml(path)
    merged = merge(_read_yaml(BUNDLE / CONFIG / path.name), own)
    # A description stands whole: dropping a term from one must not bring the default back.
    if isinstance(own.get("models"), dict):
        merged["models"] |= own["models"]
    return merged


def _read_yaml(path: Path) -> Config:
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


def _schema(name: str) -> Config:
    return _read_yaml(BUNDLE / "workflow" / "schemas" / f"{name}.schema.yaml")


def _validate(content: Config, schema: Config, where: str) -> None:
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


def _read_stocks(path: Path) -> list[Stock]:
    schema = _schema("stocks")
    columns = schema["properties"]
    stocks: dict[str, Stock] = {}
    for line, cells in read_records(path):
        row = {key: _parse(text, columns.get(key, {})) for key, text in cells.items() if text}
        _validate(row, schema, f"{path}: line {line}")
        if row["stock"] in stocks:
            raise GadidError(f"{path}: line {line}: {row['stock']} is listed twice. Keep one.")
        defaults = {key: column.get("default") for key, column in columns.items()}
        stocks[row["stock"]] = defaults | {"name": row["stock"]} | row
    if not stocks:
        raise GadidError(f"{path}: it lists no stocks. Add a row, or delete the file.")
    return list(stocks.values())


def read_records(path: Path) -> list[tuple[int, dict[str, str]]]:
    """Each row of a CSV file, with its line number."""
    with path.open(newline="", encoding="utf-8-sig") as file:
        rows = csv.DictReader(file, restval="")
        return [(rows.line_num, row) for row in rows]


def _parse(text: str, column: Config) -> Any:
    """The cell as its column's type, or unchanged so that the schema reports it."""
    if column.get("type") in ("integer", "number"):
        with suppress(ValueError):
            if isfinite(number := float(text)):
                return int(number) if column["type"] == "integer" and number % 1 == 0 else number
    return text


def _check_stock(stock: Stock, sources: Config, where: str) -> None:
    with_series = [name for name, source in sources.items() if "series" in source]
    if stock["source"] not in with_series:
        raise GadidError(f"{where}: source: unknown. {suggest(stock['source'], with_series)}")
    for file in series_files(stock, sources):
        if file.partition("/")[2] not in sources[stock["source"]]["files"]:
            raise GadidError(f"{where}: source_id: add {file} to sources.yaml, with its sha256.")
    if (stock["spr0_kg"] is None) == (stock["spr_from"] is None):
        raise GadidError(f"{where}: fill exactly one of spr0_kg and spr_from.")
    for low, high in (("min_lat", "max_lat"), ("min_depth_m", "max_depth_m")):
        if stock[low] >= stock[high]:
            raise GadidError(f"{where}: {low} must be less than {high}.")


def _check_ladder(ladder: Config, models: Config, where: str) -> None:
    for key, names, known in (
        ("mixed", ladder["mixed"], models),
        ("bayesian", ladder["bayesian"], models),
        ("final", [ladder["final"]], ladder["bayesian"]),
        ("tests", [name for pair in ladder["tests"] for name in pair], ladder["mixed"]),
    ):
        for name in names:
            if name not in known:
                raise GadidError(f"{where}.{key}: '{name}' is not listed. {suggest(name, known)}")
    for name in ladder["mixed"]:
        if not Model(**models[name]).linear:
            raise GadidError(f"{where}.mixed: {name} is not linear. Move it to `bayesian`.")
    for larger, smaller in ladder["tests"]:
        if not Model(**models[larger]).nests(Model(**models[smaller])):
            raise GadidError(
                f"{where}.tests: {smaller} is not nested in {larger}. "
                "Give the larger model first, and compare models of the same rows."
            )
