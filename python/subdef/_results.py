"""The answers to `solve` and `count`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _core
from ._answer import Answer
from ._display import Displayed, Table, tables_of
from ._jobs import Outcome, fields_of
from ._layout import Lookup, Shapes, import_pandas
from ._numbers import Interval, open_ended
from ._status import Proof, Status

if TYPE_CHECKING:
    import pandas as pd


def _value(entry: Any) -> Any:
    if isinstance(entry, tuple):
        return Interval(*entry).point
    return frozenset(entry) if isinstance(entry, list) else entry


def _interval(entry: Any) -> Interval:
    if isinstance(entry, str | list):
        raise TypeError("only a number has an interval")
    return Interval(*entry) if isinstance(entry, tuple) else Interval(entry, entry)


class Solution(Displayed, Mapping[str, Any]):
    """A value for each variable. As a mapping, its keys are the variables' names."""

    def __init__(self, found: _core.Solution, shapes: Shapes) -> None:
        self._found = found
        self._shapes = shapes

    @cached_property
    def _lookup(self) -> Lookup:
        return Lookup(self._found, self._shapes)

    @property
    def proof(self) -> Proof:
        """What is proved about the intervals. Any but CANDIDATE proves that there is a solution in them."""
        return Proof(self._found.proof())

    @property
    def verified(self) -> bool | None:
        """With the option `verify`: whether the separate checker proved it too."""
        return self._found.verified()

    @property
    def objective(self) -> float | None:
        """The objective's value here, if there is one."""
        shown = self._lookup.shown
        value = _value(shown.entries.at(shown.size)) if shown.has_objective else None
        return None if isinstance(value, str) else value

    def __getitem__(self, key: Any) -> Any:
        """The value of an expression or a name, or the same for an array, a list, a dict or a frame of them.

        A real is a float from its interval; an enum or a date is its text, and a set is a frozenset.
        """
        return self._lookup.get(key, _value)

    def interval(self, key: Any) -> Any:
        """The same with an Interval for each number. These are what the proof is about."""
        return self._lookup.get(key, _interval)

    def frame(self, name: str | None = None) -> pd.DataFrame:
        """An array as a grid with its labels; without a name, a row for each variable with its value and bounds."""
        if name is not None:
            return self._lookup.frame(name, _value)
        entries = map(self._lookup.own.entries.at, range(len(self)))
        rows = [
            (_value(each), *((None, None) if isinstance(each, str | list) else _interval(each))) for each in entries
        ]
        return import_pandas().DataFrame(rows, index=list(self), columns=["value", "lower", "upper"])

    def __iter__(self) -> Iterator[str]:
        return self._lookup.names()

    def __len__(self) -> int:
        return self._lookup.own.size

    def _parts(self) -> tuple[list[str], list[Table]]:
        return [f"solution ({self.proof})"], tables_of(self._lookup)


class Result(Answer):
    """The answer to `solve`. It is true if it has a proved solution, and iterates over its solutions."""

    complete: bool
    """The whole space was covered."""
    bounds: Interval | None
    """Encloses the true optimum, also after a limit was reached."""
    broken: list[str]
    """The preferences that the best solution gives up."""
    duals: dict[str, float]
    """Of a linear program's named rules: the optimum's change per unit of their right side."""
    reduced_costs: dict[str, float]
    """The same for its variables."""

    def __init__(self, outcome: Outcome, shapes: Shapes, maximizes: bool) -> None:
        fields = fields_of(outcome)
        super().__init__(fields, outcome.interrupted)
        self._found, self._shapes = outcome.solutions, shapes
        if outcome.answer is None and self:
            self.status = Status.SATISFIED
        self.complete = fields.get("complete", False)
        self.bounds = open_ended(*fields["bounds"]) if fields.get("bounds") else None
        self.broken = fields.get("broken", [])
        self.duals = {name: _value(value) for name, value in fields.get("duals", ())}
        self.reduced_costs = {name: _value(value) for name, value in fields.get("reduced_costs", ())}
        self._maximizes = maximizes

    @cached_property
    def solutions(self) -> list[Solution]:
        """The best comes last."""
        return [Solution(found, self._shapes) for found in self._found]

    @cached_property
    def best(self) -> Solution:
        """The last solution. Raises LookupError if there is none."""
        if not self._found:
            raise LookupError("; ".join([f"there is no solution to read: the status is {self.status}", *self.notes]))
        return Solution(self._found[-1], self._shapes)

    @property
    def objective(self) -> float | None:
        """The objective's value in the best solution, if there are both."""
        value = self.best.objective if self._found else None
        if value is None and self and self.bounds:  # an open model's solutions do not list it
            return self.bounds.lower if self._maximizes else self.bounds.upper
        return value

    def __getitem__(self, key: Any) -> Any:
        """`best[key]`."""
        return self.best[key]

    def interval(self, key: Any) -> Any:
        """`best.interval(key)`."""
        return self.best.interval(key)

    def frame(self, name: str | None = None) -> pd.DataFrame:
        """`best.frame(name)`."""
        return self.best.frame(name)

    def __iter__(self) -> Iterator[Solution]:
        return iter(self.solutions)

    def __bool__(self) -> bool:
        return any(found.proof() != Proof.CANDIDATE for found in reversed(self._found))

    def _parts(self) -> tuple[list[str], list[Table]]:
        summary = f"{len(self._found)} solutions, of which this is the last" if len(self._found) > 1 else ""
        if self.bounds and self.status != Status.UNBOUNDED:
            lower, upper = self.bounds
            summary = f"the optimum is {lower}" if lower == upper else f"the optimum lies in {self.bounds}"
        lines = self._lines(summary) + [f"given up: {name}" for name in self.broken]
        heading, tables = self.best._parts() if self._found else ([], [])
        return lines + heading, tables


class Count(Answer):
    """The answer to `count`."""

    count: int
    complete: bool
    """Otherwise `count` is only a lower bound."""

    def __init__(self, outcome: Outcome) -> None:
        from decimal import Decimal  # int() refuses a text of thousands of digits

        fields = fields_of(outcome)
        super().__init__(fields, outcome.interrupted)
        self._digits: str = fields.get("count", "0")
        self.count = int(Decimal(self._digits))
        self.complete = fields.get("complete", False)

    def _parts(self) -> tuple[list[str], list[Table]]:
        return self._lines(f"the count is {'' if self.complete else 'at least '}{self._digits}"), []
