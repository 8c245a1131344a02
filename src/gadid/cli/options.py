"""The flags that several commands share. Each is also a key of config.yaml."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gadid.advice.settings import ADVICE_KEYS
from gadid.core.errors import GadidError
from gadid.core.text import readable
from gadid.fitting.settings import FITTING_KEYS
from gadid.intake.options import READING_KEYS


def option(panel: str, metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


READING, FITTING, SIMULATION, WARMING = (
    "Reading the table",
    "Fitting",
    "Reference points",
    "Warming",
)
Stock = Annotated[list[str] | None, option(READING, "NAME", "Only this stock. It may repeat.")]
Column = Annotated[
    list[str] | None,
    option(
        READING,
        "ROLE=HEADER",
        "The column that has a role: stock, species, year, year_class, ssb, recruits, "
        "recruit_age, temperature, spr, habitat, region or name. It may repeat.",
    ),
]
Unit = Annotated[
    list[str] | None,
    option(READING, "ROLE=UNIT", "Such as ssb=kt, ssb=fish or recruits=millions. It may repeat."),
]
RecruitAge = Annotated[
    int | None, option(READING, "N", "The recruits' age, or 0 if each row is one year class.")
]
Decimal = Annotated[str | None, option(READING, "MARK", "The decimal mark, where it is in doubt.")]
Encoding = Annotated[str | None, option(READING, "NAME", "Of a text file, such as cp1251.")]
Missing = Annotated[
    list[str] | None, option(READING, "CODE", "It marks a missing value: -999. It may repeat.")
]
Curve = Annotated[
    list[str] | None,
    option(
        FITTING,
        "NAME",
        "ricker, beverton_holt, hockey_stick, shepherd or constant. It may repeat. Default: all.",
    ),
]
Covariate = Annotated[
    list[str] | None,
    option(FITTING, "HEADER", "A numeric column: NAO, NAO:lag1 or NAO:quadratic. It may repeat."),
]
Ar1 = Annotated[bool, typer.Option("--ar1", help="AR(1) residuals.", rich_help_panel=FITTING)]
BothResiduals = Annotated[
    bool,
    typer.Option(
        "--both-residuals", help="Each curve with and without AR(1).", rich_help_panel=FITTING
    ),
]
Years = Annotated[str | None, option(FITTING, "FIRST-LAST", "Only these year classes.")]
Taxon = Annotated[
    str | None,
    option(
        FITTING, "NAME", "The family or order whose priors to use. Default: by the species' name."
    ),
]
File = Annotated[Path, typer.Argument(help="A table: CSV or other text, .xlsx, .rds or .RData.")]
Fbar = Annotated[str | None, option(SIMULATION, "FIRST-LAST", "The ages of mean F, such as 3-6.")]
BLim = Annotated[
    str | None, option(SIMULATION, "TONNES", "Or a candidate: break, lowest_good or lowest.")
]
Plot = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Draw to a .png, .svg or .pdf file.")
]


def settings_of(arguments: dict[str, Any]) -> dict[str, Any]:
    """Those of a command's arguments that the user gave, as config.yaml would hold them."""
    given = {key: arguments.get(key) for key in (*READING_KEYS, *FITTING_KEYS, "seed")}
    settings = {
        key: list(map(readable, value)) if isinstance(value, list) else value
        for key, value in given.items()
        if value is not None and value is not False
    }
    for key in settings.keys() & {"column", "unit"}:
        if bare := next((pair for pair in settings[key] if "=" not in pair), None):
            example = "ssb=Adults" if key == "column" else "ssb=kt"
            raise GadidError(f"--{key} {bare}: give the role too, such as: --{key} {example}")
        settings[key] = dict(pair.split("=", 1) for pair in settings[key])
    advice = {key: arguments[key] for key in ADVICE_KEYS if arguments.get(key) is not None}
    settings |= {"advice": advice} if advice else {}
    return settings | ({"ar1": "both"} if arguments.get("both_residuals") else {})
