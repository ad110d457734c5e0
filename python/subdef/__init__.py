"""A constraint solver with guaranteed answers.

    model = subdef.Model()
    x, n = model.real("x"), model.integer("n", 1, 10)
    model.require((x * x == n) & (x >= 2.5))
    model.minimize(n)
    result = model.solve()    # result.status == "optimal" and result[n] == 7

The manual is docs/python.md. Property models are in `subdef.flow`.
"""

from . import flow
from ._core import Expr, InputError
from ._core import version as __version__
from ._explanation import Change, Explanation, Reason, Rule
from ._functions import (
    acos,
    acosh,
    all_of,
    any_of,
    array,
    asin,
    asinh,
    atan,
    atan2,
    atanh,
    ceil,
    cos,
    cosh,
    element,
    exp,
    floor,
    if_then_else,
    implies,
    log,
    log2,
    log10,
    maximum,
    minimum,
    pi,
    sign,
    sin,
    sinh,
    sqrt,
    tan,
    tanh,
)
from ._globals import (
    all_different,
    cardinality,
    circuit,
    cumulative,
    disjunctive,
    inverse,
    lex_less,
    no_overlap_2d,
    regular,
    subcircuit,
    table,
)
from ._loading import load, parse
from ._model import Model
from ._narrowing import Domain, Narrowing, SetDomain
from ._numbers import Interval
from ._open_model import OpenModel
from ._results import Count, Result, Solution
from ._status import Proof, Status

__all__ = [
    "Change",
    "Count",
    "Domain",
    "Explanation",
    "Expr",
    "InputError",
    "Interval",
    "Model",
    "Narrowing",
    "OpenModel",
    "Proof",
    "Reason",
    "Result",
    "Rule",
    "SetDomain",
    "Solution",
    "Status",
    "__version__",
    "acos",
    "acosh",
    "all_different",
    "all_of",
    "any_of",
    "array",
    "asin",
    "asinh",
    "atan",
    "atan2",
    "atanh",
    "cardinality",
    "ceil",
    "circuit",
    "cos",
    "cosh",
    "cumulative",
    "disjunctive",
    "element",
    "exp",
    "floor",
    "flow",
    "if_then_else",
    "implies",
    "inverse",
    "lex_less",
    "load",
    "log",
    "log2",
    "log10",
    "maximum",
    "minimum",
    "no_overlap_2d",
    "parse",
    "pi",
    "regular",
    "sign",
    "sin",
    "sinh",
    "sqrt",
    "subcircuit",
    "table",
    "tan",
    "tanh",
]
