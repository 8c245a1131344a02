"""One factor of a formula, such as `log(habitat)`, as a tree of columns, values and listed calls.

The text is parsed and never run. Whatever is not in that tree is refused.
"""

import ast
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from gadid.core.errors import GadidError, suggest
from gadid.models.formulas.functions import FUNCTIONS

OPERATORS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"},
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="},
}
CONSTANTS = {"TRUE": 1.0, "FALSE": 0.0, "pi": 3.141592653589793}
# These make a new quantity of a column, which has an effect of its own.
DERIVED = ("lag", "anomaly", "stock_mean")


@dataclass(frozen=True)
class Expression:
    """`head` is the column's name, the value itself, or the name of the function or operator."""

    text: str
    kind: Literal["column", "value", "call"] = field(compare=False)
    head: Any = field(compare=False)
    arguments: tuple["Expression", ...] = field(default=(), compare=False)
    keywords: Mapping[str, "Expression"] = field(default_factory=dict, compare=False)

    @classmethod
    def parse(cls, text: str, quoted: Mapping[str, str] | None = None) -> "Expression":
        """From Python's syntax. `quoted` has the columns that placeholders in it stand for."""
        return _from_node(_Names(quoted or {}).visit(ast.parse(text.strip(), mode="eval").body))

    @property
    def parts(self) -> tuple["Expression", ...]:
        return (*self.arguments, *self.keywords.values())

    @property
    def is_logical(self) -> bool:
        if self.kind == "call" and self.head == "I":
            return any(part.is_logical for part in self.parts)
        return self.kind == "call" and self.head in ("<", "<=", ">", ">=", "==", "!=")

    def walk(self) -> Iterator["Expression"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def inputs(self) -> Iterator["Expression"]:
        """What it varies with: columns, and what DERIVED makes of them."""
        if self.kind == "column" or (self.kind == "call" and self.head in DERIVED):
            yield self
        else:
            for part in self.parts:
                yield from part.inputs()


class _Names(ast.NodeTransformer):
    """Restore the names in backticks, and take R's names with dots, such as sst.spring, whole."""

    def __init__(self, quoted: Mapping[str, str]) -> None:
        self.quoted = quoted

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return ast.Name(self.quoted.get(node.id, node.id))

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        before = self.visit(node.value)
        return ast.Name(f"{before.id}.{node.attr}") if isinstance(before, ast.Name) else node


def _from_node(node: ast.expr) -> Expression:
    text = ast.unparse(node).replace(" ** ", "^")
    match node:
        case ast.Name(name) if name in CONSTANTS:
            return Expression(text, "value", CONSTANTS[name])
        case ast.Name(name):
            return Expression(text, "column", name)
        case ast.Constant(str(value)):
            return Expression(text, "value", value)
        case ast.Constant(int(value) | float(value)):
            return Expression(text, "value", float(value))
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
            parts = Expression("0", "value", 0.0), _from_node(operand)
            return Expression(text, "call", "-" if isinstance(sign, ast.USub) else "+", parts)
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]) if (
            type(sign) in OPERATORS
        ):
            parts = _from_node(left), _from_node(right)
            return Expression(text, "call", OPERATORS[type(sign)], parts)
        case ast.Call(ast.Name(name), arguments, keywords) if all(word.arg for word in keywords):
            if name not in FUNCTIONS:
                remedy = "For a smooth curve, use bs(x, df=4)." if name in ("s", "te") else ""
                raise GadidError(f"it may not call '{name}'. {remedy or suggest(name, FUNCTIONS)}")
            named = {str(word.arg): _from_node(word.value) for word in keywords}
            return Expression(text, "call", name, tuple(map(_from_node, arguments)), named)
    raise GadidError(
        f"'{text}' is not allowed. Use columns, numbers, arithmetic, comparisons and the "
        f"functions {', '.join(FUNCTIONS)}."
    )
