"""A model that stays open to changes."""

from __future__ import annotations

from typing import Any, Unpack

from . import _core
from ._core import Expr
from ._explanation import Change, Explanation
from ._jobs import Options, Outcome, collect, settings, wait
from ._questions import Questions
from ._results import Result


def _change(job: _core.Job) -> Change:
    refusal = wait(job)
    return Change(refusal is None, refusal and Explanation(Outcome(refusal, [], False)))


class OpenModel(Questions):
    """What `Model.open` gives. Each question starts from what earlier ones found out and is still valid.

    Expressions over the variables that the model had when it was opened serve here too. `narrow` works by propagation
    unless told otherwise. A change whose check is cut short, by a limit or by Ctrl-C, stands.
    """

    _usual_narrowing = "propagation"

    def __init__(self, model: Questions, check: str) -> None:
        if check not in ("propagation", "search"):
            raise ValueError("'check' is 'propagation' or 'search'")
        self._model, self._shapes = model._model, model._shapes
        self._maximizes = self._model.maximizes()
        self._open = _core.OpenModel(self._model, check == "search")

    def set(self, variable: Expr | str, value: Any, **options: Unpack[Options]) -> Change:
        """Fixes or bounds a variable as `Model.set` does, in place of its earlier setting."""
        from ._data import typed_value

        return _change(self._open.ask("set", settings(options), self._name_of(variable), typed_value(value)))

    def unset(self, variable: Expr | str) -> None:
        """Takes back a variable's setting."""
        wait(self._ask("unset", {}, self._name_of(variable)))

    def require(self, condition: Expr | bool, name: str, **options: Unpack[Options]) -> Change:
        """Adds a constraint, in place of any others with that name."""
        return _change(self._open.require(condition, name, settings(options)))

    def retract(self, name: str) -> None:
        """Switches off the constraints with this name: added ones, or the model's own rules."""
        wait(self._ask("retract", {}, name))

    def restore(self, name: str, **options: Unpack[Options]) -> Change:
        """Switches them on again."""
        return _change(self._ask("restore", settings(options), name))

    def solve(self, *, all: bool = False, max_solutions: int | None = None, **options: Unpack[Options]) -> Result:
        """As `Model.solve` does."""
        job = self._ask("solve", settings(options, all=all, max_solutions=max_solutions))
        return Result(collect(job), self._shapes, self._maximizes)

    def _ask(self, question: str, options: dict[str, Any], name: str = "") -> _core.Job:
        return self._open.ask(question, options, name, "")
