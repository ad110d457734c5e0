import gc
import threading
import weakref

import pytest
from subdef import flow
from subdef.flow import Method


def rectangle():
    model = flow.Model()
    width, height, area = model.data("width", 4), model.data("height", 3), model.value("area")
    model.constraint(
        "size",
        Method(area, [width, height], lambda w, h: w * h),
        Method(width, [area, height], lambda a, h: a / h),
        Method(height, [area, width], lambda a, w: a / w),
    )
    return model, width, height, area


def test_the_latest_edits_survive():
    model, width, height, area = rectangle()
    seen = []
    height.on_change(seen.append)
    assert area.value == 12
    width.value = 5
    area.value = 30
    area.value = 30
    assert (width.value, height.value, height.is_derived, seen) == (5, 6, True, [6])
    model.update({height: 2, area: 8})
    assert width.value == 4


def test_a_weaker_constraint_yields():
    model, width, height, _ = rectangle()
    fixed = model.constraint("fixed", Method([width, height], [], lambda: (1, 2)))
    square = model.constraint("square", Method(width, [height], lambda h: h), priority=1)
    assert (square.is_satisfied, width.is_editable) == (False, False)
    fixed.disable()
    assert (square.is_satisfied, width.value) == (True, 2)
    fixed.enable()
    with pytest.raises(flow.FlowError, match="fixed"):
        model.constraint("other", Method(width, [], lambda: 9))
    square.remove()
    with pytest.raises(flow.FlowError, match="removed"):
        square.enable()


def test_a_failed_method_leaves_no_trace():
    model, width, height, area = rectangle()
    width.value = 0
    with pytest.raises(ZeroDivisionError):
        area.value = 1
    assert (width.value, height.value, area.value) == (0, 3, 0)
    copy = model.output("copy")
    with pytest.raises(flow.FlowError, match="inside its own method"):
        model.constraint("meddling", Method(copy, [width], lambda w: model.update({height: w})))
    with pytest.raises(flow.FlowError, match="output"):
        copy.value = 1
    with pytest.raises(flow.FlowError, match="of this model"):
        flow.Model().update({width: 1})


def test_values_and_cycles_are_freed():
    class Thing:
        pass

    model = flow.Model()
    a, b = model.data("a", Thing()), model.value("b")
    model.constraint("holds its model", Method(b, [a], lambda value, model=model: value))
    first = weakref.ref(a.value)
    a.value = Thing()
    assert first() is None
    second = weakref.ref(b.value)
    del model, a, b
    gc.collect()
    assert second() is None


def test_threads_take_turns():
    _, width, height, area = rectangle()

    def edit(variable):
        for value in range(1, 300):
            variable.value = value

    threads = [threading.Thread(target=edit, args=[variable]) for variable in (width, height)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert area.value == 299 * 299
