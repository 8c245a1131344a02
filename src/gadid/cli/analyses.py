"""The commands that start no workflow. Each imports its work late, so that gadid starts fast."""

import sys
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from gadid.cli.config_file import over_config
from gadid.cli.flags import BothResiduals, File, Plot, as_config, with_flags
from gadid.cli.printing import print_result, show, tell
from gadid.core.errors import GadidError
from gadid.settings.fitting import ForecastGroup
from gadid.settings.prediction import PredictionGroup

FitTable = Literal[
    "curves", "effects", "residuals", "productivity", "shifts", "pooled", "pooled-effects",
    "posterior", "summary",
]  # fmt: skip
HierarchyTable = Literal[
    "coefficients", "models", "stocks", "spreads", "effects", "residuals", "autocorrelation",
    "priors", "summary",
]  # fmt: skip
ForecastTable = Literal["forecast", "hindcasts", "skill", "gains", "summary"]
WindowsTable = Literal["windows", "stocks", "points", "chance", "summary"]
AdviceTable = Literal[
    "reference-points", "benchmark", "b-lim", "profile", "per-recruit", "curves", "draws",
    "recruitment", "history", "effects", "path", "summary",
]  # fmt: skip


def _table(piped: str) -> Any:
    return typer.Option(
        help=f"What to print. Default: summary at a terminal, and {piped} to a pipe."
    )


@with_flags("check")
def check(file: File, **given: Any) -> None:
    """Print your table as gadid reads it, or say what is wrong with it."""
    settings = over_config("check", given)
    from gadid.api.read import load
    from gadid.runner.config import OWN_DATA, load_config

    reading = load(file, settings)
    overrides = OWN_DATA | {"data": str(file)} | as_config("check", given)
    in_a_run = reading.in_a_run(load_config(overrides=overrides, is_guest=True))
    notices = [*reading.readings, *reading.notices, *in_a_run]
    # At a terminal a long table would push the notices out of sight. A pipe may close early.
    tell([] if sys.stdout.isatty() else notices)
    show(reading.table(settings))
    tell(notices if sys.stdout.isatty() else [])


@with_flags("fit")
def fit(
    file: File,
    plot: Plot = None,
    table: Annotated[FitTable | None, _table("curves")] = None,
    both_residuals: BothResiduals = False,
    **given: Any,
) -> None:
    """Fit stock-recruit curves to each stock in your table."""
    settings = over_config("fit", given | ({"ar1": "both"} if both_residuals else {}))
    from gadid.api.fit import analyse
    from gadid.api.read import load

    result = analyse(load(file, settings), settings)
    print_result(result, table, "posterior" if result.bayes else "curves", plot)


@with_flags("windows")
def windows(
    file: File,
    plot: Plot = None,
    table: Annotated[WindowsTable | None, _table("windows")] = None,
    **given: Any,
) -> None:
    """Find the months and lag in which a joined monthly series best explains recruitment."""
    settings = over_config("windows", given)
    from gadid.api.windows import search_from

    print_result(search_from(file, settings), table, "windows", plot)


@with_flags("hierarchy")
def hierarchy(
    file: File,
    plot: Plot = None,
    table: Annotated[HierarchyTable | None, _table("coefficients")] = None,
    **given: Any,
) -> None:
    """Fit one hierarchical model to all your stocks, with formulas of your own."""
    settings = over_config("hierarchy", given)
    from gadid.api.hierarchy import hierarchy_from

    print_result(hierarchy_from(file, settings), table, "coefficients", plot)


@with_flags("forecast")
def forecast(
    file: File,
    plot: Plot = None,
    table: Annotated[ForecastTable | None, _table("forecast")] = None,
    **given: Any,
) -> None:
    """Forecast each stock's next year classes, and show how that method did on its past."""
    settings = over_config("forecast", given)
    from gadid.api.forecast import forecast_from

    result = forecast_from(file, settings, ForecastGroup.of(settings).ahead)
    print_result(result, table, "forecast", plot)


@with_flags("advise")
def advise(
    file: Annotated[
        Path,
        typer.Argument(
            help="A stock at age: a long table, a workbook, a folder of Lowestoft files, or an "
            "FLStock in .RData or .rds."
        ),
    ],
    plot: Plot = None,
    table: Annotated[AdviceTable | None, _table("reference-points")] = None,
    **given: Any,
) -> None:
    """Set ICES' reference points from a stock at age, now and under warming."""
    settings = over_config("advise", given)
    from gadid.api.advise import advice_from

    result = advice_from(file, settings)
    if table == "path" and result.settings.path is None:
        raise GadidError("There is no path of temperatures. Give one with: --warming FILE")
    printed = print_result(result, table, "reference-points", plot)
    if printed in ("reference-points", "profile", "path"):
        tell(result.warnings)


@with_flags("predict")
def predict(
    fit: Annotated[Path, typer.Argument(help="A stored fit, from a species' fits folder.")],
    what: Annotated[
        Literal["reference-points", "recruitment", "new-stock"], typer.Argument()
    ] = "reference-points",
    **given: Any,
) -> None:
    """Print advice from a stored fit as CSV, with no refit."""
    from gadid.api import predict as api
    from gadid.core.csv_files import read_csv, write_csv
    from gadid.forecast.from_fit import better_forecast

    asked, stored = PredictionGroup.of(given), api.load_fit(fit)
    if what == "reference-points":
        table = api.reference_points(stored, asked.warming)
    elif what == "recruitment":
        table = api.recruitment(stored, asked.years, asked.stock, asked.ssb, asked.temperature)
        test = fit.resolve().parent.parent.parent / "forecast" / "tables" / "gains.csv"
        tell(filter(None, [better_forecast(stored, read_csv(test) if test.is_file() else None)]))
    else:
        table = api.new_stock(stored, asked.temperature, asked.habitat)
    write_csv(table, sys.stdout)
