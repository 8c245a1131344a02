# All other files use the `dataset`, the files of its `sources`, and the `registry` in which
# studies declare their products. gadid.runner has the code.

import os
from contextlib import contextmanager
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger
from snakemake_executor_plugin_gadid import internals

from gadid.core import layout
from gadid.core.errors import GadidError
from gadid.core.layout import BUNDLE
from gadid.report.summary import summarise
from gadid.runner import integrity, inventory, stamps
from gadid.runner.config import load_config, passed_over
from gadid.runner.dataset import Dataset
from gadid.runner.fingerprint import code
from gadid.runner.leftovers import clear_earlier_results
from gadid.runner.locks import claim_results
from gadid.runner.products import needs
from gadid.runner.progress import Stage
from gadid.runner.registry import Registry
from gadid.runner.source_files import SourceFiles
from gadid.studies import catalogue


@contextmanager
def plain_errors():
    """Snakemake prints any other kind of error with its traceback."""
    try:
        yield
    except GadidError as error:
        raise WorkflowError(str(error)) from None


internals.quote_python_path()
is_guest = internals.is_imported(workflow)
with plain_errors():
    for notice in passed_over(overrides=config) if is_guest else []:
        logger.warning(f"gadid: {notice}")
    # A new dictionary, because the one that was given may be another workflow's.
    config = load_config(overrides=dict(config), is_guest=is_guest)
    dataset = Dataset.of(config)
    sources = SourceFiles.of(dataset)
    own_models = {} if dataset.is_world else dataset.own_models
registry = Registry(dataset)

OUT = dataset.results
LOG = dataset.logs
ENV = (BUNDLE / "envs" / "rules.yaml").as_posix()
PUBLISHED = (BUNDLE / "resources" / "published").as_posix()


wildcard_constraints:
    species="[a-z][a-z0-9_]*",
    model="[^/]+",


def species_panel(wildcards):
    return checkpoints.split_panel.get(species=wildcards.species).output.panel


def ocean_tables():
    """As the inputs of a rule that gives stocks their temperature and habitat."""
    return {
        "temperature": rules.average_temperature.output.temperature,
        "habitat": rules.map_sea_floor.output.habitat,
        "measured": [rules.measure_temperature.output.measured] if sources.profiles else [],
        "subsurface": [rules.tidy_subsurface.output.subsurface] if sources.subsurface else [],
    }


def check_before_run():
    if rules.write_report.output.report != f"{OUT}/report.html":
        raise WorkflowError("gadid's rules write under results/ alone. Leave out `prefix`.")
    if internals.plans_the_run(workflow):
        started_by = os.environ.get("GADID_CLI")
        with plain_errors():
            # Repairs come before the run starts, and a module is never told that it has.
            if started_by == "run" or is_guest:
                claim_results(OUT)
            for line in integrity.check_files(registry, sources, started_by):
                logger.warning(line)


def open_run():
    history = internals.History(workflow)
    with plain_errors():
        claim_results(OUT)
    internals.lift_default_rate_limit(workflow)
    for line in integrity.keep_unknown_files(dataset, history):
        logger.warning(line)
    clear_earlier_results(registry, history)


def close_run():
    # `gadid run` prints it itself, because this hook is skipped when there is nothing to do.
    if "GADID_CLI" not in os.environ:
        print(summarise(Path(OUT)))
    for file in stamps.changed(dataset.stamps):
        logger.warning(
            f"Warning: {file} changed during the run. These results are of what it held before, "
            "and the next run will rebuild them."
        )
