"""One stock at age, as the simulation needs it: its history, recent biology and recent fishing."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gadid.advice.settings import AdviceSettings
from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.intake.at_age.quantities import FOR_ADVICE, QUANTITIES, named, places
from gadid.intake.at_age.tidying import yearly
from gadid.intake.options import WEIGHTS
from gadid.models.single.series import StockSeries
from gadid.panel.user_stocks import spans

FEWEST_PAIRS = 8
# With no range given, mean F is over the ages that lie between these shares of the catch.
MAIN_CATCH = (0.1, 0.9)
SHARE_BEFORE_SPAWNING = {"f": "f_before_spawning", "m": "m_before_spawning"}


@dataclass(frozen=True)
class Biology:
    """Each has a row for each recent year, and a column for each age.

    `spawner_kg` is what a fish of 1 January adds to SSB if there is no fishing.
    """

    m: np.ndarray
    spawner_kg: np.ndarray
    f_before_spawning: np.ndarray
    catch_kg: np.ndarray
    landings_kg: np.ndarray


@dataclass(frozen=True)
class Fishery:
    """By recent year and age. `selection` is F over mean F."""

    selection: np.ndarray
    landed_share: np.ndarray


@dataclass(frozen=True)
class Start:
    """The thousands at each age on 1 January, and each SSB whose recruits are yet to come."""

    numbers: np.ndarray
    parents_t: np.ndarray


@dataclass(frozen=True)
class Stock:
    """`history` is by year, to the last that has F, and its recruits are those spawned that year.

    `now` is the stock when that last year ends, and `at_largest` in its year of highest SSB.
    """

    name: str
    label: str
    species: str
    recruit_age: int
    plus_group: bool
    fbar: tuple[int, int]
    given_b_lim_t: float
    history: pd.DataFrame
    series: StockSeries
    biology: Biology
    fishery: Fishery
    now: Start
    at_largest: Start

    @property
    def last_year(self) -> int:
        return int(self.history.index[-1])


def stock_of(rows: pd.DataFrame, settings: AdviceSettings, notices: list[Notice]) -> Stock:
    """`rows` is one stock's whole grid of years and ages."""
    about, name = rows.iloc[0], rows.stock.iloc[0]
    if rows.f.isna().all():
        raise GadidError(f"{name}: it has no F. Give F at age from its assessment.")
    if settings.fill_weights:
        rows = _with_weights_filled(rows, notices)
    past = rows[rows.year <= rows.year[rows.f.notna()].max()]
    if len(past) < len(rows):
        later = spans(rows.year[len(past) :].unique())
        text = f"{name}: {later} has no F, so only its recruits and SSB are used."
        notices.append(Notice("years_without_f", text, name))
    history, series = _pairs(rows, past, settings.years, notices)
    plus_group = _has_plus_group(about, settings, notices)
    biology_rows = _recent(past, settings.biology_years, notices)
    fishery_rows = _recent(past, settings.selection_years or settings.biology_years, notices)
    _require(fishery_rows, "f")
    _require(biology_rows, "m")
    fbar = _fbar(past, fishery_rows, settings, notices)
    fishery = _fishery(fishery_rows, fbar, notices)
    biology = _biology(biology_rows, fishery, notices)
    if plus_group and not biology.m[:, -1].any():
        raise GadidError(f"{name}: M is 0 in the plus group, so its fish never die. Correct it.")
    for role in FOR_ADVICE:
        if len(gaps := past[past[role].isna()]):
            label = QUANTITIES[role].label
            text = f"{name}: {label} is missing, but not needed, {places(gaps)}."
            notices.append(Notice("missing_unused", text, name))
    history["f"] = past[past.age.between(*fbar)].groupby("year").f.mean(skipna=False)
    return Stock(
        name=name,
        label=about.get("name", name),
        species=about.species if isinstance(about.species, str) else "",
        recruit_age=int(about.age),
        plus_group=plus_group,
        fbar=fbar,
        given_b_lim_t=about.b_lim_t,
        history=history,
        series=series,
        biology=biology,
        fishery=fishery,
        now=_now(past, history.ssb_t, plus_group),
        at_largest=_at_largest(past, history.ssb_t),
    )


def grown_older(survivors: np.ndarray, plus_group: bool) -> np.ndarray:
    """Ages run along the first axis. The youngest is left empty."""
    numbers = np.empty_like(survivors)
    numbers[0], numbers[1:] = 0, survivors[:-1]
    if plus_group:
        numbers[-1] += survivors[-1]
    return numbers


def _now(past: pd.DataFrame, ssb_t: pd.Series, plus_group: bool) -> Start:
    last = past[past.year == past.year.max()]
    _require(last, "numbers")
    survivors = (last.numbers * np.exp(-last.f - last.m)).to_numpy()
    return Start(
        grown_older(survivors, plus_group),
        ssb_t.ffill().iloc[len(ssb_t) - last.age.min() :].to_numpy(),
    )


