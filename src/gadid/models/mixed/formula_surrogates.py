"""The surrogate test of the terms that one formula adds to another.

Each new input gets surrogates, all turned by the same angles. So a series and its own lag, or two
series that swing together, stay as related as they are.
"""

from contextlib import suppress

import numpy as np

from gadid.core.columns import OTHER
from gadid.core.errors import GadidError
from gadid.core.random_streams import stream
from gadid.models.formulas.checks import varies_within
from gadid.models.formulas.columns import Columns, Data
from gadid.models.formulas.expressions import Expression
from gadid.models.mixed.design import MixedFit, named_columns
from gadid.models.mixed.surrogate_test import SURROGATES, SurrogateTest
from gadid.models.observations import Rows
from gadid.models.surrogates import surrogates, with_own_values


class NoSurrogates(Exception):
    """It says why, in words that follow "because"."""


def formula_test(larger: Rows, without: MixedFit, seed: int) -> SurrogateTest:
    """`without` is the fit of the smaller model, to the same rows."""
    data, known = larger.data_of(larger.table), without.rows.model.own_formula.inputs
    real = {OTHER + one.text: data.values(one) for one in larger.model.own_formula.inputs}
    new = [
        name
        for name, values in real.items()
        if name not in {OTHER + one.text for one in known}
        and values.dtype != object
        and varies_within(values, larger.index).any()
    ]

    def columns(inputs: Columns) -> Columns:
        parts = larger.parts(Data(inputs, len(larger.y), {}))
        return named_columns(*parts, without.columns.density)[0]

    if any(
        _is_of_the_stock(data, one) for one in larger.model.own_formula.inputs if one not in known
    ):
        raise NoSurrogates("SSB and recruits depend on earlier recruits, as no surrogate does")
    names = [name for name in columns(real) if name not in without.fixed]
    if not new or not names:
        raise NoSurrogates("it adds no fixed term of a new number that changes from year to year")
    if len(names) != len(columns(real)) - len(without.fixed):
        raise NoSurrogates("it does not keep that model's terms as they are written")

    def terms(series: np.ndarray) -> np.ndarray:
        """From the new inputs, by set, input and row."""
        sets = (columns(real | dict(zip(new, own, strict=True))) for own in series)
        found = np.array([[own[name] for name in names] for own in sets]).mT
        if not np.isfinite(found).all():
            raise FloatingPointError
        return found

    observed = np.array([real[name] for name in new])
    turned = [surrogates(larger, x, SURROGATES, stream(seed, "surrogates")) for x in observed]
    # A log or a factor cannot take any value. Surrogates then reorder each stock's own.
    for is_reordered in (False, True):
        if is_reordered:
            turned = [
                with_own_values(larger, x, own) for x, own in zip(observed, turned, strict=True)
            ]
        with suppress(FloatingPointError, GadidError, KeyError, np.linalg.LinAlgError):
            return SurrogateTest.among(without, observed, np.stack(turned, axis=1), terms)
    raise NoSurrogates("its terms cannot be computed for every surrogate")


def _is_of_the_stock(data: Data, one: Expression) -> bool:
    """Whether it uses SSB or recruits, under any name."""
    used = [data.column(part.head) for part in one.walk() if part.kind == "column"]
    amounts = [data.column(name) for name in ("ssb_t", "recruits_thousands")]
    numbers = (values for values in used if values.dtype != object)
    return any(np.array_equal(values, own, equal_nan=True) for values in numbers for own in amounts)
