"""The answers to `explain` and `why`, and to a change of an open model."""

from __future__ import annotations

from typing import NamedTuple

from ._answer import Answer
from ._display import Table, abridged
from ._jobs import Outcome, fields_of


class Rule(NamedTuple):
    """One constraint. What it lacks is empty or 0; one that was stated in Python has only its name."""

    name: str
    scope: str
    file: str
    line: int
    source_line: str

    def __str__(self) -> str:
        name = self.name or (f"{self.file}:{self.line}" if self.line else "unnamed")
        return f"{name} ({self.scope})" if self.scope else name


class Reason(NamedTuple):
    """Rules that force a fact such as `x >= 3`. With none, the declarations do."""

    fact: str
    rules: list[Rule]
    minimal: bool


class Explanation(Answer):
    """Why there is no solution, or why a variable has its bounds. Declared domains are taken as given."""

    conflict: list[Rule]
    """If the status is UNSATISFIABLE: these cannot hold together."""
    minimal: bool
    """It is proved that without any one of them the others can."""
    reasons: list[Reason]
    """Of `why`."""

    def __init__(self, outcome: Outcome) -> None:
        fields = fields_of(outcome)
        super().__init__(fields, outcome.interrupted)
        self.conflict = [Rule(*rule) for rule in fields.get("conflict", ())]
        self.minimal = fields.get("minimal", False)
        self.reasons = [
            Reason(fact, [Rule(*rule) for rule in rules], minimal) for fact, rules, minimal in fields.get("reasons", ())
        ]

    def _parts(self) -> tuple[list[str], list[Table]]:
        rows = [[str(rule), rule.source_line.strip()] for rule in self.conflict]
        rows += [[each.fact, ", ".join(map(str, each.rules)) or "as declared"] for each in self.reasons]
        return self._lines("these cannot hold together" if self.conflict else ""), [abridged([], rows)] if rows else []


class Change(NamedTuple):
    """Whether an open model took a change. It is true if so, and else the model is as it was."""

    accepted: bool
    explanation: Explanation | None

    def __bool__(self) -> bool:
        return self.accepted
