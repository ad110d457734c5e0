"""Operators, functions and global constraints, against what Python itself computes."""

import itertools
import math
import operator
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import subdef


def solution_set(model, variables):
    return {tuple(solution[list(variables)]) for solution in model.solve(all=True)}


def random_formula(rng, depth):
    if depth == 0:
        leaf = rng.choice([0, 1, 2, None])
        constant = rng.randint(-3, 3)
        return (lambda v: constant) if leaf is None else (lambda v: v[leaf])
    op = rng.choice(
        [
            operator.add,
            operator.add,
            operator.sub,
            operator.mul,
            operator.floordiv,
            operator.mod,
            lambda a, b: abs(a) - b,
        ]
    )
    a, b = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    return lambda v: op(a(v), b(v))


@pytest.mark.parametrize("seed", range(60))
def test_integer_operators_mean_what_they_do_in_python(seed):
    rng = random.Random(seed)
    left, right = random_formula(rng, 3), random_formula(rng, 1)
    compare = rng.choice([operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge])
    ranges = [range(-3, 4), range(4), range(-2, 3)]

    def holds(point):
        try:
            return compare(left(point), right(point))
        except ZeroDivisionError:
            return False

    model = subdef.Model()
    xs = [model.integer(f"x{i}", each[0], each[-1]) for i, each in enumerate(ranges)]
    model.require(holds(xs))
    assert solution_set(model, xs) == set(filter(holds, itertools.product(*ranges)))


def is_cycle(successors, nodes):
    seen, at = set(), next(iter(nodes), None)
    while nodes and at not in seen:
        seen.add(at)
        at = successors[at]
    return sorted(successors) == list(range(len(successors))) and seen == set(nodes)


EVEN = {(parity, symbol): parity ^ (symbol == 1) for parity in (False, True) for symbol in (1, 2)}


@pytest.mark.parametrize(
    ("state", "holds"),
    [
        (subdef.all_different, lambda v: len(set(v)) == 4),
        (subdef.circuit, lambda v: is_cycle(v, range(4))),
        (subdef.subcircuit, lambda v: is_cycle(v, [i for i in range(4) if v[i] != i])),
        (lambda x: subdef.inverse(x[:2], x[2:]), lambda v: v in ((0, 1, 0, 1), (1, 0, 1, 0))),
        (lambda x: subdef.lex_less(x[:2], x[2:]), lambda v: v[:2] < v[2:]),
        (lambda x: subdef.cardinality(x, [0, 3], [1, 0], [2, 1]), lambda v: 1 <= v.count(0) <= 2 and v.count(3) <= 1),
        (lambda x: subdef.table(x[:2], [(0, 1), (3, 3), (7, 0)]), lambda v: v[:2] in ((0, 1), (3, 3))),
        (lambda x: subdef.table(x, []), lambda v: False),
        (lambda x: subdef.regular(x, EVEN, False, [False]), lambda v: set(v) <= {1, 2} and v.count(1) % 2 == 0),
        (lambda x: subdef.disjunctive(x[:2], [2, 1]), lambda v: v[0] + 2 <= v[1] or v[1] + 1 <= v[0]),
        (lambda x: subdef.cumulative(x, [1] * 4, [1] * 4, 2), lambda v: max(map(v.count, v)) <= 2),
        (lambda x: subdef.no_overlap_2d(x[:2], x[2:], [2, 2], [1, 1]), lambda v: abs(v[0] - v[1]) >= 2 or v[2] != v[3]),
        (lambda x: subdef.element([x[1], 2, x[2]], x[0]) == 2, lambda v: v[0] < 3 and [v[1], 2, v[2]][v[0]] == 2),
        (lambda x: subdef.maximum(x) - subdef.minimum(x) == 2, lambda v: max(v) - min(v) == 2),
        (lambda x: subdef.if_then_else(x[0] > 1, x[1], 3) == x[2], lambda v: (v[1] if v[0] > 1 else 3) == v[2]),
        (
            lambda x: subdef.implies(x[0] > 1, (x[1] == 0) ^ (x[2] == 0)),
            lambda v: v[0] <= 1 or (v[1] == 0) != (v[2] == 0),
        ),
        (lambda x: subdef.all_of(x > 0) | subdef.any_of(x == 3), lambda v: min(v) > 0 or 3 in v),
        (lambda x: (x > 0).all() | (x == 3).any(), lambda v: min(v) > 0 or 3 in v),
    ],
)
def test_constraints_and_their_negations(state, holds):
    for wanted in (True, False):
        model = subdef.Model()
        x = model.integer("x", 0, 3, shape=4)
        model.require(state(x) if wanted else ~state(x))
        assert solution_set(model, x) == {v for v in itertools.product(range(4), repeat=4) if holds(v) == wanted}


