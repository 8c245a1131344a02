"""The tables of the forecast, which its command, its function and the workflow all give."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.fitting.selection import covariate_columns
from gadid.fitting.settings import FitSettings
from gadid.forecast import scores
from gadid.forecast.doubts import doubts
from gadid.forecast.history import History, Targets, history_of, log_ssb_ahead
from gadid.forecast.issued import hindcasts, issue
from gadid.forecast.year_classes import lognormal, recruit_columns
from gadid.intake.options import Covariate
from gadid.models.learned_priors import Priors, priors_for
from gadid.panel.user_stocks import MIN_YEAR_CLASSES
from gadid.settings.fitting import FURTHEST_AHEAD

LEADING = [
    *("stock", "year_class", "horizon", "log_mean", "log_sd", "median_thousands", "mean_thousands"),
    *("lower90_thousands", "upper90_thousands", "ssb_known"),
]
TEMPERATURE = {Covariate("temperature"): "temperature_c"}


@dataclass(frozen=True)
class Subject:
    """A stock to forecast."""

    name: str
    species: str
    history: History
    priors: Priors
    recruit_unit: str
    doubts: list[Notice]


class Forecasts:
    """`rows` has every year class, with recruits or not. `ages` serve where those give none."""

    def __init__(
        self,
        rows: pd.DataFrame,
        settings: FitSettings,
        horizons: Sequence[int],
        notices: Sequence[str] = (),
        priors: pd.DataFrame | None = None,
        ages: Mapping[str, Any] | None = None,
    ) -> None:
        self.horizons, self.seed = list(horizons), settings.seed
        self.notices = list(map(Notice.of, notices))
        covariates = covariate_columns(rows, settings) or TEMPERATURE
        by_species = {
            name: priors_for(name, settings.taxon, priors) for name in rows.species.unique()
        }
        self.stocks: dict[str, Subject] = {}
        ordered = rows.sort_values(["species", "stock", "year_class"])
        for stock, own in ordered.groupby("stock", sort=False):
            age = _age(own, (ages or {}).get(stock))
            if subject := _subject(own, settings, covariates, by_species[own.species.iloc[0]], age):
                self.stocks[str(stock)] = subject
                self.notices += subject.doubts
            elif np.isfinite(settings.years).any():
                text = f"{stock} is left out: too few year classes are within --years."
                self.notices.append(Notice("stock_left_out", text, stock))
        if not self.stocks:
            raise GadidError(" ".join(["There is nothing to forecast.", *self.notices[-3:]]))
        for taxon, used in {own.priors.taxon: own.priors for own in self.stocks.values()}.items():
            advice = " To choose a family or order, add: --taxon NAME" * (taxon == "all")
            text = f"Priors are learned from {used} in the RAM database.{advice}"
            self.notices.append(Notice("learned_priors", text))
        if not settings.covariates and any(own.history.covariates for own in self.stocks.values()):
            text = "Temperature is used as a covariate, since no other is named."
            self.notices.append(Notice("temperature_as_covariate", text))

    @cached_property
    def next_years(self) -> pd.DataFrame:
        """The year classes after each stock's last, from any SSB and covariates that are given."""
        return pd.concat(
            [_next_years(*stock, self.horizons) for stock in self.stocks.items()], ignore_index=True
        )

    @cached_property
    def hindcasts(self) -> pd.DataFrame:
        """Every model's forecast of each past year class, from what was known at the time."""
        tables = [
            hindcasts(own.history, own.priors, self.horizons).assign(
                species=own.species, stock=name
            )
            for name, own in self.stocks.items()
        ]
        table = pd.concat([table for table in tables if len(table)] or tables, ignore_index=True)
        return table[
            ["species", "stock", "year_class", "horizon", "model", "kind", "mean", "sd", "observed"]
        ]

    @cached_property
    def recruits(self) -> pd.DataFrame:
        """The year classes that the forecasts rest on."""
        tables = (
            pd.DataFrame(
                {
                    "stock": name,
                    "year_class": own.history.years,
                    "recruits_thousands": np.exp(own.history.log_recruits),
                }
            )
            for name, own in self.stocks.items()
        )
        return pd.concat(tables).dropna(ignore_index=True)

    @cached_property
    def forecast(self) -> pd.DataFrame:
        """Those next year classes, each beside how its horizon did on the stock's own past."""
        table = self.next_years.merge(scores.track_record(self.hindcasts, self.seed), how="left")
        return table.assign(past_forecasts=table.past_forecasts.fillna(0).astype(int))

    @cached_property
    def skill(self) -> pd.DataFrame:
        """Each model's RMSE, CRPS and coverage, by stock and horizon."""
        return scores.skill_table([self.hindcasts], by_stock=True).reset_index(drop=True)

    @cached_property
    def gains(self) -> pd.DataFrame:
        """Over all the stocks of a species: each model's gain on the baselines, with intervals."""
        return scores.gain_table([self.hindcasts], self.seed)


