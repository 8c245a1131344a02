"""The commands that run the workflow, or prepare a folder for it."""

import shutil
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from gadid.cli.flags import BothResiduals, as_config, spelling, with_flags
from gadid.core.errors import GadidError
from gadid.core.layout import BUNDLE, CONFIG, DOWNLOADS, LIVE, RESULTS
from gadid.core.notices import Notice
from gadid.settings.advice import AdviceGroup
from gadid.settings.declaration import own

FALLBACK = Notice(
    "simulated_fallback",
    "The data sources cannot be reached, so this run builds the SIMULATED dataset `example`. "
    "For real results, connect or set GADID_MIRROR, and run again.",
)

Targets = Annotated[
    list[str] | None,
    typer.Argument(
        help="Targets such as all (the default), data, report and verify, or files. Then any "
        "Snakemake flags. --list-target-rules lists every target."
    ),
]


@with_flags("run")
def run_workflow(
    targets: Targets = None, both_residuals: BothResiduals = False, **given: Any
) -> None:
    """Run the workflow in this folder."""
    from gadid.report.summary import summarise, verified
    from gadid.runner.config import load_config
    from gadid.runner.launch import ENQUIRIES, enquire, launch

    arguments, overrides = _split_overrides(targets or [])
    _refuse_advice_flags(arguments)
    overrides |= as_config("run", given | ({"ar1": "both"} if both_residuals else {}))
    config = load_config(overrides=overrides)
    _refuse_idle_flags(given, config)
    unnamed = "dataset" not in overrides and config["dataset"] == "paper"
    fallback = unnamed and not _sources_at_hand(config)
    if fallback:
        overrides["dataset"] = config["dataset"] = "example"
        typer.echo(FALLBACK, err=True)

    if any(argument.startswith(ENQUIRIES) for argument in arguments):
        enquire(arguments, overrides)
    else:
        launch(arguments, overrides)
        folder = RESULTS / config["dataset"]
        typer.echo(f"\n{summarise(folder)}")
        if "verify" in arguments and (folder / "verified.csv").exists():
            typer.echo(verified(folder))
    if fallback:
        typer.echo(FALLBACK, err=True)


def update(
    targets: Targets = None,
    build: Annotated[bool, typer.Option(help="Then bring dataset `live` up to date.")] = True,
) -> None:
    """Fetch the live sources anew, and say which stocks gained or revised years."""
    from gadid.runner.config import load_config
    from gadid.runner.locks import sole_run
    from gadid.sources.live import update_store

    config = load_config(overrides=_split_overrides(targets or [])[1] | {"dataset": "live"})
    with sole_run():
        typer.echo("\n".join(update_store(LIVE, config, sys.stdout)))
    typer.echo(
        "That compares the replies with those of the last update. A build takes a series only if "
        f"it agrees with the frozen one, and says why not in {RESULTS / 'live' / 'notices.csv'}."
    )
    if build:
        run_workflow(targets, dataset="live")


def init(
    folder: Annotated[Path, typer.Argument(help="Where you will run gadid.")],
    examples: Annotated[
        bool, typer.Option("--examples", help="Copy the tutorial's invented stocks too.")
    ] = False,
) -> None:
    """Make an editable copy of the configuration, which `gadid run` in that folder then uses."""
    copies = {folder / CONFIG: BUNDLE / CONFIG}
    if examples:
        copies[folder / "examples"] = BUNDLE / "docs" / "examples"
    for target in filter(Path.exists, copies):
        raise GadidError(f"{target} exists, and is left as it is. Move it, or name another folder.")
    for target, source in copies.items():
        shutil.copytree(source, target, copy_function=shutil.copyfile)
    where = "this folder" if folder == Path() else folder
    typer.echo(f"Edit the files in {folder / CONFIG}, then use `gadid run` in {where}.")


def _split_overrides(arguments: list[str]) -> tuple[list[str], dict[str, Any]]:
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


def _refuse_advice_flags(arguments: list[str]) -> None:
    """A report's warnings name them, and Snakemake would answer with its own usage."""
    keys = {flag: one.key for one in own(AdviceGroup) for flag in spelling(one)}
    for flag in (argument.partition("=")[0] for argument in arguments):
        if key := keys.get(flag.replace("_", "-")):
            raise GadidError(
                f"{flag} is a flag of `gadid advise`. For a run, set `{key}` under `advice` in "
                f"{CONFIG / 'config.yaml'}. `gadid init .` makes that file."
            )


def _refuse_idle_flags(given: dict[str, Any], config: dict[str, Any]) -> None:
    """Those that this dataset would pass over."""
    if config["species"] and given.keys() & {"column", "unit", "recruit_age"}:
        raise GadidError(
            "--column, --unit and --recruit-age are for your own table. For an ICES stock, give "
            f"ssb_unit, recruit_unit or recruit_age in {CONFIG / 'stocks.csv'}."
        )
    flags = [f"--{key}" for key in ("area", "months", "join") if key in given]
    if flags and not (config["data"] or config["species"]):
        raise GadidError(
            f"{flags[0]} needs --data or --species. The built-in stocks take their areas from "
            f"{CONFIG / 'stocks.csv'}, and their months from `temperature.months`."
        )


def _sources_at_hand(config: dict[str, Any]) -> bool:
    """Whether the panel's files are downloaded or mirrored, or their server answers."""
    from gadid.sources.download import mirrored, reachable

    for name in ("ram", "fao", "etopo", "cobe"):
        source = config["sources"][name]
        for file in source["files"]:
            url = source["url"] + file
            if not (DOWNLOADS / name / file).is_file() and not mirrored(url):
                return reachable(url)
    return True
