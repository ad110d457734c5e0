import math

import pytest
import subdef


def queens(n):
    model = subdef.Model()
    q = model.integer("q", 0, n - 1, shape=n)
    for slope in (-1, 0, 1):
        model.require(subdef.all_different(q[i] + slope * i for i in range(n)))
    return model, q


def test_every_way_to_list_solutions_agrees():
    model, q = queens(6)
    seen = []
    result = model.solve(all=True, on_solution=seen.append)
    assert len(seen) == len(result.solutions) == model.count().count == 4
    assert result.complete
    assert {tuple(s[q]) for s in model.solutions()} == {tuple(s[q]) for s in seen}
    assert len(model.solve(max_solutions=3).solutions) == 3
    assert len(model.solve(all=True, on_solution=lambda _: False).solutions) == 1
    assert len(model.solve(all=True, threads=2).solutions) == 4


def test_an_iterator_that_is_cut_short_says_so():
    with pytest.raises(TimeoutError, match="time limit"):
        list(queens(20)[0].solutions(time_limit=0.01))


def test_a_count_has_any_number_of_digits():
    model = subdef.Model()
    model.integer("x", 1, 10**10, shape=500)
    assert model.count().count == 10**5000


def test_a_nonlinear_optimum_is_enclosed():
    model = subdef.Model()
    x = model.real("x", 0, 7)
    model.maximize(subdef.sin(x) + subdef.cos(x))
    result = model.solve(verify=True)
    assert result.status is subdef.Status.OPTIMAL
    assert result.best.verified
    assert math.sqrt(2) in result.bounds
    assert result.objective == pytest.approx(math.sqrt(2))


def test_no_solution_is_false_and_cannot_be_read():
    model = subdef.Model()
    x = model.integer("x", 0, 9, shape=2)
    model.require(x >= 4, "big")
    model.require(x[0] != 7, "idle")
    assert [str(rule) for rule in model.why(x[1]).reasons[0].rules] == ["big[1]"]
    model.require(x.sum() <= 7, "small")
    result = model.solve()
    assert not result
    assert result.objective is None
    with pytest.raises(LookupError, match="unsatisfiable"):
        result[x]
    with pytest.raises(LookupError, match="unsatisfiable"):
        model.narrow()[x]
    explanation = model.explain()
    assert explanation.minimal
    assert {rule.name for rule in explanation.conflict} == {"big[0]", "big[1]", "small"}


def test_preferences_go_by_level_and_weight():
    model = subdef.Model()
    hour = model.integer("hour", 8, 17)
    model.prefer(hour <= 11, "morning", weight=2)
    model.prefer(hour >= 14, "late")
    model.prefer(hour >= 10, "rested", level=2)
    model.minimize(hour)
    result = model.solve()
    assert (result[hour], result.broken) == (10, ["late"])


def test_duals():
    model = subdef.Model()
    x = model.real("x", 0)
    model.require(2 * x <= 3, "cap")
    model.maximize(5 * x)
    assert model.solve().duals == {"cap": 2.5}


def test_domains():
    model = subdef.Model()
    n, x, b, free = model.integer("n", 1, 6), model.real("x"), model.boolean("b"), model.integer("free", 0)
    model.require([n != 3, x >= n, x <= 4.5, b])
    narrowing = model.narrow()
    assert list(narrowing[n]) == [1, 2, 4]
    assert (3 in narrowing[n], 1.5 in narrowing[n], 1.5 in narrowing[x]) == (False, False, True)
    assert (narrowing[b], narrowing[free].upper) == ((True,), math.inf)
    assert narrowing.frame().loc["x"].tolist() == ["[1, 4.5]", 1, 4.5]


def test_an_open_model_rejects_what_conflicts():
    model = subdef.Model()
    x, y = model.integer("x", 0, 9), model.integer("y", 0, 9)
    model.require(x + y == 10, "total")
    model.maximize(y)
    sheet = model.open()
    assert sheet.set(x, (2, None))
    assert sheet.solve().objective == 8
    change = sheet.require(y == 9, "nine")
    assert not change
    assert {rule.name for rule in change.explanation.conflict} == {"total", "nine", "x = 2.."}
    sheet.retract("total")
    assert sheet.require(y == 9, "nine")
    assert not sheet.restore("total")
    sheet.unset(x)
    assert sheet.restore("total")
    assert list(sheet.narrow()[x]) == [1]
    assert sheet.solve()[x + y] == 10


@pytest.mark.parametrize(
    "options", [{"timelimit": 1}, {"time_limit": -1}, {"time_limit": "1"}, {"threads": -1}, {"search": "best"}]
)
def test_bad_options_are_refused(options):
    with pytest.raises((TypeError, ValueError), match=r"time|threads|search"):
        queens(4)[0].solve(**options)


def test_displays_escape_what_users_wrote():
    text = "<script>&"
    model = subdef.Model()
    x = model.integer(text, 0, 1, shape=([text, "b"], [text]))
    single = model.real(text + "1", 0, 1)
    model.prefer(single > 2, text)
    shown = [model.solve(), model.solve().best, model.narrow()]
    model.require(x.sum() > 5, text)
    for answer in [*shown, model.explain()]:
        html = answer._repr_html_()
        assert "<table>" in html
        assert "&lt;script&gt;&amp;" in html
        assert "<script" not in html
        assert text in repr(answer)
    assert "<td>1</td>" in shown[2][x[0, 0]]._repr_html_()


def test_a_large_answer_is_abridged():
    model = subdef.Model()
    model.boolean("x", shape=(100, 100))
    assert model.solve()._repr_html_().count("<td>") < 3000
