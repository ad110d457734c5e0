"""Numbers on their way in and out."""

from __future__ import annotations

import math
import sys
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from decimal import Decimal
    from fractions import Fraction

    import numpy as np

    from ._core import Expr

Number: TypeAlias = "int | float | Fraction | Decimal | str | np.number[Any]"
Operand: TypeAlias = "Expr | Number"
Array: TypeAlias = "np.ndarray[Any, np.dtype[Any]]"

LARGEST_INTEGER = 2**63 - 1


class Interval(NamedTuple):
    """The numbers from `lower` to `upper`. Its ends are rounded outward, so it surely holds what it stands for."""

    lower: float
    upper: float

    def __contains__(self, number: object) -> bool:
        value: Any = number
        return bool(self.lower <= value <= self.upper)

    def __str__(self) -> str:
        return f"[{self.lower}, {self.upper}]"

    @property
    def point(self) -> float:
        """Its middle; of the two floats around a number such as 0.1, the one that prints as that."""
        if self.lower == self.upper:
            return self.lower + 0
        if math.isinf(self.lower) or math.isinf(self.upper):
            return min(max(0.0, self.lower), self.upper)
        if math.nextafter(self.lower, self.upper) == self.upper:
            return min(self, key=lambda end: len(repr(end)))
        return self.lower / 2 + self.upper / 2


def open_ended(lower: float, upper: float) -> Interval:
    """The library gives an integer without a bound the largest one."""
    return Interval(-math.inf if lower == -LARGEST_INTEGER else lower, math.inf if upper == LARGEST_INTEGER else upper)


def plain(value: object) -> int | float | tuple[int, int] | None:
    """Any kind of number as a built-in one, or as a numerator and a denominator. The compiled module calls this."""
    if (numpy := sys.modules.get("numpy")) and isinstance(value, numpy.bool_ | numpy.number):
        value = float(value) if isinstance(value, numpy.floating) else value.item()
    if isinstance(value, bool | float):
        return value
    if isinstance(value, int):
        return int(value)
    from decimal import Decimal
    from fractions import Fraction

    from ._core import InputError

    if not isinstance(value, str | Decimal | Fraction):
        return None
    try:
        exact = Fraction(value)
    except (ValueError, ArithmeticError):
        raise InputError(f"{value!r} is not a finite number") from None
    return exact.numerator if exact.denominator == 1 else (exact.numerator, exact.denominator)


def as_text(value: object) -> str | None:
    """A number as the modelling language writes it."""
    number = plain(value)
    if isinstance(number, tuple):
        return f"{number[0]}/{number[1]}"
    if isinstance(number, float) and number.is_integer() and abs(number) <= 2**53:
        return str(int(number))
    return None if number is None else str(number).lower()
