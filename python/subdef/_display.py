"""Answers as tables, in HTML for notebooks and as plain text. Every cell is escaped in this one place."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ._layout import Listing, Lookup, Shape

_MOST_ROWS, _MOST_COLUMNS = 60, 40


class Table(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


def abridged(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    kept = list(itertools.islice(rows, _MOST_ROWS + 1))
    if len(kept) > _MOST_ROWS:
        kept[-1] = ["..."] * len(kept[-1])
    return Table(headings, kept)


def _grid(listing: Listing, shape: Shape) -> Table:
    down, across = shape.as_grid()
    width = len(across.labels)
    shown, rest = min(width, _MOST_COLUMNS), ["..."] * (width > _MOST_COLUMNS)
    rows = (
        [
            ", ".join(map(str, labels)),
            *(listing.entries.text(shape.first + row * width + i) for i in range(shown)),
            *rest,
        ]
        for row, labels in enumerate(itertools.product(*(axis.labels for axis in down)))
    )
    corner = shape.name if shape.fields or len(shape.axes) > 1 else ""
    return abridged([corner, *map(str, across.labels[:shown]), *rest], rows)


def tables_of(lookup: Lookup) -> list[Table]:
    """What the model's `show` statements pick, or else all its variables."""
    listing = lookup.shown if lookup.shown.size else lookup.own
    singles = abridged([], ([listing.entries.name(at), listing.entries.text(at)] for at in listing.single_places()))
    return [table for table in (singles, *(_grid(listing, shape) for shape in listing.shapes())) if table.rows]


class Displayed:
    """An answer that shows as some lines and then some tables."""

    def _parts(self) -> tuple[list[str], list[Table]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        lines, tables = self._parts()
        for table in tables:
            rows = [table.headings, *table.rows] if table.headings else table.rows
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            lines += ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join("".join(c if c.isprintable() else " " for c in line) for line in lines)

    def _repr_html_(self) -> str:
        from html import escape

        def tagged(tag: str, texts: Iterable[str]) -> str:
            return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)

        lines, tables = self._parts()
        html = tagged("p", lines)
        for table in tables:
            head = f"<thead><tr>{tagged('th', table.headings)}</tr></thead>" if table.headings else ""
            body = "".join(f"<tr>{tagged('th', row[:1])}{tagged('td', row[1:])}</tr>" for row in table.rows)
            html += f"<table>{head}<tbody>{body}</tbody></table>"
        return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'  # a $ in a name starts no formula
