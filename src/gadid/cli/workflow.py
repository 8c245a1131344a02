"""The `gadid` command."""

import shutil
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from gadid.core.errors import GadidError
from gadid.core.layout import BUNDLE, CONFIG, DOWNLOADS, LIVE, RESULTS
from gadid.report.summary import summarise
from gadid.runner.config import load_config
from gadid.runner.job import ERROR_PREFIX
from gadid.runner.launch import ENQUIRIES, enquire, launch, sole_run
from gadid.runner.schemas import Config
from gadid.sources.download import mirrored, reachable

FALLBACK = (
    "The data sources cannot be reached, so this run builds the SIMULATED dataset `example`. "
    "For real results, connect or set GADID_MIRROR, and run again."
)

Targets = Annotated[
    list[str] | None, typer.Argument(help="Targets or files, then any Snakemake flags.")
]
Decimal = Annotated[
    str | None, typer.Option(help="The table's decimal mark, where it is in doubt.")
]

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


@app.callback()
def gadid() -> None:
    """Temperature, habitat and fishing in the recruitment of cod and haddock."""


@app.command(context_settings={"ignore_unknown_options": True})
def run(
    targets: Targets = None,
    dataset: Annotated[
        str | None, typer.Option(help="paper (the default), recent, live or example.")
    ] = None,
    data: Annotated[
        Path | None, typer.Option(help="Your own CSV or Excel table of stocks.")
    ] = None,
    decimal: Decimal = None,
) -> None:
    """Run the workflow in this folder."""
    arguments, overrides = _split_overrides(targets or [])
    named = {"dataset": dataset, "data": data, "decimal": decimal}
    overrides |= {key: str(value) for key, value in named.items() if value}
    config = load_config(overrides=overrides)
    unnamed = "dataset" not in overrides and config["dataset"] == "paper"
    fallback = unnamed and not _sources_at_hand(config)
    if fallback:
        overrides["dataset"] = config["dataset"] = "example"
        typer.echo(FALLBACK, err=True)

    if any(argument.startswith(ENQUIRIES) for argument in arguments):
        enquire(arguments, overrides)
    else:
        launch(arguments, overrides)
        typer.echo(f"\n{summarise(RESULTS / config['dataset'])}")
    if fallback:
        typer.echo(FALLBACK, err=True)


@app.command()
def check(
    file: Annotated[Path, typer.Argument(help="A CSV or Excel table.")], decimal: Decimal = None
) -> None:
    """Print your table as the tidy CSV that a run would use, or say what is wrong with it."""
    from gadid.core.columns import COLUMNS
    from gadid.core.csv_files import write_csv
    from gadid.panel.user_stocks import own_panel, read_own, survey
    from gadid.runner.plan import plan_species

    config = load_config(overrides={"data": str(file)} | ({"decimal": decimal} if decimal else {}))
    rows, notices = read_own(file, config["decimal"])
    own = own_panel(rows, notices)
    write_csv(own.panel[COLUMNS], sys.stdout)
    mapped = [stock["stock"] for stock in config["stocks"] if not stock["source"]]
    plans = [plan_species(config, *found) for found in survey(rows, own.panel, mapped).items()]
    for line in [*own.notices, *(reason for plan in plans for reason in plan.left_out)]:
        typer.echo(line, err=True)


@app.command(context_settings={"ignore_unknown_options": True})
def update(
    targets: Targets = None,
    build: Annotated[bool, typer.Option(help="Then bring dataset `live` up to date.")] = True,
) -> None:
    """Fetch the live sources anew, and say which stocks gained or revised years."""
    from gadid.sources.live import update_store

    config = load_config(overrides=_split_overrides(targets or [])[1] | {"dataset": "live"})
    with sole_run():
        typer.echo("\n".join(update_store(LIVE, config, sys.stdout)))
    if build:
        run(targets, dataset="live")


@app.command()
def predict(
    fit: Annotated[Path, typer.Argument(help="A stored fit, from a species' fits folder.")],
    what: Annotated[
        Literal["reference-points", "recruitment", "new-stock"], typer.Argument()
    ] = "reference-points",
    warming: Annotated[float, typer.Option(help="For reference points, in °C.")] = 3.0,
    years: Annotated[int, typer.Option(min=1, max=100, help="Year classes of recruitment.")] = 3,
    stock: Annotated[str | None, typer.Option(help="Recruitment of this stock only.")] = None,
    ssb: Annotated[float | None, typer.Option(help="For recruitment, in tonnes.")] = None,
    temperature: Annotated[float | None, typer.Option(min=-3, max=40, help="In °C.")] = None,
    habitat: Annotated[float | None, typer.Option(help="Of a new stock, in km².")] = None,
) -> None:
    """Print advice from a stored fit as CSV, with no refit."""
    from gadid import api
    from gadid.core.csv_files import write_csv

    stored = api.load_fit(fit)
    if what == "reference-points":
        table = api.reference_points(stored, warming)
    elif what == "recruitment":
        table = api.recruitment(stored, years, stock, ssb, temperature)
    else:
        table = api.new_stock(stored, temperature, habitat)
    write_csv(table, sys.stdout)


@app.command()
def init(folder: Annotated[Path, typer.Argument(help="Where you will run gadid.")]) -> None:
    """Make an editable copy of the configuration, which `gadid run` in that folder then uses."""
    target = folder / CONFIG
    if target.exists():
        raise GadidError(f"{target} exists, and is left as it is. Move it, or name another folder.")
    shutil.copytree(BUNDLE / CONFIG, target, copy_function=shutil.copyfile)
    typer.echo(f"Edit the files in {target}, then use `gadid run` in {folder}.")


def main() -> None:
    try:
        app()
    except GadidError as error:
        sys.exit(f"{ERROR_PREFIX}{error}")
    except OSError as error:
        sys.exit(f"{ERROR_PREFIX}{error}. Check that the path exists and that you may use it.")


def _split_overrides(arguments: list[str]) -> tuple[list[str], dict[str, str]]:
    """Take out `--config KEY=VALUE…`, so that it can be checked and joined with gadid's own."""
    rest, overrides, within = [], {}, False
    for argument in arguments:
        if argument.startswith("--config="):
            within, argument = True, argument.removeprefix("--config=")
        if argument in ("--config", "-C"):
            within = True
        elif within and "=" in argument and not argument.startswith("-"):
            key, _, value = argument.partition("=")
            overrides[key] = value
        else:
            within = False
            rest.append(argument)
    return rest, overrides


def _sources_at_hand(config: Config) -> bool:
    """Whether the panel's files are downloaded or mirrored, or their server answers."""
    for name in ("ram", "fao", "etopo", "cobe"):
        source = config["sources"][name]
        for file in source["files"]:
            url = source["url"] + file
            if not (DOWNLOADS / name / file).is_file() and not mirrored(url):
                return reachable(url)
    return True
