"""Python's data in the forms that the library reads: JSON for parameters, CSV for tables, and values as typed."""

from __future__ import annotations

import csv
import datetime
import io
import json
import math
from collections.abc import Iterable, Mapping, Set
from typing import Any

from ._core import InputError
from ._numbers import as_text, plain


def _is_missing(value: Any) -> bool:
    return (
        value is None
        or type(value).__name__ == "NAType"
        or (value != value) is True
        or (isinstance(value, float) and math.isnan(value))
    )


def _scalar(value: Any) -> str:
    if type(value).__name__ == "datetime64":
        value = value.astype("datetime64[us]").item()
    if isinstance(value, str):
        return value
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    text = as_text(value)
    if text is None:
        raise TypeError(f"a model cannot take the {type(value).__name__} {value!r}")
    return text


def _decimal(value: Any) -> str:
    """Neither JSON nor CSV has fractions."""
    if isinstance(value, str) or not isinstance(number := plain(value), tuple):
        return _scalar(value)
    numerator, denominator = number
    for places in range(denominator.bit_length() + 1):
        if 10**places % denominator == 0:
            return f"{numerator * 10**places // denominator}e-{places}"
    raise InputError(f"{value} has no exact decimal, which it needs in a table, a list or a dict")


def typed_value(value: Any) -> str:
    """A value, a set of them, or a pair of bounds with None for a missing one."""
    if isinstance(value, tuple) and len(value) == 2:
        return "..".join("" if end is None else _scalar(end) for end in value)
    if isinstance(value, range) and value.step == 1:
        return f"{value.start}..{value.stop - 1}"
    return "{" + ", ".join(map(_scalar, value)) + "}" if isinstance(value, Set) else _scalar(value)


def as_json(value: Any) -> str:
    if hasattr(value, "index") and hasattr(value, "iloc"):  # a series or a frame: its rows, by label unless numbered
        rows = [value.iloc[i] for i in range(len(value))]
        value = rows if value.index.dtype.kind in "iu" else dict(zip(value.index, rows, strict=True))
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(_scalar(key))}: {as_json(item)}" for key, item in value.items()) + "}"
    if isinstance(value, Iterable) and not isinstance(value, str):
        return "[" + ", ".join(sorted(map(as_json, value)) if isinstance(value, Set) else map(as_json, value)) + "]"
    text = _decimal(value)
    is_bare = not isinstance(value, str) and plain(value) is not None and text.lstrip("-") not in ("inf", "nan")
    return text if is_bare else json.dumps(text)


def _rows(table: Any) -> Iterable[Iterable[Any]]:
    """The headings, and then the rows."""
    if hasattr(table, "to_frame"):
        table = table.to_frame()
    if hasattr(table, "itertuples"):
        levels = ["" if name is None or name in table.columns else name for name in table.index.names]
        keys = table.index if len(levels) > 1 else zip(table.index)
        return [
            [*levels, *table.columns],
            *((*key, *row) for key, row in zip(keys, table.itertuples(index=False), strict=True)),
        ]
    if isinstance(table, Mapping) and not all(isinstance(row, Mapping) for row in table.values()):
        return [list(table), *zip(*table.values(), strict=True)]
    labelled = list(table.items() if isinstance(table, Mapping) else enumerate(table))
    if not all(isinstance(row, Mapping) for _, row in labelled):
        raise TypeError("a table is a data frame, a dict of columns, a list of dicts, or for a matrix a dict of dicts")
    headings = list(dict.fromkeys(key for _, row in labelled for key in row))
    return [["", *headings], *([label, *map(row.get, headings)] for label, row in labelled)]


def as_csv(table: Any) -> str:
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(
        ["" if _is_missing(cell) else _cell(cell) for cell in row] for row in _rows(table)
    )
    return text.getvalue()


def _cell(value: Any) -> str:
    """A column that the model does not read may hold anything."""
    try:
        return _decimal(value)
    except TypeError:
        return str(value)
