# The checked configuration, and the helpers that the other rule files share.

import os
from collections import Counter
from glob import glob
from pathlib import Path

import yaml
from snakemake.exceptions import WorkflowError

from gadid.advice.settings import ADVICE_KEYS, AdviceSettings
from gadid.core import layout
from gadid.core.errors import GadidError
from gadid.core.layout import BUNDLE, LOGS, PACKAGE, RESULTS
from gadid.fitting.settings import FITTING_KEYS
from gadid.intake.options import READING_KEYS, ReadOptions
from gadid.panel.available import Available
from gadid.report.summary import summarise
from gadid.report.watched_estimates import watched_in
from gadid.runner.config import load_config, merge, shipped_series
from gadid.runner.fingerprint import fingerprint, module_file
from gadid.runner.plan import forecast_candidates, plan_species
from gadid.runner.progress import Stage
from gadid.sources.download import sha256_of
from gadid.sources.stocks import polygon_file, series_files


def take_stock():
    """The dataset's stocks, those whose areas are known, what each species' data hold, and whether
    the user's file is a stock at age.
    """
    if config["dataset"] == "world":
        return [], [], {}, False
    if not config["data"]:
        stocks = [
            stock for stock in config["stocks"] if stock["source"] and not stock["merged_into"]
        ]
        unplaced = {stock["species"] for stock in stocks if not stock["region"]}
        counts = Counter(stock["species"] for stock in stocks)
        return (
            stocks,
            stocks,
            {
                species: Available(count, regions=species not in unplaced)
                for species, count in counts.items()
            },
            False,
        )
    from gadid.intake.stock_table import read_stock_table
    from gadid.panel.user_stocks import by_year_class, own_panel, survey

    found = read_stock_table(Path(config["data"]), options=ReadOptions.of(config))
    rows = by_year_class(found.rows)
    panel = own_panel(rows, found.notices).panel
    stocks = panel[["species", "stock", "name"]].drop_duplicates("stock").to_dict("records")
    mapped = [s for s in config["stocks"] if not s["source"] and s["stock"] in set(panel.stock)]
    available = survey(rows, panel, [stock["stock"] for stock in mapped])
    return stocks, mapped, available, found.allows_advice


try:
    checked = load_config(overrides=dict(config))
    # Emptied first, so that the order of its keys does not tell how a setting was given.
    config.clear()
    config.update(checked)
    STOCKS, MAPPED, AVAILABLE, ALLOWS_ADVICE = take_stock()
except GadidError as error:
    raise WorkflowError(str(error)) from None

OWN = bool(config["data"])
DATASET = config["dataset"]
SIMULATED = DATASET == "example"
WORLD = DATASET == "world"
OUT = f"{RESULTS}/{DATASET}"
LOG = f"{LOGS}/{DATASET}"
# Snakemake matches paths as text, so they have forward slashes on every system.
DOWNLOADS = layout.DOWNLOADS.as_posix()
LIVE = layout.LIVE.as_posix()
LEARNED_PRIORS = layout.LEARNED_PRIORS.as_posix()
ENV = (BUNDLE / "envs" / "rules.yaml").as_posix()
PUBLISHED = (BUNDLE / "resources" / "published").as_posix()
CAPTIONS = yaml.safe_load((BUNDLE / "workflow" / "report" / "captions.yaml").read_bytes())
AT_AGE = f"{OUT}/data/at_age.parquet"
PLANS = {species: plan_species(config, species, has) for species, has in AVAILABLE.items()}
PRIORS = {key: value for key, value in config["priors"].items() if not isinstance(value, dict)}
SEED = {"seed": config["seed"]}
READING = {key: config[key] for key in READING_KEYS}
FITTING = {key: config[key] for key in (*FITTING_KEYS, "column", "seed")}
WARMING = {"warming_c": config["warming_c"]}
# Filled as the studies are read: every declared table and figure, and every download that is used.
PRODUCTS, FETCHED = [], {}


wildcard_constraints:
    species="[a-z][a-z0-9_]*",
    model="[^/]+",


def code(script, *functions):
    """A hash of a script, the functions that it is told to call, and all that they import.

    As a parameter, it reruns the rule when any of that code changes.
    """
    modules = [module_file(function.rpartition(".")[0]) for function in functions]
    return fingerprint(BUNDLE / "scripts" / f"{script}.py", *modules)


def needs(memory_gb=1, minutes=5):
    """What a rule asks of a cluster, with room for a slow node."""
    return {"mem_mb": int(1000 * memory_gb), "runtime": minutes}


def downloads(source, *names):
    """The named files of a source, or all of them."""
    files = [f"{DOWNLOADS}/{source}/{name}" for name in names or config["sources"][source]["files"]]
    FETCHED.update(dict.fromkeys(files, source))
    return files


def series_downloads():
    stocks = [*STOCKS, *(stock["frozen"] for stock in STOCKS if "frozen" in stock)]
    files = {file for stock in stocks for file in series_files(stock, config["sources"])}
    return [downloads(*file.split("/", 1))[0] for file in sorted(files)]


def temperature_files(stock, names):
    """The files behind one entry of `temperature.sources`."""
    files = []
    for name in names:
        if name == "ices":
            files.append(f"{DOWNLOADS}/ices_profiles/{stock}/manifest.json")
        elif name in config["sources"]:
            files += downloads(name)
        elif found := sorted(glob(name)):
            files += found
        else:
            raise WorkflowError(
                f"config.yaml: temperature.sources.{stock}: no file matches {name}."
            )
    return files


def subsurface_series(stocks):
    """The series of subsurface.yaml that serve these stocks, with the paths of their files."""
    temperature = config["temperature"]
    if SIMULATED or temperature["product"] == "surface" or not any(temperature["layer_m"]):
        return {}

    def path(name, file):
        source, _, rest = file.partition("/")
        if rest in config["sources"].get(source, {}).get("files", {}):
            return downloads(source, rest)[0]
        if not Path(file).is_file():
            raise WorkflowError(f"subsurface.yaml: {name}: {file} is not a file. Check the path.")
        return file

    found = {}
    for name, series in config["series"].items():
        served = {
            key: [s for s in series.get(key, []) if s in stocks] for key in ("stocks", "nearby")
        }
        if any(served.values()):
            found[name] = series | served | {"files": [path(name, f) for f in series["files"]]}
    return found


def stock_columns(*columns):
    """Only what a rule needs of stocks.csv, so that other edits do not rerun it."""
    return [{key: stock[key] for key in ("stock", *columns)} for stock in MAPPED]


def full_names(*codes):
    """As a figure's settings: these stocks' names. A built-in one needs its species too."""
    chosen = [stock for stock in STOCKS if stock["stock"] in codes]
    return {
        "names": {s["stock"]: s["name"] if OWN else f"{s['name']} {s['species']}" for s in chosen}
    }


def own_table(wildcards):
    """It is a parameter, because as an input Snakemake would take braces in its name for wildcards."""
    return config["data"], sha256_of(Path(config["data"]))


def species_panel(wildcards):
    return checkpoints.split_panel.get(species=wildcards.species).output.panel


def bayesian_fits(species, *models):
    return [f"{OUT}/{species}/fits/{model}.nc" for model in models if model]


def print_summary():
    # `gadid run` prints it itself, because this hook is skipped when there is nothing to do.
    if "GADID_CLI" not in os.environ:
        print(summarise(Path(OUT)))
