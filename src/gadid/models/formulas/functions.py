"""The functions that a formula may call. They mean what they do in R.

Each takes a `Call`, and then its arguments: numbers, or arrays with a value for each row. Whatever
a function takes from the data, such as a mean or a spline's knots, it learns from the fitted rows
and keeps for any others.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gadid.core.errors import GadidError, suggest

MOST_COLUMNS = 20
LONGEST_LAG = 100


@dataclass(frozen=True)
class Call:
    """The first `own` rows are those that are asked for. Any others serve only for lags."""

    learned: dict[str, Any]
    own: int
    column: Callable[[str], np.ndarray]

    def learn(self, name: str, values: np.ndarray, summary: Callable[[np.ndarray], Any]) -> Any:
        if name not in self.learned:
            known = values[: self.own][np.isfinite(values[: self.own])]
            if not known.size:
                raise GadidError("no year class has a value of it.")
            self.learned[name] = summary(known)
        return self.learned[name]


def mean(call: Call, x: np.ndarray) -> float:
    return call.learn("mean", x, np.mean)


def center(call: Call, x: np.ndarray) -> np.ndarray:
    return x - mean(call, x)


def scale(call: Call, x: np.ndarray) -> np.ndarray:
    return center(call, x) / call.learn("sd", x, lambda known: known.std(ddof=1) or 1.0)


def stock_mean(call: Call, x: np.ndarray) -> np.ndarray:
    """A stock that was not fitted takes the mean of its own new rows."""
    own = _stock_means(call, x)
    means = own | call.learned.setdefault("means", own)
    return np.array([means.get(stock, np.nan) for stock in call.column("stock")])


def anomaly(call: Call, x: np.ndarray) -> np.ndarray:
    return x - stock_mean(call, x)


def mean_of_stocks(call: Call, x: np.ndarray) -> float:
    """A mean in which each stock counts once, however long its series."""
    if "mean" not in call.learned:
        call.learned["mean"] = np.mean(list(_stock_means(call, x).values()))
    return call.learned["mean"]


def lag(call: Call, x: np.ndarray, k: float = 1) -> np.ndarray:
    """The value k year classes before. It counts years, so a gap gives a missing value."""
    years_back = _whole(k, "the lag", -LONGEST_LAG, LONGEST_LAG)
    stocks, years = call.column("stock"), call.column("year_class")
    wanted = list(zip(stocks.tolist(), (years - years_back).tolist(), strict=True))
    asked = set(wanted)
    known: dict[tuple[str, float], Any] = {}
    rows = zip(stocks.tolist(), years.tolist(), x.tolist(), strict=True)
    for row, (stock, year, value) in enumerate(rows):
        if (stock, year) not in asked or value is None or value != value:
            continue
        if known.setdefault((stock, year), value) != value and row < call.own:
            raise GadidError(f"{stock} has two values in {year:.0f}. Give one row a year.")
    missing = None if x.dtype == object else np.nan
    return np.array([known.get(key, missing) for key in wanted], x.dtype)


def poly(call: Call, x: np.ndarray, degree: float = 1, raw: float = 0) -> np.ndarray:
    from formulaic.transforms import poly as orthogonal

    count, state = (
        _whole(degree, "the degree", 1, MOST_COLUMNS),
        call.learned.setdefault("poly", {}),
    )
    if not raw:
        if call.learn("distinct", x, lambda known: len(set(known))) <= count:
            raise GadidError(f"it needs more than {count} different values. Lower the degree.")
        call.learn("ready", x, lambda known: orthogonal(known, count, _state=state))
    return np.asarray(orthogonal(x, count, raw=bool(raw), _state=state))


def bs(
    call: Call, x: np.ndarray, df: float | None = None, knots: Any = (), degree: float = 3
) -> np.ndarray:
    """B-splines. Beyond the data they go on as polynomials."""
    order = _whole(degree, "the degree", 1, 5)
    inner = None if df is None else _whole(df, "df", order, MOST_COLUMNS) - order
    return _splines(call, x, inner, knots, order)(x)[:, 1:]


def ns(call: Call, x: np.ndarray, df: float | None = None, knots: Any = ()) -> np.ndarray:
    """Natural cubic splines. Beyond the data they go on as straight lines."""
    inner = None if df is None else _whole(df, "df", 1, MOST_COLUMNS) - 1
    splines = _splines(call, x, inner, knots, 3)
    ends = splines.t[[0, -1]]
    inside = x.clip(*ends)
    basis = splines(inside) + (x - inside)[:, None] * splines(inside, 1)
    unbent = np.linalg.qr(splines(ends, 2)[:, 1:].T, mode="complete")[0][:, 2:]
    return basis[:, 1:] @ unbent


def factor(call: Call, x: np.ndarray) -> np.ndarray:
    if x.dtype == object:
        return x
    return np.array([None if np.isnan(value) else f"{value:.10g}" for value in x], object)


def relevel(call: Call, x: np.ndarray, ref: Any) -> np.ndarray:
    """A factor whose baseline is `ref`."""
    labels, first = factor(call, x), ref if isinstance(ref, str) else f"{ref:.10g}"
    if "levels" not in call.learned:
        levels = sorted(set(labels[: call.own]) - {None}, key=level_order)
        if first not in levels:
            raise GadidError(f"there is no level '{first}'. {suggest(first, levels)}")
        call.learned["levels"] = sorted(levels, key=lambda level: level != first)
    return labels


def level_order(level: str) -> tuple[float, str, str]:
    """Numbers by size, and words as in a dictionary."""
    try:
        return float(level), "", level
    except ValueError:
        return np.inf, level.casefold(), level


def log(call: Call, x: np.ndarray, base: float | None = None) -> np.ndarray:
    return np.log(x) if base is None else np.log(x) / np.log(base)


def ifelse(call: Call, test: np.ndarray, yes: Any, no: Any) -> np.ndarray:
    chosen = np.where(test > 0, yes, no)
    missing = np.array(np.nan if chosen.dtype == float else None)
    return np.where(np.isnan(test), missing, chosen)


def _stock_means(call: Call, x: np.ndarray) -> dict[str, float]:
    by_stock: dict[str, list[float]] = {}
    for stock, value in zip(call.column("stock"), x[: call.own].tolist(), strict=False):
        if value == value:
            by_stock.setdefault(stock, []).append(value)
    # About the first value, so that the mean of a constant is that constant exactly.
    return {stock: own[0] + np.mean(np.subtract(own, own[0])) for stock, own in by_stock.items()}


def _splines(call: Call, x: np.ndarray, inner: int | None, knots: Any, degree: int) -> Any:
    """With `inner` knots at quantiles of the fitted values, or else with the given ones."""
    from scipy.interpolate import BSpline

    def build(known: np.ndarray) -> Any:
        at = np.sort(np.ravel(knots))
        if inner is not None and not at.size:
            at = np.quantile(known, np.linspace(0, 1, inner + 2)[1:-1])
        if at.size > MOST_COLUMNS or not (np.diff([known.min(), *at, known.max()]) > 0).all():
            raise GadidError(
                f"its knots must differ, and lie between {known.min():g} and {known.max():g}. "
                "Lower df, or move the knots."
            )
        edges = np.pad([known.min(), *at, known.max()], degree, mode="edge")
        return BSpline(edges, np.eye(len(edges) - degree - 1), degree)

    return call.learn("splines", x, build)


def _whole(value: Any, what: str, lowest: int, highest: int) -> int:
    if np.ndim(value) or not lowest <= value <= highest or value % 1:
        raise GadidError(f"{what} must be a whole number from {lowest} to {highest}.")
    return int(value)


def _plain(function: Callable[[Any], Any]) -> Callable[..., Any]:
    return lambda _, x: function(x)


def _of_two(function: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda _, x, y: function(x, y)


def _comparison(compare: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    """1 or 0, and missing where either side is."""

    def compared(_: Call, x: Any, y: Any) -> np.ndarray:
        x, y = (np.asarray(side, object) for side in (x, y))
        is_missing = np.equal(x, None) | np.equal(y, None) | (x != x) | (y != y)  # type: ignore[call-overload]
        return np.where(is_missing, np.nan, compare(x, y).astype(float))

    return compared


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "I": _plain(lambda x: x),
    "c": lambda _, *values: np.array(values, float),
    **{name: _plain(getattr(np, name)) for name in ("log2", "log10", "log1p", "exp")},
    **{name: _plain(getattr(np, name)) for name in ("sqrt", "abs", "sin", "cos")},
    "pmin": _of_two(np.minimum),
    "pmax": _of_two(np.maximum),
    **{own.__name__: own for own in (log, ifelse, factor, relevel, poly, bs, ns, lag)},
    **{own.__name__: own for own in (mean, center, scale, anomaly, stock_mean, mean_of_stocks)},
    "C": factor,
}
ARITHMETIC = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}
COMPARISONS = {
    **{"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal},
    **{"==": np.equal, "!=": np.not_equal},
}
CALLABLE = (
    FUNCTIONS
    | {sign: _of_two(function) for sign, function in ARITHMETIC.items()}
    | {sign: _comparison(function) for sign, function in COMPARISONS.items()}
)
