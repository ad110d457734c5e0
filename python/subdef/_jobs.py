"""Waiting for the library, which works on a thread of its own."""

from __future__ import annotations

import os
import select
import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple, TypedDict

from . import _core

_POLL_MILLISECONDS = 20  # a signal that another thread has caught is seen this late at the most
_GRACE_SECONDS = 0.1  # more would give the library's own, fuller answer to Ctrl-C more often, but later


class Options(TypedDict, total=False):
    """The keywords that every question takes. None leaves one at its default."""

    time_limit: float | None
    memory_limit: int | None
    precision: float | None
    rel_gap: float | None
    abs_gap: float | None
    eq_tolerance: float | None
    seed: int | None
    search: str | None
    threads: int | None
    checkpoint: str | os.PathLike[str] | None
    verify: bool | None


def settings(options: Mapping[str, Any], **more: Any) -> dict[str, Any]:
    for key in options:
        if key not in Options.__optional_keys__:
            raise TypeError(f"there is no option '{key}'; the options are {', '.join(Options.__annotations__)}")
    given = {key: value for key, value in {**options, **more}.items() if value is not None}
    return {key: os.fspath(value) if isinstance(value, os.PathLike) else value for key, value in given.items()}


def _news(job: _core.Job) -> Iterator[tuple[bool, list[_core.Solution]]]:
    """Whether the job is done, and what it has found, each time that it wakes us and now and then besides."""
    poll = select.poll()
    poll.register(job.fileno(), select.POLLIN)
    done = False
    while not done:
        poll.poll(_POLL_MILLISECONDS)
        done, found = job.take()
        yield done, found


def stream(job: _core.Job) -> Iterator[_core.Solution]:
    """The solutions of a job that pauses at each. Leaving early cancels it."""
    try:
        for _, found in _news(job):
            yield from found
            if found:
                job.resume()
    finally:
        job.cancel()


def wait(job: _core.Job) -> Any:
    """The answer of work that has no partial one, so that Ctrl-C goes on to the caller."""
    for _ in stream(job):
        pass
    return job.answer()


class Outcome(NamedTuple):
    answer: Any  # None if the job was too slow to stop
    solutions: list[_core.Solution]
    interrupted: bool


def collect(job: _core.Job, wants_more: Callable[[_core.Solution], bool] | None = None) -> Outcome:
    """Waits for a question. Ctrl-C stops it, and what is known by then is the outcome."""
    solutions: list[_core.Solution] = []
    try:
        for _, found in _news(job):
            solutions += found
            if wants_more and found:
                job.resume() if all(map(wants_more, found)) else job.cancel()
        interrupted = False
    except KeyboardInterrupt:
        interrupted = True
        job.cancel()
        deadline = time.monotonic() + _GRACE_SECONDS
        for done, found in _news(job):
            solutions += found
            if not done and time.monotonic() > deadline:
                return Outcome(None, solutions, True)
    finally:
        job.cancel()
    return Outcome(job.answer(), solutions, interrupted)


def fields_of(outcome: Outcome) -> dict[str, Any]:
    return outcome.answer or {"status": "unknown", "statistics": {}, "notes": ["stopped on request"]}
