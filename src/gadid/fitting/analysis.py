"""The tables of the everyday fit. `gadid fit`, `gadid.fit` and the workflow all give these."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from gadid.core.notices import Notice
from gadid.fitting.selection import select_series
from gadid.fitting.settings import FitSettings
from gadid.fitting.stock_fits import Record, StockFits
from gadid.fitting.warming import warmed_curves
from gadid.models.description import MIN_STOCKS
from gadid.models.learned_priors import Priors, priors_for

if TYPE_CHECKING:
    from gadid.fitting.pooled import Pool

# A built-in panel has no record of a file's units.
DEFAULT_UNITS = {
    "ssb_unit": "t",
    "recruit_unit": "thousands",
    "ssb_factor": 1.0,
    "recruit_factor": 1.0,
    "temperature_converted": False,
}
# As the taxon, this asks for no learned priors.
FLAT = "none"
KEY = ["stock", "curve", "residuals"]
COLUMNS = {
    "curves": [
        *(*KEY, "covariates", "n", "a", "b", "c", "sigma", "phi", "loglik", "aicc", "weight"),
        *("status", "ssb_unit", "recruit_unit", "delta_aicc", "extrapolated", "lag1"),
        *(f"{name}_{end}" for name in ("a", "b", "c", "phi") for end in ("lower", "upper")),
    ],
    "effects": [
        *KEY,
        "term",
        "n",
        "slope",
        "slope_lower",
        "slope_upper",
        "df",
        "p_value",
        "centre",
    ],
    "residuals": [*KEY, "year_class", "ssb", "recruits", "fitted", "residual", "innovation"],
    "bands": [*KEY, "ssb", "median", "lower", "upper"],
    "productivity": [
        *("stock", "year_class", "a", "a_lower", "a_upper"),
        *("drift_sd", "sigma", "p_value"),
    ],
    "shifts": ["stock", "first_year", "factor", "p_value", "p_independent", "status"],
    "pooled": [
        "species",
        "stock",
        "residuals",
        "covariates",
        "n",
        "a",
        "b",
        "sigma",
        "phi",
        "status",
    ],
    "pooled_effects": [
        *("species", "residuals", "term", "stocks", "slope", "slope_lower", "slope_upper"),
        *("p_value", "slope_sd", "p_differ"),
    ],
    "posterior": [*KEY, "parameter", "estimate", "lower", "upper"],
}


class Analysis:
    """Each table is computed when it is first asked for. a and b are in the file's own units."""

    def __init__(
        self, rows: pd.DataFrame, settings: FitSettings, notices: Sequence[str] = ()
    ) -> None:
        rows = rows.assign(**{k: v for k, v in DEFAULT_UNITS.items() if k not in rows})
        self.settings = settings
        self.series, own_notices = select_series(rows, settings)
        self.notices = [*map(Notice.of, notices), *own_notices]
        self._about = rows.drop_duplicates("stock").set_index("stock")

    @cached_property
    def stocks(self) -> dict[str, StockFits]:
        return {series.stock: StockFits(series, self.settings) for series in self.series}

    @cached_property
    def curves(self) -> pd.DataFrame:
        """A row for each stock and curve: estimates, 95% intervals, AICc weights and flags."""
        return self._of_stocks("curves")

    @cached_property
    def effects(self) -> pd.DataFrame:
        """Each covariate's slope on log recruits and its test, with and without AR(1)."""
        return self._of_stocks("effects")

    @cached_property
    def residuals(self) -> pd.DataFrame:
        """Of log recruits, by stock, curve and year class."""
        return self._of_stocks("residuals", arrays=True)

    @cached_property
    def bands(self) -> pd.DataFrame:
        """Each curve and its 95% interval over a grid of SSB, with covariates at their means."""
        return self._of_stocks("bands", arrays=True)

    @cached_property
    def productivity(self) -> pd.DataFrame:
        """Ricker's a by year class, if it is allowed to drift."""
        return self._of_stocks("productivity", arrays=True)

    @cached_property
    def shifts(self) -> pd.DataFrame:
        """The likeliest single step in productivity, and a test that allows for the search."""
        return self._of_stocks("shifts").astype({"first_year": "Int64"})

    @cached_property
    def pooled(self) -> pd.DataFrame:
        """Each stock's Ricker curve from a mixed model of its species, if that has three."""
        fits = (pool.curves(ar1) for pool in self._pools for ar1 in self.settings.ar1)
        return _table("pooled", (record for fit in fits for record in fit))

    @cached_property
    def pooled_effects(self) -> pd.DataFrame:
        """Each covariate's mean slope over the stocks of a species, and whether theirs differ."""
        return _table("pooled_effects", (row for pool in self._pools for row in pool.effects()))

    @cached_property
    def priors(self) -> dict[str, Priors | None]:
        """Those of each stock's own posterior, as learned from other stocks."""
        if self.settings.taxon == FLAT:
            return dict.fromkeys(self.stocks)
        species = self._about.species
        by_species = {name: priors_for(name, self.settings.taxon) for name in species.unique()}
        return {stock: by_species[species[stock]] for stock in self.stocks}

    def warmed_curves(self, warming_c: float) -> pd.DataFrame:
        """For each stock whose temperature is tested: the curve of that test, under warming."""
        factors = self._about[["ssb_factor", "recruit_factor"]]
        tables = [
            warmed_curves(fits.effect_fits[-1], warming_c, *factors.loc[name])
            for name, fits in self.stocks.items()
            if fits.effect_fits
        ]
        tables = [table for table in tables if len(table)]
        return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=["stock"])

    def sample(self, config: Mapping[str, Any]) -> pd.DataFrame:
        """Posterior draws of each stock's curves, alone and pooled. `config` has the priors."""
        records = [
            row for name, fits in self.stocks.items() for row in fits.draws(self.priors[name])
        ]
        for pool in self._pools:
            for ar1 in self.settings.ar1:
                records += pool.draws(ar1, config, self.settings.seed)
        return (
            pd.concat(map(pd.DataFrame, records), ignore_index=True) if records else pd.DataFrame()
        )

    @cached_property
    def _pools(self) -> list["Pool"]:
        usable = [name for name, fits in self.stocks.items() if _can_be_pooled(fits)]
        about = self._about.loc[usable]
        # Alpha can be compared only among stocks whose spawners and recruits are of one kind.
        kinds = ["species", *about.columns.intersection(["ssb_held_in", "recruits_held_in"])]
        groups = [own for _, own in about.groupby(kinds) if len(own) >= MIN_STOCKS]
        if not groups:
            return []
        from gadid.fitting.pooled import Pool

        pools = []
        for own in groups:
            spr = own.spr0_kg if own.spr0_kg.notna().all() else 1.0
            offsets = np.log(spr * own.recruit_factor / own.ssb_factor).to_dict()
            own_fits = [self.stocks[stock] for stock in own.index]
            pools.append(Pool(own.species.iloc[0], own_fits, offsets))
        return pools

    def _of_stocks(self, name: str, arrays: bool = False) -> pd.DataFrame:
        records = [record for fits in self.stocks.values() for record in getattr(fits, name)()]
        if arrays and records:
            return pd.concat(map(pd.DataFrame, records), ignore_index=True)
        return _table(name, records)


def posterior_table(draws: pd.DataFrame) -> pd.DataFrame:
    """The median and 95% interval of each parameter."""
    records = []
    for key, own in draws.groupby(KEY, sort=False) if len(draws) else ():
        quantiles = own.select_dtypes("number").dropna(axis=1).quantile([0.5, 0.025, 0.975])
        note = {"note": own.note.iloc[0]} if "note" in own and own.note.fillna("").any() else {}
        for name, values in quantiles.items():
            records.append(
                dict(zip(COLUMNS["posterior"], (*key, name, *values), strict=True)) | note
            )
    return _table("posterior", records)


def _can_be_pooled(fits: StockFits) -> bool:
    """A stock with no scatter would take all the weight, and stall a sampler."""
    return fits.series.ssb_varies and not fits.is_on_a_curve


def _table(name: str, records: Iterable[Record]) -> pd.DataFrame:
    found = pd.DataFrame(list(records))
    return found.reindex(columns=list(dict.fromkeys([*COLUMNS[name], *found])))
