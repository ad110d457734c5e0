"""The program as a solver for Pyomo."""

import math
import os
import random
import subprocess

import pyomo.environ as pyo
import pytest
from pyomo.mpec import Complementarity, complements


def solve(model, **options):
    return pyo.SolverFactory("subdef").solve(model, options=options).solver


def two_variables(**keywords):
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(**keywords), pyo.Var(**keywords)
    model.rules = pyo.ConstraintList()
    return model


def test_a_global_optimum_from_a_bad_start():
    m = two_variables(bounds=(-3, 3), initialize=1)
    m.n = pyo.Var(within=pyo.Integers, bounds=(0, 9))
    m.well = pyo.Expression(expr=(m.x**2 - 1) ** 2)
    m.rules.add(m.y * m.n == 5)
    m.rules.add(m.well <= 4)
    m.cost = pyo.Objective(expr=m.well + abs(m.x + 1) + pyo.exp(m.y) + m.n)
    assert solve(m).termination_condition == "optimal"
    assert (m.x.value, m.y.value, m.n.value) == (pytest.approx(-1, abs=1e-4), pytest.approx(1.25), 4)
    assert pyo.value(m.cost) == pytest.approx(math.exp(1.25) + 4, abs=1e-4)


@pytest.mark.parametrize(("sense", "sign"), [(pyo.maximize, 1), (pyo.minimize, -1)])
def test_a_linear_program_has_exact_values_and_duals(sense, sign):
    m = two_variables(within=pyo.NonNegativeReals)
    m.rules.add(m.x + m.y == 0.4)
    m.rules.add(10 * m.x <= 1)
    m.rules.add(m.y <= 7)
    m.gain = pyo.Objective(expr=sign * (3 * m.x + m.y), sense=sense)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert solve(m).termination_condition == "optimal"
    assert (m.x.value, m.y.value) == (0.1, 0.3)
    assert [m.dual[rule] for rule in m.rules.values()] == [sign, sign * 0.2, 0]


def test_infeasible_and_unbounded():
    m = two_variables()
    m.cost = pyo.Objective(expr=m.x + m.y)
    m.rules.add(m.x <= m.y)
    assert solve(m).termination_condition == "unbounded"
    m.rules.add(m.x**2 + m.y**2 <= -1)
    assert solve(m).termination_condition == "infeasible"


def test_a_limit_keeps_the_best_solution():
    rng = random.Random(1)
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(60), within=pyo.Binary)
    m.cost = pyo.Objective(expr=sum(abs(sum(rng.randrange(100) * m.x[j] for j in m.x) - 1500) for _ in range(9)))
    outcome = solve(m, time_limit=0.5)
    assert (outcome.termination_condition, outcome.id) == ("maxIterations", 400)
    assert all(m.x[j].value in (0, 1) for j in m.x)


def test_rounded_numbers_get_a_tolerance():
    m = two_variables(within=pyo.Binary)
    m.rules.add((0.1 + 0.2) * m.x <= 0.3)
    m.rules.add(1 / 3 * m.x + 2 / 3 * m.y == m.y)
    m.gain = pyo.Objective(expr=m.x + m.y, sense=pyo.maximize)
    assert "may be missed by 1e-08" in solve(m).message
    assert pyo.value(m.gain) == 2
    assert "exactly" in solve(m, tolerance=0).message
    assert pyo.value(m.gain) == 0


def test_ordered_sets_and_complementarity():
    m = two_variables(bounds=(0, 5))
    m.w = pyo.Var([1, 2, 3], bounds=(0, 1))
    m.neighbours = pyo.SOSConstraint(var=m.w, sos=2)
    m.either = Complementarity(expr=complements(m.x >= 0, m.y - 1 >= 0))
    m.gain = pyo.Objective(expr=3 * m.w[1] + m.w[2] + 2 * m.w[3] + 2 * m.x + m.y, sense=pyo.maximize)
    assert solve(m).termination_condition == "optimal"
    assert pyo.value(m.gain) == pytest.approx(4 + 11)


def run(*arguments, **environment):
    return subprocess.run(["subdef", *arguments], capture_output=True, text=True, env=os.environ | environment)


def test_the_protocol_by_hand(tmp_path):
    m = two_variables(bounds=(0, 1))
    m.too_much = pyo.Constraint(expr=m.x + m.y == 2.001)
    m.write(str(tmp_path / "stub.nl"), io_options={"symbolic_solver_labels": True})
    stub, answer = str(tmp_path / "stub"), tmp_path / "stub.sol"
    assert run(stub, "-AMPL").returncode == 0
    assert answer.read_text().endswith("\n\nOptions\n3\n1\n1\n0\n1\n0\n2\n0\nobjno 0 200\n")
    run(stub, "-AMPL", subdef_options="timelimit 5 tolerance='0.01'")
    assert answer.read_text().endswith("objno 0 0\n")
    run(stub + ".nl", "-AMPL", "tolerance=0", subdef_options="tolerance=0.01")
    assert answer.read_text().endswith("objno 0 200\n")
    refused = run(stub, "-AMPL", "mipgap=1")
    assert (refused.returncode, "rel_gap" in refused.stderr) == (2, True)
    assert "time_limit=SECONDS" in run("-=").stdout
    assert "too_much" in run("explain", stub + ".nl").stdout
    assert "  y  " in run("solve", stub + ".nl", "--eq-tolerance", "0.01").stdout
    (tmp_path / "stub.col").write_text("stale\n")
    assert ".col file is ignored" in run("solve", stub + ".nl").stdout
