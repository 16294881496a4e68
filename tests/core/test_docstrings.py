"""`help()` on each public name has an example that runs as it stands."""

import doctest
import inspect
import re
from dataclasses import fields, is_dataclass
from typing import get_args, get_type_hints

import pytest

import srgm_core

NAMES = [name for name in srgm_core.__all__ if not name.startswith("__")]


@pytest.mark.parametrize("name", NAMES)
def test_the_example_runs(name):
    text = inspect.cleandoc(getattr(srgm_core, name).__doc__ or "")  # its own, and not a base class's
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, None)
    assert any(step.want for step in example.examples), f"{name} has no example with a result"
    assert not doctest.DocTestRunner(verbose=False).run(example).failed


def results():
    functions = filter(inspect.isfunction, (getattr(srgm_core, name) for name in NAMES))
    returned = {get_type_hints(function)["return"] for function in functions if function is not srgm_core.assess}
    kinds = {kind for hint in returned for kind in (hint, *get_args(hint)) if is_dataclass(kind)}
    return sorted(kinds, key=lambda kind: kind.__name__)


@pytest.mark.parametrize("result", results())
def test_each_attribute_of_a_result_has_its_own_entry(result):
    text = "\n".join(kind.__doc__ for kind in result.__mro__)
    entries = set(re.findall(r"^ +(\w+): ", text, re.MULTILINE))
    assert {field.name for field in fields(result) if not field.name.startswith("_")} <= entries
