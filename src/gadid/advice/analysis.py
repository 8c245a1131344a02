"""The tables of advice. `gadid advise`, `gadid.advise` and target `advice` all give these."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from gadid.advice import cautions, warming
from gadid.advice.b_lim import BASES
from gadid.advice.curve_draws import log_shapes
from gadid.advice.per_recruit import per_recruit, per_recruit_points
from gadid.advice.sequence import Scenario, StockAdvice
from gadid.advice.settings import AdviceSettings
from gadid.advice.stock import Stock, stock_of
from gadid.advice.temperature import climate_of, find_effects
from gadid.core.errors import GadidError
from gadid.core.estimates import estimate_columns
from gadid.core.notes import ONLY_RECRUITMENT
from gadid.intake.at_age.reading import MOST_FAULTS, left_out

LEADING = [
    *("stock", "warming_c", "b_lim_t", "b_pa_t", "msy_b_trigger_t", "f_msy", "f_msy_lower"),
    *("f_msy_upper", "f_p05", "f_lim", "msy_t", "b_msy_t", "extrapolated", "f_max_landings"),
    *("f_range_lower", "f_range_upper", "f_risk_05", "f_risk_50"),
    *("risk_todays_f", "risk_todays_f_with_rule"),
]
EFFECT_COLUMNS = [
    *("stock", "source", "slope", "slope_lower", "slope_upper"),
    *("present_c", "coldest_c", "warmest_c"),
]
FACTORS = ["recruit_factor", "recruit_factor_lower", "recruit_factor_upper"]
PER_RECRUIT_POINTS, BAND_POINTS = 201, 60


class AdviceTables:
    """Each table is computed when it is first asked for. Biomass is in tonnes."""

    def __init__(
        self, rows: pd.DataFrame, settings: AdviceSettings, notices: Sequence[str] = ()
    ) -> None:
        self.settings, notices = settings, list(notices)
        if isinstance(settings.b_lim, float) and rows.stock.nunique() > 1:
            raise GadidError(
                f"--b-lim is in tonnes, and there are {rows.stock.nunique()} stocks. Choose one "
                f"with --stock {rows.stock.iloc[0]}, or give each its own in a column b_lim_t."
            )
        rows = warming.with_temperatures(rows, settings.temperatures, notices)
        stocks = _usable_stocks(rows, settings, notices)
        effects = find_effects(stocks, settings.effect, notices)
        warming.check_effects(stocks, effects, settings, notices)
        self.stocks: dict[str, StockAdvice] = {}
        for stock in stocks:
            climate = climate_of(stock, notices) if stock.name in effects else None
            self.stocks[stock.name] = StockAdvice(stock, settings, effects.get(stock.name), climate)
        self._paths = warming.paths(self.stocks.values(), settings.path, notices)
        self.notices = list(dict.fromkeys(notices))

    @cached_property
    def reference_points(self) -> pd.DataFrame:
        """A row for each stock and warming. A point beyond the F grid is empty."""
        records = [_record(advice, scenario) for advice, scenario in self._scenarios]
        table = pd.DataFrame(records).replace([-np.inf, np.inf], np.nan)
        return table.reindex(columns=list(dict.fromkeys([*LEADING, *table])))

    @cached_property
    def warnings(self) -> list[str]:
        """What the `status` of each stock's points says, and what warming leaves out."""
        flagged = self.reference_points.query("status != 'ok'")
        flags = flagged.assign(flag=flagged.status.str.split("; ")).explode("flag")
        lines = []
        for (stock, flag), levels in flags.groupby(["stock", "flag"], sort=False).warming_c:
            at = f" at {', '.join(f'{level:+g}' for level in levels)} °C" * bool(
                self.stocks[stock].effect
            )
            lines.append(f"Warning: {stock}{at}: {flag}.")
        return lines + [f"{ONLY_RECRUITMENT}."] * bool(len(self.effects))

    @cached_property
    def profile(self) -> pd.DataFrame:
        """By stock, warming and F: quantiles of SSB, catch and landings, and the risks."""
        keys = [(advice.stock.name, scenario.warming_c) for advice, scenario in self._scenarios]
        tables = [scenario.profile for _, scenario in self._scenarios]
        table = pd.concat(tables, keys=keys, names=["stock", "warming_c", None])
        return table.reset_index(["stock", "warming_c"]).reset_index(drop=True)

    @cached_property
    def per_recruit(self) -> pd.DataFrame:
        """Landings, catch and SSB for each recruit, by F."""
        f = np.linspace(0, self.settings.f_grid[-1], PER_RECRUIT_POINTS)
        return self._of_stocks(lambda advice: per_recruit(advice.stock, f))

    @cached_property
    def b_lim(self) -> pd.DataFrame:
        """The candidates for B_lim, with the break's 95% interval."""
        return self._of_stocks(_candidates)

    @cached_property
    def curves(self) -> pd.DataFrame:
        """Each curve's share of the draws, and the medians of its parameters."""
        return self._of_stocks(_curve_shares)

    @cached_property
    def draws(self) -> pd.DataFrame:
        """Every simulated curve, at present temperature."""
        return self._of_stocks(lambda advice: advice.curves)

    @cached_property
    def recruitment(self) -> pd.DataFrame:
        """By SSB: the median of those curves, and the interval that holds 95% of them."""
        return self._of_stocks(_curve_band)

    @cached_property
    def warmed_curves(self) -> pd.DataFrame:
        """The same at each warming, for the stocks that have an effect of temperature."""
        about = ["stock", "warming_c", "temperature_c", "beyond_temperature", *FACTORS]
        levels = self.reference_points[about].merge(self.effects.stock)
        tables = [
            _curve_band(self.stocks[level["stock"]], level["warming_c"]).assign(**level)
            for level in levels.to_dict("records")
        ]
        table = pd.concat(tables, ignore_index=True) if tables else levels
        return table[[*about, *table.columns.drop(about)]]

    @cached_property
    def effects(self) -> pd.DataFrame:
        """The change in log recruits for each °C, with its 95% interval."""
        records = []
        for name, advice in self.stocks.items():
            if effect := advice.effect:
                met_c = advice.climate.present_c, *advice.climate.observed_c
                records.append((name, effect.source, effect.slope, *effect.interval, *met_c))
        return pd.DataFrame(records, columns=EFFECT_COLUMNS)

    @cached_property
    def history(self) -> pd.DataFrame:
        """By year: SSB, mean F, and the recruits that were spawned in it."""
        return self._of_stocks(_history)

    @cached_property
    def path(self) -> pd.DataFrame:
        """By year of a path of temperatures: its points, and the risk at today's F_MSY."""
        points = dict(list(self.reference_points.groupby("stock")))
        tables = [
            warming.path_table(self.stocks[name], path, points[name])
            for name, path in self._paths.items()
        ]
        return (
            pd.concat(tables, ignore_index=True)
            if tables
            else pd.DataFrame(columns=warming.PATH_COLUMNS)
        )

    @cached_property
    def _scenarios(self) -> list[tuple[StockAdvice, Scenario]]:
        return [
            (advice, advice.warmed(warming_c))
            for name, advice in self.stocks.items()
            for warming_c in warming.levels(advice, self._paths.get(name))
        ]

    def _of_stocks(self, make: Callable[[StockAdvice], pd.DataFrame]) -> pd.DataFrame:
        tables = {name: make(advice) for name, advice in self.stocks.items()}
        return pd.concat(tables, names=["stock", None]).reset_index("stock").reset_index(drop=True)


