"""A formula's terms. formulaic expands its operators, such as `a * b`, and evaluates nothing."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from gadid.core.errors import GadidError
from gadid.models.formulas.expressions import Expression

LONGEST = 2000
MOST_TERMS = 100_000


@dataclass(frozen=True)
class Term:
    """The product of its `factors`. With none, it is the intercept."""

    factors: tuple[Expression, ...]
    name: str

    @classmethod
    def of(cls, *factors: Expression) -> "Term":
        return cls(factors, ":".join(factor.text for factor in factors))


INTERCEPT = Term((), "intercept")


@dataclass(frozen=True)
class Formula:
    """The terms that all stocks share, and those in which each stock departs from the rest."""

    fixed: tuple[Term, ...] = ()
    by_stock: tuple[Term, ...] = ()

    def __add__(self, other: "Formula") -> "Formula":
        return Formula(self.fixed + other.fixed, self.by_stock + other.by_stock)

    def holds(self, other: "Formula") -> bool:
        return set(self.fixed) >= set(other.fixed) and set(self.by_stock) >= set(other.by_stock)

    @property
    def factors(self) -> list[Expression]:
        return [factor for term in (*self.fixed, *self.by_stock) for factor in term.factors]

    @property
    def variables(self) -> list[str]:
        """The columns that it names."""
        parts = (part for factor in self.factors for part in factor.walk())
        return list(dict.fromkeys(part.head for part in parts if part.kind == "column"))

    @property
    def inputs(self) -> list[Expression]:
        return list(dict.fromkeys(part for factor in self.factors for part in factor.inputs()))

    @property
    def has_lags(self) -> bool:
        parts = (part for factor in self.factors for part in factor.walk())
        return any(part.kind == "call" and part.head == "lag" for part in parts)


@lru_cache(maxsize=256)
def parse(text: str) -> Formula:
    """The terms that a formula such as `a * b + (a || stock)` adds to the intercept."""
    if not text.strip():
        return Formula()
    if len(text) > LONGEST:
        raise GadidError(f"A formula may have {LONGEST} characters. Shorten it.")
    try:
        return _parse(text)
    except GadidError as error:
        raise GadidError(f"The formula '{text}': {error}") from None


def _parse(text: str) -> Formula:
    quoted: dict[str, str] = {}

    def placeholder(found: re.Match[str]) -> str:
        quoted[key := f"_quoted_{len(quoted)}_"] = found[1]
        return key

    # Python's ^ binds more loosely than +, so it must be gone before anything is parsed.
    rest = re.sub(r"`([^`]+)`", placeholder, text).replace("^", "**").strip().removeprefix("~")
    rest = re.sub(r"\bas\.factor\(", "factor(", " ".join(rest.split()))
    if "&" in rest:
        raise GadidError("to join two conditions, multiply them: I((a > 1) * (b > 2)).")
    if "~" in rest:
        raise GadidError("give only what follows the ~. The response is always log(R·SPR/S).")
    by_stock: list[Term] = []
    for group in list(_groups(rest)):
        before, _, after = rest.partition(group)
        if not (re.search(r"(^|\+) ?$", before) and re.match(r" ?($|[+-])", after)):
            raise GadidError(f"add {group} to the other terms with a +.")
        by_stock += _terms_by_stock(group[1:-1], quoted)
        rest = f"{before}1{after}"
    if "|" in rest:
        raise GadidError("write a slope by stock in brackets, such as (temperature || stock).")
    terms = _terms(rest, quoted)
    if INTERCEPT not in terms:
        raise GadidError("alpha and beta always have an intercept. Take out the 0 or - 1.")
    fixed = tuple(term for term in terms if term != INTERCEPT)
    return Formula(fixed, tuple(dict.fromkeys(by_stock)))


def _groups(text: str) -> Iterator[str]:
    """Each outermost pair of brackets that holds a |, and is not that of a call."""
    depth = start = 0
    for position, letter in enumerate(text):
        if letter == "(":
            start, depth = start if depth else position, depth + 1
        elif letter == ")":
            depth -= 1
            is_call = re.search(r"\w$", text[:start])
            if not depth and not is_call and "|" in text[start:position]:
                yield text[start : position + 1]


def _terms_by_stock(group: str, quoted: Mapping[str, str]) -> list[Term]:
    slopes, bars, by = (part.strip() for part in re.split(r"(\|\|?)", group, maxsplit=1))
    if quoted.get(by, by) != "stock":
        raise GadidError(
            f"only stocks have random effects, and '{by}' does not. For years, add --shared-years. "
            "Any other group can be a fixed term."
        )
    terms = _terms(slopes, quoted)
    if bars == "|" and len(terms) > 1:
        raise GadidError(
            "one | would correlate the stocks' slopes with their intercepts, and gadid takes them "
            f"as independent. Write ({slopes} || stock)."
        )
    return [term for term in terms if term != INTERCEPT]


def _terms(text: str, quoted: Mapping[str, str]) -> list[Term]:
    """In R's order: by the number of factors, and then as written."""
    # It takes longer to import than a fit takes, and the papers' own terms do not need it.
    from formulaic.errors import FormulaicError
    from formulaic.parser import DefaultFormulaParser

    parser = DefaultFormulaParser(feature_flags=DefaultFormulaParser.FeatureFlags.NONE)
    try:
        _check_operators([(token.token, token.kind.name) for token in parser.get_tokens(text)])
        found = [
            [Expression.parse(one.expr, quoted) for one in term.factors if one.expr != "1"]
            for term in parser.get_terms(text).root
        ]
    except (FormulaicError, SyntaxError, ValueError, OverflowError, RecursionError) as error:
        where = f" ({str(error).splitlines()[0].rstrip('.')})" * isinstance(error, FormulaicError)
        raise GadidError(
            f"it cannot be read{where}. Join terms with +, close each bracket, and put a name "
            "with spaces or signs in backticks, such as `SST (spring)`."
        ) from None
    return [Term.of(*factors) if factors else INTERCEPT for factors in sorted(found, key=len)]


def _check_operators(tokens: list[tuple[str, str]]) -> None:
    """Before they are expanded, which could take for ever."""
    names = max(2, sum(kind in ("NAME", "PYTHON") for _, kind in tokens))
    size = 2.0 ** sum(word == "*" for word, _ in tokens)
    for (before, _), (word, _) in pairwise(tokens):
        if word == ".":
            raise GadidError("name each column, in place of the dot.")
        if word == "**" and before != ")":
            raise GadidError(f"outside I(), ^ crosses terms. For a square, write I({before}^2).")
        if before == "**" and word.isdigit():
            size = (size * names) ** min(int(word), 20)
        if size > MOST_TERMS:
            raise GadidError("it has too many interactions. Write out those that you need.")
