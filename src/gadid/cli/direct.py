"""`gadid check`, `fit` and `predict`, which start no workflow."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from gadid.cli import options
from gadid.cli.printing import print_result, show, tell, warn_if_slow, with_config

Table = Literal[
    "curves",
    "effects",
    "residuals",
    "productivity",
    "shifts",
    "pooled",
    "pooled-effects",
    "posterior",
    "summary",
]


def check(
    file: options.File,
    decimal: options.Decimal = None,
    stock: options.Stock = None,
    column: options.Column = None,
    unit: options.Unit = None,
    recruit_age: options.RecruitAge = None,
    encoding: options.Encoding = None,
    missing: options.Missing = None,
    all_years: Annotated[
        bool, typer.Option("--all-years", help="Also the years that lack SSB or recruits.")
    ] = False,
) -> None:
    """Print your table as gadid reads it, or say what is wrong with it."""
    settings = options.settings_of(locals())
    from gadid.everyday import load
    from gadid.panel.user_stocks import own_panel, survey, tidy_table
    from gadid.runner.config import load_config
    from gadid.runner.plan import plan_species

    config = load_config(overrides={"data": str(file)} | settings)
    warn_if_slow(file)
    reading = load(file, config)
    pooled = own_panel(reading.rows, [])
    mapped = [stock["stock"] for stock in config["stocks"] if not stock["source"]]
    species = survey(reading.rows, pooled.panel, mapped).items()
    left_out = [reason for found in species for reason in plan_species(config, *found).left_out]
    in_a_run = [line for line in [*pooled.notices, *left_out] if line not in reading.notices]
    lines = [*reading.readings, *reading.notices, *(f"In `gadid run`, {x}" for x in in_a_run)]
    table = tidy_table(reading.rows if all_years else reading.usable)
    # At a terminal a long table would push the notices out of sight. A pipe may close early.
    tell([] if sys.stdout.isatty() else lines)
    show(table)
    tell(lines if sys.stdout.isatty() else [])


def fit(
    file: options.File,
    curve: options.Curve = None,
    covariate: options.Covariate = None,
    ar1: options.Ar1 = False,
    both_residuals: options.BothResiduals = False,
    years: options.Years = None,
    taxon: options.Taxon = None,
    bayes: Annotated[
        bool, typer.Option("--bayes", help="Give the posterior too. To a pipe, that is the table.")
    ] = False,
    plot: options.Plot = None,
    table: Annotated[
        Table | None,
        typer.Option(help="What to print. Default: summary at a terminal, and curves to a pipe."),
    ] = None,
    stock: options.Stock = None,
    column: options.Column = None,
    unit: options.Unit = None,
    recruit_age: options.RecruitAge = None,
    decimal: options.Decimal = None,
    encoding: options.Encoding = None,
    missing: options.Missing = None,
) -> None:
    """Fit stock-recruit curves to each stock in your table."""
    settings = with_config(options.settings_of(locals()) | {"bayes": bayes})
    from gadid.everyday import analyse, load

    warn_if_slow(file)
    result = analyse(load(file, settings), settings)
    print_result(result, table, "posterior" if bayes else "curves", plot)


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
    from gadid.core.csv_files import read_csv, write_csv
    from gadid.forecast.from_fit import better_forecast

    stored = api.load_fit(fit)
    if what == "reference-points":
        table = api.reference_points(stored, warming)
    elif what == "recruitment":
        table = api.recruitment(stored, years, stock, ssb, temperature)
        test = fit.resolve().parent.parent.parent / "forecast" / "tables" / "gains.csv"
        tell(filter(None, [better_forecast(stored, read_csv(test) if test.is_file() else None)]))
    else:
        table = api.new_stock(stored, temperature, habitat)
    write_csv(table, sys.stdout)
