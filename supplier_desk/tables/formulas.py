"""Arithmetic that is typed into a cell, such as =0.132*0.95. Only its result is kept."""

import ast
import math
import operator
import re
from collections.abc import Callable

_OPERATORS: dict[type[ast.AST], Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}
_FORMULA = re.compile(r"=[\d\s.+\-*/^()%]{1,200}")
_NUMBER = re.compile(r"(\d+\.?\d*|\.\d+)\s*(%?)")


def calculated(text: str, decimal_mark: str = ".") -> float | None:
    """None for anything but sound arithmetic. As in Excel, 5% is 0.05 and ^ is a power."""
    if decimal_mark == ",":
        text = text.translate(str.maketrans(",.", ".,"))
    if not _FORMULA.fullmatch(text):
        return None
    plain = _NUMBER.sub(lambda found: repr(float(found[1]) / (100 if found[2] else 1)), text[1:])
    try:
        value = _value(ast.parse(plain.strip().replace("^", "**"), mode="eval").body)
    except (SyntaxError, ValueError, ArithmeticError, LookupError):
        return None
    return float(f"{value:.14g}") if math.isfinite(value) else None


def _value(node: ast.AST) -> float:
    if isinstance(node, ast.BinOp):
        return _OPERATORS[type(node.op)](_value(node.left), _value(node.right))
    if isinstance(node, ast.UnaryOp):
        return _OPERATORS[type(node.op)](_value(node.operand))
    if isinstance(node, ast.Constant) and isinstance(node.value, float):
        return node.value
    raise ValueError("not arithmetic")
