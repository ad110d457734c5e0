"""What an answer proves."""

from enum import StrEnum


class Status(StrEnum):
    """Each status but UNKNOWN is a proof. A status equals its name in lower case."""

    UNKNOWN = "unknown"
    SATISFIED = "satisfied"
    OPTIMAL = "optimal"
    UNSATISFIABLE = "unsatisfiable"
    UNBOUNDED = "unbounded"


class Proof(StrEnum):
    """What is known about the box of intervals that stands for a solution."""

    CANDIDATE = "candidate"
    """It was not refuted at this precision."""
    EXISTS = "exists"
    """It holds at least one solution."""
    UNIQUE = "unique"
    """It holds exactly one, and no other listed box holds that one."""
    INNER = "inner"
    """Every point in it is a solution."""
    EXACT = "exact"
    """It is a point, and that point is a solution."""
