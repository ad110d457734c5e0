"""The questions that a model and an open model both answer."""

from __future__ import annotations

from typing import Any, Literal, Unpack

from . import _core
from ._explanation import Explanation
from ._jobs import Options, collect, settings
from ._layout import Shapes
from ._narrowing import Narrowing


class Questions:
    _model: _core.Model
    _shapes: Shapes
    _usual_narrowing = "auto"

    def _ask(self, question: str, options: dict[str, Any], name: str = "") -> _core.Job:
        raise NotImplementedError

    def _name_of(self, variable: _core.Expr | str) -> str:
        return variable if isinstance(variable, str) else self._model.name_of(variable)

    def narrow(
        self, by: Literal["auto", "propagation", "shaving", "hull"] | None = None, **options: Unpack[Options]
    ) -> Narrowing:
        """Finds what each variable can still be. `by` is how hard it works; "hull" gives the tightest bounds."""
        return Narrowing(collect(self._ask("narrow", settings(options, by=by or self._usual_narrowing))), self._shapes)

    def explain(self, **options: Unpack[Options]) -> Explanation:
        """Finds a minimal set of constraints that cannot hold together, if there is no solution."""
        return Explanation(collect(self._ask("explain", settings(options))))

    def why(self, variable: _core.Expr | str, **options: Unpack[Options]) -> Explanation:
        """Finds the constraints that force what `narrow` says of a variable."""
        return Explanation(collect(self._ask("why", settings(options), self._name_of(variable))))
