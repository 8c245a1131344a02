"""The columns of a formula's terms, on any rows. Factors are coded as R codes them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from inspect import signature
from typing import Any

import numpy as np
import pandas as pd

from gadid.core.columns import LABEL, OTHER
from gadid.core.errors import GadidError, suggest
from gadid.models.formulas.expressions import Expression
from gadid.models.formulas.functions import CALLABLE, Call, level_order
from gadid.models.formulas.terms import INTERCEPT, Formula, Term

# What a formula may call gadid's own columns.
ALIASES = {
    "temperature": "temperature_c",
    "habitat": "habitat_km2",
    "year": "year_class",
    "ssb": "ssb_t",
    "recruits": "recruits_thousands",
    "spr": "spr0_kg",
}
MOST_COLUMNS = 300
NO_LABEL = np.array(None)
Columns = dict[str, np.ndarray]
# By the text of each call or factor, what it took from the fitted rows.
Learned = dict[str, dict[str, Any]]


def source_of(name: str, columns: Iterable[str]) -> str | None:
    """The column of a table that a formula means by a name. The user's own come first."""
    known = set(columns)
    candidates = (OTHER + name, LABEL + name, name, ALIASES.get(name))
    return next((column for column in candidates if column in known), None)


def names_of(columns: Iterable[str]) -> list[str]:
    """What a formula would call each of a table's columns."""
    short = {column: name for name, column in ALIASES.items()}
    return [short.get(one, one.removeprefix(OTHER).removeprefix(LABEL)) for one in columns]


@dataclass(frozen=True)
class Data:
    """Columns by name, of which the first `own` rows are asked for. The rest serve for lags.

    A column that is named after a call, such as `lag(x, 1)`, is taken in place of that call.
    `learned` is filled in if it is empty, and is otherwise left as it is.
    """

    table: Mapping[str, Any] | pd.DataFrame
    own: int
    learned: Learned
    _arrays: Columns = field(default_factory=dict)

    def columns(self, terms: Sequence[Term]) -> Columns:
        """A missing value gives NaN in every column that rests on it."""
        found: Columns = {}
        present = {frozenset(term.factors) for term in (INTERCEPT, *terms)}
        for term in terms:
            products = {"": np.ones(self.own)}
            for factor in term.factors:
                # A factor loses its first level wherever the term without it stands for that.
                coded = self._coded(factor, frozenset(term.factors) - {factor} in present)
                if len(found) + len(products) * len(coded) > MOST_COLUMNS:
                    raise GadidError(
                        f"With {term.name}, the formula has over {MOST_COLUMNS} coefficients. "
                        "Use factors with fewer levels."
                    )
                products = {
                    f"{before}:{name}" if before else name: earlier * values
                    for name, values in coded.items()
                    for before, earlier in products.items()
                }
            is_renamed = term.name != Term.of(*term.factors).name
            found |= {term.name: products.popitem()[1]} if is_renamed else products
        return found

    def values(self, factor: Expression) -> np.ndarray:
        """Numbers, a matrix of them, or labels of which None is missing."""
        with np.errstate(all="ignore"):
            found = np.asarray(self._evaluate(factor))
        if not found.ndim or len(found) < self.own or not any(factor.inputs()):
            raise GadidError(f"The term {factor.text} is constant. Take it out of the formula.")
        if factor.is_logical:
            found = np.where(np.isnan(found), NO_LABEL, np.where(found > 0, "TRUE", "FALSE"))
        return found[: self.own]

    def column(self, name: str) -> np.ndarray:
        if name not in self._arrays:
            if (source := source_of(name, self.table)) is None:
                raise GadidError(
                    f"There is no column '{name}'. {suggest(name, names_of(self.table))}"
                )
            self._arrays[name] = _as_array(self.table[source])
        return self._arrays[name]

    def _evaluate(self, expression: Expression) -> Any:
        if expression.kind == "value":
            return expression.head
        if expression.kind == "column" or OTHER + expression.text in self.table:
            return self.column(expression.text)
        function = CALLABLE[expression.head]
        call = Call(self.learned.setdefault(expression.text, {}), self.own, self.column)
        arguments = [self._evaluate(part) for part in expression.arguments]
        keywords = {name: self._evaluate(part) for name, part in expression.keywords.items()}
        try:
            return function(call, *arguments, **keywords)
        except GadidError as error:
            raise GadidError(f"{expression.text}: {error}") from None
        except (TypeError, ValueError, AttributeError, IndexError):
            usage = ", ".join(list(signature(function).parameters)[1:])
            usage = f", as in {expression.head}({usage})" * expression.head[0].isalpha()
            raise GadidError(
                f"{expression.text} cannot be computed. Give it columns of numbers{usage}."
            ) from None

    def _coded(self, factor: Expression, as_contrasts: bool) -> Columns:
        values = self.values(factor)
        if values.dtype != object:
            if values.ndim == 1:
                return {factor.text: values}
            return {f"{factor.text}[{k}]": column for k, column in enumerate(values.T, 1)}
        seen = set(values) - {None}
        learned = self.learned.setdefault(factor.text, {})
        levels = learned.setdefault("levels", sorted(seen, key=level_order))
        if len(levels) < 2:
            raise GadidError(f"The term {factor.text} is constant. Take it out of the formula.")
        for level in seen.difference(levels):
            raise GadidError(f"The fit has no {factor.text} '{level}'. {suggest(level, levels)}")
        missing = np.where(pd.isna(values), np.nan, 0)
        return {
            f"{factor.text}[{level}]": (values == level) + missing
            for level in levels[as_contrasts:]
        }


@dataclass(frozen=True)
class Part:
    """The columns of alpha or of beta. Each kind starts with the intercept."""

    fixed: Columns
    by_stock: Columns

    @classmethod
    def of(cls, formula: Formula, data: Data) -> "Part":
        return cls(data.columns(formula.fixed), data.columns(formula.by_stock))

    @property
    def names(self) -> list[str]:
        """The fixed columns, and then any that only vary by stock, whose mean is zero."""
        return list(self.fixed | self.by_stock)

    @property
    def matrix(self) -> np.ndarray:
        """By row and name."""
        return np.column_stack(list((self.fixed | self.by_stock).values()))

    @property
    def random_at(self) -> list[int]:
        """The positions among `names` of those that vary by stock."""
        return [self.names.index(name) for name in self.by_stock]


def _as_array(column: Any) -> np.ndarray:
    values = np.asarray(column)
    if values.dtype.kind in "biuf":
        return values.astype(float, copy=False)
    return np.where(pd.isna(values), NO_LABEL, values.astype(str).astype(object))
