"""The results that docs/methods/data.md quotes are those of the built datasets."""

import re

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT

from gadid.studies.species.habitat_effect import habitat_effect_table

pytestmark = pytest.mark.built
DATASETS = ("paper", "recent")
PAGE = " ".join((ROOT / "docs/methods/data.md").read_text().replace("−", "-").split())
FOUR = ["codviia", "cod3ps", "cod3m", "cod-coas"]


def panel(dataset, species="cod"):
    return pd.read_parquet(ROOT / "results" / dataset / species / "panel.parquet")


def table(dataset, name):
    return pd.read_csv(ROOT / "results" / dataset / f"{name}.csv", index_col=0)


def effect(dataset, species="cod"):
    return table(dataset, f"{species}/tables/habitat_effect")


def row(*cells):
    return f"| {' | '.join(map(str, cells))} |"


def power_and_p(fit):
    return f"{fit.power:.1f} ({np.format_float_positional(fit.p_value, 1, fractional=False)})"


def on_years_of(rows, other):
    return rows.merge(other[["stock", "year_class"]])


def missing(statements):
    return [statement for statement in statements if statement not in PAGE]


def test_the_rows_of_each_source_of_temperature():
    cod, haddock = (panel("paper", s).temperature_source.value_counts() for s in ("cod", "haddock"))
    for source in ("measured", "filled", "proxy"):
        counts = re.search(rf"\| `{source}` \|[^|]+\| (\d+) \| (\d+) \|", PAGE).groups()
        assert list(map(int, counts)) == [cod[source], haddock[source]]


def test_the_corrected_areas():
    areas = table("paper", "data/habitat")[["computed_km2", "corrected_km2"]] / 1e3
    changed = areas.query("computed_km2 != corrected_km2")
    assert len(changed) == 6
    assert missing(row(f"{old:,.0f}", f"{new:,.0f}") for old, new in changed.to_numpy()) == []


def test_the_effect_of_habitat_under_each_set_of_areas():
    tables = [effect(dataset, species) for species in ("cod", "haddock") for dataset in DATASETS]
    statements = [
        row(label, *(power_and_p(fits.loc[variant]) for fits in tables))
        for label, variant in [("Default", "as configured"), ("Corrected", "corrected areas")]
    ]
    assert missing(statements) == []


@pytest.mark.parametrize("dataset", DATASETS)
def test_the_bayesian_power_of_area_within_the_error_of_sampling(dataset):
    quoted = re.search(rf"about (\S+) \((\S+) to (\S+)\) in `{dataset}`", PAGE).groups()
    found = table(dataset, "cod/tables/parameters").loc["beta_mean_linear"]
    for figure, column, tolerance in zip(
        quoted, ["estimate", "lower", "upper"], [0.1, 0.25, 0.25], strict=True
    ):
        assert float(figure) == pytest.approx(found[column], abs=tolerance)


def test_the_stocks_left_out():
    old, new = effect("paper").power, effect("recent").filter(like="without", axis=0)
    statements = [
        f"power of {old['as configured']:.1f} is {old['without codviia']:.1f} without the Irish",
        f"{old['without cod-farp']:.1f} without the Faroe Plateau",
        f"the power is {new.power.min():.1f} to {new.power.max():.1f}",
        f"p stays above {np.floor(10 * new.p_value.min()) / 10}",
    ]
    assert missing(statements) == []


@pytest.mark.parametrize("stock", FOUR)
def test_each_stock_s_own_density_slope(stock):
    old, new = (panel(dataset).query(f"stock == {stock!r}") for dataset in DATASETS)
    slopes = [
        round(np.polyfit(rows.ssb_t / 1e6, np.log(rows.recruits_thousands / rows.ssb_t), 1)[0])
        for rows in (old, on_years_of(new, old), new)
    ]
    assert row(new["name"].iloc[0], round(new.habitat_km2.iloc[0] / 1e3), *slopes) in PAGE


def test_the_series_swapped_between_the_datasets():
    old, new = map(panel, DATASETS)

    def with_old(stocks):
        return pd.concat([new[~new.stock.isin(stocks)], old[old.stock.isin(stocks)]])

    swaps = {
        "`recent`": new,
        "`recent`, with the Irish Sea of `paper`": with_old(["codviia"]),
        "`recent`, with those four stocks of `paper`": with_old(FOUR),
        "`recent`, on the year classes that both have": on_years_of(new, old),
        "`paper`, on the year classes that both have": on_years_of(old, new),
    }
    terms = {"habitat": "quadratic", "alpha_temperature": "quadratic"}
    fits = {label: habitat_effect_table(rows, terms).iloc[0] for label, rows in swaps.items()}
    assert missing(row(label, power_and_p(fit)) for label, fit in fits.items()) == []
