"""Read and check the configuration: the shipped defaults, overlaid by the user's own files."""

import hashlib
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, get_args

from gadid.advice.settings import AdviceSettings
from gadid.core.errors import GadidError, suggest
from gadid.core.layout import BUNDLE, CONFIG
from gadid.core.notices import Notice
from gadid.fitting.settings import FitSettings
from gadid.intake.options import ReadOptions
from gadid.models.description import Model
from gadid.runner import other_projects
from gadid.runner.schemas import Config, schema_of, validate
from gadid.runner.stock_list import read_stocks, with_assessments
from gadid.runner.yaml_files import read_value, read_yaml
from gadid.settings.config_file import CONFIG_KEYS
from gadid.settings.general import Dataset
from gadid.settings.schema import defaults
from gadid.sources.species import find_species, known_species
from gadid.sources.stocks import Stock

DATASETS = get_args(Dataset)
# Overrides for a command that is given its table, whatever the file says of data.
OWN_DATA = {"dataset": "paper", "data": None, "species": None}
# The ladders of cod and haddock in the copies of models.yaml that earlier releases made.
RELEASED_LADDERS = ("c4e756dc2721", "71db76228b25", "f1498d38c9ae")
# A header or a stock may be called 007 or no, so what these keys hold always stays text.
NAME_KEYS = tuple(one.key for one in CONFIG_KEYS if one.repeats)
TEXT_KEYS = tuple(
    one.key
    for one in CONFIG_KEYS
    if one.default is None and one.kinds & {str, Literal} and not one.repeats
)


def load_config(
    folder: Path = CONFIG, overrides: Mapping[str, Any] | None = None, is_guest: bool = False
) -> Config:
    """The settings, and `sources`, `models`, `ladders`, `priors`, `series` and `stocks`.

    A guest shares the folder and the overrides with another project, and leaves that project's
    files and keys alone. `passed_over` says which.
    """
    config = _overlaid("config", folder, is_guest)
    if overrides and is_guest:
        overrides = {key: value for key, value in overrides.items() if key in config}
        if not isinstance(overrides.get("species"), str | None):
            del overrides["species"]
    if overrides:
        typed = _as_typed(dict(overrides), config | dict.fromkeys(TEXT_KEYS, ""))
        names = {key: _as_names(overrides[key]) for key in NAME_KEYS if key in overrides}
        config = merge(config, typed | names)
        validate(config, schema_of("config"), "--config")
    for name in ("sources", "models", "subsurface"):
        config |= _overlaid(name, folder, is_guest)
    config["stocks"] = _stocks(config, folder, is_guest)
    if config["data"]:
        if config["dataset"] != "paper":
            raise GadidError(
                "Your own data are a dataset of their own. Give --data or --dataset, not both."
            )
        config["dataset"] = dataset_name(Path(config["data"]))
    if config["species"] and is_guest and (config["data"] or not known_species(config["species"])):
        config["species"] = None  # It is the other project's.
    if config["species"]:
        if config["dataset"] != "paper":
            other = "--data" if config["data"] else "--dataset"
            raise GadidError(
                f"A species is a dataset of its own. Give --species or {other}, not both."
            )
        config["dataset"] = find_species(config["species"]).folder

    _check_settings(config, folder / "config.yaml")
    for stock in config["temperature"]["sources"]:
        if stock not in (known := [known["stock"] for known in config["stocks"]]):
            raise GadidError(
                f"{folder / 'config.yaml'}: temperature.sources.{stock}: {suggest(stock, known)}"
            )
    _check_series(config, folder)
    _check_forecast(config["forecast"], config["models"], f"{folder / 'config.yaml'}: forecast")
    _check_ladder(config["own_ladder"], config["models"], f"{folder / 'models.yaml'}: own_ladder")
    for species, ladder in config["ladders"].items():
        _check_ladder(ladder, config["models"], f"{folder / 'models.yaml'}: ladders.{species}")
    config["written_ladders"] = _written_ladders(folder / "models.yaml", is_guest)
    return config


def own_stock_list(folder: Path = CONFIG) -> list[Stock]:
    """The folder's stocks.csv, for a command that starts no workflow. None, if it is another's."""
    if not _is_read(folder / "stocks.csv", is_guest=True):
        return []
    return read_stocks(folder / "stocks.csv", _overlaid("sources", folder, True)["sources"])


