"""Runs the manual's examples, which are written as sessions, and checks that the public names are described."""

import doctest
import re
from pathlib import Path

import pytest
import subdef


@pytest.mark.parametrize("page", ["python.md", "ampl.md"])
def test_examples_print_what_the_page_shows(page):
    text = Path("docs", page).read_text()
    examples = doctest.DocTestParser().get_doctest(re.sub("(?m)^```.*", "", text), {}, page, page, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(examples)
    assert (failed, tried > 5) == (0, True)


def test_every_public_name_is_in_the_manual_and_has_a_docstring():
    text = Path("docs/python.md").read_text()
    for name in set(subdef.__all__) - {"__version__"}:
        assert re.search(rf"\b{name}\b", text), name
        assert getattr(subdef, name).__doc__, name


def test_the_stub_has_what_the_compiled_module_has():
    stub = Path("python/subdef/_core.pyi").read_text()
    classes = [each for each in vars(subdef._core).values() if isinstance(each, type)]
    compiled = {name for owner in (subdef._core, *classes) for name in vars(owner)}
    assert set(re.findall(r"(?:def|class) (\w+)", stub)) - {"__init__"} <= compiled
    assert {name for name in compiled if not name.startswith("_")} <= set(re.findall(r"\w+", stub))


def test_the_package_has_the_version_of_the_library():
    assert f'version = "{subdef.__version__}"' in Path("pyproject.toml").read_text()
