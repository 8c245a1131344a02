# The checked configuration, and the helpers that the other rule files share.

import os
from pathlib import Path

import yaml
from snakemake.exceptions import WorkflowError

from gadid.config import load_config, merge, series_files
from gadid.errors import GadidError
from gadid.fingerprint import fingerprint, module_file
from gadid.layout import BUNDLE, DOWNLOADS, LOGS, RESULTS
from gadid.recruitment.plan import plan_species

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
CAPTIONS = yaml.safe_load((BUNDLE / "workflow" / "report" / "captions.yaml").read_bytes())
AT_AGE = f"{OUT}/data/at_age.parquet"
STOCKS = config["stocks"]
PLANS = plan_species(config)
SEED = {"seed": config["seed"]}
WARMING = {"warming_c": config["warming_c"]}
# Filled as the rule files are read: every declared table and figure, and every source that is used.
PRODUCTS, SOURCES = [], set()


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
    SOURCES.add(source)
    return [f"{DOWNLOADS}/{source}/{name}" for name in names or config["sources"][source]["files"]]


def series_downloads():
    files = {file for stock in STOCKS for file in series_files(stock, config["sources"])}
    return [downloads(*file.split("/", 1))[0] for file in sorted(files)]


def stock_columns(*columns):
    """Only what a rule needs of stocks.csv, so that other edits do not rerun it."""
    return [{key: stock[key] for key in ("stock", *columns)} for stock in STOCKS]


def table(name, function=None, settings=None, /, **inputs):
    """Declare the table STUDY/NAME, and return its path.

    `function`, given the `inputs` as read and the `settings`, makes it. With no function, a rule
    of its own must.
    """
    return _declare("tables", ["csv"], name, function, settings, inputs)


def figure(name, function, settings=None, /, **inputs):
    """Declare a figure, in the same way as a table."""
    return _declare("figures", ["png", "pdf"], name, f"figures.{function}", settings, inputs)


def tidy(name, function, settings=None, /, **inputs):
    """Declare data that a study works from, which the report does not show."""
    return _declare("data", ["parquet"], name, function, settings, inputs)


def sampled(name, function, settings, /, **inputs):
    """Declare a Bayesian fit. Its function also gets `sampler`, `seed` and `cores`."""
    settings = {"sampler": config["sampler"], **SEED, **settings}
    return _declare("fits", ["nc"], name, function, settings, inputs)


def _declare(kind, suffixes, name, function, settings, inputs):
    study, _, name = name.rpartition("/")
    path = f"{study}/{kind}/{name}" if study else name
    title, caption = CAPTIONS[kind][name] if kind in CAPTIONS else ("", "")
    PRODUCTS.append(
        {
            "kind": kind,
            "study": study or name,
            "name": name,
            "rule": f"{study}_{name}".lstrip("_"),
            "title": title,
            "caption": caption,
            "function": function and f"gadid.{function}",
            "settings": settings or {},
            "inputs": {key: value for key, value in inputs.items() if value is not None},
            "files": [f"{OUT}/{path}.{suffix}" for suffix in suffixes],
            "log": f"{LOG}/{path}.log",
        }
    )
    return PRODUCTS[-1]["files"][0]


def to_make(kind):
    return [product for product in PRODUCTS if product["kind"] == kind and product["function"]]


def reported(product):
    """A product's first file, marked for `snakemake --report`."""
    return report(
        product["files"][0],
        caption="../report/caption.rst",
        category=product["study"].capitalize(),
        subcategory=product["kind"].capitalize(),
        labels={"Title": product["title"]},
    )


def products(study):
    """Every file of the tables and figures that a study has declared."""
    return [file for product in PRODUCTS if product["study"] == study for file in product["files"]]


def studies():
    """The studies that this dataset supports."""
    return [product["study"] for product in PRODUCTS if product["name"] == "findings"]


def stored_fits():
    """Every Bayesian fit that a table or figure reads."""
    inputs = [value for product in PRODUCTS for value in product["inputs"].values()]
    return sorted({path for path in flatten(inputs) if path.endswith(".nc") and OUT in path})


def report_contents():
    """What the report shows, in the order of captions.yaml within each study."""
    rank = {(kind, name): k for kind in CAPTIONS for k, name in enumerate(CAPTIONS[kind])}
    order = list(dict.fromkeys(product["study"] for product in PRODUCTS))
    shown = [product for product in PRODUCTS if product["kind"] in CAPTIONS]
    ordered = sorted(shown, key=lambda p: (order.index(p["study"]), rank[p["kind"], p["name"]]))
    keys = ("study", "name", "title", "caption")
    return [{"file": p["files"][0], **{key: p[key] for key in keys}} for p in ordered]


def species_panel(wildcards):
    return checkpoints.split_panel.get(species=wildcards.species).output.panel


def bayesian_fits(species, *models):
    return [f"{OUT}/{species}/fits/{model}.nc" for model in models if model]


def print_summary():
    # `gadid run` prints it itself, because this hook is skipped when there is nothing to do.
    if "GADID_CLI" not in os.environ:
        from gadid.report.summary import summarise

        print(summarise(Path(OUT)))
