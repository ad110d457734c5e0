"""Names and bounds for variables and rules, and for arrays of them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from ._core import InputError
from ._layout import Axis
from ._numbers import LARGEST_INTEGER, plain

Dimensions: TypeAlias = "int | tuple[int | Iterable[Any], ...] | Iterable[Any]"


def axes_of(shape: Dimensions) -> list[Axis]:
    """Each dimension is a length or its labels."""
    axes = []
    for each in shape if isinstance(shape, tuple) else (shape,):
        if isinstance(each, str):
            raise TypeError("a shape is a length, a list of labels, or a tuple of those")
        if not isinstance(each, Iterable) and each < 0:
            raise InputError("a shape cannot be negative")
        labels = list(each) if isinstance(each, Iterable) else range(each)
        axes.append(Axis(str(getattr(each, "name", None) or ""), labels))
    return axes


def indexed_names(name: str, labels: Iterable[Iterable[Any]]) -> list[str]:
    return [
        f"{name}[{','.join(key)}]" for key in itertools.product(*([str(label) for label in axis] for axis in labels))
    ]


def named_items(conditions: Any, name: str) -> Iterator[tuple[Any, str]]:
    """The conditions in arrays, dicts and other collections, with the index of each added to the name."""
    if hasattr(conditions, "columns"):
        conditions = conditions.to_numpy()
    if isinstance(conditions, str) or not isinstance(conditions, Iterable):
        yield conditions, name
    elif hasattr(conditions, "flat"):
        shape: Sequence[int] = conditions.shape  # type: ignore[attr-defined]
        yield from zip(
            conditions.flat, indexed_names(name, map(range, shape)) if name else itertools.repeat(""), strict=False
        )
    else:
        for key, item in conditions.items() if isinstance(conditions, Mapping) else enumerate(conditions):
            yield from named_items(item, name and f"{name}[{key}]")


def real_bound(bound: Any, side: int) -> Any:
    """None where there is none."""
    return None if isinstance(bound, float) and bound == side * math.inf else bound


def integer_bound(bound: Any, side: int) -> int:
    """Rounded inward."""
    if type(bound) is not int:
        if real_bound(bound, side) is None:
            return side * LARGEST_INTEGER
        number = plain(bound)
        if number is None or (isinstance(number, float) and not math.isfinite(number)):
            raise InputError(f"{bound!r} cannot be a bound")
        numerator, denominator = number if isinstance(number, tuple) else number.as_integer_ratio()
        bound = side * (side * numerator // denominator)
    if abs(bound) > LARGEST_INTEGER:
        raise InputError("a bound of an integer must fit 64 bits; None is no bound")
    return int(bound)
