"""Models from files and texts."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict, Unpack

from . import _core
from ._jobs import wait
from ._model import Model
from ._numbers import as_text

Path = str | os.PathLike[str]


class Reading(TypedDict, total=False):
    parameters: Mapping[str, Any]
    tables: Mapping[str, Any]
    format: str
    encoding: str
    import_folders: Iterable[Path]


def load(path: Path, **reading: Unpack[Reading]) -> Model:
    """Reads a `.sd`, FlatZinc, Minibex, MPS, LP or `.nl` file. What is likely a slip becomes a warning.

    parameters: values of `param`s: numbers, text, dates, lists, sets, dicts, arrays, series and frames.
    tables: rows for tables and matrices, by name, in place of their own: each a data frame, a dict of columns, a list
        of dicts, or for a matrix a dict of dicts.
    format: "sd", "fzn", "minibex", "mps", "lp" or "nl", where the extension does not tell.
    encoding: the code page of files that are not Unicode.
    import_folders: more places to look for imports.
    """
    return _read(os.fspath(path), None, reading)


def parse(text: str, name: str = "model.sd", **reading: Unpack[Reading]) -> Model:
    """The same as `load`, from text. `name` stands in messages, gives the format, and is where imports start."""
    return _read(name, text, reading)


def _read(name: str, text: str | None, reading: Reading) -> Model:
    import tempfile
    import warnings
    from fractions import Fraction

    from ._data import as_csv, as_json

    if unknown := reading.keys() - Reading.__optional_keys__:
        raise TypeError(f"there is no keyword '{min(unknown)}'; they are {', '.join(Reading.__annotations__)}")
    parameters = reading.get("parameters", {})
    fractions = {key: as_text(value) for key, value in parameters.items() if isinstance(value, Fraction)}
    settings: dict[str, Any] = {
        **reading,
        "parameters": fractions,
        "tables": {key: as_csv(table) for key, table in reading.get("tables", {}).items()},
        "import_folders": [os.fspath(folder) for folder in reading.get("import_folders", ())],
    }
    lines = [f"{as_json(key)}: {as_json(value)}" for key, value in parameters.items() if key not in fractions]
    if lines:
        with tempfile.NamedTemporaryFile("w", prefix="parameters-", suffix=".json") as file:
            file.write("{\n" + ",\n".join(lines) + "\n}\n")
            file.flush()
            loaded = wait(_core.load(name, text, {**settings, "data_files": [file.name]}))
    else:
        loaded = wait(_core.load(name, text, settings))
    for warning in loaded.warnings():
        warnings.warn(warning, stacklevel=3)
    return Model._of(loaded)
