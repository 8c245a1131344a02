"""A fitted hierarchy's curve at new values, for its own stocks or for others."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.random_streams import stream
from gadid.models.curve_draws import CurveDraws
from gadid.models.formulas.columns import Data
from gadid.models.observations import Rows


def predict(draws: CurveDraws, table: pd.DataFrame, level: float, seed: int) -> pd.DataFrame:
    """`table` has the fit's own columns."""
    rows, rng = draws.rows, stream(seed, "predictions")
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