def horizons_to(ahead: Any) -> range:
    if ahead not in range(1, FURTHEST_AHEAD + 1):
        raise GadidError(f"--ahead is {ahead!r}. Give a whole number from 1 to {FURTHEST_AHEAD}.")
    return range(1, int(ahead) + 1)


def _subject(
    rows: pd.DataFrame,
    settings: FitSettings,
    covariates: Mapping[Covariate, str],
    priors: Priors,
    recruit_age: int,
) -> Subject | None:
    """From one stock's rows, if it has enough year classes."""
    about = rows.iloc[0]
    recruits = rows.recruits_thousands.where(rows.year_class.between(*settings.years))
    if ((recruits > 0) & (rows.ssb_t > 0)).sum() < MIN_YEAR_CLASSES:
        return None
    if (unit := about.get("recruits_held_in", "thousands")) == "fish":
        recruits, unit = recruits / 1e3, "thousands"
    rows = rows.assign(recruits_thousands=recruits)
    history = history_of(rows, recruit_age, covariates)
    asked = [covariate.name for covariate in settings.covariates]
    found = list(doubts(str(about.stock), rows, history, asked))
    return Subject(about.get("name", about.stock), about.species, history, priors, unit, found)


def _age(rows: pd.DataFrame, given: Any) -> int:
    """With none stated, no later SSB is taken to have been known."""
    stated = rows.recruit_age.iloc[0] if "recruit_age" in rows else np.nan
    return int(given or 0) if pd.isna(stated) else int(stated)


def _next_years(stock: str, subject: Subject, horizons: Sequence[int]) -> pd.DataFrame:
    history = subject.history.with_all_given()
    targets = Targets(np.flatnonzero(history.is_observed)[-1:], np.array(horizons))
    (log_mean,), (variance,) = issue(history, subject.priors, targets)
    (log_ssb,), log_sd = log_ssb_ahead(history.log_ssb, targets).mean, np.sqrt(variance)
    is_beyond = _is_beyond(log_ssb, history.log_ssb.values[history.is_observed])
    for driver in history.covariates:
        given = driver.values[driver.last_known(targets)[0]]
        is_beyond |= driver.is_known(targets)[0] & _is_beyond(
            given, driver.values[history.is_observed]
        )
    later = pd.DataFrame({"stock": stock, "year_class": history.years[0] + targets.positions[0]})
    table = recruit_columns(later, *lognormal(log_mean, log_sd)).assign(
        horizon=horizons,
        log_mean=log_mean,
        log_sd=log_sd,
        ssb_known=history.log_ssb.is_known(targets)[0],
    )
    return table[LEADING].assign(
        ssb_t=np.exp(log_ssb),
        extrapolated=is_beyond,
        species=subject.species,
        covariates="+".join(driver.name for driver in history.covariates),
        priors=subject.priors.taxon,
        recruit_unit=subject.recruit_unit,
    )


def _is_beyond(values: np.ndarray, observed: np.ndarray) -> np.ndarray:
    known = observed[np.isfinite(observed)]
    return (values < known.min(initial=np.inf)) | (values > known.max(initial=-np.inf))
