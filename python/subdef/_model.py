"""Building a model, and solving it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Literal, Self, Unpack, overload

from . import _core
from ._core import Expr, InputError
from ._declaring import Dimensions, axes_of, indexed_names, integer_bound, named_items, real_bound
from ._jobs import Options, collect, settings, stream
from ._layout import Shape, Shapes, shapes_of
from ._numbers import Array, Number, Operand
from ._open_model import OpenModel
from ._questions import Questions
from ._results import Count, Result, Solution

Conditions = Expr | bool | Iterable[Any]


def _goes_on(reply: object) -> bool:
    return reply is None or bool(reply)


class Model(Questions):
    """What is known: variables, constraints, preferences and perhaps an objective.

    Every question takes these keywords, which mean what the command line's options do: time_limit (seconds),
    memory_limit (MiB), precision, rel_gap, abs_gap, eq_tolerance, seed, search, threads, checkpoint and verify.
    A question is about the model as it is at that moment, and the model may be changed while it runs.
    """

    def __init__(self) -> None:
        self._model = _core.Model()
        self._shapes = Shapes({}, {})
        self._singles: dict[str, Expr] = {}

    @classmethod
    def _of(cls, loaded: _core.Model) -> Self:
        model = cls()
        model._model = loaded
        model._shapes = Shapes(shapes_of(loaded, shown=False), shapes_of(loaded, shown=True))
        return model

    @overload
    def boolean(self, name: str) -> Expr: ...
    @overload
    def boolean(self, name: str, *, shape: Dimensions) -> Array: ...
    def boolean(self, name: str, *, shape: Dimensions | None = None) -> Expr | Array:
        """A new condition, which counts as 0 or 1 in arithmetic.

        With a `shape` it is a NumPy array of them. A shape is a length, a list of labels, or a tuple of those.
        """
        return self._declare("boolean", name, shape, lambda *_: None, None, None)

    @overload
    def integer(self, name: str, lower: Number | None = None, upper: Number | None = None) -> Expr: ...
    @overload
    def integer(self, name: str, lower: Any = None, upper: Any = None, *, shape: Dimensions) -> Array: ...
    def integer(
        self, name: str, lower: Any = None, upper: Any = None, *, shape: Dimensions | None = None
    ) -> Expr | Array:
        """A new integer, or an array of them, whose bounds may be arrays too. Both bounds are included."""
        return self._declare("integer", name, shape, integer_bound, lower, upper)

    @overload
    def real(self, name: str, lower: Number | None = None, upper: Number | None = None) -> Expr: ...
    @overload
    def real(self, name: str, lower: Any = None, upper: Any = None, *, shape: Dimensions) -> Array: ...
    def real(self, name: str, lower: Any = None, upper: Any = None, *, shape: Dimensions | None = None) -> Expr | Array:
        """A new real, or an array of them, whose bounds may be arrays too."""
        return self._declare("real", name, shape, real_bound, lower, upper)

    def _declare(
        self, kind: str, name: str, shape: Dimensions | None, end: Callable[[Any, int], Any], lower: Any, upper: Any
    ) -> Expr | Array:
        if name in self._shapes.own or name in self._singles:
            raise InputError(f"there already is a variable '{name}'")
        if shape is None:
            _, [variable] = self._model.declare(kind, [name], [end(lower, -1)], [end(upper, 1)])
            self._singles[name] = variable
            return variable
        from ._arrays import ExprArray, broadcast, of_objects

        axes = axes_of(shape)
        lengths = [len(axis.labels) for axis in axes]
        lowers, uppers = (
            [end(each, side) for each in broadcast(bound, lengths)] for bound, side in ((lower, -1), (upper, 1))
        )
        names = indexed_names(name, (axis.labels for axis in axes))
        if len(set(names)) < len(names):
            raise InputError(f"the labels of '{name}' repeat")
        first, variables = self._model.declare(kind, names, lowers, uppers)
        self._shapes.own[name] = Shape(name, first, axes)
        return of_objects(variables, lengths).view(ExprArray)

    def __getitem__(self, name: str) -> Any:
        """A number, a Boolean or an array of them that the model has, named as in answers: `m[1,2]`, `a.radius`."""
        if (shape := self._shapes.own.get(name)) and not shape.fields:
            from ._arrays import ExprArray, of_objects

            names = indexed_names(name, (axis.labels for axis in shape.axes))
            return of_objects([self._model.variable(each) for each in names], shape.lengths).view(ExprArray)
        try:
            return self._singles[name] if name in self._singles else self._model.variable(name)
        except InputError as error:
            raise KeyError(str(error)) from None

    __iter__ = None  # or `in` and `for` would count through __getitem__

    def require(self, condition: Conditions, name: str = "") -> None:
        """Adds a constraint, or each of an array or a list of them. `name` is what explanations call it."""
        if type(condition) is Expr:
            self._model.require(condition, name)
        else:
            for item, label in named_items(condition, name):
                self._model.require(item, label)

    def prefer(self, condition: Conditions, name: str = "", *, level: int = 1, weight: int = 1) -> None:
        """Adds a soft constraint, or each of an array or a list of them.

        The broken weight of level 1 is minimised, then that of level 2 and so on, and only then the objective.
        """
        for item, label in named_items(condition, name):
            self._model.prefer(item, label, level, weight)

    def set(self, variable: Expr | str, value: Any) -> None:
        """Restricts a variable of any type to a value, such as 3, "red" or {1, 4}, or to bounds `(lower, upper)`."""
        from ._data import typed_value

        self._model.set(self._name_of(variable), typed_value(value))

    def minimize(self, objective: Operand) -> None:
        """Sets the objective, in place of any earlier one."""
        self._model.aim(objective, False)

    def maximize(self, objective: Operand) -> None:
        """Sets the objective, in place of any earlier one."""
        self._model.aim(objective, True)

    def solve(
        self,
        *,
        all: bool = False,
        max_solutions: int | None = None,
        on_solution: Callable[[Solution], object] | None = None,
        **options: Unpack[Options],
    ) -> Result:
        """Finds one solution, the best one, or more. Of an optimisation, `all` gives every improving one.

        `on_solution` is called on this thread with each solution as it is found, and stops the search by returning
        a false value other than None. Ctrl-C stops it too, and the result then has what was found.
        """
        job = _core.solve(self._model, settings(options, all=all, max_solutions=max_solutions), on_solution is not None)
        maximizes = self._model.maximizes()
        outcome = collect(job, on_solution and (lambda found: _goes_on(on_solution(Solution(found, self._shapes)))))
        if not all and (max_solutions or 1) == 1:
            del outcome.solutions[:-1]
        return Result(outcome, self._shapes, maximizes)

    def solutions(self, **options: Unpack[Options]) -> Iterator[Solution]:
        """Every solution, or of an optimisation every improving one. It searches only as far as it is read.

        Raises TimeoutError after the last one if the search did not cover the whole space, as at a limit.
        """
        job = _core.solve(self._model, settings(options, all=True), True)

        def iterate() -> Iterator[Solution]:
            for found in stream(job):
                yield Solution(found, self._shapes)
            if not (fields := job.answer())["complete"] and fields["status"] not in ("optimal", "unbounded"):
                raise TimeoutError("; ".join(["there may be more solutions", *fields["notes"]]))

        return iterate()

    def count(self, **options: Unpack[Options]) -> Count:
        """Counts the solutions of a model without real variables, usually without listing them."""
        return Count(collect(self._ask("count", settings(options))))

    def open(self, check: Literal["propagation", "search"] = "propagation") -> OpenModel:
        """A copy on which values are tried and constraints come and go.

        It rejects the changes that propagation refutes, or with "search" all that leave no solution.
        """
        return OpenModel(self, check)

    def _ask(self, question: str, options: dict[str, Any], name: str = "") -> _core.Job:
        return _core.ask(self._model, question, options, name)

    def __repr__(self) -> str:
        return f"<subdef.Model of {self._model.size()} variables>"
