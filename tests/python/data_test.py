"""Loading models with Python's data, and reading answers as frames."""

import datetime
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import subdef

PARTS = """
table Part(name: string, price: real, due: date, spare: int = 7, sold: bool) from "absent.csv";
var part: Part;
maximize part.price;
show part.name, part.price, part.due, part.spare, part.sold;
"""
ROWS = {
    "name": ['bolt, "M6"; long', "#2 nut", "гайка"],
    "price": [1.234, 1e-05, 1.2],
    "due": [datetime.date(2027, 4, 5)] * 3,
    "spare": [None, 2, 3],
    "sold": [True, False, True],
}
FRAME = pd.DataFrame(ROWS).assign(due=lambda frame: pd.to_datetime(frame.due), other=[[1], {}, object()])


@pytest.mark.parametrize(
    "rows",
    [
        ROWS,
        FRAME,
        FRAME.set_index("name"),
        FRAME.set_index(["name", "sold"]),
        FRAME.set_index("name", drop=False),
        FRAME.convert_dtypes(),
        FRAME.to_dict("records"),
    ],
)
def test_a_table_in_each_form(rows):
    model = subdef.parse(PARTS, tables={"Part": rows})
    result = model.solve()
    assert result[[f"part.{name}" for name in ROWS]] == [ROWS["name"][0], 1.234, "2027-04-05", 7, True]
    assert (
        len(subdef.parse(PARTS.replace("maximize part.price;", ""), tables={"Part": rows}).solve(all=True).solutions)
        == 3
    )


def test_a_matrix_goes_by_its_labels():
    text = (
        'enum City { Oslo, Rome } const km: array[City, City] of real from "km.csv"; var x: real; x = km[Oslo, Rome];'
    )
    km = {"Rome": {"Oslo": 1, "Rome": 0}, "Oslo": {"Oslo": 0, "Rome": Decimal("2.125")}}
    for matrix in (km, pd.DataFrame(km).T):
        assert subdef.parse(text, tables={"km": matrix}).solve()["x"] == 2.125


def test_parameters_of_each_kind():
    text = """
    enum Colour { red, green }
    param n: int; param third: real; param title: string; param day: date; param on: bool; param colour: Colour;
    param grid: array[1..2, 1..2] of real; param cost: array[Colour] of int; param few: set of int;
    var x: real; x = n + 3 * third + 10 * grid[2, 1] + cost[colour] + on + sum(i for i in few);
    show x, title, day;
    """
    parameters = {
        "n": np.int64(2),
        "third": Fraction(1, 3),
        "title": 'a "b"',
        "day": datetime.date(2027, 1, 2),
        "on": np.True_,
        "colour": "green",
        "grid": np.array([[0, 0], [0.1, 0]]),
        "cost": pd.Series({"green": 100, "red": 0}),
        "few": {1000, 2000},
    }
    assert subdef.parse(text, parameters=parameters).solve()[["x", "title", "day"]] == [3105, 'a "b"', "2027-01-02"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"tables": {"Parts": ROWS}}, "did you mean 'Part'"),
        ({"tables": {"Part": {**ROWS, "price": [1, "much", 2]}}}, "<Part>:3"),
        ({"tables": {"Part": {**ROWS, "price": [1, Fraction(1, 3), 2]}}}, "no exact decimal"),
        ({"tables": {"Part": ROWS}, "parameters": {"n": 1}}, "no parameter 'n'"),
        ({}, "absent.csv"),
    ],
)
def test_faults_in_data_are_named(data, message):
    with pytest.raises(subdef.InputError, match=message):
        subdef.parse(PARTS, **data)


def test_a_likely_slip_is_a_warning():
    with pytest.warns(UserWarning, match="model.sd:1"):
        subdef.parse("var x: array[1..2] of int in 0..1; x[3] = 1;")


def test_loaded_arrays_objects_and_sets():
    model = subdef.parse("""
        enum Day { mon, tue }
        class Box { var w, h: int in 1..2; }
        var load: array[Day, 1..2] of int in 0..9; var boxes: array[1..2] of Box; var picked: set of 1..3; var day: Day;
    """)
    model.require(model["load"] == [[1, 2], [3, 4]])
    model.require(model["boxes[2].w"] == 2)
    model.set("picked", {1, 3})
    model.set("day", "tue")
    extra = model.integer("extra", 5, 5, shape=["a"])
    result = model.solve()
    assert result.frame("load").to_dict() == {1: {"mon": 1, "tue": 3}, 2: {"mon": 2, "tue": 4}}
    assert result.frame("boxes").loc[2, "w"] == result["boxes"][1]["w"] == 2
    assert result[["picked", "day"]] == [{1, 3}, "tue"]
    assert result["extra"].tolist() == result[extra].tolist() == [5]
    assert result.frame().loc["load[tue,1]"].tolist() == [3, 3, 3]
    assert model.narrow()[["picked", "day"]] == [({1, 3}, {1, 3}), ("tue",)]


def test_frames_and_dicts_of_expressions_stand_for_their_values():
    model = subdef.Model()
    x = model.integer("x", 1, 4, shape=(2, 2))
    frame = pd.DataFrame(x)
    model.require(subdef.all_different(frame))
    model.require(pd.DataFrame(x >= [[1, 2], [3, 1]]))
    model.require(subdef.array(frame[0]) + 1 == frame[1])
    model.require(subdef.minimum({9: x[1, 1]}) == subdef.maximum(4, x[0, 0]))
    result = model.solve(all=True)
    assert [solution[frame].to_numpy().tolist() for solution in result] == [[[1, 2], [3, 4]]]
    with pytest.raises(KeyError, match="neither"):
        result[0]


def test_labels_of_a_built_array_come_back():
    model = subdef.Model()
    x = model.integer("x", 0, 99, shape=(pd.Index(["Ann Lee", "Bo"], name="who"), 2, ["am", "pm"]))
    model.require(x == np.arange(8).reshape(2, 2, 2))
    frame = model.solve().frame("x")
    assert frame.loc[("Bo", 0), "pm"] == 5
    assert frame.index.names[0] == "who"
