"""Property models: variables that methods keep consistent, so that the latest edits survive. See docs/flow.md."""

from __future__ import annotations

import itertools
from _thread import RLock
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from . import _core
from ._core import FlowError

__all__ = ["Constraint", "FlowError", "Method", "Model", "Variable"]

_T = TypeVar("_T")


class Variable:
    """Holds any Python value. A Model makes it."""

    __slots__ = ("_index", "_is_output", "_model", "name")

    def __init__(self, model: Model, index: int, name: str, is_output: bool) -> None:
        self._model, self._index, self._is_output = model, index, is_output
        self.name = name

    @property
    def value(self) -> Any:
        """Assigning to it is an edit. If constraints leave the variable no freedom, it is computed anew."""
        with self._model._lock:
            return self._model._kept[self._model._flows.get(self._index)]

    @value.setter
    def value(self, value: Any) -> None:
        self._model.update({self: value})

    @property
    def is_derived(self) -> bool:
        """Whether a method computes it at present."""
        with self._model._lock:
            return self._model._flows.is_derived(self._index)

    @property
    def is_editable(self) -> bool:
        """Whether an edit would be kept."""
        with self._model._lock:
            return self._model._flows.is_editable(self._index)

    def on_change(self, callback: Callable[[Any], object]) -> None:
        """Calls `callback(value)` after each change that gives the variable another value."""
        with self._model._lock:
            if self._index not in self._model._watchers:
                self._model._flows.watch(self._index)
            self._model._watchers.setdefault(self._index, _Watch(self.value)).callbacks.append(callback)

    def __repr__(self) -> str:
        return f"<{self.name} = {self.value!r}>"


class Method(NamedTuple):
    """One way to make a constraint hold: `outputs = function(*inputs)`. For a list of outputs it returns a sequence."""

    outputs: Variable | Sequence[Variable]
    inputs: Sequence[Variable]
    function: Callable[..., Any]


class Constraint:
    """Holds once any one of its methods has run. A Model makes it."""

    __slots__ = ("_index", "_model", "name")

    def __init__(self, model: Model, index: int, name: str) -> None:
        self._model, self._index = model, index
        self.name = name

    @property
    def is_satisfied(self) -> bool:
        """False while it is disabled, or has lost to stronger constraints."""
        with self._model._lock:
            return self._model._flows.is_satisfied(self._index)

    def enable(self) -> None:
        self._model._perform(lambda: self._model._flows.change(self._index, "enable"))

    def disable(self) -> None:
        self._model._perform(lambda: self._model._flows.change(self._index, "disable"))

    def remove(self) -> None:
        self._model._perform(lambda: self._model._flows.change(self._index, "remove"))


class _Watch:
    def __init__(self, value: Any) -> None:
        self.value = value
        self.callbacks: list[Callable[[Any], object]] = []

    def report(self, value: Any) -> None:
        before, self.value = self.value, value
        if value is not before and (type(value) is not type(before) or (value == before) is not True):
            for callback in list(self.callbacks):
                callback(value)


class Model:
    """Each change either completes, or raises and leaves no trace. A method's exception reaches the caller as it is.

    Before any edit, data yields last and outputs first; among equals, what was declared later yields first.
    """

    def __init__(self) -> None:
        self._flows = _core.Flows()
        self._kept: dict[int, Any] = {}  # values and methods, under the numbers by which the planner knows them
        self._numbers = itertools.count()
        self._watchers: dict[int, _Watch] = {}
        self._lock = RLock()

    def data(self, name: str, initial: Any) -> Variable:
        """An input that the user edits."""
        return Variable(self, self._perform(lambda: self._flows.variable(name, True, self._keep(initial))), name, False)

    def value(self, name: str, initial: Any = None) -> Variable:
        """An intermediate result."""
        return Variable(
            self, self._perform(lambda: self._flows.variable(name, False, self._keep(initial))), name, False
        )

    def output(self, name: str, initial: Any = None) -> Variable:
        """A result that cannot be edited."""
        return Variable(self, self._perform(lambda: self._flows.output(name, self._keep(initial))), name, True)

    def constraint(self, name: str, *methods: Method, priority: int = 0) -> Constraint:
        """Adds a constraint, and satisfies it if it can. Priority 0 is required, and a greater one is weaker."""
        shapes = []
        for outputs, inputs, _ in methods:
            written = [outputs] if isinstance(outputs, Variable) else list(outputs)
            shapes.append([len(written), *map(self._index_of, [*written, *inputs])])

        def add() -> int:
            numbered = [[self._keep(Method(*method)), *shape] for method, shape in zip(methods, shapes, strict=True)]
            return self._flows.constraint(name, priority, numbered)

        return Constraint(self, self._perform(add), name)

    def update(self, edits: Mapping[Variable, Any]) -> None:
        """Makes several edits as one, the last being the latest. Methods and callbacks run at the end."""
        indices, values = [self._index_of(variable) for variable in edits], list(edits.values())
        for variable in edits:
            if variable._is_output:
                raise FlowError(f"'{variable.name}' is an output, which cannot be edited")
        self._perform(lambda: self._flows.set(indices, [self._keep(value) for value in values]))

    def _index_of(self, variable: Variable) -> int:
        if not isinstance(variable, Variable) or variable._model is not self:
            raise FlowError(f"{variable!r} is no variable of this model")
        return variable._index

    def _keep(self, item: Any) -> int:
        self._kept[number := next(self._numbers)] = item
        return number

    def _run(self, number: int, inputs: list[int]) -> list[int]:
        outputs, _, function = self._kept[number]
        result = function(*(self._kept[each] for each in inputs))
        results = [result] if isinstance(outputs, Variable) else list(result)
        if not isinstance(outputs, Variable) and len(results) != len(outputs):
            raise FlowError(f"a method with {len(outputs)} outputs returned {len(results)} values")
        return [self._keep(each) for each in results]

    def _perform(self, change: Callable[[], _T]) -> _T:
        failures: list[BaseException] = []

        def run(number: int, inputs: list[int]) -> list[int] | None:
            try:
                return self._run(number, inputs)
            except BaseException as error:  # raised again once the planner has undone the change
                failures.append(error)
                return None

        with self._lock:
            try:
                outcome = self._flows.perform(run, change)
            except FlowError:
                if not failures:
                    raise
            finally:
                for number in self._flows.take_forgotten():
                    del self._kept[number]
            if failures:
                raise failures.pop()
            for index in self._flows.take_written():
                self._watchers[index].report(self._kept[self._flows.get(index)])
            return outcome