def _at_largest(past: pd.DataFrame, ssb_t: pd.Series) -> Start:
    numbers = past.numbers[past.year == ssb_t.idxmax()].fillna(0)
    return Start(numbers.to_numpy(), np.full(past.age.min(), ssb_t.max()))


def _require(rows: pd.DataFrame, role: str, remedy: str = "Fill it in.") -> None:
    if len(gaps := rows[rows[role].isna()]):
        remedy += " Or add --fill-weights, to take it from other years." * (role in WEIGHTS)
        stock = rows.stock.iloc[0]
        raise GadidError(f"{stock}: {named(role)} is missing {places(gaps)}. {remedy}")


def _with_weights_filled(rows: pd.DataFrame, notices: list[Notice]) -> pd.DataFrame:
    """A missing weight is interpolated between the nearest years of its age."""
    for role in WEIGHTS:
        weighed = rows[role].where(rows[role] > 0).groupby(rows.age)
        filled = rows[role].fillna(weighed.transform(pd.Series.interpolate, limit_direction="both"))
        if len(gaps := rows[rows[role].isna() & filled.notna()]):
            name, label = rows.stock.iloc[0], QUANTITIES[role].label
            text = f"{name}: {label} is interpolated {places(gaps)}."
            notices.append(Notice("weights_interpolated", text, name))
        rows = rows.assign(**{role: filled})
    return rows


def _pairs(
    rows: pd.DataFrame, past: pd.DataFrame, years: tuple[float, float], notices: list[Notice]
) -> tuple[pd.DataFrame, StockSeries]:
    """The history by year class, and the pairs of SSB and recruits that are fitted."""
    name, age = rows.stock.iloc[0], rows.age.iloc[0]
    history = yearly(rows, notices).set_index("year")[
        ["ssb_t", "recruits_thousands", "temperature_c"]
    ]
    history["recruits_thousands"] = history.recruits_thousands.shift(-age)
    remedy = "Fill it in, or leave that year class out with --years."
    _require(past[(past.age == age) & (past.year - age).between(*years)], "numbers", remedy)
    parents = past[past.year.between(*years) & (past.numbers != 0) & (past.maturity != 0)]
    for role in ("numbers", "maturity", "stock_weight", *SHARE_BEFORE_SPAWNING.values()):
        _require(parents, role, remedy)
    for rate, share in SHARE_BEFORE_SPAWNING.items():
        _require(parents[parents[share] > 0], rate, remedy)

    chosen = history[history.index.to_series().between(*years)].dropna(subset=history.columns[:2])
    pairs = chosen[(chosen.ssb_t > 0) & (chosen.recruits_thousands > 0)]
    if len(empty := chosen.index.difference(pairs.index)):
        text = f"{name}: {spans(empty)} left out of the curves: no SSB, or no recruits."
        notices.append(Notice("years_left_out", text, name))
    series = StockSeries(
        name, pairs.index.to_numpy(), pairs.ssb_t.to_numpy(), pairs.recruits_thousands.to_numpy()
    )
    if len(series) < FEWEST_PAIRS or not series.ssb_varies:
        raise GadidError(
            f"{name}: it has {len(series)} pairs of SSB and recruits. A curve needs "
            f"{FEWEST_PAIRS}, in which SSB varies. Give more years."
        )
    history["is_fitted"] = history.index.isin(pairs.index)
    return history.loc[: past.year.max()].copy(), series


def _has_plus_group(about: pd.Series, settings: AdviceSettings, notices: list[Notice]) -> bool:
    if settings.plus_group is not None:
        return settings.plus_group
    if np.isnan(about.plus_group):
        text = "The last age is taken for a plus group. If it is not, add: --no-plus-group"
        notices.append(Notice("plus_group_assumed", text))
    elif not about.plus_group:
        text = f"{about.stock}: it has no plus group, so its fish die after the last age."
        notices.append(Notice("no_plus_group", text, about.stock))
    return bool(about.plus_group != 0)


def _recent(past: pd.DataFrame, years: int, notices: list[Notice]) -> pd.DataFrame:
    if (held := past.year.nunique()) < years:
        name = past.stock.iloc[0]
        text = f"{name}: it has only {held} of the {years} years asked for."
        notices.append(Notice("few_recent_years", text, name))
    return past[past.year > past.year.max() - years]


def _grid(rows: pd.DataFrame, values: pd.Series) -> np.ndarray:
    return values.to_numpy(float).reshape(rows.year.nunique(), -1)