@pytest.mark.parametrize(
    "name",
    [
        "sqrt",
        "exp",
        "log",
        "log2",
        "log10",
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "sinh",
        "cosh",
        "tanh",
        "asinh",
        "acosh",
        "atanh",
        "floor",
        "ceil",
    ],
)
def test_functions_are_those_of_math_and_numpy(name):
    at = 1.5 if name == "acosh" else 0.75
    model = subdef.Model()
    x = model.real("x", at, at, shape=1)
    ufunc = getattr(np, "arc" + name[1:] if name.startswith("a") else name)
    result = model.solve()
    assert result[[getattr(subdef, name)(x[0]), ufunc(x)[0], ufunc(x[0])]] == pytest.approx(
        [getattr(math, name)(at)] * 3
    )


@pytest.mark.parametrize("tenth", [0.1, "0.1", "1/10", Decimal("0.1"), Fraction(1, 10), np.float64(0.1)])
def test_a_tenth_is_exact_however_it_is_written(tenth):
    model = subdef.Model()
    x = model.real("x", tenth, tenth)
    model.require((10 * x == 1) & (x + tenth + tenth == 0.3))
    result = model.solve()
    assert (result.status, result[x]) == ("satisfied", 0.1)
    assert Fraction(1, 10) in result.interval(x)


def test_other_constants():
    model = subdef.Model()
    x, n = model.real("x"), model.integer("n", -2.5, Fraction(7, 2))
    model.require(x == Fraction(0.1))
    assert model.narrow()[n].intervals == ((-2, 3),)
    model.require((n * 10**30 == 2 * 10**30) & (np.int8(2) * n == 4.0))
    assert model.solve().interval([x, n]) == [(0.1, 0.1), (2, 2)]
    model.require(10 * x == 1)
    assert model.solve().status == "unsatisfiable"
    for bad in (math.nan, math.inf, "red", Decimal("NaN"), "1/0"):
        with pytest.raises(subdef.InputError, match="finite"):
            x + bad
    with pytest.raises(TypeError):
        x + None


def test_sums_that_share_a_start_stay_apart():
    model = subdef.Model()
    x = [model.integer(f"x{i}", 10**i, 10**i) for i in range(4)]
    start = x[0] + x[1]
    longer, other, twice = start + x[2], start + x[3], start + start
    assert model.solve()[[other, start, longer, twice, longer - x[0]]] == [1011, 11, 111, 22, 110]


def test_long_sums_in_either_direction():
    model = subdef.Model()
    x = model.boolean("x", shape=20_000)
    backward = 0
    for item in x:
        backward = item + backward
    model.require([sum(x) <= 0, backward <= 0])
    assert model.solve()[backward] == 0


def test_a_chained_comparison_is_explained():
    model = subdef.Model()
    x, xs = model.real("x"), model.real("xs", shape=3)
    for mistake in (lambda: 0 <= x <= 5, lambda: 0 <= xs <= 5, lambda: max(x, 1), lambda: not x):
        with pytest.raises(TypeError, match="chained comparison"):
            mistake()
    with pytest.raises(TypeError, match=r"subdef\.sqrt"):
        math.sqrt(x)
    with pytest.raises(subdef.InputError, match="must be a condition"):
        model.require(x + 1)


def test_arrays_broadcast():
    model = subdef.Model()
    x = model.integer("x", 0, np.array([1, 2, 3]), shape=(2, 3))
    top = model.integer("top", 0, 9)
    model.require(np.array([[4], [5]]) >= (x @ np.ones(3))[:, None], "row")
    model.require(x.sum(axis=0) <= [2, 2, 6])
    model.require(np.array([7, 8]) >= top)
    model.require(np.concatenate([x[0], x[1]]) <= top)
    model.require(np.dot(x, [1, 0, 0]) == x.min())
    model.maximize(np.sum(x * [1, 2, 3]) + top - x.max())
    result = model.solve()
    assert result.objective == 26
    assert result[x].dtype == np.int64
    assert (result[x] == result["x"]).all()
    assert result[x.T * 2].shape == (3, 2)
    assert result[model["x"]].tolist() == result[x].tolist()


def test_names_are_not_shared():
    model = subdef.Model()
    model.real("x")
    model.boolean("b", shape=2)
    for again in (lambda: model.integer("x", shape=2), lambda: model.real("b"), lambda: model.real("b[1]")):
        with pytest.raises(subdef.InputError, match="already"):
            again()
    with pytest.raises(KeyError, match="did you mean"):
        model["b[2]"]
