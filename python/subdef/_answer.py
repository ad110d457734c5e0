"""What the answers to all questions have."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ._display import Displayed
from ._status import Status


class Answer(Displayed):
    status: Status
    """Each but UNKNOWN is a proof."""
    notes: list[str]
    """Sentences for people, such as why the status is UNKNOWN."""
    statistics: dict[str, float]
    """For people: keys other than "seconds" may change."""
    interrupted: bool
    """Ctrl-C stopped the work. The answer holds what was known by then."""

    def __init__(self, fields: Mapping[str, Any], interrupted: bool) -> None:
        self.status = Status(fields["status"])
        self.notes = fields["notes"]
        self.statistics = fields["statistics"]
        self.interrupted = interrupted

    def _lines(self, summary: str = "") -> list[str]:
        return [f"{self.status}: {summary}" if summary else str(self.status), *(f"note: {note}" for note in self.notes)]
