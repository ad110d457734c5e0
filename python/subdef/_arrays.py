"""NumPy arrays of expressions. Importing this imports NumPy."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any

try:
    import numpy as np
except ImportError as error:
    raise ImportError("subdef needs NumPy for arrays: pip install numpy") from error

from . import _functions
from ._core import Expr
from ._numbers import Array

_OF_ONE = ("sqrt", "exp", "log", "log2", "log10", "sin", "cos", "tan", "sinh", "cosh", "tanh", "floor", "ceil", "sign")
_INVERSES = ("sin", "cos", "tan", "sinh", "cosh", "tanh", "tan2")

_ARITHMETIC: dict[np.ufunc, Callable[..., Any]] = {
    np.add: operator.add,
    np.subtract: operator.sub,
    np.multiply: operator.mul,
}

# On objects, NumPy's own loops for these would ask for a truth value, or look for a method.
_ELEMENTWISE: dict[str, Callable[..., Any]] = {
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "equal": operator.eq,
    "not_equal": operator.ne,
    "logical_and": lambda a, b: _functions.all_of((a, b)),
    "logical_or": lambda a, b: _functions.any_of((a, b)),
    "logical_xor": operator.xor,
    "logical_not": lambda a: ~_functions.constant(a),
    "minimum": lambda a, b: _functions.minimum((a, b)),
    "maximum": lambda a, b: _functions.maximum((a, b)),
    **{name: getattr(_functions, name) for name in _OF_ONE},
    **{"arc" + name: getattr(_functions, "a" + name) for name in _INVERSES},
}


class ExprArray(np.ndarray[Any, np.dtype[Any]]):
    """An array whose comparisons give conditions."""

    __array_priority__ = 10.0  # so that np.concatenate and np.dot keep the class

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        return apply_ufunc(ufunc, method, *inputs, **keywords)

    def __bool__(self) -> bool:
        return all(self.flat)  # an expression refuses, and says why


def of_objects(items: Sequence[object], shape: Sequence[int]) -> Array:
    return np.fromiter(items, dtype=object, count=len(items)).reshape(shape)


def of_expressions(items: Iterable[Any]) -> Array:
    return np.array(items if hasattr(items, "shape") else list(items), dtype=object).view(ExprArray)


def of_values(items: Sequence[object], shape: Sequence[int]) -> Array:
    """With a numeric type, if all are numbers."""
    return (
        np.array(items).reshape(shape) if all(isinstance(x, int | float) for x in items) else of_objects(items, shape)
    )


def broadcast(value: object, shape: Sequence[int]) -> list[Any]:
    return list(np.broadcast_to(np.asarray(value, dtype=object), shape).flat)


def apply_ufunc(ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
    operands = [each.item() if isinstance(each, np.generic) else each for each in inputs]  # or it would come back here
    is_single = method == "__call__" and not keywords and all(isinstance(x, Expr | int | float) for x in operands)
    if is_single and ufunc in _ARITHMETIC:  # as in `costs[i] * x[i]`, which loops do often
        return _ARITHMETIC[ufunc](*operands)
    if function := _ELEMENTWISE.get(ufunc.__name__):
        identity = {} if ufunc.identity is None else {"identity": ufunc.identity}
        ufunc = np.frompyfunc(function, ufunc.nin, 1, **identity)
        keywords.pop("dtype", None)
        if method == "reduce" and keywords.get("axis", 0) is None:
            operands, keywords["axis"] = [np.ravel(operands[0])], 0
    if "out" in keywords:
        keywords["out"] = tuple(np.asarray(each) for each in keywords["out"])
    arrays = [x if i == 1 and method.endswith("at") else np.asarray(x, dtype=object) for i, x in enumerate(operands)]
    result = getattr(ufunc, method)(*arrays, **keywords)
    return result.view(ExprArray) if isinstance(result, np.ndarray) else result
