"""Every example in the core's docstrings runs, and the public functions have one."""

import doctest
import importlib
import inspect
import pkgutil

import pytest

import autowb
import autowb.batch
import autowb.files

MODULES = [
    each.name for each in pkgutil.walk_packages(autowb.__path__, "autowb.") if "__main__" not in each.name
]


def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results = {name: doctest.testmod(importlib.import_module(name)) for name in MODULES}
    assert [name for name, result in results.items() if result.failed] == []
    assert results["autowb.api"].attempted > 0


@pytest.mark.parametrize("module", [autowb, autowb.batch, autowb.files], ids=lambda module: module.__name__)
def test_each_public_function_has_an_example(module):
    functions = [each for name in module.__all__ if inspect.isfunction(each := getattr(module, name))]
    assert [each.__name__ for each in functions if ">>>" not in (each.__doc__ or "")] == []
