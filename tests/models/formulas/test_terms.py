"""A formula's terms are R's, and nothing in one is run."""

import numpy as np
import pytest

from gadid import GadidError
from gadid.models.formulas.columns import Data
from gadid.models.formulas.terms import parse

TABLE = {
    "stock": np.array(["a", "a", "a", "b", "b"]),
    "year_class": np.array([1990, 1991, 1993, 1990, 1991]),
    "x": np.array([1.0, 2, 6, 10, 20]),
    "sst.spring": np.arange(5.0),
    "SST (°C)": np.arange(5.0),
}


@pytest.mark.parametrize(
    ("text", "fixed", "by_stock"),
    [
        ("~ a * b + c", ["a", "b", "c", "a:b"], []),
        ("(a + b + c)^2 - a:c", ["a", "b", "c", "a:b", "b:c"], []),
        ("a / b", ["a", "a:b"], []),
        ("(a + I(a^2) || stock) + a", ["a"], ["a", "I(a^2)"]),
        ("(1 | stock) + (0 + a | stock)", [], ["a"]),
        ("1", [], []),
    ],
)
def test_operators_expand_as_in_r(text, fixed, by_stock):
    formula = parse(text)
    assert [term.name for term in formula.fixed] == fixed
    assert [term.name for term in formula.by_stock] == by_stock


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("I((2 * x)^2 + 1)", [5, 17, 145, 401, 1601]),
        ("I(-x^2)", [-1, -4, -36, -100, -400]),
        ("anomaly(x)", [-2, -1, 3, -5, 5]),
        ("lag(x, 1)", [np.nan, 1, np.nan, np.nan, 10]),
        ("lag(x, -2)", [np.nan, 6, np.nan, np.nan, np.nan]),
        ("ifelse(stock == 'a', pmax(x, 2), 0)", [2, 2, 6, 0, 0]),
        ("sst.spring:sqrt(`SST (°C)`^2)", [0, 1, 4, 9, 16]),
        ("as.factor(stock)", [0, 0, 0, 1, 1]),
        ("log(x / x * 100, 10)", [2] * 5),
        ("I(x > 5)", [0, 0, 1, 1, 1]),
    ],
)
def test_a_terms_values(text, expected):
    (values,) = Data(TABLE, 5, {}).columns(parse(text).fixed).values()
    np.testing.assert_allclose(values, expected)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("open('FILE', 'w')", "may not call 'open'"),
        ("I(open('FILE', 'w'))", "may not call 'open'"),
        ("{open('FILE', 'w')}", "may not call 'open'"),
        ("I(x.tofile('FILE'))", "may not call 'x.tofile'"),
        ("I([open('FILE', 'w') for _ in x])", "is not allowed"),
        ("I((lambda: 1)())", "is not allowed"),
        ("np.log(x)", "Did you mean 'log'"),
        ("x^2", r"write I\(x\^2\)"),
        ("y ~ x", "only what follows the ~"),
        (".", "name each column"),
        ("x - 1", "always have an intercept"),
        ("(x | stock)", r"Write \(x \|\| stock\)"),
        ("(1 | year)", "--shared-years"),
        ("x + ", "cannot be read"),
        ("log(x", "cannot be read"),
        ("(a + b + c)^99", "too many interactions"),
    ],
)
def test_anything_else_is_refused_and_never_run(text, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(GadidError, match=words):
        parse(text)
    assert not list(tmp_path.iterdir())
