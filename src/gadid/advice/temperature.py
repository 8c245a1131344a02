"""How a stock's recruitment responds to temperature: log R changes by a slope for each °C."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri

from gadid.advice.stock import Stock
from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.fitting.settings import FitSettings
from gadid.fitting.stock_fits import StockFits
from gadid.fitting.warmed_table import Temperatures
from gadid.models.description import MIN_STOCKS
from gadid.models.single.covariates import untestable
from gadid.models.single.curve_fit import CurveFit
from gadid.models.single.mean_effect import mean_effect
from gadid.models.single.series import StockSeries, Term, lag1_correlation
from gadid.panel.present import PRESENT_YEARS
from gadid.panel.user_stocks import spans

FEWEST_YEARS = 15
SLOPE = "slope:temperature"
Z_95 = ndtri(0.975)
# The code of the notice that says why a stock with temperatures has no effect.
NO_EFFECT = "no_temperature_effect"


@dataclass(frozen=True)
class Effect:
    """The slope is normal. `source` is own, pooled or given."""

    source: str
    slope: float
    error: float

    @property
    def interval(self) -> tuple[float, float]:
        return self.slope - Z_95 * self.error, self.slope + Z_95 * self.error

    def factors(self, warming_c: float) -> np.ndarray:
        """What this warming multiplies recruits by, and the ends of its 95% interval."""
        return np.exp([warming_c * self.slope, *np.sort(np.multiply(warming_c, self.interval))])


@dataclass(frozen=True)
class Climate:
    """The temperatures that a stock has met. The default stands for a stock that has none.

    `above_present_c` is for each fitted year class, and the rest is of the years about their trend.
    """

    present_c: float = np.nan
    observed_c: tuple[float, float] = (np.nan, np.nan)
    above_present_c: np.ndarray | float = 0.0
    yearly_sd: float = 0.0
    yearly_phi: float = 0.0

    @property
    def temperatures(self) -> Temperatures:
        return Temperatures(self.present_c, *self.observed_c)

    def is_beyond(self, warming_c: float) -> bool:
        return self.temperatures.is_beyond(warming_c)


def climate_of(stock: Stock, notices: list[Notice]) -> Climate:
    known = stock.history.temperature_c.dropna()
    fitted = known.reindex(stock.series.years)
    if fitted.count() < 3:
        return Climate()
    recent = known.iloc[-PRESENT_YEARS:]
    if recent.index[-1] < stock.last_year - 1:
        text = f"{stock.name}: present temperature is that of {spans(recent.index)}."
        notices.append(Notice("present_temperature", text, stock.name))
    if fitted.hasnans:
        text = (
            f"{stock.name}: {spans(fitted.index[fitted.isna()])} has no temperature. It is in the "
            "curves, at the mean, but not in the estimate of the effect."
        )
        notices.append(Notice("years_without_temperature", text, stock.name))
    about_trend = known - np.polyval(np.polyfit(known.index, known, 1), known.index)
    return Climate(
        present_c=recent.mean(),
        observed_c=(fitted.min(), fitted.max()),
        above_present_c=(fitted.fillna(fitted.mean()) - recent.mean()).to_numpy(),
        yearly_sd=about_trend.std(),
        yearly_phi=lag1_correlation(about_trend.to_numpy()[None], known.index.to_numpy())[0],
    )


def find_effects(
    stocks: Sequence[Stock], chosen: str | tuple[float, float], notices: list[Notice]
) -> dict[str, Effect]:
    """Each stock's, where it has one. `auto` pools wherever enough stocks name one species."""
    if not isinstance(chosen, str):
        return {stock.name: Effect("given", *chosen) for stock in stocks}
    if chosen == "none":
        return {}
    fits = {stock.name: fit for stock in stocks if (fit := _own_fit(stock, notices))}
    effects = {
        name: Effect("own", fit.estimates[SLOPE], fit.standard_error(SLOPE))
        for name, fit in fits.items()
    }
    species = pd.Series({stock.name: stock.species for stock in stocks if stock.name in fits})
    for name, members in species.groupby(species).groups.items():
        if chosen == "own" or (chosen == "auto" and (not name or len(members) < MIN_STOCKS)):
            continue
        if len(members) < MIN_STOCKS:
            raise GadidError(
                f"A pooled effect needs {MIN_STOCKS} stocks of a species with temperatures, and "
                f"{name or 'this file'} has {len(members)} among those chosen. Give --effect own, "
                "or a slope and its standard error from elsewhere, such as: --effect=-0.2:0.1"
            )
        if not name:
            text = "No species is named, so the effect is pooled over all stocks."
            notices.append(Notice("pooled_over_all", text))
        mean = mean_effect([fits[member] for member in members], SLOPE)
        mean_error = (mean.slope_upper - mean.slope) / Z_95
        for member in members:
            effects[member] = shrunk(effects[member], mean.slope, mean_error, mean.slope_sd)
    return effects


def shrunk(own: Effect, mean: float, mean_error: float, spread: float) -> Effect:
    """A stock's slope, given that its species' slopes have this mean and spread."""
    pull = own.error**2 / (own.error**2 + spread**2)
    error = np.sqrt((1 - pull) * own.error**2 + (pull * mean_error) ** 2)
    return Effect("pooled", (1 - pull) * own.slope + pull * mean, error)


def own_effect_table(panel: pd.DataFrame) -> pd.DataFrame:
    """What each stock's years alone say of the slope, to set beside a model that pools stocks."""
    records = []
    for stock, rows in panel.sort_values("year_class").groupby("stock"):
        columns = (rows[name].to_numpy() for name in ("year_class", "ssb_t", "recruits_thousands"))
        fit = _effect_fit(StockSeries(str(stock), *columns), rows.temperature_c.to_numpy())
        if isinstance(fit, str):
            records.append((stock, np.nan, np.nan, np.nan, fit))
        else:
            records.append((stock, fit.estimates[SLOPE], *fit.intervals[SLOPE], "ok"))
    return pd.DataFrame(records, columns=["stock", "slope", "slope_lower", "slope_upper", "status"])


def _own_fit(stock: Stock, notices: list[Notice]) -> CurveFit | None:
    temperature_c = stock.history.temperature_c.reindex(stock.series.years).to_numpy()
    if not np.isfinite(temperature_c).any():
        return None
    found = _effect_fit(stock.series, temperature_c)
    if isinstance(found, CurveFit):
        return found
    text = f"{stock.name}: temperature has no estimated effect, because {found}."
    notices.append(Notice.warning(NO_EFFECT, text, stock.name))
    return None


def _effect_fit(whole: StockSeries, temperature_c: np.ndarray) -> CurveFit | str:
    """The fit with AR(1) that `gadid fit --covariate temperature` tests, or why there is none."""
    is_known = np.isfinite(temperature_c)
    if is_known.sum() < FEWEST_YEARS:
        return f"only {is_known.sum()} year classes have it, of the {FEWEST_YEARS} needed"
    years, ssb, recruits = (values[is_known] for values in (whole.years, whole.ssb, whole.recruits))
    series = StockSeries(
        whole.stock, years, ssb, recruits, (Term("temperature", 1, temperature_c[is_known]),)
    )
    if refused := untestable(series):
        return refused[0][1]
    fits = StockFits(series, FitSettings()).effect_fits
    return fits[-1] if fits else "recruits lie on a curve"