def _usable_stocks(rows: pd.DataFrame, settings: AdviceSettings, notices: list[str]) -> list[Stock]:
    stocks, faults = [], {}
    for name, own in rows.groupby("stock"):
        try:
            stocks.append(
                stock_of(own.sort_values(["year", "age"], ignore_index=True), settings, notices)
            )
        except GadidError as error:
            faults[str(name)] = str(error)
    if not stocks:
        raise GadidError("\n".join(list(faults.values())[:MOST_FAULTS]))
    notices += [left_out(*fault) for fault in faults.items()]
    return stocks


def _record(advice: StockAdvice, scenario: Scenario) -> dict[str, Any]:
    stock, effect, warming_c = advice.stock, advice.effect, scenario.warming_c
    beyond = {
        "beyond_ssb": bool(cautions.beyond_ssb(advice, scenario)),
        "beyond_temperature": bool(effect and advice.climate.is_beyond(warming_c)),
    }
    factors: Iterable[float] = [np.nan] * 3
    if effect:
        factors = np.exp(
            [warming_c * effect.slope, *np.sort(np.multiply(warming_c, effect.interval))]
        )
    flags = [*cautions.of_scenario(advice, scenario), *cautions.of_stock(advice)]
    return {
        "stock": stock.name,
        "name": stock.label,
        "warming_c": warming_c,
        "b_lim_t": advice.b_lim.tonnes,
        "b_pa_t": advice.b_pa_t,
        **scenario.points,
        "extrapolated": any(beyond.values()),
        **beyond,
        "temperature_c": advice.climate.present_c + warming_c,
        **dict(zip(FACTORS, factors, strict=True)),
        **per_recruit_points(stock),
        "is_capped": scenario.points["f_p05"] < scenario.points["f_max_landings"],
        "fbar_from": stock.fbar[0],
        "fbar_to": stock.fbar[1],
        "b_lim_basis": advice.b_lim.basis,
        "status": "; ".join(flags) or "ok",
        **{f"{name}_mc_error": error for name, error in scenario.errors.items()},
    }


def _candidates(advice: StockAdvice) -> pd.DataFrame:
    b_lim = advice.b_lim
    values = b_lim.candidates | {b_lim.basis: b_lim.tonnes}
    table = pd.DataFrame({"candidate": list(values), "ssb_t": list(values.values())})
    table.loc[table.candidate == "break", ["ssb_t_lower", "ssb_t_upper"]] = b_lim.break_interval
    return table.assign(chosen=table.candidate == b_lim.basis, meaning=table.candidate.map(BASES))


def _curve_shares(advice: StockAdvice) -> pd.DataFrame:
    by_curve = advice.curves.drop(columns="slope").groupby("curve")
    table = by_curve.median()
    table.insert(0, "share", by_curve.size() / len(advice.curves))
    return table.reset_index().sort_values("share", ascending=False)


def _curve_band(advice: StockAdvice, warming_c: float = 0) -> pd.DataFrame:
    series = advice.stock.series
    ssb_t = np.linspace(0.001, 1.05, BAND_POINTS) * series.ssb.max()
    warmed_a = advice.curves.a * np.exp(advice.curves.slope * warming_c)
    recruits = warmed_a.to_numpy()[:, None] * np.exp(log_shapes(advice.curves, ssb_t))
    columns = estimate_columns("recruits_thousands", recruits)
    return pd.DataFrame({"ssb_t": ssb_t, **columns, "extrapolated": series.is_beyond(ssb_t)})


def _history(advice: StockAdvice) -> pd.DataFrame:
    """With the recruits as the curves see them, moved to present temperature."""
    history, slope = advice.stock.history, advice.effect.slope if advice.effect else 0.0
    series = advice.stock.series
    moved = pd.Series(
        series.recruits * np.exp(-slope * advice.climate.above_present_c), series.years
    )
    return history.assign(recruits_at_present_thousands=moved).reset_index()
