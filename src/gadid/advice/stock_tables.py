"""One stock's part of each table of advice, and how the parts are put together."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from gadid.advice import cautions, warming
from gadid.advice.b_lim import BASES
from gadid.advice.curve_draws import log_shapes
from gadid.advice.per_recruit import per_recruit, per_recruit_points
from gadid.advice.sequence import Scenario, StockAdvice
from gadid.core.notices import Notice
from gadid.core.stored_fits import interval
from gadid.fitting.warmed_table import FACTORS, RECRUITS, Prediction, warmed_table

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
WARMING = ["stock", "warming_c", "temperature_c", "beyond_temperature", *FACTORS]
BAND = ["ssb_t", *RECRUITS, "extrapolated"]
NO_FACTORS = np.full(len(FACTORS), np.nan)
PER_RECRUIT_POINTS, BAND_POINTS = 201, 60


class StockTables:
    """Each is computed when it is first asked for. `AdviceTables` says what they hold."""

    def __init__(self, advice: StockAdvice, path: pd.Series | None = None) -> None:
        self.advice, self._path = advice, path

    @cached_property
    def reference_points(self) -> pd.DataFrame:
        return points_table((self.advice, scenario) for scenario in self._scenarios)

    @property
    def profile(self) -> pd.DataFrame:
        profiles = {scenario.warming_c: scenario.profile for scenario in self._scenarios}
        return self._named(pd.concat(profiles, names=["warming_c"]).reset_index("warming_c"))

    @property
    def per_recruit(self) -> pd.DataFrame:
        f = np.linspace(0, self.advice.f[-1], PER_RECRUIT_POINTS)
        return self._named(per_recruit(self.advice.stock, f))

    @property
    def b_lim(self) -> pd.DataFrame:
        b_lim = self.advice.b_lim
        values = b_lim.candidates | {b_lim.basis: b_lim.tonnes}
        table = pd.DataFrame({"candidate": list(values), "ssb_t": list(values.values())})
        table.loc[table.candidate == "break", ["ssb_t_lower", "ssb_t_upper"]] = b_lim.break_interval
        is_chosen = table.candidate == b_lim.basis
        return self._named(table.assign(chosen=is_chosen, meaning=table.candidate.map(BASES)))

    @property
    def curves(self) -> pd.DataFrame:
        by_curve = self.advice.curves.drop(columns="slope").groupby("curve")
        table = by_curve.median()
        table.insert(0, "share", by_curve.size() / len(self.advice.curves))
        return self._named(table.reset_index().sort_values("share", ascending=False))

    @property
    def draws(self) -> pd.DataFrame:
        return self._named(self.advice.curves)

    @property
    def recruitment(self) -> pd.DataFrame:
        return self._warmed([0.0])[["stock", *BAND]]

    @property
    def warmed_curves(self) -> pd.DataFrame:
        if not self.advice.effect:
            return pd.DataFrame(columns=WARMING)
        return self._warmed(warming.levels(self.advice, self._path))[[*WARMING, *BAND]]

    @property
    def effects(self) -> pd.DataFrame:
        effect, climate = self.advice.effect, self.advice.climate
        if not effect:
            return pd.DataFrame(columns=EFFECT_COLUMNS)
        met_c = climate.temperatures
        record = self.advice.stock.name, effect.source, effect.slope, *effect.interval, *met_c
        return pd.DataFrame([record], columns=EFFECT_COLUMNS)

    @property
    def history(self) -> pd.DataFrame:
        """With the recruits as the curves see them, moved to present temperature."""
        stock, effect, climate = self.advice.stock, self.advice.effect, self.advice.climate
        factor = np.exp(-effect.slope * climate.above_present_c) if effect else 1.0
        moved = pd.Series(stock.series.recruits * factor, stock.series.years)
        return self._named(stock.history.assign(recruits_at_present_thousands=moved).reset_index())

    @property
    def path(self) -> pd.DataFrame:
        if self._path is None:
            return pd.DataFrame(columns=warming.PATH_COLUMNS)
        return warming.path_table(self.advice, self._path, self.reference_points)

    @property
    def warnings(self) -> list[Notice]:
        """Each caution once, with the warmings at which it holds."""
        levels: dict[Notice, list[str]] = {}
        for scenario in self._scenarios:
            for flag in cautions.flags(self.advice, scenario):
                levels.setdefault(flag, []).append(f"{scenario.warming_c:+g}")
        name, found = self.advice.stock.name, []
        for flag, warmings in levels.items():
            at = f" at {', '.join(warmings)} °C" if self.advice.effect else ""
            found.append(Notice.warning(flag.code, f"{name}{at}: {flag}.", name))
        return found

    @cached_property
    def _scenarios(self) -> list[Scenario]:
        return [self.advice.warmed(level) for level in warming.levels(self.advice, self._path)]

    def _warmed(self, warmings_c: list[float]) -> pd.DataFrame:
        stock, met = self.advice.stock, [self.advice.climate.temperatures]
        return warmed_table(
            stock.name, self._predict, warmings_c, stock.series.ssb, met, BAND_POINTS
        )

    def _predict(self, ssb_t: np.ndarray, warming_c: float) -> Prediction:
        curves, effect = self.advice.curves, self.advice.effect
        warmed_a = curves.a * np.exp(curves.slope * warming_c)
        recruits = warmed_a.to_numpy()[:, None] * np.exp(log_shapes(curves, ssb_t))
        factors = effect.factors(warming_c) if effect else NO_FACTORS
        return Prediction(interval(recruits).values(), factors)

    def _named(self, table: pd.DataFrame) -> pd.DataFrame:
        return table.assign(stock=self.advice.stock.name)[["stock", *table]]


def gather(parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """One table, in order of stock. The part of a stock that was left out has no columns."""
    tables = [part for part in parts if "stock" in part]
    # An empty part does not know the types of its columns, so it serves only if all are empty.
    table = pd.concat([part for part in tables if len(part)] or tables[:1])
    return table.sort_values("stock", kind="stable", ignore_index=True)


def points_table(scenarios: Iterable[tuple[StockAdvice, Scenario]]) -> pd.DataFrame:
    """A row for each. A point beyond the F grid is empty."""
    records = [_record(advice, scenario) for advice, scenario in scenarios]
    table = pd.DataFrame(records).replace([-np.inf, np.inf], np.nan)
    return table.reindex(columns=list(dict.fromkeys([*LEADING, *table])))


def _record(advice: StockAdvice, scenario: Scenario) -> dict[str, Any]:
    stock, effect, warming_c = advice.stock, advice.effect, scenario.warming_c
    beyond = {
        "beyond_ssb": bool(cautions.beyond_ssb(advice, scenario)),
        "beyond_temperature": bool(effect and advice.climate.is_beyond(warming_c)),
    }
    factors = effect.factors(warming_c) if effect else NO_FACTORS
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
        "status": "; ".join(cautions.flags(advice, scenario)) or "ok",
        **{f"{name}_mc_error": error for name, error in scenario.errors.items()},
    }
