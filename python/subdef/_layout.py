"""Answers are flat lists of named entries. Shapes tell which of them form an array or an object."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core

if TYPE_CHECKING:
    import pandas as pd


class Axis(NamedTuple):
    name: str
    labels: Sequence[Any]


class Shape(NamedTuple):
    """A run of entries. The last axis runs fastest, and the fields of objects faster still."""

    name: str
    first: int
    axes: Sequence[Axis]
    fields: Sequence[str] = ()

    @property
    def lengths(self) -> list[int]:
        return [len(axis.labels) for axis in self.axes]

    @property
    def places(self) -> range:
        return range(self.first, self.first + math.prod(self.lengths) * (len(self.fields) or 1))

    def as_grid(self) -> tuple[Sequence[Axis], Axis]:
        """The axes that go down, and the one that goes across."""
        if self.fields or len(self.axes) < 2:
            return self.axes, Axis("", self.fields or [self.name])
        return self.axes[:-1], self.axes[-1]


def shapes_of(model: _core.Model, *, shown: bool) -> dict[str, Shape]:
    return {
        name: Shape(name, first, [Axis(*axis) for axis in axes], fields)
        for name, first, axes, fields in model.shapes(shown)
    }


class Shapes(NamedTuple):
    """Those of a model's variables, which only ever grow, and those of its `show` statements."""

    own: dict[str, Shape]
    shown: Mapping[str, Shape]


def import_pandas() -> Any:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("subdef needs pandas for data frames: pip install pandas") from error
    return pandas


class Listing:
    """One list of entries, with its shapes."""

    def __init__(self, entries: _core.Entries, shapes: Mapping[str, Shape]) -> None:
        self.entries = entries
        self._shapes = shapes
        self.size = len(entries)
        self.has_objective = self.size > 0 and entries.name(self.size - 1) == "(objective)"
        self.size -= self.has_objective

    def shape(self, name: str) -> Shape | None:
        """Nothing for an array that was declared after the question."""
        shape = self._shapes.get(name)
        return shape if shape and shape.places.stop <= self.size else None

    def shapes(self) -> list[Shape]:
        return [shape for name in list(self._shapes) if (shape := self.shape(name))]

    def single_places(self) -> Iterator[int]:
        start = 0
        for shape in self.shapes():
            yield from range(start, shape.first)
            start = shape.places.stop
        yield from range(start, self.size)

    def gather(self, shape: Shape, convert: Callable[[Any], Any]) -> Any:
        """An array, in which an object is a dict."""
        items = [convert(self.entries.at(place)) for place in shape.places]
        if width := len(shape.fields):
            items = [dict(zip(shape.fields, items[at : at + width], strict=True)) for at in range(0, len(items), width)]
        if not shape.axes:
            return items[0]
        from ._arrays import of_values

        return of_values(items, shape.lengths)

    def frame(self, shape: Shape, convert: Callable[[Any], Any]) -> pd.DataFrame:
        pandas = import_pandas()
        down, across = shape.as_grid()
        items = (convert(self.entries.at(place)) for place in shape.places)
        rows = [
            list(itertools.islice(items, len(across.labels)))
            for _ in itertools.product(*(axis.labels for axis in down))
        ]
        if len(down) > 1:
            index = pandas.MultiIndex.from_product(
                [axis.labels for axis in down], names=[axis.name or None for axis in down]
            )
        else:
            index = pandas.Index(down[0].labels, name=down[0].name or None) if down else [shape.name]
        return pandas.DataFrame(rows, index=index, columns=pandas.Index(across.labels, name=across.name or None))


class Lookup:
    """What a solution and a narrowing share: finding entries by variable, by array and by name."""

    def __init__(self, source: _core.Solution | _core.Narrowing, shapes: Shapes) -> None:
        self._source = source
        self.own = Listing(source.entries(False), shapes.own)
        self.shown = Listing(source.entries(True), shapes.shown)

    def names(self) -> Iterator[str]:
        return map(self.own.entries.name, range(self.own.size))

    def get(self, key: Any, convert: Callable[[Any], Any]) -> Any:
        if isinstance(key, _core.Expr):
            return convert(self._source.of(key))
        if isinstance(key, str):
            return self._named(key, convert)

        def read(item: Any) -> Any:
            return item if isinstance(item, int | float) else self.get(item, convert)  # such as the sum of nothing

        if isinstance(key, Mapping):
            return {name: read(item) for name, item in key.items()}
        if isinstance(key, list | tuple):
            return [read(item) for item in key]
        if hasattr(key, "iloc"):
            return key.map(read)
        if hasattr(key, "flat") and key.shape:
            from ._arrays import of_values

            return of_values([read(item) for item in key.flat], key.shape)
        raise KeyError(f"{key!r} is neither an expression nor a name")

    def _named(self, name: str, convert: Callable[[Any], Any]) -> Any:
        complaints = []
        for listing in (self.own, self.shown):
            if shape := listing.shape(name):
                return listing.gather(shape, convert)
            try:
                return convert(listing.entries.find(name))
            except _core.InputError as error:
                complaints.append(str(error))
        raise KeyError(complaints[0])

    def frame(self, name: str, convert: Callable[[Any], Any]) -> pd.DataFrame:
        for listing in (self.own, self.shown):
            if shape := listing.shape(name):
                return listing.frame(shape, convert)
        raise KeyError(f"there is no array or object '{name}'")
