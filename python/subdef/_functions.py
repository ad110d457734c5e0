"""Functions of expressions. Where one is undefined, as `log` is at 0, there is no solution."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ._core import Expr, call
from ._numbers import Array, Operand


def flat(items: Iterable[Any]) -> Iterable[Any]:
    """The items of an array, a frame or a dict. Iterating over the last two would give their labels."""
    if isinstance(items, Mapping):
        return items.values()
    return items.to_numpy().flat if hasattr(items, "to_numpy") else getattr(items, "flat", items)


def constant(value: Operand) -> Expr:
    return call("constant", [value])


def array(items: Iterable[Any], /) -> Array:
    """A NumPy array whose comparisons give conditions, from a list, a series, a frame or a plain array."""
    from ._arrays import of_expressions

    return of_expressions(items)


def _of_one(name: str, meaning: str) -> Callable[[Operand], Expr]:
    def function(x: Operand, /) -> Expr:
        return call(name, [x])

    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"{meaning}, as an expression."
    return function


sign = _of_one("sign", "-1, 0 or 1")
floor = _of_one("floor", "The greatest integer that is at most x")
ceil = _of_one("ceil", "The least integer that is at least x")
sqrt = _of_one("sqrt", "The square root")
exp = _of_one("exp", "The exponential")
log = _of_one("log", "The natural logarithm")
log2 = _of_one("log2", "The logarithm to base 2")
log10 = _of_one("log10", "The logarithm to base 10")
sin = _of_one("sin", "The sine of an angle in radians")
cos = _of_one("cos", "The cosine of an angle in radians")
tan = _of_one("tan", "The tangent of an angle in radians")
asin = _of_one("asin", "The inverse sine")
acos = _of_one("acos", "The inverse cosine")
atan = _of_one("atan", "The inverse tangent")
sinh = _of_one("sinh", "The hyperbolic sine")
cosh = _of_one("cosh", "The hyperbolic cosine")
tanh = _of_one("tanh", "The hyperbolic tangent")
asinh = _of_one("asinh", "The inverse hyperbolic sine")
acosh = _of_one("acosh", "The inverse hyperbolic cosine")
atanh = _of_one("atanh", "The inverse hyperbolic tangent")

pi = call("pi")
"""The number itself, which `math.pi` is not."""


def atan2(y: Operand, x: Operand, /) -> Expr:
    """The angle of the point (x, y)."""
    return call("atan2", [y, x])


def _items_of(first: Any, others: tuple[Operand, ...]) -> Iterable[Operand]:
    return [first, *others] if others else flat(first)


def minimum(first: Iterable[Operand] | Operand, /, *others: Operand) -> Expr:
    """The least of several arguments, or of the items of one."""
    return call("minimum", _items_of(first, others))


def maximum(first: Iterable[Operand] | Operand, /, *others: Operand) -> Expr:
    """The greatest of several arguments, or of the items of one."""
    return call("maximum", _items_of(first, others))


def element(items: Iterable[Operand], index: Operand) -> Expr:
    """`items[index]` for an index that may be a variable. It counts from 0, and is never negative."""
    return call("element", flat(items), [index])


def if_then_else(condition: Expr | bool, then: Operand, otherwise: Operand) -> Expr:
    """One of two values. Only the chosen one needs to be defined."""
    return call("if_then_else", [condition, then, otherwise])


def implies(condition: Expr | bool, consequence: Expr | bool) -> Expr:
    """The consequence holds, or the condition does not."""
    return ~constant(condition) | consequence


def all_of(conditions: Iterable[Expr | bool], /) -> Expr:
    """Every one of the conditions holds."""
    return _join(operator.and_, [constant(True), *flat(conditions)])


def any_of(conditions: Iterable[Expr | bool], /) -> Expr:
    """At least one of the conditions holds."""
    return _join(operator.or_, [constant(False), *flat(conditions)])


def _join(combine: Callable[[Expr, Any], Expr], parts: list[Any]) -> Expr:
    """In halves, which keeps the formula shallow."""
    if len(parts) == 1:
        return constant(parts[0])
    return combine(_join(combine, parts[: len(parts) // 2]), _join(combine, parts[len(parts) // 2 :]))
