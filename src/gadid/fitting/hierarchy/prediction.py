"""A fitted hierarchy's curve at new values, for its own stocks or for others."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.columns import OTHER
from gadid.core.errors import GadidError
from gadid.core.random_streams import stream
from gadid.models.curve_draws import CurveDraws
from gadid.models.formulas.columns import Data, names_of, source_of
from gadid.models.observations import Rows

NEW_STOCK = "new"


def predict(
    draws: CurveDraws, new: pd.DataFrame | Mapping[str, Any] | None, level: float, seed: int
) -> pd.DataFrame:
    rows, rng = draws.rows, stream(seed, "predictions")
    table = rows.table if new is None else _as_fitted(rows, _as_table(new))
    data = rows.data_of(table)
    _check_complete(rows, table, data)
    alpha_columns, beta_columns = rows.parts(data)
    if not np.isfinite(np.hstack([alpha_columns.matrix, beta_columns.matrix])).all():
        raise GadidError(
            "A term has no finite value on the new rows. A log needs values above zero."
        )

    stock = pd.Index(list(dict.fromkeys([*rows.stocks, *table.stock]))).get_indexer(table.stock)
    is_new, ssb_t = stock >= len(rows.stocks), table.ssb_t.to_numpy(float)
    added = max(stock.max() + 1 - len(rows.stocks), 0)
    draws = replace(
        draws,
        alpha=draws.alpha.with_new_stocks(added, rng),
        beta=draws.beta.with_new_stocks(added, rng),
    )
    drift, drift_variance = _drift(draws, stock, table.year_class.to_numpy(float))
    alpha = draws.alpha.at(alpha_columns, stock) + drift
    middle = alpha - draws.loss(draws.beta.at(beta_columns, stock), ssb_t)
    curve = middle + np.sqrt(drift_variance) * rng.standard_normal(middle.shape)
    # A new stock takes the residual SD of a fitted one, at random.
    borrowed = rng.integers(len(rows.stocks), size=middle.shape)
    sigma = np.take_along_axis(draws.sigma, np.where(is_new, borrowed, stock), axis=1)
    year_class = curve + np.hypot(sigma, draws.year_sd[:, None]) * rng.standard_normal(curve.shape)

    has_spr = rows.table.spr0_kg.notna().any()
    spr_kg = table.spr0_kg.fillna(pd.Series(np.where(is_new & has_spr, np.nan, 1), table.index))
    ends, survival = [(1 - level) / 2, (1 + level) / 2], np.median(middle, axis=0)
    logs = [survival, *np.quantile(curve, ends, axis=0), *np.quantile(year_class, ends, axis=0)]
    names = ["recruits_thousands", "lower", "upper", "year_class_lower", "year_class_upper"]
    with np.errstate(over="ignore"):
        recruits = {n: np.exp(x) * ssb_t / spr_kg for n, x in zip(names, logs, strict=True)}
    return table[["stock", "year_class", "ssb_t"]].assign(
        **recruits,
        log_survival=survival,
        alpha=np.median(alpha, axis=0),
        is_new_stock=is_new,
        extrapolated=_is_beyond(rows, data, stock, ssb_t),
    )


def _as_table(new: pd.DataFrame | Mapping[str, Any]) -> pd.DataFrame:
    try:
        if not isinstance(new, pd.DataFrame):
            new = pd.DataFrame(dict(new), None if any(map(np.ndim, new.values())) else [0])
    except (AttributeError, TypeError, ValueError):
        raise GadidError(
            "Give predict() a DataFrame, or a dictionary whose values are each one value or "
            "equally many."
        ) from None
    if new.empty:
        raise GadidError("There are no rows to predict. Give at least one.")
    return new


def _as_fitted(rows: Rows, new: pd.DataFrame) -> pd.DataFrame:
    """The new rows under the fit's columns. What is constant for a fitted stock is filled in."""
    fitted, formula = rows.table, rows.model.own_formula
    if "ssb" in new and "ssb_t" not in new and not np.all(fitted.get("ssb_factor", 1) == 1):
        raise GadidError("The file's SSB was not in tonnes. Give predict() `ssb_t`, in tonnes.")
    table = pd.DataFrame({"stock": new.get("stock", NEW_STOCK)}, new.index).astype(str)
    for name in ("ssb_t", "year_class", "spr0_kg", *formula.variables):
        source = source_of(name, fitted) or name
        given = next((x for x in (name, source, *names_of([source])) if x in new), None)
        if source == "stock":
            continue
        by_stock = fitted.groupby("stock")[source]
        table[source] = new[given] if given else np.nan
        if not given and by_stock.nunique().max() <= 1:
            table[source] = table.stock.map(by_stock.first())
        if fitted[source].dtype.kind in "fi":
            table[source] = _numbers(table[source], given or name)
    for one in formula.inputs:
        if one.kind == "call" and one.text in new:
            table[OTHER + one.text] = _numbers(new[one.text], one.text)
    if not (table.ssb_t > 0).all():
        raise GadidError("Give predict() `ssb_t` for every row, in tonnes and above zero.")
    return table


def _numbers(values: pd.Series, name: str) -> pd.Series:
    try:
        return values.astype(float)
    except (TypeError, ValueError):
        raise GadidError(f"Give predict() numbers for `{name}`.") from None


def _check_complete(rows: Rows, table: pd.DataFrame, data: Data) -> None:
    for one in rows.model.own_formula.inputs:
        if (is_missing := pd.isna(data.values(one))).any():
            remedy = f"Give it a column `{one.text}`"
            if one.kind == "call" and one.head == "lag":
                remedy += ", or give `year_class`, and rows that reach back to a known year"
            raise GadidError(
                f"predict() has no {one.text} for {is_missing.sum()} of the rows, such as one of "
                f"stock '{table.stock[is_missing].iloc[0]}'. {remedy}."
            )


def _drift(draws: CurveDraws, stock: np.ndarray, year: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """That of the stock's nearest year class, or of its last, and the variance added since.

    A new stock has drifted for as long as the fitted year classes have, on average.
    """
    rows, years = draws.rows, draws.rows.table.year_class.to_numpy()
    drift = np.zeros((len(draws.phi), len(stock)))
    apart = np.full(len(stock), np.mean(years - years[rows.first][rows.index]))
    for position in np.intersect1d(stock, rows.index) if rows.model.drift else ():
        own, asked = np.flatnonzero(rows.index == position), stock == position
        distances = np.abs(np.nan_to_num(year[asked], nan=years[own].max())[:, None] - years[own])
        drift[:, asked] = draws.drift[:, own[distances.argmin(axis=1)]]
        apart[asked] = distances.min(axis=1)
    return drift, np.outer(draws.drift_sd**2, apart)


def _is_beyond(rows: Rows, data: Data, stock: np.ndarray, ssb_t: np.ndarray) -> np.ndarray:
    """Whether SSB or an input is outside its stock's values or, for a new stock, all stocks'."""
    fitted, is_beyond = rows.data_of(rows.table), np.zeros(len(stock), bool)
    pairs = [(fitted.values(one), data.values(one)) for one in rows.model.own_formula.inputs]
    at = stock.clip(max=len(rows.stocks))
    for observed, values in [(rows.ssb_t, ssb_t), *pairs]:
        if observed.dtype != object:
            low = np.append(np.minimum.reduceat(observed, rows.first), observed.min())
            high = np.append(np.maximum.reduceat(observed, rows.first), observed.max())
            is_beyond |= (values < low[at]) | (values > high[at])
    return is_beyond
