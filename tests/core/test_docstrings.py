"""`help()` on each public name has an example that runs as it stands."""

import doctest
import inspect

import pytest

import srgm_core

NAMES = [name for name in srgm_core.__all__ if not name.startswith("__")]


@pytest.mark.parametrize("name", NAMES)
def test_the_example_runs(name):
    text = inspect.cleandoc(getattr(srgm_core, name).__doc__ or "")  # its own, and not a base class's
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, None)
    assert any(step.want for step in example.examples), f"{name} has no example with a result"
    assert not doctest.DocTestRunner(verbose=False).run(example).failed
