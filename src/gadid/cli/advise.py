"""`gadid advise`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from gadid.advice.settings import AdviceSettings
from gadid.cli import options
from gadid.cli.options import SIMULATION, WARMING, option
from gadid.cli.printing import print_result, tell, warn_if_slow, with_config
from gadid.core.errors import GadidError

DEFAULT = AdviceSettings()
Table = Literal[
    "reference-points",
    "benchmark",
    "b-lim",
    "profile",
    "per-recruit",
    "curves",
    "draws",
    "recruitment",
    "history",
    "effects",
    "path",
    "summary",
]


def advise(
    file: Annotated[
        Path,
        typer.Argument(
            help="A stock at age: a long table, a workbook, a folder of Lowestoft files, or an "
            "FLStock in .RData or .rds."
        ),
    ],
    fbar: options.Fbar = None,
    b_lim: options.BLim = None,
    ssb_error: Annotated[
        float | None,
        option(SIMULATION, "SD", f"Of log SSB, which sets B_pa. Default: {DEFAULT.ssb_error}."),
    ] = None,
    curve: Annotated[
        list[str] | None,
        option(SIMULATION, "NAME", f"It may repeat. Default: {', '.join(DEFAULT.curves)}."),
    ] = None,
    years: Annotated[
        str | None, option(SIMULATION, "FIRST-LAST", "Fit the curves to these year classes.")
    ] = None,
    bayes: Annotated[
        bool | None,
        typer.Option(
            "--bayes",
            help="Draw curves from a posterior, not resamples.",
            rich_help_panel=SIMULATION,
        ),
    ] = None,
    biology_years: Annotated[
        int | None,
        option(
            SIMULATION,
            "N",
            f"Take biology from the last N years. Default: {DEFAULT.biology_years}.",
        ),
    ] = None,
    selection_years: Annotated[
        int | None, option(SIMULATION, "N", "Take selection from the last N. Default: as biology.")
    ] = None,
    plus_group: Annotated[
        bool | None,
        typer.Option(help="Whether the last age holds all older fish.", rich_help_panel=SIMULATION),
    ] = None,
    fill_weights: Annotated[
        bool | None,
        typer.Option(
            "--fill-weights", help="Interpolate missing weights.", rich_help_panel=SIMULATION
        ),
    ] = None,
    f_error: Annotated[
        float | None,
        option(SIMULATION, "SD", f"Of the yearly error in log F. Default: {DEFAULT.f_error}."),
    ] = None,
    f_phi: Annotated[
        float | None,
        option(SIMULATION, "PHI", f"That error's autocorrelation. Default: {DEFAULT.f_phi}."),
    ] = None,
    f_grid: Annotated[
        str | None,
        option(
            SIMULATION,
            "FROM:TO:STEP",
            f"Default: {len(DEFAULT.f_grid)} values up to {DEFAULT.f_grid[-1]:g}.",
        ),
    ] = None,
    draws: Annotated[
        int | None, option(SIMULATION, "N", f"Of curves. Default: {DEFAULT.draws}.")
    ] = None,
    seed: Annotated[int | None, option(SIMULATION, "N", "Of the random numbers.")] = None,
    warming: Annotated[
        list[str] | None,
        option(
            WARMING, "DEGREES", "Such as 1,2,3, the default, or a file of years and temperatures."
        ),
    ] = None,
    effect: Annotated[
        str | None,
        option(WARMING, "WHICH", "own, pooled, none, or SLOPE:ERROR in log recruits for each °C."),
    ] = None,
    temperatures: Annotated[
        Path | None, option(WARMING, "FILE", "Past temperature by year, if the stock has none.")
    ] = None,
    plot: options.Plot = None,
    table: Annotated[
        Table | None,
        typer.Option(help="Default: summary at a terminal, and reference-points to a pipe."),
    ] = None,
    stock: options.Stock = None,
    column: Annotated[
        list[str] | None,
        option(
            options.READING,
            "ROLE=HEADER",
            "The column, file or sheet that has a role: stock, year, age, numbers, f, m, maturity, "
            "stock_weight, catch_weight, temperature, and others. It may repeat.",
        ),
    ] = None,
    unit: Annotated[
        list[str] | None,
        option(
            options.READING, "ROLE=UNIT", "Such as numbers=millions or weight=g. It may repeat."
        ),
    ] = None,
    recruit_age: Annotated[
        int | None, option(options.READING, "N", "Leave out younger ages. Default: the youngest.")
    ] = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    missing: options.Missing = None,
) -> None:
    """Set ICES' reference points from a stock at age, now and under warming."""
    settings = with_config(options.settings_of(locals()))
    from gadid.everyday import advice_from

    warn_if_slow(file)
    result = advice_from(file, settings | settings.get("advice", {}))
    if table == "path" and result.settings.path is None:
        raise GadidError("There is no path of temperatures. Give one with: --warming FILE")
    if print_result(result, table, "reference-points", plot) in (
        "reference-points",
        "profile",
        "path",
    ):
        tell(result.warnings)