def passed_over(folder: Path = CONFIG, overrides: Mapping[str, Any] | None = None) -> list[Notice]:
    """What `load_config` leaves alone as a guest, given the same folder and overrides."""
    paths = [folder / file.name for file in sorted((BUNDLE / CONFIG).iterdir())]
    notices, unknown = [], dict(overrides or {})
    for path in (path for path in paths if path.suffix in (".yaml", ".csv") and path.exists()):
        if notice := other_projects.foreign_file(path):
            notices.append(notice)
        elif path.name == "config.yaml":
            # The host has often loaded this very file, so its keys are named once.
            unknown |= read_yaml(path)
        elif path.suffix == ".yaml":
            notices += other_projects.foreign_keys(read_yaml(path), path.stem)
    if (name := unknown.get("species")) and (unknown.get("data") or not known_species(str(name))):
        notices.append(Notice("keys_passed_over", f"The key 'species' is passed over: {name}."))
    return [*notices, *other_projects.foreign_keys(unknown, "config")]


def read_settings(folder: Path = CONFIG) -> tuple[Config, list[Notice]]:
    """config.yaml alone, for a command that starts no workflow, and what was passed over in it."""
    path, schema = folder / "config.yaml", schema_of("config")
    if notice := other_projects.foreign_file(path):
        return shipped("config"), [notice]
    own = read_yaml(path)
    slips = {
        key: own[key] for key, near in other_projects.unknown_keys(own, schema).items() if near
    }
    validate(slips, schema, str(path))
    config = _overlaid("config", folder, is_guest=True)
    try:
        _check_settings(config, path)
    except GadidError as error:
        # It may name a flag that the user did not type.
        raise GadidError(f"{path}: {str(error).removeprefix(f'{path}: ')}") from None
    return config, other_projects.foreign_keys(own, "config")


def dataset_name(path: Path) -> str:
    """The file's stem, made safe as a folder, and never that of a built-in dataset."""
    name = re.sub(r"[^\w.-]+", "_", path.stem).strip("._-")[:80] or "own"
    return f"{name}_data" if name.lower() in (*DATASETS, "fetch") else name


def shipped(name: str) -> Config:
    """The defaults of one YAML file. Those of config.yaml are declared with the settings."""
    if name == "config":
        return defaults(CONFIG_KEYS)
    return read_yaml(BUNDLE / CONFIG / f"{name}.yaml")


def shipped_series() -> Config:
    return shipped("subsurface")["series"]


def _written_ladders(path: Path, is_guest: bool) -> list[str]:
    """The species whose ladder is the user's. One that `gadid init` copied must be changed."""
    own = read_yaml(path) if _is_read(path, is_guest) else {}
    is_copy = {"models", "ladders", "own_ladder", "priors"} <= own.keys()
    copied = shipped("models")["ladders"] if is_copy else {}
    return [
        species
        for species, ladder in own.get("ladders", {}).items()
        if ladder != copied.get(species) and not (is_copy and _digest(ladder) in RELEASED_LADDERS)
    ]


def _digest(ladder: Config) -> str:
    return hashlib.sha256(json.dumps(ladder, sort_keys=True).encode()).hexdigest()[:12]


def _is_read(path: Path, is_guest: bool) -> bool:
    return path.exists() and not (is_guest and other_projects.foreign_file(path))


def _stocks(config: Config, folder: Path, is_guest: bool) -> list[dict[str, Any]]:
    def path(name: str) -> Path:
        return folder / name if _is_read(folder / name, is_guest) else BUNDLE / CONFIG / name

    stocks = read_stocks(path("stocks.csv"), config["sources"])
    if config["dataset"] in ("recent", "live"):
        return with_assessments(stocks, path("assessments.csv"), config["sources"])
    return stocks


def merge(base: Mapping[str, Any], over: Mapping[str, Any]) -> Config:
    """`base` with the keys of `over` laid on it, at every depth. Lists are replaced whole."""
    merged = dict(base)
    for key, value in over.items():
        nested = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
        merged[key] = merge(merged[key], value) if nested else value
    return merged


def _as_typed(value: Any, default: Any) -> Any:
    """Undo Snakemake's reading of every nested `--config` value as text."""
    if isinstance(value, dict):
        known = default if isinstance(default, dict) else {}
        return {key: _as_typed(item, known.get(key)) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_typed(item, None) for item in value]
    if isinstance(value, str) and not isinstance(default, str):
        return read_value(value)
    return value


