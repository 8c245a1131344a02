"""The model that the settings describe and the rows that it fits, with word of all that is lost."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError, suggest
from gadid.core.notices import Notice
from gadid.fitting.hierarchy.variables import aliases_of, check_cells
from gadid.models.curves import FORMS, curve_name
from gadid.models.description import MIN_STOCKS, Model
from gadid.models.formulas.columns import source_of
from gadid.models.observations import Rows, is_complete, select_rows
from gadid.panel.doubts import stocks_on_a_curve
from gadid.panel.user_stocks import MIN_YEAR_CLASSES, spans
from gadid.settings.hierarchy import HierarchyGroup

ONE_REGION = "all stocks"
MOST_STOCKS_NAMED = 3


def model_of(settings: HierarchyGroup) -> Model:
    curve = curve_name(settings.curve)
    if not FORMS[curve].hierarchy:
        able = " or ".join(name for name, form in FORMS.items() if form.hierarchy)
        raise GadidError(f"A hierarchy cannot have the curve '{curve}'. Choose {able}.")
    if settings.reml and settings.bayes:
        raise GadidError("--reml is for the mixed fit, and --bayes for the other. Give one.")
    if settings.priors and not settings.bayes:
        raise GadidError("Only a Bayesian fit has priors. Add --bayes, or leave out --prior.")
    return Model(
        curve,
        variance="common" if settings.common_variance else "stock",
        residuals="ar1" if settings.ar1 else "independent",
        drift=settings.drift,
        shared_years=settings.shared_years,
        alpha=settings.alpha.strip(),
        beta=settings.beta.strip(),
    )


def choose_rows(
    all_years: pd.DataFrame,
    usable: pd.DataFrame,
    model: Model,
    settings: HierarchyGroup,
    headers: Mapping[str, str],
) -> tuple[Rows, list[Notice]]:
    """Lags may reach into `all_years`. `headers` has the column that each of a file's became."""
    notices: list[Notice] = []
    aliases = aliases_of(model.own_formula.variables, all_years, headers, notices)
    history, table = (
        own.assign(**{name: own[column] for name, column in aliases.items()})
        for own in (all_years, _of_species(usable, settings.species))
    )
    first, last = settings.years
    table = table[table.year_class.between(first, last)]
    if table.empty:
        raise GadidError("No year class is within --years. Widen them.")
    history = history[history.stock.isin(table.stock.unique())]
    for one in model.own_formula.inputs:
        source = source_of(one.text, history) or ""
        if aliases.get(source, source) == "recruits_thousands":
            raise GadidError(
                f"Recruits are what is explained. Use lag({one.text}, 1), or take it out."
            )
    for name in model.own_formula.variables:
        check_cells(name, history)
    table = table[~table.stock.isin(stocks_on_a_curve(table))]
    table = _long_enough(_complete(table, model, history, notices), notices)
    if model.shared_years:
        table = _with_regions(table, notices)
    rows = select_rows(table, model, history)
    return rows, [*notices, *_doubts(rows)]


def _of_species(usable: pd.DataFrame, species: str | None) -> pd.DataFrame:
    if species is None:
        return usable
    wanted = "_".join(species.casefold().split())
    if wanted not in (known := set(usable.species)):
        raise GadidError(f"The table has no species '{species}'. {suggest(wanted, known)}")
    return usable[usable.species == wanted]


def _complete(
    table: pd.DataFrame, model: Model, history: pd.DataFrame, notices: list[Notice]
) -> pd.DataFrame:
    if not model.has_formula or table.empty:
        return table
    kept = is_complete(table, model, history)
    if not kept.all():
        data = Rows(table, model, history).data_of(table, {})
        lacking = [one.text for one in model.own_formula.inputs if pd.isna(data.values(one)).any()]
        lost = [f"{stock} {spans(own)}" for stock, own in table[~kept].groupby("stock").year_class]
        more = len(lost) - MOST_STOCKS_NAMED
        notices.append(
            Notice(
                "years_left_out",
                f"{(~kept).sum()} of {len(kept)} year classes are left out, for want of "
                f"{' or '.join(lacking)}: {'; '.join(lost[:MOST_STOCKS_NAMED])}"
                + f"; and in {more} more of the stocks" * (more > 0)
                + ".",
            )
        )
    return table[kept]


def _long_enough(table: pd.DataFrame, notices: list[Notice]) -> pd.DataFrame:
    counts = table.stock.value_counts(sort=False)
    for stock, count in counts[counts < MIN_YEAR_CLASSES].items():
        text = f"{stock} is left out: only {count} of its year classes can be used."
        notices.append(Notice("stock_left_out", text, stock))
    if (stocks := (counts >= MIN_YEAR_CLASSES).sum()) < MIN_STOCKS:
        raise GadidError(
            " ".join(
                [
                    f"A hierarchy needs {MIN_STOCKS} stocks with {MIN_YEAR_CLASSES} year classes "
                    f"each, and there {'is' if stocks == 1 else 'are'} {stocks}. For stocks one "
                    "by one, use `gadid fit`.",
                    *(notice for notice in notices[:3] if notice.code != "formula_name"),
                ]
            )
        )
    return table[table.stock.map(counts) >= MIN_YEAR_CLASSES]


def _with_regions(table: pd.DataFrame, notices: list[Notice]) -> pd.DataFrame:
    regions = table.reindex(columns=["region"]).region
    if regions.isna().all():
        text = (
            "All stocks share one effect a year. With a column `region`, each region has its own."
        )
        notices.append(Notice("one_region", text))
        return table.assign(region=ONE_REGION)
    for stock in table.stock[regions.isna()].head(1):
        raise GadidError(f"--shared-years: {stock} has no region. Give every stock one, or none.")
    if not table.groupby("region").stock.nunique().max() > 1:
        raise GadidError(
            "--shared-years: each stock has a region to itself, so no year is shared. Merge some "
            "regions, or let all stocks share their years: --column region="
        )
    return table


def _doubts(rows: Rows) -> Iterator[Notice]:
    stocks = rows.table.iloc[rows.first]
    species = list(np.unique(stocks.species))
    if len(species) > 1 and "species" not in rows.model.own_formula.variables:
        yield Notice.warning(
            "species_pooled",
            f"{', '.join(species)} are fitted as if they were one species. Choose one with "
            "--species, or put `species` in the formulas.",
        )
    lacking = stocks.stock[stocks.spr0_kg.isna()]
    if len(lacking) == len(stocks):
        yield Notice(
            "no_spr",
            "With no SPR, it is taken as 1 kg. Alpha then depends on the age of each stock's "
            "recruits, so its differences between stocks are not those of productivity.",
        )
    elif len(lacking):
        yield Notice.warning(
            "no_spr",
            f"SPR is taken as 1 kg for {', '.join(lacking)}, so their alpha is not like the "
            "others'. Give every stock an SPR, or none: --column spr=",
        )
    if len(stocks.reindex(columns=["ssb_held_in", "recruits_held_in"]).drop_duplicates()) > 1:
        yield Notice.warning(
            "units_pooled",
            "The stocks' spawners or recruits are of different kinds, such as tonnes and an index, "
            "so their alpha and beta should not be pooled. Choose like stocks with --stock.",
        )
