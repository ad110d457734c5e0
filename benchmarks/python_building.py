"""Times the Python package's import, and building 100,000 linear constraints with it and with OR-Tools, in one run.

Needs `pip install . ortools`. Each time is the least of a few tries, in processor seconds.
"""

import functools
import gc
import random
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

import subdef
from ortools.linear_solver import pywraplp
from ortools.linear_solver.python import model_builder
from ortools.sat.python import cp_model

VARIABLES, CONSTRAINTS, TRIES = 10_000, 100_000, 3

Rows = list[tuple[list[tuple[float, int]], int]]
Start = Callable[[], tuple[object, list[Any], Callable[[Any], object]]]


def with_subdef() -> tuple[object, list[Any], Callable[[Any], object]]:
    model = subdef.Model()
    return model, [model.integer(f"x{i}", 0, 100) for i in range(VARIABLES)], model.require


def with_cp_sat() -> tuple[object, list[Any], Callable[[Any], object]]:
    model = cp_model.CpModel()
    return model, [model.new_int_var(0, 100, f"x{i}") for i in range(VARIABLES)], model.add


def with_pywraplp() -> tuple[object, list[Any], Callable[[Any], object]]:
    solver = pywraplp.Solver.CreateSolver("SCIP")
    return solver, [solver.IntVar(0, 100, f"x{i}") for i in range(VARIABLES)], solver.Add


def with_model_builder() -> tuple[object, list[Any], Callable[[Any], object]]:
    model = model_builder.Model()
    return model, [model.new_int_var(0, 100, f"x{i}") for i in range(VARIABLES)], model.add


def build(start: Start, rows: Rows) -> float:
    gc.collect()
    before = time.process_time()
    _model, x, add = start()
    for terms, limit in rows:
        add(sum(coefficient * x[i] for coefficient, i in terms) <= limit)
    return time.process_time() - before


def random_rows(terms: int, coefficient: Callable[[], float]) -> Rows:
    return [
        ([(coefficient(), random.randrange(VARIABLES)) for _ in range(terms)], random.randrange(1000))
        for _ in range(CONSTRAINTS)
    ]


def import_seconds() -> float:
    script = "import time; start = time.perf_counter(); import subdef; print(time.perf_counter() - start)"
    return min(float(subprocess.check_output([sys.executable, "-c", script])) for _ in range(TRIES))


def main() -> None:
    random.seed(1)
    print(f"import subdef: {1000 * import_seconds():.0f} ms")
    whole = functools.partial(random.randrange, 1, 100)
    float_peers = [with_model_builder, with_pywraplp]  # CP-SAT takes no floats
    cases: list[tuple[str, Rows, list[Start]]] = [
        ("3 terms with integers", random_rows(3, whole), [with_cp_sat, *float_peers]),
        ("10 terms with integers", random_rows(10, whole), [with_cp_sat, with_model_builder]),
        ("3 terms with floats that never repeat", random_rows(3, random.random), [*float_peers]),
    ]
    for title, rows, peers in cases:
        tries = [[build(start, rows) for start in (with_subdef, *peers)] for _ in range(TRIES)]
        ours, *theirs = map(min, zip(*tries, strict=True))
        ratios = (f"{each / ours:.2f}x {peer.__name__[5:]}" for peer, each in zip(peers, theirs, strict=True))
        print(f"{title}: {ours:.2f} s, as fast as {', '.join(ratios)}")


if __name__ == "__main__":
    main()
