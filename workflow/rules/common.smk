# The checked configuration, and the helpers that the other rule files share.

import os
from pathlib import Path

from snakemake.exceptions import WorkflowError

from gadid.config import load_config, series_files
from gadid.errors import GadidError
from gadid.fingerprint import fingerprint, module_file
from gadid.layout import BUNDLE, DOWNLOADS, LOGS, RESULTS

try:
    config.update(load_config(overrides=dict(config)))
except GadidError as error:
    raise WorkflowError(str(error)) from None

DATASET = config["dataset"]
SIMULATED = DATASET == "example"
OUT = f"{RESULTS}/{DATASET}"
LOG = f"{LOGS}/{DATASET}"
ENV = str(BUNDLE / "envs" / "environment.yaml")
PUBLISHED = BUNDLE / "resources" / "published"
STOCKS = config["stocks"]
SPECIES = [name for name in config["ladders"] if any(s["species"] == name for s in STOCKS)]
TABLES, FIGURES = [], []


wildcard_constraints:
    species="[a-z][a-z0-9_]*",
    model="[^/]+",


def code(script, *functions):
    """A hash of a script, the functions that it is told to call, and all that they import.

    As a parameter, it reruns the rule when any of that code changes.
    """
    modules = [module_file(function.rpartition(".")[0]) for function in functions]
    return fingerprint(BUNDLE / "scripts" / f"{script}.py", *modules)


def downloads(source, *names):
    """The named files of a source, or all of them."""
    return [f"{DOWNLOADS}/{source}/{name}" for name in names or config["sources"][source]["files"]]


def stock_columns(*columns):
    """Only what a rule needs of stocks.csv, so that other edits do not rerun it."""
    return [{key: stock[key] for key in ("stock", *columns)} for stock in STOCKS]


def table(path, function, settings=None, **inputs):
    """Declare a table: `function`, given the `inputs` as read and the `settings`, makes it."""
    TABLES.append(_product(path, ["csv"], function, settings, inputs))


def figure(path, function, settings=None, **inputs):
    """Declare a figure, in the same way as a table."""
    FIGURES.append(_product(path, ["png", "pdf"], function, settings, inputs))


def _product(path, suffixes, function, settings, inputs):
    parts = path.split("/")
    return {
        "name": "_".join(dict.fromkeys([parts[0], parts[-1]])),
        "path": path,
        "study": parts[0],
        "function": f"gadid.{function}",
        "settings": settings or {},
        "inputs": inputs,
        "files": [f"{OUT}/{path}.{suffix}" for suffix in suffixes],
    }


def products(study):
    """Every table and figure that a study has declared."""
    return [file for p in [*TABLES, *FIGURES] if p["study"] == study for file in p["files"]]


def species_panel(wildcards):
    return checkpoints.split_panel.get(species=wildcards.species).output.panel


def bayesian_fit(species, model=None):
    """A stored fit; by default, the species' final model."""
    return f"{OUT}/{species}/fits/{model or config['ladders'][species]['final']}.nc"


def bayesian_fits(species):
    return [bayesian_fit(species, model) for model in config["ladders"][species]["bayesian"]]


def ladder_models(wildcards):
    return {name: config["models"][name] for name in config["ladders"][wildcards.species]["mixed"]}


def species_targets(species):
    mixed = ["mixed_models", "likelihood_ratio_tests", "mixed_estimates"]
    return [
        *(f"{OUT}/{species}/tables/{name}.csv" for name in mixed),
        *bayesian_fits(species),
        *products(species),
    ]


def print_summary():
    # `gadid run` prints it itself, because this hook is skipped when there is nothing to do.
    if "GADID_CLI" not in os.environ:
        from gadid.report.summary import summarise

        print(summarise(Path(OUT)))


def series_downloads():
    files = {file for stock in STOCKS for file in series_files(stock, config["sources"])}
    return [f"{DOWNLOADS}/{file}" for file in sorted(files)]
