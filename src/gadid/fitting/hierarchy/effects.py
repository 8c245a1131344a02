"""How alpha and beta change with each of their inputs, while the others are held."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.columns import OTHER
from gadid.core.estimates import estimate_columns
from gadid.models.curve_draws import CurveDraws, PartDraws
from gadid.models.formulas.columns import Data, Part
from gadid.models.formulas.expressions import Expression
from gadid.models.formulas.functions import level_order
from gadid.models.formulas.terms import Formula
from gadid.models.observations import Rows

COLUMNS = [
    *("part", "scale", "input", "stock", "given", "value", "level"),
    *("effect", "effect_lower", "effect_upper", "is_log"),
]
POINTS, POINTS_OF_A_STOCK, MOST_LINES = 60, 12, 6
FACTORS, LOGS = ("factor", "relevel", "C"), ("log", "log2", "log10")


def effect_table(draws: CurveDraws, centre: CurveDraws) -> pd.DataFrame:
    """Rows with no `stock` are for a stock with no departure, and have 95% intervals.

    Other inputs are at their medians or commonest levels, but for one that interacts with this,
    which is `given`. A stock's own rows span its own values. Neither has any drift.
    """
    rows, model = draws.rows, draws.rows.model
    scales = {"alpha": "alpha", "beta": "slope of SSB" if draws.is_slope else "log beta"}
    tables = [
        table.assign(part=name, scale=scales[name], input=varied.text)
        for name, formula in (("alpha", model.alpha_formula), ("beta", model.beta_formula))
        for varied in formula.inputs
        for table in _Effect(rows, formula, varied).tables(
            getattr(draws, name), getattr(centre, name)
        )
    ]
    found = pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()
    return found.reindex(columns=COLUMNS)


class _Effect:
    def __init__(self, rows: Rows, formula: Formula, varied: Expression) -> None:
        self.rows, self.formula, self.varied = rows, formula, varied
        data = rows.data_of(rows.table)
        self.observed = {one: data.values(one) for one in formula.inputs}
        self.held = {one: self._typical(one) for one in formula.inputs}

    def tables(self, draws: PartDraws, centre: PartDraws) -> Iterator[pd.DataFrame]:
        observed = self.observed[self.varied]
        conditions = self._conditions()
        for words, given in conditions.items():
            grid = self._grid(observed[self._rows_with(given)], POINTS)
            effect = estimate_columns("effect", draws.at(self._columns(grid, given)))
            yield self._table(grid, given=words, **effect)
        if len(conditions) == 1 and not self._is_factor(self.varied):
            for position, stock in enumerate(self.rows.stocks):
                grid = self._grid(observed[self.rows.index == position], POINTS_OF_A_STOCK)
                effect = centre.at(self._columns(grid, {}), np.full(len(grid), position))[0]
                yield self._table(grid, stock=stock, effect=effect)

    def _table(self, grid: np.ndarray, **columns: Any) -> pd.DataFrame:
        if self._is_factor(self.varied):
            return pd.DataFrame({"level": list(map(_in_words, grid)), **columns})
        return pd.DataFrame(
            {"value": grid, "is_log": self._is_within(self.varied, LOGS), **columns}
        )

    def _columns(self, grid: np.ndarray, given: dict[Expression, Any]) -> Part:
        values = self.held | given | {self.varied: grid}
        table = {OTHER + one.text: np.broadcast_to(x, len(grid)) for one, x in values.items()}
        return Part.of(self.formula, Data(table, len(grid), self.rows.learned))

    def _conditions(self) -> dict[str, dict[Expression, Any]]:
        """By their words, values of the first input that shares a term with the varied one."""
        for term in self.formula.fixed:
            inputs = Formula((term,)).inputs
            if self.varied in inputs and len(inputs) > 1:
                other = next(one for one in inputs if one != self.varied)
                values = _levels(self.observed[other])
                if not self._is_factor(other):
                    values = np.unique(
                        np.quantile(self.observed[other], [0.1, 0.9], method="nearest")
                    )
                if len(values) <= MOST_LINES:
                    return {
                        f"{other.text} = {_in_words(value)}": {other: value} for value in values
                    }
        return {"": {}}

    def _rows_with(self, given: dict[Expression, Any]) -> np.ndarray:
        """So that a level's line does not run beyond that level's own data."""
        kept = np.ones(len(self.rows.y), bool)
        for one, value in given.items():
            kept &= self.observed[one] == value if self._is_factor(one) else True
        return kept

    def _grid(self, observed: np.ndarray, points: int) -> np.ndarray:
        if self._is_factor(self.varied):
            return _levels(observed)
        is_log = self._is_within(self.varied, LOGS) and observed.min() > 0
        space = np.geomspace if is_log else np.linspace
        return space(observed.min(), observed.max(), points if np.ptp(observed) else 1)

    def _typical(self, one: Expression) -> Any:
        if self._is_factor(one):
            return pd.Series(self.observed[one]).mode()[0]
        return np.median(self.observed[one])

    def _is_factor(self, one: Expression) -> bool:
        return self.observed[one].dtype == object or self._is_within(one, FACTORS)

    def _is_within(self, one: Expression, functions: tuple[str, ...]) -> bool:
        parts = (part for factor in self.formula.factors for part in factor.walk())
        return any(p.kind == "call" and p.head in functions and one in p.arguments for p in parts)


def _levels(values: np.ndarray) -> np.ndarray:
    return np.array(sorted(set(values), key=lambda one: level_order(str(one))), values.dtype)


def _in_words(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:.4g}"
