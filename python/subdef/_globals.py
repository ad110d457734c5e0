"""Global constraints. Each is a condition like any other, so it may be negated. Indices count from 0."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeVar

from . import _core
from ._core import Expr, call
from ._functions import flat
from ._numbers import Operand

Items = Iterable[Operand]
State = TypeVar("State", bound=Hashable)


def all_different(items: Items, /) -> Expr:
    """No two are equal."""
    return call("all_different", flat(items))


def cardinality(items: Items, values: Iterable[int], lows: Items, highs: Items) -> Expr:
    """Each of the `values` occurs among the integer `items` at least `lows[i]` and at most `highs[i]` times."""
    return call("cardinality", flat(items), flat(values), flat(lows), flat(highs))


def circuit(successors: Items, /) -> Expr:
    """Going from each `i` to `successors[i]` is one cycle through all indices."""
    return call("circuit", flat(successors))


def subcircuit(successors: Items, /) -> Expr:
    """The same through the indices with `successors[i] != i`."""
    return call("subcircuit", flat(successors))


def cumulative(starts: Items, durations: Items, demands: Items, capacity: Operand) -> Expr:
    """The tasks that run at any one time demand no more than the capacity."""
    return call("cumulative", flat(starts), flat(durations), flat(demands), [capacity])


def disjunctive(starts: Items, durations: Items) -> Expr:
    """No two tasks overlap."""
    return call("disjunctive", flat(starts), flat(durations))


def no_overlap_2d(xs: Items, ys: Items, widths: Items, heights: Items) -> Expr:
    """No two rectangles with integer corners overlap."""
    return call("no_overlap_2d", flat(xs), flat(ys), flat(widths), flat(heights))


def inverse(f: Items, g: Items, /) -> Expr:
    """`f[i] == j` exactly when `g[j] == i`."""
    return call("inverse", flat(f), flat(g))


def lex_less(xs: Items, ys: Items, /) -> Expr:
    """The integers `xs` come strictly before `ys` in dictionary order."""
    return call("lex_less", flat(xs), flat(ys))


def table(items: Items, rows: Iterable[Any]) -> Expr:
    """The items are one of the rows of numbers, which may be a data frame."""
    return call("table", flat(items), *(rows.itertuples(index=False) if hasattr(rows, "itertuples") else rows))


def regular(
    items: Items, transitions: Mapping[tuple[State, int], State], start: State, accepting: Iterable[State]
) -> Expr:
    """An automaton accepts the integer `items`.

    `transitions[state, symbol]` is the next state, and a missing one rejects. A state may be any hashable value.
    """
    numbers: dict[State, int] = {}

    def number(state: State) -> int:
        return numbers.setdefault(state, len(numbers))

    steps = [[number(state), symbol, number(after)] for (state, symbol), after in transitions.items()]
    return _core.regular(steps, number(start), [number(state) for state in accepting], flat(items))