def _fbar(
    past: pd.DataFrame, recent: pd.DataFrame, settings: AdviceSettings, notices: list[Notice]
) -> tuple[int, int]:
    about, youngest, oldest = past.iloc[0], past.age.min(), past.age.max()
    first, last = settings.fbar or (about.fbar_from, about.fbar_to)
    if np.isnan(first + last):
        dying = -np.expm1(-recent.f - recent.m.fillna(0))
        caught_t = recent.numbers * dying * recent.f / (recent.f + recent.m) * recent.catch_weight
        by_age = caught_t.groupby(recent.age).sum().cumsum()
        first, last = ((by_age >= share * by_age.iloc[-1]).idxmax() for share in MAIN_CATCH)
        text = (
            f"{about.stock}: F is taken as the mean over ages {first}-{last}, which gave "
            "most of the catch. To compare with the assessment's F, give its ages with --fbar."
        )
        notices.append(Notice.warning("fbar_assumed", text, about.stock))
    if not youngest <= first <= last <= oldest:
        raise GadidError(
            f"{about.stock}: mean F is over ages {first:g}-{last:g}, but its ages are "
            f"{youngest}-{oldest}. Give --fbar within those."
        )
    return int(first), int(last)


def _fishery(rows: pd.DataFrame, fbar: tuple[int, int], notices: list[Notice]) -> Fishery:
    name, mean_f = rows.stock.iloc[0], rows[rows.age.between(*fbar)].groupby("year").f.mean()
    if not mean_f.any():
        raise GadidError(
            f"{name}: F is 0 at ages {fbar[0]}-{fbar[1]} in {spans(mean_f.index)}, so its "
            "selection is unknown. Change --fbar, or raise --selection-years."
        )
    if not mean_f.all():
        text = f"{name}: {spans(mean_f.index[mean_f == 0])} gives no selection: F is 0."
        notices.append(Notice("no_selection", text, name))
    rows = rows[rows.year.map(mean_f) > 0]
    unknown = rows[rows.landed_share.isna() & (rows.f > 0)]
    if rows.landed_share.isna().all():
        text = "Where no landed share is known, all of the catch is taken as landed."
        notices.append(Notice("all_landed", text))
    elif len(unknown):
        text = f"{name}: the landed share is unknown, and taken as 1, {places(unknown)}."
        notices.append(Notice("landed_share_assumed", text, name))
    selection = rows.f / rows.year.map(mean_f)
    fishery = Fishery(_grid(rows, selection), _grid(rows, rows.landed_share.fillna(1)))
    if not (fishery.selection * fishery.landed_share).any():
        raise GadidError(f"{name}: nothing was landed in {spans(mean_f.index)}. Give its landings.")
    return fishery


def _biology(rows: pd.DataFrame, fishery: Fishery, notices: list[Notice]) -> Biology:
    for role in ("maturity", *SHARE_BEFORE_SPAWNING.values()):
        _require(rows, role)
    if not rows.landings_weight.any():
        rows = rows.assign(landings_weight=rows.catch_weight)
    _require(rows[rows.maturity > 0], "stock_weight")
    _require(rows[rows.f > 0], "catch_weight")
    _require(rows[(rows.f > 0) & (rows.landed_share > 0)], "landings_weight")
    is_caught = np.tile(fishery.selection.any(axis=0), rows.year.nunique())
    is_landed = np.tile((fishery.selection * fishery.landed_share).any(axis=0), rows.year.nunique())
    stock_kg = _weights(rows, "stock_weight", rows.maturity.to_numpy() > 0, notices)
    return Biology(
        m=_grid(rows, rows.m),
        spawner_kg=_grid(rows, stock_kg * rows.maturity * np.exp(-rows.m * rows.m_before_spawning)),
        f_before_spawning=_grid(rows, rows.f_before_spawning),
        catch_kg=_grid(rows, _weights(rows, "catch_weight", is_caught, notices)),
        landings_kg=_grid(rows, _weights(rows, "landings_weight", is_landed, notices)),
    )


def _weights(
    rows: pd.DataFrame, role: str, is_used: np.ndarray, notices: list[Notice]
) -> pd.Series:
    """A weight of zero says that no such fish was weighed, and becomes that age's mean."""
    weighed = rows[role].where(rows[role] > 0)
    filled = weighed.fillna(weighed.groupby(rows.age).transform("mean"))
    name, label = rows.stock.iloc[0], QUANTITIES[role].label
    if len(zeros := rows[is_used & weighed.isna() & filled.notna()]):
        text = f"{name}: a {label} of zero is taken as that age's mean {places(zeros)}."
        notices.append(Notice("zero_weight_filled", text, name))
    if len(ages := rows.age[is_used & filled.isna()].unique()):
        text = f"{name}: {label} is zero in every recent year at age {spans(ages)}."
        notices.append(Notice("zero_weight", text, name))
    return filled.fillna(0)
