"""The answer to `narrow`."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from ._answer import Answer
from ._display import Displayed, Table, abridged, tables_of
from ._jobs import Outcome, fields_of
from ._layout import Lookup, Shapes, import_pandas
from ._numbers import Interval, open_ended
from ._status import Status

if TYPE_CHECKING:
    import pandas as pd


class Domain(Displayed):
    """The values that a number can still take. `in` tests one, and those of a bounded integer can be iterated."""

    intervals: tuple[Interval, ...]
    """Sorted and disjoint."""

    def __init__(self, intervals: tuple[Interval, ...], is_integer: bool) -> None:
        self.intervals = intervals
        self._is_integer = is_integer

    @property
    def lower(self) -> float:
        return self.intervals[0].lower

    @property
    def upper(self) -> float:
        return self.intervals[-1].upper

    def __contains__(self, number: Any) -> bool:
        return any(number in piece for piece in self.intervals) and not (self._is_integer and number % 1)

    def __iter__(self) -> Iterator[int]:
        if not self._is_integer or math.isinf(self.upper - self.lower):
            raise TypeError("only the domain of a bounded integer can be iterated; see its intervals")
        return (value for lower, upper in self.intervals for value in range(int(lower), int(upper) + 1))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Domain) and (self.intervals, self._is_integer) == (other.intervals, other._is_integer)

    def __hash__(self) -> int:
        return hash(self.intervals)

    def __repr__(self) -> str:
        return " or ".join(
            str(a) if a == b else f"{a}..{b}" if self._is_integer else f"[{a}, {b}]" for a, b in self.intervals
        )

    def _parts(self) -> tuple[list[str], list[Table]]:
        return [], [abridged(["from", "to"], ([str(lower), str(upper)] for lower, upper in self.intervals))]


class SetDomain(NamedTuple):
    """What is known of a set."""

    required: frozenset[int | str]
    possible: frozenset[int | str]


_INTEGERS, _REALS, _SET = 1, 2, 4  # places among the alternatives of the library's Domain


def _domain(entry: tuple[int, Any]) -> Domain | SetDomain | tuple[bool | str, ...]:
    kind, content = entry
    if kind in (_INTEGERS, _REALS):
        return Domain(tuple(open_ended(*piece) for piece in content), kind == _INTEGERS)
    return SetDomain(*map(frozenset, content)) if kind == _SET else tuple(content)


class Narrowing(Answer):
    """What each variable can still be. No solution is lost. It iterates over the variables' names."""

    def __init__(self, outcome: Outcome, shapes: Shapes) -> None:
        super().__init__(outcome.answer.fields() if outcome.answer else fields_of(outcome), outcome.interrupted)
        self._found = Lookup(outcome.answer, shapes) if outcome.answer and self.status != Status.UNSATISFIABLE else None

    @property
    def _lookup(self) -> Lookup:
        if self._found is None:
            raise LookupError("; ".join([f"there are no domains to read: the status is {self.status}", *self.notes]))
        return self._found

    def __getitem__(self, key: Any) -> Any:
        """The domain of a variable or a name, or the same for an array, a list or a dict of them.

        A number has a Domain and a set a SetDomain. Anything else has a tuple of its values.
        """
        return self._lookup.get(key, _domain)

    def __iter__(self) -> Iterator[str]:
        return self._found.names() if self._found else iter(())

    def frame(self, name: str | None = None) -> pd.DataFrame:
        """An array's domains as a grid; without a name, a row for each variable with its domain's text and bounds."""
        if name is not None:
            return self._lookup.frame(name, _domain)
        own = self._lookup.own
        domains = (_domain(own.entries.at(at)) for at in range(own.size))
        rows = [
            (own.entries.text(at), *((each.lower, each.upper) if isinstance(each, Domain) else (None, None)))
            for at, each in enumerate(domains)
        ]
        return import_pandas().DataFrame(rows, index=list(self), columns=["domain", "lower", "upper"])

    def _parts(self) -> tuple[list[str], list[Table]]:
        if self._found is None:
            return self._lines(), []
        return ["what each variable can still be", *self._lines()[1:]], tables_of(self._found)