def _as_names(value: Any) -> Any:
    if isinstance(value, str) and value.startswith(("[", "{")):
        return read_value(value, as_text=True)
    return value


def _overlaid(name: str, folder: Path, is_guest: bool) -> Config:
    path, schema = folder / f"{name}.yaml", schema_of(name)
    own = read_yaml(path) if _is_read(path, is_guest) else {}
    if is_guest:
        own = {key: value for key, value in own.items() if key in schema["properties"]}
    merged = merge(shipped(name), own)
    # A description stands whole: dropping a term from one must not bring the default back.
    for key in ("models", "series"):
        if isinstance(own.get(key), dict) and key in merged:
            merged[key] |= own[key]
    validate(merged, schema, str(path))
    return merged


def _check_settings(config: Config, path: Path) -> None:
    """What the schema cannot tell, and that needs no other file."""
    ReadOptions.of(config)
    FitSettings.of(config)
    AdviceSettings.of(config["advice"])
    top, bottom = config["temperature"]["layer_m"]
    if top > bottom:
        raise GadidError(f"{path}: temperature.layer_m: give the top first.")
    first, last = config["barents"]["years"]
    if last - first < 14:
        raise GadidError(f"{path}: barents.years: give the first and last of 15 or more.")


def _check_series(config: Config, folder: Path) -> None:
    """The shipped series may name stocks that a user's stocks.csv leaves out."""
    known = {stock["stock"] for stock in config["stocks"]}
    known |= {stock for series in shipped_series().values() for stock in series["stocks"]}
    for name, series in config["series"].items():
        where, columns = f"{folder / 'subsurface.yaml'}: series.{name}", series.get("columns", {})
        for stock in [*series["stocks"], *series.get("nearby", [])]:
            if stock not in known:
                raise GadidError(
                    f"{where}: '{stock}' is not in stocks.csv. {suggest(stock, known)}"
                )
        if series["depth_m"][0] > series["depth_m"][1]:
            raise GadidError(f"{where}.depth_m: give the top first.")
        if len(set(map(str, columns.values()))) < len(columns):
            raise GadidError(f"{where}.columns: two roles name one header. Give each its own.")
        times = columns.keys() & {"year", "date", "decimal_year"}
        if "knots_northing_km" not in series and len(times) != 1:
            raise GadidError(f"{where}.columns: name just one of year, date and decimal_year.")
        if "lat" in columns and times == {"year"} and "month" not in columns:
            raise GadidError(f"{where}.columns: hauls need a month or a date. Name its column.")


def _check_forecast(forecast: Config, models: Config, where: str) -> None:
    usable = [name for name, terms in models.items() if Model(**terms).forecasts]
    for key, known in (("candidates", usable), ("headline", forecast["candidates"])):
        for name in forecast[key]:
            if name not in known:
                raise GadidError(f"{where}.{key}: '{name}' cannot be used. {suggest(name, known)}")


def _check_ladder(ladder: Config, models: Config, where: str) -> None:
    for key, names, known in (
        ("mixed", ladder["mixed"], models),
        ("bayesian", ladder["bayesian"], models),
        ("final", [ladder["final"]] if "final" in ladder else [], ladder["bayesian"]),
        ("tests", [name for pair in ladder["tests"] for name in pair], ladder["mixed"]),
    ):
        for name in names:
            if name not in known:
                raise GadidError(f"{where}.{key}: '{name}' is not listed. {suggest(name, known)}")
    for name in ladder["mixed"]:
        if not Model(**models[name]).linear:
            raise GadidError(f"{where}.mixed: {name} is not linear. Move it to `bayesian`.")
    for name in ladder["bayesian"]:
        if not (model := Model(**models[name])).form.hierarchy:
            raise GadidError(
                f"{where}.bayesian: the {model.curve} curve of {name} has no beta. "
                "Move it to `mixed`."
            )
    for larger, smaller in ladder["tests"]:
        if not Model(**models[larger]).nests(Model(**models[smaller])):
            raise GadidError(
                f"{where}.tests: {smaller} is not nested in {larger}. "
                "Give the larger model first, and compare models of the same rows."
            )
