"""`gadid forecast`."""

from typing import Annotated, Literal

import typer

from gadid.cli import options
from gadid.cli.printing import print_result, warn_if_slow, with_config

Table = Literal["forecast", "hindcasts", "skill", "gains", "summary"]


def forecast(
    file: options.File,
    ahead: Annotated[int, typer.Option(metavar="N", help="The number of year classes.")] = 3,
    covariate: options.Covariate = None,
    years: options.Years = None,
    taxon: options.Taxon = None,
    plot: options.Plot = None,
    table: Annotated[
        Table | None, typer.Option(help="Default: summary at a terminal, and forecast to a pipe.")
    ] = None,
    stock: options.Stock = None,
    column: options.Column = None,
    unit: options.Unit = None,
    recruit_age: options.RecruitAge = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    missing: options.Missing = None,
) -> None:
    """Forecast each stock's next year classes, and show how that method did on its past."""
    settings = with_config(options.settings_of(locals()))
    from gadid.everyday import forecast_from

    warn_if_slow(file)
    print_result(forecast_from(file, settings, ahead), table, "forecast", plot)
