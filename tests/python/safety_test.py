"""Nothing that Python code does may crash the interpreter."""

import contextlib
import copy
import gc
import os
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import subdef

ENDLESS = """
var x: array[1..40] of int in 0..3000;
for i in 2..40 { x[i - 1] < x[i]; }
all_different([x[j] - x[i] for i in 1..40, j in i + 1..40]);
"""


def endless_listing():
    model = subdef.Model()
    model.require(subdef.all_different(model.integer("x", 0, 99, shape=30)))
    return model


def test_objects_outlive_their_model():
    model = subdef.Model()
    x = model.integer("x", 1, 3)
    pending, result, narrowing, sheet, solutions = (
        x + x + 1,
        model.solve(),
        model.narrow(),
        model.open(),
        model.solutions(),
    )
    del model
    gc.collect()
    assert result[pending] == 2 * result[x] + 1
    assert narrowing[x].upper == 3
    assert sheet.require(pending == 7, "seven")
    assert sorted(solution[x * 2] for solution in solutions) == [2, 4, 6]


def test_variables_of_two_models_do_not_mix():
    one, two = subdef.Model(), subdef.Model()
    x, y = one.integer("x", 0, 1), two.integer("x", 0, 1)
    for mix in (
        lambda: x + y,
        lambda: x * y,
        lambda: subdef.all_different([x, 1, y]),
        lambda: one.require(y == 1),
        lambda: one.prefer(y == 1),
        lambda: one.minimize(y + y),
        lambda: one.set(y, 1),
        lambda: one.why(y),
        lambda: one.solve()[y],
        lambda: one.narrow()[y],
        lambda: one.open().require(y == 1, "y"),
    ):
        with pytest.raises(subdef.InputError, match="another model"):
            mix()


def test_an_answer_knows_nothing_of_later_variables():
    model = subdef.Model()
    x = model.integer("x", 1, 1)
    result, sheet = model.solve(), model.open()
    later = model.integer("later", 0, 1, shape=2)
    for read in (
        lambda: result[later],
        lambda: result[later[0] + x],
        lambda: result["later"],
        lambda: sheet.require(later[0] == 1, "a"),
    ):
        with pytest.raises((KeyError, subdef.InputError)):
            read()
    assert "later" not in repr(result)


def test_a_callback_runs_on_the_calling_thread_and_may_raise_or_build():
    model = endless_listing()

    def callback(solution):
        model.require(model.boolean("b") | (model["x"][0] == solution["x[0]"]))
        raise KeyError(threading.get_ident())

    with pytest.raises(KeyError, match=str(threading.get_ident())):
        model.solve(all=True, on_solution=callback, threads=2)
    assert model.solve()


def test_other_threads_run_meanwhile_and_ctrl_c_keeps_what_was_found():
    found = threading.Event()

    def interrupt():
        found.wait()
        os.kill(os.getpid(), signal.SIGINT)

    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=interrupt).start()
        result = endless_listing().solve(all=True, on_solution=lambda _: found.set())
        assert (result.interrupted, result.status, result.complete) == (True, "satisfied", False)
        assert len(set(result["x"])) == 30
        model = subdef.parse(ENDLESS + "minimize x[40];")
        threading.Timer(0.2, interrupt).start()
        assert model.solve().interrupted
    finally:
        signal.signal(signal.SIGINT, usual)


def test_threads_build_and_solve_one_model():
    model = subdef.Model()
    base = model.integer("base", 0, 5)
    sheet = model.open()

    def work(i):
        x = model.integer(f"x{i}", 0, 99, shape=3)
        model.require(x.sum() + base == i + 5)
        assert sheet.set(base, i % 5)
        return model.solve()[x.sum() + base]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(40))) == list(range(5, 45))


@pytest.mark.parametrize(
    "ending",
    [
        "threading.Thread(target=model.solve, daemon=True).start(); time.sleep(0.05)",
        "kept = model.solutions(threads=2); time.sleep(0.05)",
        "kept = model.solutions()\nif os.fork() == 0: sys.exit(not subdef.Model().solve())\nassert os.wait()[1] == 0",
    ],
)
def test_the_interpreter_ends_cleanly_during_a_search(ending):
    start = f"import os, sys, threading, time, subdef\nmodel = subdef.parse({ENDLESS + 'minimize x[40];'!r})\n"
    ran = subprocess.run(
        [sys.executable, "-W", "ignore", "-c", start + ending], capture_output=True, text=True, timeout=120
    )
    assert (ran.returncode, ran.stderr) == (0, "")


def test_any_function_takes_any_nonsense():
    rng = random.Random(int(os.environ.get("SUBDEF_SEED", "1")))
    functions = [getattr(subdef, name) for name in subdef.__all__ if name.islower() and name not in ("load", "parse")]
    functions = [
        *filter(callable, functions),
        copy.copy,
        *(value for name, value in vars(subdef.Expr).items() if callable(value) and name != "__init__"),
    ]
    for _ in range(150):
        model = subdef.Model()
        pool = [
            model.integer("n", -2, 3),
            model.real("x", -1, 2),
            model.boolean("b"),
            model.integer("k"),
            0,
            1,
            -1,
            2.5,
            2**63 - 1,
            2**70,
            True,
            subdef.pi,
        ]

        def argument(pool=pool):
            return rng.choice([rng.choice(pool), rng.choice(pool), rng.choices(pool, k=rng.choice([0, 2, 2, 2])), None])

        for _ in range(150):
            with contextlib.suppress(TypeError, ValueError, AttributeError):
                made = rng.choice(functions)(*(argument() for _ in range(rng.randint(1, 4))))
                if isinstance(made, subdef.Expr):
                    pool.append(made)
        for made in pool[-3:]:
            with contextlib.suppress(subdef.InputError):
                rng.choice([model.require, model.require, model.prefer, model.minimize])(made)
        with contextlib.suppress(subdef.InputError):
            assert repr(model.solve(time_limit=0.01, verify=True))


def test_importing_loads_nothing_heavy():
    script = "import sys, subdef; print({'numpy', 'pandas', 'decimal', 'inspect'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
